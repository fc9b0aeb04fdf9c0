// SPDX-License-Identifier: GPL-2.0-only
/* The locks on displays. */

#include <sys/stat.h>
#include <unistd.h>

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};

static int lock(int fd, int id)
{
	return ERROR_OF(ioctl(fd, SIGNAGE_LOCK, &(struct signage_lock){ .id = id }));
}

static int unlock(int fd, int id)
{
	return ERROR_OF(ioctl(fd, SIGNAGE_UNLOCK, &(struct signage_lock){ .id = id }));
}

TEST_F(port, a_lock_is_for_one_display_and_holds_up_no_request)
{
	int other = node_open(self->tty, O_RDWR);

	EXPECT_EQ(0, lock(self->fd, 250));
	EXPECT_EQ(0, lock(self->fd, 250));
	EXPECT_EQ(EAGAIN, lock(other, 250));
	EXPECT_EQ(0, lock(other, 2));
	EXPECT_EQ(0, lock(other, -1));
	EXPECT_TRUE(port_works(other, self->peer));
	EXPECT_EQ(0, unlock(self->fd, 250));
	EXPECT_EQ(0, lock(other, 250));
}

TEST_F(port, files_get_a_lock_in_the_order_of_asking)
{
	int second = node_open(self->tty, O_RDWR), third = node_open(self->tty, O_RDWR);
	int fourth = node_open(self->tty, O_RDWR);

	ASSERT_EQ(0, lock(self->fd, 1));
	ASSERT_EQ(EAGAIN, lock(second, 1));
	ASSERT_EQ(EAGAIN, lock(third, 1));
	ASSERT_EQ(EAGAIN, lock(fourth, 1));

	EXPECT_EQ(0, unlock(self->fd, 1));
	EXPECT_EQ(EAGAIN, lock(self->fd, 1));
	EXPECT_EQ(EAGAIN, lock(fourth, 1));
	EXPECT_EQ(0, lock(second, 1));

	EXPECT_EQ(0, unlock(third, 1));
	close(second);
	EXPECT_EQ(EAGAIN, lock(self->fd, 1));
	EXPECT_EQ(0, lock(fourth, 1));
}

TEST_F(port, a_second_node_of_the_port_shares_its_locks)
{
	char path[] = "/dev/signage-test-copy";
	struct stat node;
	int fd;

	MUST(fstat(self->fd, &node));
	MUST(mknod(path, S_IFCHR | 0600, node.st_rdev));
	fd = open(path, O_RDWR);
	unlink(path);

	ASSERT_EQ(0, lock(self->fd, 1));
	EXPECT_EQ(EAGAIN, lock(MUST(fd), 1));
}

TEST_F(port, a_reader_cannot_lock)
{
	EXPECT_EQ(EBADF, lock(node_open(self->tty, O_RDONLY), 1));
	EXPECT_EQ(0, lock(self->fd, 1));
}

TEST_F(port, locks_are_checked_and_bounded)
{
	struct signage_lock bad = { .reserved[2] = 1 };
	int id;

	EXPECT_EQ(EINVAL, ERROR_OF(ioctl(self->fd, SIGNAGE_LOCK, &bad)));
	EXPECT_EQ(EINVAL, lock(self->fd, -2));
	EXPECT_EQ(EINVAL, lock(self->fd, 65536));
	for (id = 0; id < SIGNAGE_LOCKS_MAX; id++)
		ASSERT_EQ(0, lock(self->fd, id));
	EXPECT_EQ(ENOLCK, lock(self->fd, id));
	EXPECT_EQ(0, unlock(self->fd, 0));
	EXPECT_EQ(0, lock(self->fd, id));
}

TEST_F(port, a_waiter_learns_that_the_port_has_gone)
{
	int other = node_open(self->tty, O_RDWR);

	ASSERT_EQ(0, lock(self->fd, 1));
	ASSERT_EQ(EAGAIN, lock(other, 1));
	detach(self->tty);
	EXPECT_EQ(ENODEV, lock(other, 1));
}

TEST_HARNESS_MAIN
