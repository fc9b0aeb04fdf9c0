// SPDX-License-Identifier: GPL-2.0-only
/* A driver can shut down under a port that is still attached. A pty has no such state. */

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, uart) { "SIGNAGE_TEST_UART" };
FIXTURE_VARIANT_ADD(port, usb) { "SIGNAGE_TEST_USB" };

/* A hung-up file keeps the tty and its line discipline, but not the driver. */
TEST_F(port, a_driver_that_has_shut_down_is_not_written_to)
{
	int tty, fd;

	ASSERT_EQ(0, ioctl(self->tty, TIOCVHANGUP));
	tty = MUST(open(line_path(self->tty), O_RDWR | O_NOCTTY | O_NONBLOCK));
	fd = node_attach(tty);
	close(tty);

	EXPECT_EQ(SIGNAGE_OUTCOME_SEND_FAILED, transact(fd, REQUEST(SET_POWER_ON)).outcome);
	EXPECT_EQ(0U, get_stats(fd).tx_bytes);
	close(self->tty);
	EXPECT_TRUE(poll_for(fd, 0, PATIENCE_MS) & POLLHUP);
}

TEST_HARNESS_MAIN
