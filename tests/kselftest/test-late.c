// SPDX-License-Identifier: GPL-2.0-only
/* Replies that come after the guard time, fences, and what a file needs of the timing. */

#include <signal.h>

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};

#define GET_VOLUME	FRAME("\xa6\x01\x00\x00\x00\x03\x01\x45\xe0")
#define FENCES		.fences = { 0x19, 0x45 }

/* Leaves display 1 owing an acknowledgment for a minute, with its guard time over. */
static void leave_debt(int tty, int peer)
{
	int fd = node_open(tty, O_RDWR);

	CONFIGURE(fd, guard_ms, 1);
	submit(fd, REQUEST(SET_POWER_ON));
	if (!hears(peer, SET_POWER_ON))
		fatal("the request was not sent");
	close(fd);

	fd = node_open(tty, O_RDWR);
	WAIT_UNTIL(get_stats(fd).timeouts);
	close(fd);
	sleep_us(10000);
}

TEST_F(port, an_acknowledgment_after_the_guard_time_is_not_another_programs)
{
	int other = node_open(self->tty, O_RDWR);

	CONFIGURE(self->fd, guard_ms, 1);
	FILTER(other, .receive = SIGNAGE_RECEIVE_NOTHING);
	transact(self->fd, REQUEST(SET_POWER_ON, .timeout_ms = 1));
	ASSERT_TRUE(hears(self->peer, SET_POWER_ON));
	submit(other, REQUEST(SET_POWER_ON));
	sleep_us(100000);
	deliver(self->fd, self->peer, COMPLETED);
	EXPECT_EQ(SIGNAGE_FLAG_HAS_ID | SIGNAGE_FLAG_LATE, collect(self->fd).flags);

	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, CANCELLED));
	EXPECT_EQ(SIGNAGE_OUTCOME_REFUSED, collect(other).outcome);
}

TEST_F(port, a_fence_goes_ahead_of_a_request_whose_reply_would_be_in_doubt)
{
	struct signage_record result;

	leave_debt(self->tty, self->peer);
	submit(self->fd, REQUEST(SET_POWER_ON, FENCES));
	ASSERT_TRUE(answers(self->peer, GET_POWER, POWER_IS_ON));
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));

	result = collect(self->fd);
	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED, result.outcome);
	EXPECT_EQ(1, result.attempts);
	EXPECT_EQ(0U, get_stats(self->fd).late);
}

TEST_F(port, a_display_that_owes_nothing_gets_no_fence)
{
	CONFIGURE(self->fd, guard_ms, 1);
	submit(self->fd, REQUEST(SET_POWER_ON, FENCES));
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));
	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED, collect(self->fd).outcome);
}

TEST_F(port, a_request_whose_caller_leaves_during_its_fence_is_not_sent)
{
	int fd = node_open(self->tty, O_RDWR);

	leave_debt(self->tty, self->peer);
	submit(fd, REQUEST(SET_POWER_ON, FENCES));
	ASSERT_TRUE(hears(self->peer, GET_POWER));
	close(fd);
	says(self->peer, POWER_IS_ON);
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_write_does_not_wait_for_what_is_owed)
{
	leave_debt(self->tty, self->peer);
	submit(self->fd, REQUEST(with_id(GET_POWER, 2)));
	ASSERT_TRUE(hears(self->peer, with_id(GET_POWER, 2)));
	ASSERT_EQ(10, try_write(self->fd, SET_POWER_ON));
	submit(self->fd, REQUEST(with_id(GET_POWER, 3)));
	says(self->peer, with_id(POWER_IS_ON, 2));
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));
	EXPECT_TRUE(hears(self->peer, with_id(GET_POWER, 3)));
}

