// SPDX-License-Identifier: GPL-2.0-only
/* Timeouts, retries, the guard time and late replies. */

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};

TEST_F(port, a_request_without_a_timeout_takes_the_ports)
{
	__u64 before = now_ns();

	CONFIGURE(self->fd, reply_timeout_ms, 80);
	EXPECT_EQ(SIGNAGE_OUTCOME_TIMEOUT, transact(self->fd, REQUEST(GET_POWER)).outcome);
	EXPECT_LE(before + MS(80), now_ns());
}

/* Nine characters take 150 ms at 600 baud. */
TEST_F(port, the_reply_timeout_starts_when_the_request_has_left_the_wire)
{
	struct signage_record result;

	line_set_speed(self->tty, B600);
	result = transact(self->fd, REQUEST(GET_POWER, .timeout_ms = 20));
	EXPECT_EQ(SIGNAGE_OUTCOME_TIMEOUT, result.outcome);
	EXPECT_LE(result.sent_ns + MS(169), result.time_ns);
}

TEST_F(port, a_frame_that_is_arriving_holds_off_the_reply_timeout)
{
	FILTER(self->fd, .receive = SIGNAGE_RECEIVE_NOTHING);
	deliver(self->fd, self->peer, head(VOLUME_IS_77, 4));
	submit(self->fd, REQUEST(GET_POWER, .timeout_ms = 10));
	ASSERT_TRUE(hears(self->peer, GET_POWER));
	EXPECT_EQ(0, poll_for(self->fd, POLLIN, 100));
	says(self->peer, join(tail(VOLUME_IS_77, 4), POWER_IS_ON));
	EXPECT_TRUE(holds(collect(self->fd), POWER_IS_ON));
}

TEST_F(port, the_byte_timeout_frees_a_frame_inside_a_stalled_one)
{
	__u64 before = now_ns();

	CONFIGURE(self->fd, byte_timeout_ms, 100);
	says(self->peer, join(FRAME("\x21\x01\x00\x00\x20\x01"), POWER_IS_ON));
	EXPECT_TRUE(reads(self->fd, POWER_IS_ON));
	EXPECT_LE(before + MS(100), now_ns());
	EXPECT_EQ(1U, get_stats(self->fd).stalled);
}

/* The display answers whatever attempt is open once it has heard the second. */
TEST_F(port, a_retry_after_silence_can_succeed)
{
	struct signage_record result;

	submit(self->fd, REQUEST(GET_POWER, .timeout_ms = 300, .retries = SIGNAGE_RETRIES_MAX));
	ASSERT_TRUE(hears(self->peer, GET_POWER));
	ASSERT_TRUE(answers(self->peer, GET_POWER, POWER_IS_ON));
	result = collect(self->fd);
	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED, result.outcome);
	EXPECT_LE(2, result.attempts);
	EXPECT_EQ(result.attempts - 1U, get_stats(self->fd).retries);
}

TEST_F(port, a_garbled_request_is_retried_and_keeps_the_bus)
{
	int other = node_open(self->tty, O_RDWR);
	struct signage_record result;

	submit(self->fd, REQUEST(SET_POWER_ON, .retries = 1));
	ASSERT_TRUE(hears(self->peer, SET_POWER_ON));
	submit(other, REQUEST(GET_POWER, .priority = SIGNAGE_PRIORITY_URGENT));
	says(self->peer, GARBLED);
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));
	result = collect(self->fd);
	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED, result.outcome);
	EXPECT_EQ(2, result.attempts);
	EXPECT_EQ(0U, get_stats(self->fd).refused);
	EXPECT_EQ(0U, get_stats(self->fd).timeouts);
}

TEST_F(port, garbled_on_the_last_attempt_is_a_refusal)
{
	struct signage_record result;

	submit(self->fd, REQUEST(SET_POWER_ON, .retries = 1));
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, GARBLED));
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, GARBLED));
	result = collect(self->fd);
	EXPECT_EQ(SIGNAGE_OUTCOME_REFUSED, result.outcome);
	EXPECT_TRUE(holds(result, GARBLED));
}

