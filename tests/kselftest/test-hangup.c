// SPDX-License-Identifier: GPL-2.0-only
/* What callers see when a port goes, on each kind of line. */

#include <linux/capability.h>

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};
FIXTURE_VARIANT_ADD(port, uart) { "SIGNAGE_TEST_UART" };
FIXTURE_VARIANT_ADD(port, usb) { "SIGNAGE_TEST_USB" };

static int call_poll(int fd)
{
	errno = ENODEV;
	return poll_for(fd, 0, -1) & POLLHUP ? -1 : 0;
}

static int hang_up(int tty)
{
	return ioctl(tty, TIOCVHANGUP);
}

/* Whether a caller in each kind of wait gets ENODEV after @end is done to @victim */
static bool wakes_everyone(int tty, int peer, int (*end)(int fd), int victim)
{
	int fd = node_open(tty, O_RDWR), full = node_open(tty, O_WRONLY | O_NONBLOCK);
	pid_t callers[6];
	size_t i;

	callers[0] = start(call_transact, fd);
	if (!hears(peer, GET_POWER))
		return false;

	while (call_write(full) > 0)
		;
	MUST(fcntl(full, F_SETFL, 0));
	callers[1] = start_blocked(call_write, full);
	callers[2] = start_blocked(call_transact, fd);
	callers[3] = start_blocked(call_read, fd);
	callers[4] = start_blocked(call_collect, fd);
	callers[5] = start_blocked(call_poll, fd);

	MUST(end(victim));
	for (i = 0; i < ARRAY_SIZE(callers); i++) {
		int error = finish(callers[i]);

		if (error != ENODEV)
			fatal("caller %zu ended with %d, not ENODEV", i, error);
	}
	return true;
}

TEST_F(port, detaching_wakes_every_caller_and_gives_the_tty_back)
{
	ASSERT_TRUE(wakes_everyone(self->tty, self->peer, detach, self->tty));
	says(self->tty, FRAME("plain"));
	EXPECT_TRUE(hears(self->peer, FRAME("plain")));
}

TEST_F(port, a_hangup_wakes_every_caller)
{
	EXPECT_EQ(0, poll_for(self->tty, POLLIN | POLLOUT, 0));
	ASSERT_TRUE(wakes_everyone(self->tty, self->peer, hang_up, self->tty));
	EXPECT_TRUE(poll_for(self->tty, 0, 0) & POLLHUP);
}

static int reopen(int tty)
{
	return open(line_path(tty), O_RDWR | O_NOCTTY | O_NONBLOCK);
}

/* The hung-up file is still held, as ldattach holds it. */
TEST_F(port, opening_the_tty_after_a_hangup_does_not_attach_it_again)
{
	struct signage_info info;
	int tty, ldisc = -1;

	ASSERT_EQ(0, hang_up(self->tty));
	drop_capabilities(1U << CAP_NET_ADMIN);
	tty = reopen(self->tty);
	ASSERT_LE(0, tty);
	ASSERT_EQ(0, ioctl(tty, TIOCGETD, &ldisc));
	EXPECT_EQ(N_TTY, ldisc);

	drop_capabilities(0);
	ASSERT_EQ(0, attach(tty));
	ASSERT_EQ(0, hang_up(tty));
	EXPECT_EQ(ENOTTY, ERROR_OF(ioctl(MUST(reopen(tty)), SIGNAGE_GET_INFO, &info)));
}

/* A pty lasts until its master closes. */
TEST_F(port, the_last_close_wakes_every_caller)
{
	EXPECT_TRUE(wakes_everyone(self->tty, self->peer, close,
				   variant->variable ? self->tty : self->peer));
}

TEST_F(port, queued_records_outlast_the_port_and_requests_end_as_aborted)
{
	struct signage_record records[3];

	deliver(self->fd, self->peer, VOLUME_IS_77);
	submit(self->fd, REQUEST(GET_POWER, .cookie = 1));
	submit(self->fd, REQUEST(SET_POWER_ON, .cookie = 2));
	ASSERT_TRUE(hears(self->peer, GET_POWER));
	ASSERT_EQ(0, detach(self->tty));

	EXPECT_EQ(POLLHUP | POLLERR, poll_for(self->fd, POLLOUT, 0));
	EXPECT_EQ(0, try_collect(self->fd, NULL, 0, 0));
	EXPECT_TRUE(reads(self->fd, VOLUME_IS_77));
	ASSERT_EQ(2, try_collect(self->fd, records, 3, 3));
	EXPECT_EQ(1U, records[0].cookie);
	EXPECT_EQ(SIGNAGE_OUTCOME_ABORTED, records[0].outcome);
	EXPECT_EQ(1, records[0].attempts);
	EXPECT_EQ(SIGNAGE_OUTCOME_ABORTED, records[1].outcome);
	EXPECT_EQ(0, records[1].attempts);
	EXPECT_EQ(ENODEV, ERROR_OF(call_read(self->fd)));
	EXPECT_EQ(ENODEV, ERROR_OF(call_collect(self->fd)));
}

TEST_F(port, an_old_file_keeps_its_number_and_never_reaches_the_next_port)
{
	static const unsigned long getters[] = {
		SIGNAGE_GET_INFO, SIGNAGE_GET_CONFIG, SIGNAGE_GET_FILTER, SIGNAGE_GET_STATS,
	};
	struct signage_config config = get_config(self->fd);
	struct signage_request request = REQUEST(GET_POWER);
	__u32 index = get_info(self->fd).index;
	char argument[256] = {};
	size_t i;
	int fd;

	ASSERT_EQ(0, detach(self->tty));
	EXPECT_EQ(ENOENT, ERROR_OF(access(node_path(index), F_OK)));
	fd = node_attach(self->tty);
	EXPECT_NE(index, get_info(fd).index);

	EXPECT_EQ(ENODEV, ERROR_OF(call_write(self->fd)));
	EXPECT_EQ(ENODEV, ERROR_OF(call_transact(self->fd)));
	EXPECT_EQ(ENODEV, ERROR_OF(try_submit(self->fd, &request, 1)));
	EXPECT_EQ(ENODEV, ERROR_OF(ioctl(self->fd, SIGNAGE_SET_CONFIG, &config)));
	EXPECT_EQ(ENODEV, ERROR_OF(ioctl(self->fd, SIGNAGE_SET_FILTER, argument)));
	for (i = 0; i < ARRAY_SIZE(getters); i++)
		EXPECT_EQ(ENODEV, ERROR_OF(ioctl(self->fd, getters[i], argument)));
	EXPECT_TRUE(port_works(fd, self->peer));
}

TEST_HARNESS_MAIN