TEST_F(port, fences_are_none_or_several_different_codes_that_fit_the_framing)
{
	static const __u16 bad[][SIGNAGE_FENCES_MAX] = {
		{ 0x19 }, { 0x19, 0x19 }, { 0x19, 0x145 }, { 0x19, 0x45, 0, 0xad },
		{ 0, 0x19, 0x45 },
	};
	struct signage_request request = REQUEST(ALL_POWER_ON);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(bad); i++) {
		memcpy(request.fences, bad[i], sizeof(request.fences));
		EXPECT_EQ(EINVAL, ERROR_OF(try_submit(self->fd, &request, 1)));
	}
	request = REQUEST(FRAME("5!001\r"), FENCES);
	EXPECT_EQ(EINVAL, ERROR_OF(try_submit(self->fd, &request, 1)));
}

/* The port's timeout is a minute, which is longer than the test waits. */
TEST_F(port, a_killed_caller_holds_up_its_own_display_only)
{
	pid_t caller;

	CONFIGURE(self->fd, guard_ms, 1);
	caller = start(call_transact, self->fd);
	ASSERT_TRUE(hears(self->peer, GET_POWER));
	kill(caller, SIGKILL);
	EXPECT_EQ(-SIGKILL, finish(caller));

	submit(self->fd, REQUEST(GET_POWER, .cookie = 1));
	EXPECT_TRUE(port_works(self->fd, self->peer));

	deliver(self->fd, self->peer, POWER_IS_ON);
	EXPECT_EQ(SIGNAGE_FLAG_HAS_ID | SIGNAGE_FLAG_LATE, collect(self->fd).flags);
	ASSERT_TRUE(answers(self->peer, GET_POWER, POWER_IS_ON));
	EXPECT_EQ(1U, collect(self->fd).cookie);
}

TEST_F(port, a_reply_may_pause_for_longer_than_the_byte_timeout)
{
	CONFIGURE(self->fd, byte_timeout_ms, 10);
	submit(self->fd, REQUEST(GET_VOLUME));
	ASSERT_TRUE(hears(self->peer, GET_VOLUME));
	deliver(self->fd, self->peer, head(VOLUME_IS_77, 4));
	sleep_us(100000);
	says(self->peer, tail(VOLUME_IS_77, 4));
	EXPECT_TRUE(holds(collect(self->fd), VOLUME_IS_77));
}

TEST_F(port, a_file_lengthens_the_byte_timeout_while_it_is_open)
{
	struct signage_timing timing = { .byte_timeout_ms = NEVER_MS };
	int fd = node_open(self->tty, O_WRONLY);

	CONFIGURE(self->fd, byte_timeout_ms, 10);
	ASSERT_EQ(0, ioctl(fd, SIGNAGE_SET_TIMING, &timing));
	EXPECT_EQ(10U, get_config(self->fd).byte_timeout_ms);
	deliver(self->fd, self->peer, head(VOLUME_IS_77, 4));
	sleep_us(100000);
	EXPECT_EQ(0U, get_stats(self->fd).stalled);
	close(fd);
	WAIT_UNTIL(get_stats(self->fd).stalled == 1);
}

TEST_F(port, a_file_lengthens_the_gap)
{
	struct signage_timing timing = { .gap_ms = 80 };
	struct signage_record first;

	ASSERT_EQ(0, ioctl(node_open(self->tty, O_WRONLY), SIGNAGE_SET_TIMING, &timing));
	first = transact(self->fd, REQUEST(ALL_POWER_ON));
	EXPECT_LE(first.time_ns + MS(80), transact(self->fd, REQUEST(ALL_POWER_ON)).sent_ns);
}

TEST_F(port, timing_is_checked_and_is_not_for_readers)
{
	static const struct signage_timing bad[] = {
		{ .gap_ms = NEVER_MS + 1 }, { .byte_timeout_ms = NEVER_MS + 1 },
		{ .reserved[5] = 1 },
	};
	struct signage_timing good = { .gap_ms = NEVER_MS };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(EINVAL, ERROR_OF(ioctl(self->fd, SIGNAGE_SET_TIMING, &bad[i])));
	EXPECT_EQ(EBADF,
		  ERROR_OF(ioctl(node_open(self->tty, O_RDONLY), SIGNAGE_SET_TIMING, &good)));
}

TEST_HARNESS_MAIN
