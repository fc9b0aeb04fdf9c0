// SPDX-License-Identifier: GPL-2.0-only
/* Which frames end a request, and how, in each framing. */

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};

#define POPAI_QUERY_INPUT	FRAME("\x02\x00\x00\x01\xfe\x00\x02\x00\x02\x03")
#define POPAI_BULK_QUERY	FRAME("\x02\x00\x01\x01\xfe\x01\x00\x03")
#define POPAI_POWER_IS_ON	FRAME("\x02\x00\x01\x04\x00\x01\x01\x01\x03")
#define POPAI_INPUT_IS_1	FRAME("\x02\x00\x01\x04\x00\x02\x01\x01\x03")
#define CLASSIC_GET_POWER	FRAME("\x05\x01\x00\x19\x1d")
#define CLASSIC_POWER_IS_ON	FRAME("\x06\x01\x01\x19\x02\x1d")
#define F_UNCHECKED		FRAME("f01 G00 FF\r")

/* The outcome of @request, if @others leave it open and @reply ends it; otherwise -1 */
static int outcome_of(int fd, int peer, struct signage_request request, struct frame others,
		      struct frame reply)
{
	struct frame sent = { .len = request.len };
	struct signage_record result;

	memcpy(sent.data, request.data, request.len);
	FILTER(fd, .receive = SIGNAGE_RECEIVE_NOTHING);
	submit(fd, request);
	if (!hears(peer, sent))
		return -1;

	deliver(fd, peer, others);
	if (has_records(fd))
		return -1;

	says(peer, reply);
	result = collect(fd);
	return holds(result, reply) ? result.outcome : -1;
}

static bool answered(int fd, int peer, struct frame request, struct frame others,
		     struct frame reply)
{
	return outcome_of(fd, peer, REQUEST(request), others, reply) == SIGNAGE_OUTCOME_ANSWERED;
}

static bool refused(int fd, int peer, struct frame request, struct frame reply)
{
	return outcome_of(fd, peer, REQUEST(request), FRAME(""), reply) == SIGNAGE_OUTCOME_REFUSED;
}

TEST_F(port, an_echo_is_no_reply_but_readers_get_it)
{
	int reader = node_open(self->tty, O_RDONLY);

	EXPECT_TRUE(answered(self->fd, self->peer, SET_POWER_ON, SET_POWER_ON, COMPLETED));
	EXPECT_TRUE(reads(reader, SET_POWER_ON));
	EXPECT_FALSE(has_records(reader));
}

TEST_F(port, another_display_command_or_framing_is_no_reply)
{
	struct frame others = join(with_id(POWER_IS_ON, 2), with_id(CANCELLED, 2));

	others = join(others, join(VOLUME_IS_77, FRAME("401-\r-\r")));
	EXPECT_TRUE(answered(self->fd, self->peer, GET_POWER, others, POWER_IS_ON));
}

TEST_F(port, a_frame_begun_before_the_request_is_no_reply)
{
	deliver(self->fd, self->peer, head(CANCELLED, 1));
	EXPECT_TRUE(answered(self->fd, self->peer, GET_POWER, tail(CANCELLED, 1), POWER_IS_ON));
	EXPECT_EQ(2U, get_stats(self->fd).rx_frames);
}

TEST_F(port, completed_does_not_answer_a_get)
{
	EXPECT_TRUE(answered(self->fd, self->peer, GET_POWER, COMPLETED, POWER_IS_ON));
}

TEST_F(port, a_get_with_data_can_ask_for_the_report)
{
	struct signage_request hours = REQUEST(FRAME("\xa6\x01\x00\x00\x00\x04\x01\x0f\x02\xaf"),
					       .expect = SIGNAGE_EXPECT_REPORT);

	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED,
		  outcome_of(self->fd, self->peer, hours, COMPLETED,
			     FRAME("\x21\x01\x00\x00\x05\x01\x0f\x4d\x00\x66")));
}

TEST_F(port, a_refusal_ends_a_get_and_is_not_retried)
{
	EXPECT_EQ(SIGNAGE_OUTCOME_REFUSED,
		  outcome_of(self->fd, self->peer, REQUEST(GET_POWER, .retries = 3), FRAME(""),
			     CANCELLED));
	EXPECT_EQ(1U, get_stats(self->fd).refused);
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_broadcast_can_be_answered_by_any_display)
{
	struct signage_request ask = REQUEST(with_id(GET_POWER, 0),
					     .expect = SIGNAGE_EXPECT_REPORT);

	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED,
		  outcome_of(self->fd, self->peer, ask, FRAME(""), with_id(POWER_IS_ON, 0)));
	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED,
		  outcome_of(self->fd, self->peer, ask, VOLUME_IS_77, with_id(POWER_IS_ON, 9)));
}

