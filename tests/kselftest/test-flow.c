// SPDX-License-Identifier: GPL-2.0-only
/*
 * A line whose output is stopped. A pty then takes no bytes, and a UART takes
 * them and keeps them. USB adapters ignore the request to stop.
 */

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};
FIXTURE_VARIANT_ADD(port, uart) { "SIGNAGE_TEST_UART" };

TEST_F(port, a_stuck_line_fails_the_request_and_discards_its_bytes)
{
	struct signage_record result;

	ASSERT_EQ(0, tcflow(self->tty, TCOOFF));
	result = transact(self->fd, REQUEST(SET_POWER_ON, .timeout_ms = 20, .retries = 3));
	EXPECT_EQ(SIGNAGE_OUTCOME_SEND_FAILED, result.outcome);
	EXPECT_EQ(1, result.attempts);
	EXPECT_LE(result.sent_ns + MS(1000), result.time_ns);
	EXPECT_EQ(1U, get_stats(self->fd).send_errors);
	EXPECT_EQ(0U, get_stats(self->fd).timeouts);

	ASSERT_EQ(0, tcflow(self->tty, TCOON));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

/* At 300 baud, this frame has 2.5 s before it counts as stuck. */
TEST_F(port, a_request_goes_out_when_the_line_moves_again)
{
	struct frame request = { 45, "\xa6\x01\x00\x00\x00\x27\x01\x18" };

	request.data[44] = 0x99;
	line_set_speed(self->tty, B300);
	line_set_speed(self->peer, B300);
	ASSERT_EQ(0, tcflow(self->tty, TCOOFF));
	submit(self->fd, REQUEST(request));
	WAIT_UNTIL(get_stats(self->fd).tx_frames == 1);
	EXPECT_EQ(0, poll_for(self->peer, POLLIN, 20));

	ASSERT_EQ(0, tcflow(self->tty, TCOON));
	ASSERT_TRUE(answers(self->peer, request, COMPLETED));
	EXPECT_EQ(SIGNAGE_OUTCOME_ANSWERED, collect(self->fd).outcome);
}

TEST_HARNESS_MAIN
