// SPDX-License-Identifier: GPL-2.0-only
/* What only a UART can do. */

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, uart) { "SIGNAGE_TEST_UART" };

/* An emulated cable carries no break, so $SIGNAGE_TEST_BREAK may be a command that makes one. */
static int send_break(int peer)
{
	const char *command = getenv("SIGNAGE_TEST_BREAK");

	return command ? system(command) : tcsendbreak(peer, 0);
}

/* A break reads as 00, which is just the byte that would make this frame whole. */
TEST_F(port, a_break_is_counted_and_is_not_data)
{
	struct signage_record record;

	FILTER(self->fd, .receive = SIGNAGE_RECEIVE_MONITOR);
	deliver(self->fd, self->peer, head(COMPLETED, 2));
	ASSERT_EQ(0, send_break(self->peer));
	WAIT_UNTIL(get_stats(self->fd).uart_errors);
	says(self->peer, join(tail(COMPLETED, 3), POWER_IS_ON));

	record = collect(self->fd);
	EXPECT_EQ(SIGNAGE_RECORD_REJECTED, record.type);
	EXPECT_EQ(SIGNAGE_REASON_UART, record.reason);
	EXPECT_TRUE(reads(self->fd, POWER_IS_ON));
	EXPECT_EQ(1U, get_stats(self->fd).uart_errors);
	EXPECT_EQ(1U, get_stats(self->fd).rx_frames);
}

/* 8E2 has 12 bits to a character. */
TEST_F(port, the_character_time_counts_parity_and_stop_bits)
{
	struct termios termios;

	line_set_speed(self->tty, B4800);
	ASSERT_EQ(0, tcgetattr(self->tty, &termios));
	termios.c_cflag |= PARENB | CSTOPB;
	ASSERT_EQ(0, tcsetattr(self->tty, TCSANOW, &termios));
	EXPECT_EQ(2500000U, get_info(self->fd).char_ns);
}

TEST_HARNESS_MAIN
