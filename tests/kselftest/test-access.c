// SPDX-License-Identifier: GPL-2.0-only
/* Who may attach, send and change a port. */

#include <linux/capability.h>
#include <sys/syscall.h>

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};

#define NOBODY	65534

TEST_F(port, an_unprivileged_user_cannot_attach_and_keeps_a_working_tty)
{
	ASSERT_EQ(0, detach(self->tty));
	ASSERT_EQ(0, setuid(NOBODY));
	EXPECT_EQ(EPERM, ERROR_OF(attach(self->tty)));
	says(self->tty, GET_POWER);
	EXPECT_TRUE(hears(self->peer, GET_POWER));
}

TEST_F(port, attaching_takes_cap_net_admin_and_no_other)
{
	ASSERT_EQ(0, detach(self->tty));
	drop_capabilities(1U << CAP_NET_ADMIN);
	EXPECT_EQ(EPERM, ERROR_OF(attach(self->tty)));
	drop_capabilities(~(1U << CAP_NET_ADMIN));
	EXPECT_EQ(0, ERROR_OF(attach(self->tty)));
}

TEST_F(port, the_node_is_closed_to_others_but_an_open_file_needs_no_privilege)
{
	const char *path = node_path(get_info(self->fd).index);

	ASSERT_EQ(0, setgid(NOBODY));
	ASSERT_EQ(0, syscall(SYS_setgroups, 0, NULL));
	ASSERT_EQ(0, setuid(NOBODY));
	EXPECT_EQ(EACCES, ERROR_OF(access(path, R_OK)));
	CONFIGURE(self->fd, gap_ms, 1);
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_read_only_file_can_neither_send_nor_reconfigure)
{
	struct signage_request request = REQUEST(ALL_POWER_ON);
	int fd = node_open(self->tty, O_RDONLY);
	struct signage_config config = get_config(fd);

	config.gap_ms = 1;
	EXPECT_EQ(EBADF, ERROR_OF(call_write(fd)));
	EXPECT_EQ(EBADF, ERROR_OF(try_transact(fd, request, NULL)));
	EXPECT_EQ(EBADF, ERROR_OF(try_submit(fd, &request, 1)));
	EXPECT_EQ(EBADF, ERROR_OF(ioctl(fd, SIGNAGE_SET_CONFIG, &config)));
	EXPECT_EQ(0U, get_config(fd).gap_ms);
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_write_only_file_learns_nothing_from_the_wire)
{
	struct signage_request request = REQUEST(ALL_POWER_ON);
	int fd = node_open(self->tty, O_WRONLY);
	struct signage_filter filter = {};

	deliver(self->fd, self->peer, POWER_IS_ON);
	EXPECT_FALSE(has_records(fd));
	EXPECT_EQ(EBADF, ERROR_OF(call_read(fd)));
	EXPECT_EQ(EBADF, ERROR_OF(call_collect(fd)));
	EXPECT_EQ(EBADF, ERROR_OF(try_transact(fd, request, NULL)));
	EXPECT_EQ(EBADF, ERROR_OF(try_submit(fd, &request, 1)));
	EXPECT_EQ(EBADF, ERROR_OF(ioctl(fd, SIGNAGE_SET_FILTER, &filter)));
	EXPECT_EQ(EBADF, ERROR_OF(ioctl(fd, SIGNAGE_GET_FILTER, &filter)));
	CONFIGURE(fd, gap_ms, 1);
	EXPECT_EQ(1U, get_config(self->fd).gap_ms);
}

TEST_F(port, the_tty_is_no_way_around_the_node)
{
	struct signage_config config = get_config(self->fd);

	EXPECT_EQ(EIO, ERROR_OF(call_write(self->tty)));
	EXPECT_EQ(EIO, ERROR_OF(call_read(self->tty)));
	EXPECT_EQ(ENOTTY, ERROR_OF(ioctl(self->tty, SIGNAGE_SET_CONFIG, &config)));
	EXPECT_EQ(ENOTTY, ERROR_OF(try_transact(self->tty, REQUEST(ALL_POWER_ON), NULL)));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_HARNESS_MAIN