TEST_F(port, text_framings_have_unanswered_broadcasts)
{
	EXPECT_EQ(SIGNAGE_OUTCOME_SENT,
		  transact(self->fd, REQUEST(FRAME("f00 S00 0001 14\r"))).outcome);
	EXPECT_EQ(SIGNAGE_OUTCOME_SENT, transact(self->fd, REQUEST(FRAME("899s$076\r"))).outcome);
}

TEST_F(port, an_f_frame_reply_needs_the_id_the_code_and_the_function)
{
	struct frame get = FRAME("f01 G00 20\r");
	struct frame others = FRAME("f02 U00 0001 FF\rf01 U02 0001 FF\rf01 A00 0001 FF\r");

	EXPECT_TRUE(answered(self->fd, self->peer, get, others, FRAME("f01 U00 0001 13\r")));
	EXPECT_TRUE(refused(self->fd, self->peer, get, FRAME("f01 e4 36\r")));
}

TEST_F(port, an_ascii_reply_needs_the_id_and_the_code)
{
	struct frame get = FRAME("805gb000\r"), set = FRAME("802s$076\r");

	EXPECT_TRUE(answered(self->fd, self->peer, get, FRAME("807rb067\r805re032\r605p2E\r"),
			     FRAME("805rb067\r")));
	EXPECT_TRUE(answered(self->fd, self->peer, set, FRAME("403+\r"), FRAME("402+\r")));
	EXPECT_TRUE(refused(self->fd, self->peer, get, FRAME("405-\r")));
}

TEST_F(port, a_remote_key_is_no_reply)
{
	EXPECT_TRUE(answered(self->fd, self->peer, FRAME("56001\r"), FRAME("32E\r"), FRAME("+\r")));
	EXPECT_TRUE(refused(self->fd, self->peer, FRAME("56001\r"), FRAME("-\r")));
}

TEST_F(port, a_popai_broadcast_is_answered_and_not_by_a_notification)
{
	struct frame on = FRAME("\x02\x00\x00\x01\x00\x01\x01\x01\x03");

	EXPECT_TRUE(answered(self->fd, self->peer, on, POPAI_POWER_IS_ON,
			     FRAME("\x02\x00\x00\x02\x00\x01\x01\x01\x03")));
	EXPECT_TRUE(refused(self->fd, self->peer, on,
			    FRAME("\x02\x00\x00\x03\x04\x03\x00\x01\x01\x03")));
}

TEST_F(port, a_popai_query_takes_three_types_of_reply_but_not_its_echo)
{
	struct frame reply = FRAME("\x02\x00\x00\x01\xfe\x00\x03\x00\x02\x21\x03");

	for (; reply.data[3] <= 4; reply.data[3] *= 2)
		EXPECT_TRUE(answered(self->fd, self->peer, POPAI_QUERY_INPUT, POPAI_QUERY_INPUT,
				     reply));
}

TEST_F(port, a_notification_that_answers_a_query_also_goes_to_readers)
{
	int reader = node_open(self->tty, O_RDONLY);

	EXPECT_TRUE(answered(self->fd, self->peer, POPAI_QUERY_INPUT, FRAME(""), POPAI_INPUT_IS_1));
	EXPECT_TRUE(reads(reader, POPAI_INPUT_IS_1));
}

TEST_F(port, several_replies_come_as_parts_and_end_after_the_quiet_time)
{
	struct signage_record records[3];

	FILTER(self->fd, .receive = SIGNAGE_RECEIVE_NOTHING);
	submit(self->fd, REQUEST(POPAI_BULK_QUERY, .cookie = 8, .quiet_ms = 200));
	ASSERT_TRUE(answers(self->peer, POPAI_BULK_QUERY,
			    join(POPAI_POWER_IS_ON, POPAI_INPUT_IS_1)));
	ASSERT_EQ(3, try_collect(self->fd, records, 3, 3));

	EXPECT_EQ(SIGNAGE_RECORD_PART, records[0].type);
	EXPECT_EQ(8U, records[0].cookie);
	EXPECT_TRUE(holds(records[0], POPAI_POWER_IS_ON));
	EXPECT_TRUE(holds(records[1], POPAI_INPUT_IS_1));
	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED, records[2].outcome);
	EXPECT_EQ(2, records[2].replies);
	EXPECT_LE(records[1].time_ns + MS(200), records[2].time_ns);
}