TEST_F(port, only_a_write_takes_the_ports_retries)
{
	CONFIGURE(self->fd, reply_timeout_ms, 5);
	ASSERT_EQ(10, try_write(self->fd, SET_POWER_ON));
	EXPECT_EQ(1, transact(self->fd, REQUEST(GET_POWER)).attempts);
	EXPECT_EQ(2U, get_stats(self->fd).tx_frames);

	CONFIGURE(self->fd, retries, 2);
	ASSERT_EQ(10, try_write(self->fd, SET_POWER_ON));
	EXPECT_EQ(1, transact(self->fd, REQUEST(GET_POWER)).attempts);
	EXPECT_EQ(6U, get_stats(self->fd).tx_frames);
}

TEST_F(port, a_display_that_timed_out_is_held_for_the_guard_time)
{
	struct signage_record first, second;

	CONFIGURE(self->fd, guard_ms, 150);
	first = transact(self->fd, REQUEST(SET_POWER_ON, .timeout_ms = 10));
	second = transact(self->fd, REQUEST(GET_POWER, .timeout_ms = 1));
	EXPECT_LE(first.sent_ns + MS(10 + 150), second.sent_ns);
}

TEST_F(port, a_late_reply_is_counted_and_not_credited_while_others_go_on)
{
	struct signage_record late;

	CONFIGURE(self->fd, guard_ms, NEVER_MS);
	transact(self->fd, REQUEST(SET_POWER_ON, .timeout_ms = 1));
	submit(self->fd, REQUEST(SET_POWER_ON));
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));

	late = collect(self->fd);
	EXPECT_EQ(SIGNAGE_RECORD_RECEIVED, late.type);
	EXPECT_EQ(SIGNAGE_FLAG_HAS_ID | SIGNAGE_FLAG_LATE, late.flags);
	deliver(self->fd, self->peer, with_id(COMPLETED, 2));
	EXPECT_EQ(1U, get_stats(self->fd).late);
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_guard_holds_a_broadcast_and_only_a_higher_class_passes_that)
{
	int other = node_open(self->tty, O_RDWR);

	CONFIGURE(self->fd, guard_ms, NEVER_MS);
	transact(self->fd, REQUEST(GET_POWER, .timeout_ms = 1));
	ASSERT_TRUE(hears(self->peer, GET_POWER));
	submit(other, REQUEST(ALL_POWER_ON));
	submit(self->fd, REQUEST(with_id(GET_POWER, 2)));
	submit(self->fd, REQUEST(with_id(GET_POWER, 3), .priority = SIGNAGE_PRIORITY_BACKGROUND));
	submit(self->fd, REQUEST(with_id(GET_POWER, 4), .priority = SIGNAGE_PRIORITY_URGENT));
	ASSERT_TRUE(answers(self->peer, with_id(GET_POWER, 4), with_id(POWER_IS_ON, 4)));
	EXPECT_EQ(4, collect(self->fd).id);
	EXPECT_EQ(0, poll_for(self->peer, POLLIN, 50));
}

TEST_F(port, a_guard_follows_a_retry_that_succeeded)
{
	CONFIGURE(self->fd, guard_ms, NEVER_MS);
	submit(self->fd, REQUEST(SET_POWER_ON, .retries = 1));
	submit(self->fd, REQUEST(GET_POWER));
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, GARBLED));
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_guard_follows_a_reply_that_nobody_waited_for)
{
	struct signage_request hasty = REQUEST(SET_POWER_ON, .expect = SIGNAGE_EXPECT_NOTHING);

	CONFIGURE(self->fd, guard_ms, NEVER_MS);
	EXPECT_EQ(SIGNAGE_OUTCOME_SENT, transact(self->fd, hasty).outcome);
	ASSERT_TRUE(hears(self->peer, SET_POWER_ON));
	submit(self->fd, REQUEST(GET_POWER));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, no_guard_follows_a_clean_exchange_or_a_broadcast)
{
	CONFIGURE(self->fd, guard_ms, NEVER_MS);
	ASSERT_TRUE(port_works(self->fd, self->peer));
	submit(self->fd, REQUEST(ALL_POWER_ON));
	ASSERT_TRUE(hears(self->peer, ALL_POWER_ON));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_HARNESS_MAIN
