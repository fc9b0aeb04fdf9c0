// SPDX-License-Identifier: GPL-2.0-only
/* Monitor mode, and the counting of broken input. */

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};

static int open_monitor(int tty)
{
	int fd = node_open(tty, O_RDONLY);

	FILTER(fd, .receive = SIGNAGE_RECEIVE_MONITOR);
	return fd;
}

static bool shows(int monitor, int type, int reason, struct frame bytes)
{
	struct signage_record record = collect(monitor);

	return holds(record, bytes) && record.type == type && record.reason == reason;
}

/* Whether @bytes, with a good frame behind them, are rejected as one run */
static bool rejects(int tty, int peer, struct frame bytes, int reason)
{
	int monitor = open_monitor(tty);

	says(peer, join(bytes, POWER_IS_ON));
	return shows(monitor, SIGNAGE_RECORD_REJECTED, reason, bytes) &&
	       shows(monitor, SIGNAGE_RECORD_RECEIVED, 0, POWER_IS_ON);
}

static __u64 errors(int fd)
{
	struct signage_stats stats = get_stats(fd);

	return stats.checksum_errors + stats.malformed + stats.stalled + stats.uart_errors;
}

TEST_F(port, a_monitor_sees_anothers_request_and_reply_but_not_its_cookie)
{
	int monitor = open_monitor(self->tty);
	struct signage_record sent, reply;

	submit(self->fd, REQUEST(GET_POWER, .cookie = 77));
	ASSERT_TRUE(answers(self->peer, GET_POWER, POWER_IS_ON));

	sent = collect(monitor);
	EXPECT_EQ(SIGNAGE_RECORD_SENT, sent.type);
	EXPECT_EQ(SIGNAGE_KIND_REQUEST, sent.kind);
	EXPECT_TRUE(holds(sent, GET_POWER));

	reply = collect(monitor);
	EXPECT_EQ(SIGNAGE_RECORD_RECEIVED, reply.type);
	EXPECT_TRUE(reply.flags & SIGNAGE_FLAG_REPLY);
	EXPECT_EQ(sent.time_ns, reply.sent_ns);
	EXPECT_EQ(0U, reply.cookie);
	EXPECT_TRUE(holds(reply, POWER_IS_ON));
	EXPECT_FALSE(has_records(monitor));
}

TEST_F(port, a_monitor_sees_each_attempt_and_timeout)
{
	int monitor = open_monitor(self->tty), attempt;

	transact(self->fd, REQUEST(GET_POWER, .timeout_ms = 1, .retries = 1));
	for (attempt = 1; attempt <= 2; attempt++) {
		EXPECT_EQ(attempt, collect(monitor).attempts);
		EXPECT_TRUE(shows(monitor, SIGNAGE_RECORD_TIMEOUT, 0, GET_POWER));
	}
	EXPECT_FALSE(has_records(self->fd));
}

TEST_F(port, a_monitors_filter_passes_broadcasts_and_rejected_bytes)
{
	int monitor = open_monitor(self->tty);

	FILTER(monitor, .receive = SIGNAGE_RECEIVE_MONITOR, .num_ranges = 1,
	       .ranges = { { 2, 2 } });
	transact(self->fd, REQUEST(GET_POWER, .timeout_ms = 1));
	transact(self->fd, REQUEST(ALL_POWER_ON));
	says(self->peer, join(BAD_CHECKSUM, join(COMPLETED, with_id(COMPLETED, 2))));
	EXPECT_TRUE(shows(monitor, SIGNAGE_RECORD_SENT, 0, ALL_POWER_ON));
	EXPECT_TRUE(shows(monitor, SIGNAGE_RECORD_REJECTED, SIGNAGE_REASON_CHECKSUM, BAD_CHECKSUM));
	EXPECT_TRUE(shows(monitor, SIGNAGE_RECORD_RECEIVED, 0, with_id(COMPLETED, 2)));
}

TEST_F(port, read_on_a_monitor_gives_only_incoming_frames)
{
	int monitor = open_monitor(self->tty);

	transact(self->fd, REQUEST(ALL_POWER_ON));
	deliver(self->fd, self->peer, join(BAD_CHECKSUM, POWER_IS_ON));
	EXPECT_TRUE(reads(monitor, POWER_IS_ON));
	EXPECT_FALSE(has_records(monitor));
}

TEST_F(port, a_wrong_checksum_is_rejected_and_counted_once)
{
	EXPECT_TRUE(rejects(self->tty, self->peer, BAD_CHECKSUM, SIGNAGE_REASON_CHECKSUM));
	EXPECT_TRUE(rejects(self->tty, self->peer, FRAME("f01 U00 0001 14\r"),
			    SIGNAGE_REASON_CHECKSUM));
	EXPECT_EQ(2U, get_stats(self->fd).checksum_errors);
	EXPECT_EQ(2U, errors(self->fd));
	EXPECT_EQ(25U, get_stats(self->fd).rejected_bytes);
}

TEST_F(port, a_malformed_frame_is_rejected_and_counted_once)
{
	EXPECT_TRUE(rejects(self->tty, self->peer, FRAME("805rb0678\r"), SIGNAGE_REASON_MALFORMED));
	EXPECT_EQ(1U, get_stats(self->fd).malformed);
	EXPECT_EQ(1U, errors(self->fd));
}

TEST_F(port, noise_counts_only_as_rejected_bytes)
{
	EXPECT_TRUE(rejects(self->tty, self->peer, FRAME("\0\0\n\xff"), SIGNAGE_REASON_NOISE));
	EXPECT_EQ(4U, get_stats(self->fd).rejected_bytes);
	EXPECT_EQ(0U, errors(self->fd));
}

TEST_F(port, a_stalled_frame_is_rejected_and_counted_once)
{
	int monitor = open_monitor(self->tty);

	deliver(self->fd, self->peer, head(POWER_IS_ON, 8));
	CONFIGURE(self->fd, byte_timeout_ms, 20);
	EXPECT_TRUE(shows(monitor, SIGNAGE_RECORD_REJECTED, SIGNAGE_REASON_STALLED,
			  head(POWER_IS_ON, 8)));
	EXPECT_EQ(1U, get_stats(self->fd).stalled);
	EXPECT_EQ(1U, errors(self->fd));
}

TEST_F(port, nothing_that_arrives_is_answered)
{
	deliver(self->fd, self->peer, join(GET_POWER, join(BAD_CHECKSUM, POWER_IS_ON)));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_HARNESS_MAIN