TEST_F(port, endless_replies_end_at_the_limit)
{
	struct signage_record record;
	int i;

	submit(self->fd, REQUEST(GET_POWER, .expect = SIGNAGE_EXPECT_SEVERAL));
	ASSERT_TRUE(hears(self->peer, GET_POWER));
	for (i = 0; i < SIGNAGE_REPLIES_MAX; i++) {
		says(self->peer, POWER_IS_ON);
		ASSERT_EQ(SIGNAGE_RECORD_PART, collect(self->fd).type);
	}
	record = collect(self->fd);
	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED, record.outcome);
	EXPECT_EQ(SIGNAGE_REPLIES_MAX, record.replies);
}

TEST_F(port, the_wildcard_checksum_passes_with_a_flag)
{
	ASSERT_EQ(11, try_write(self->fd, F_UNCHECKED));
	ASSERT_TRUE(answers(self->peer, F_UNCHECKED, FRAME("f01 U00 0001 FF\rf01 e4 36\r")));
	EXPECT_TRUE(collect(self->fd).flags & SIGNAGE_FLAG_UNCHECKED);
	EXPECT_FALSE(collect(self->fd).flags & SIGNAGE_FLAG_UNCHECKED);
}

TEST_F(port, a_strict_port_refuses_the_wildcard_both_ways)
{
	CONFIGURE(self->fd, flags, SIGNAGE_CONFIG_STRICT);
	EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, F_UNCHECKED)));
	EXPECT_TRUE(answered(self->fd, self->peer, FRAME("f01 G00 20\r"),
			     FRAME("f01 U00 0001 FF\r"), FRAME("f01 U00 0001 13\r")));
	EXPECT_EQ(1U, get_stats(self->fd).checksum_errors);
}

TEST_F(port, a_framing_that_is_off_is_neither_sent_nor_received)
{
	EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, CLASSIC_GET_POWER)));
	CONFIGURE(self->fd, framings, SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_ASCII));
	EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, GET_POWER)));
	says(self->peer, join(POWER_IS_ON, FRAME("402+\r")));
	EXPECT_TRUE(reads(self->fd, FRAME("402+\r")));
}

TEST_F(port, a_change_of_framings_gives_up_an_unfinished_frame)
{
	deliver(self->fd, self->peer, head(COMPLETED, 4));
	CONFIGURE(self->fd, framings, SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP));
	says(self->peer, join(tail(COMPLETED, 4), POWER_IS_ON));
	EXPECT_TRUE(reads(self->fd, POWER_IS_ON));
}

TEST_F(port, classic_sicp_matches_whatever_the_group)
{
	struct frame on = FRAME("\x06\x01\x00\x18\x02\x1d");

	CONFIGURE(self->fd, framings, SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC));
	EXPECT_TRUE(answered(self->fd, self->peer, CLASSIC_GET_POWER, CLASSIC_GET_POWER,
			     CLASSIC_POWER_IS_ON));
	EXPECT_TRUE(answered(self->fd, self->peer, on, on, FRAME("\x06\x01\x01\x00\x06\x00")));
	EXPECT_TRUE(refused(self->fd, self->peer, on, FRAME("\x06\x01\x01\x00\x18\x1e")));
	EXPECT_EQ(SIGNAGE_OUTCOME_SENT,
		  transact(self->fd, REQUEST(FRAME("\x06\x01\x02\x18\x02\x1f"))).outcome);
	EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, FRAME("\x05\x01\x00\x19\x1c"))));
}

/* The stray bytes and the first three of the reply, 06 01 01, XOR to zero. */
TEST_F(port, classic_sicp_prefers_the_alignment_that_fits_the_request)
{
	CONFIGURE(self->fd, framings, SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC));
	EXPECT_TRUE(answered(self->fd, self->peer, CLASSIC_GET_POWER, FRAME("\x05\x03"),
			     CLASSIC_POWER_IS_ON));
}

TEST_F(port, classic_sicp_version_1_has_no_group)
{
	CONFIGURE(self->fd, framings, SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC_V1));
	EXPECT_TRUE(answered(self->fd, self->peer, FRAME("\x04\x01\x19\x1c"), FRAME(""),
			     FRAME("\x05\x01\x19\x02\x1f")));
	EXPECT_TRUE(answered(self->fd, self->peer, FRAME("\x05\x01\x18\x02\x1e"), FRAME(""),
			     FRAME("\x05\x01\x00\x06\x02")));
}

TEST_HARNESS_MAIN
