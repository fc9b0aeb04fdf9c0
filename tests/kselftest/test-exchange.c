// SPDX-License-Identifier: GPL-2.0-only
/* The main paths of a request and its reply, on each kind of line. */

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};
FIXTURE_VARIANT_ADD(port, uart) { "SIGNAGE_TEST_UART" };
FIXTURE_VARIANT_ADD(port, usb) { "SIGNAGE_TEST_USB" };

TEST_F(port, the_reply_to_a_write_goes_to_every_reader)
{
	int other = node_open(self->tty, O_RDONLY);

	ASSERT_EQ(9, try_write(self->fd, GET_POWER));
	ASSERT_TRUE(answers(self->peer, GET_POWER, POWER_IS_ON));
	EXPECT_TRUE(reads(self->fd, POWER_IS_ON));
	EXPECT_TRUE(reads(other, POWER_IS_ON));
}

TEST_F(port, the_reply_to_a_transaction_goes_to_its_caller_alone)
{
	int other = node_open(self->tty, O_RDONLY);
	pid_t caller = start(call_transact, self->fd);

	ASSERT_TRUE(answers(self->peer, GET_POWER, POWER_IS_ON));
	EXPECT_EQ(0, finish(caller));
	EXPECT_FALSE(has_records(self->fd));
	EXPECT_FALSE(has_records(other));
}

TEST_F(port, a_result_describes_the_exchange)
{
	__u64 before = now_ns(), heard;
	struct signage_record result;

	submit(self->fd, REQUEST(with_id(GET_POWER, 7), .cookie = 0xfedcba9876543210ULL));
	ASSERT_TRUE(hears(self->peer, with_id(GET_POWER, 7)));
	heard = now_ns();
	says(self->peer, with_id(POWER_IS_ON, 7));

	result = collect(self->fd);
	EXPECT_EQ(SIGNAGE_RECORD_RESULT, result.type);
	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED, result.outcome);
	EXPECT_EQ(0xfedcba9876543210ULL, result.cookie);
	EXPECT_EQ(7, result.id);
	EXPECT_EQ(SIGNAGE_FLAG_HAS_ID | SIGNAGE_FLAG_REPLY, result.flags);
	EXPECT_EQ(SIGNAGE_FRAMING_SICP, result.framing);
	EXPECT_EQ(SIGNAGE_KIND_REPORT, result.kind);
	EXPECT_EQ(1, result.attempts);
	EXPECT_EQ(0, result.replies);
	EXPECT_LE(before, result.sent_ns);
	EXPECT_LE(result.sent_ns, heard);
	EXPECT_LE(heard, result.time_ns);
	EXPECT_TRUE(holds(result, with_id(POWER_IS_ON, 7)));
}

TEST_F(port, a_reply_that_comes_byte_by_byte_is_one_frame)
{
	size_t i;

	submit(self->fd, REQUEST(GET_POWER));
	ASSERT_TRUE(hears(self->peer, GET_POWER));
	for (i = 0; i < POWER_IS_ON.len; i++) {
		ASSERT_FALSE(has_records(self->fd));
		deliver(self->fd, self->peer, head(tail(POWER_IS_ON, i), 1));
	}
	EXPECT_TRUE(holds(collect(self->fd), POWER_IS_ON));
}

TEST_F(port, a_reply_behind_echo_noise_and_a_corrupt_frame_is_found)
{
	struct frame junk = join(GET_POWER, join(FRAME("\0\n\xff"), BAD_CHECKSUM));
	struct signage_stats stats;

	FILTER(self->fd, .receive = SIGNAGE_RECEIVE_NOTHING);
	submit(self->fd, REQUEST(GET_POWER));
	ASSERT_TRUE(answers(self->peer, GET_POWER, join(junk, POWER_IS_ON)));
	EXPECT_TRUE(holds(collect(self->fd), POWER_IS_ON));

	stats = get_stats(self->fd);
	EXPECT_EQ(1U, stats.tx_frames);
	EXPECT_EQ(9U, stats.tx_bytes);
	EXPECT_EQ(2U, stats.rx_frames);
	EXPECT_EQ(30U, stats.rx_bytes);
	EXPECT_EQ(12U, stats.rejected_bytes);
	EXPECT_EQ(1U, stats.checksum_errors);
}

TEST_F(port, a_silent_display_gets_each_retry_and_then_times_out)
{
	__u64 before = now_ns();
	struct signage_record result;
	int i;

	result = transact(self->fd, REQUEST(GET_POWER, .timeout_ms = 30, .retries = 2));
	EXPECT_LE(before + MS(90), now_ns());
	EXPECT_EQ(SIGNAGE_OUTCOME_TIMEOUT, result.outcome);
	EXPECT_EQ(3, result.attempts);
	EXPECT_EQ(1, result.id);
	EXPECT_EQ(0, result.len);
	EXPECT_EQ(3U, get_stats(self->fd).timeouts);
	EXPECT_EQ(2U, get_stats(self->fd).retries);
	for (i = 0; i < 3; i++)
		ASSERT_TRUE(hears(self->peer, GET_POWER));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_broadcast_ends_as_sent_with_no_reply)
{
	struct signage_record result = transact(self->fd, REQUEST(ALL_POWER_ON, .retries = 3));

	EXPECT_EQ(SIGNAGE_OUTCOME_SENT, result.outcome);
	EXPECT_EQ(SIGNAGE_FLAG_HAS_ID | SIGNAGE_FLAG_BROADCAST, result.flags);
	EXPECT_EQ(1, result.attempts);
	EXPECT_TRUE(hears(self->peer, ALL_POWER_ON));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, one_submit_sweeps_a_chain_in_order)
{
	struct signage_request requests[8];
	struct signage_record results[8];
	int i;

	for (i = 0; i < 8; i++)
		requests[i] = REQUEST(with_id(GET_POWER, i + 1), .cookie = i);
	ASSERT_EQ(0, try_submit(self->fd, requests, 8));

	for (i = 0; i < 8; i++) {
		ASSERT_TRUE(hears(self->peer, with_id(GET_POWER, i + 1)));
		ASSERT_EQ(i + 1U, get_stats(self->fd).tx_frames);
		says(self->peer, with_id(POWER_IS_ON, i + 1));
	}

	ASSERT_EQ(8, try_collect(self->fd, results, 8, 8));
	for (i = 0; i < 8; i++) {
		EXPECT_EQ((__u64)i, results[i].cookie);
		EXPECT_TRUE(holds(results[i], with_id(POWER_IS_ON, i + 1)));
	}
}

TEST_HARNESS_MAIN
