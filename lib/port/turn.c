// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every release has to arrive at the same names: see Documentation/sharing.rst. */

#include <errno.h>
#include <linux/major.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <sys/un.h>
#include <unistd.h>

#include "turn.h"

#define RETRY_MS	5

union control {
	struct cmsghdr header;
	char bytes[CMSG_SPACE(sizeof(int))];
};

int sgn_name_socket(const char *name, typeof(bind) *how)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int len = snprintf(address.sun_path + 1, sizeof(address.sun_path) - 1, "signage/%s", name);
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), err;

	if (fd >= 0 &&
	    !how(fd, (struct sockaddr *)&address, offsetof(struct sockaddr_un, sun_path) + 1 + len))
		return fd;
	err = -errno;
	if (fd >= 0)
		close(fd);
	return err;
}

/* Each devpts numbers its own ptys. */
void sgn_tty_place(char *place, const struct stat *status)
{
	snprintf(place, SGN_PLACE_SIZE, "tty/%jx/%jx",
		 major(status->st_rdev) == UNIX98_PTY_SLAVE_MAJOR ? (uintmax_t)status->st_dev : 0,
		 (uintmax_t)status->st_rdev);
}

static bool is_listening(int fd)
{
	socklen_t size = sizeof(int);
	int yes = 0;

	return !getsockopt(fd, SOL_SOCKET, SO_ACCEPTCONN, &yes, &size) && yes;
}

/* Returns the size of the note, -EAGAIN, or -ECONNRESET if the queue is gone. */
static int turn_receive(struct sgn_turn *turn, void *note, size_t size)
{
	union control control = { 0 };
	struct msghdr message = {
		.msg_iov = &(struct iovec){ note, size }, .msg_iovlen = 1,
		.msg_control = &control, .msg_controllen = CMSG_LEN(sizeof(int)),
	};
	ssize_t len = recvmsg(turn->fd, &message, MSG_CMSG_CLOEXEC);
	int passed = -1;

	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return -EAGAIN;
	if (len > 0 && control.header.cmsg_type == SCM_RIGHTS &&
	    control.header.cmsg_len == CMSG_LEN(sizeof(int)))
		memcpy(&passed, CMSG_DATA(&control.header), sizeof(passed));

	close(turn->fd);
	turn->held = passed >= 0 && is_listening(passed);
	turn->fd = turn->held ? passed : -1;
	if (passed >= 0 && !turn->held)
		close(passed);
	return turn->held ? len : -ECONNRESET;
}

int sgn_turn_take(struct sgn_turn *turn, const char *place, bool queues, void *note, size_t size)
{
	char name[SGN_PLACE_SIZE + sizeof("/turn")];
	int ret = turn->fd < 0 ? -ECONNRESET : turn_receive(turn, note, size);

	if (ret != -ECONNRESET)
		return ret == -EAGAIN ? -EINPROGRESS : ret;

	snprintf(name, sizeof(name), "%s/turn", place);
	ret = sgn_name_socket(name, bind);
	if (ret >= 0) {
		listen(ret, SOMAXCONN);
		*turn = (struct sgn_turn){ ret, true };
		return 0;
	}
	if (ret != -EADDRINUSE)
		return ret;

	/* The holder may have just gone, or not be listening yet. */
	ret = queues ? sgn_name_socket(name, connect) : -EAGAIN;
	turn->fd = ret < 0 ? -1 : ret;
	return ret >= 0 || ret == -ECONNREFUSED || ret == -EAGAIN ? -EINPROGRESS : ret;
}

int sgn_turn_await(struct sgn_turn *turn, const char *place, unsigned int wait_ms)
{
	uint64_t deadline = sgn_now() + wait_ms * NS_PER_MS;
	char note;
	int ret;

	while ((ret = sgn_turn_take(turn, place, true, &note, 1)) == -EINPROGRESS) {
		if (sgn_now() >= deadline)
			return -EBUSY;
		poll(&(struct pollfd){ turn->fd, POLLIN, 0 }, 1,
		     turn->fd < 0 ? RETRY_MS : sgn_ms_until(deadline));
	}
	return ret < 0 ? ret : 0;
}

bool sgn_turn_is_asked(const struct sgn_turn *turn)
{
	return poll(&(struct pollfd){ turn->fd, POLLIN, 0 }, 1, 0) > 0;
}

static bool turn_send(const struct sgn_turn *turn, int to, const void *note, size_t size)
{
	union control control = {
		.header = {
			.cmsg_len = CMSG_LEN(sizeof(int)), .cmsg_level = SOL_SOCKET,
			.cmsg_type = SCM_RIGHTS,
		},
	};
	const struct msghdr message = {
		.msg_iov = &(struct iovec){ (void *)note, size }, .msg_iovlen = 1,
		.msg_control = &control, .msg_controllen = sizeof(control),
	};

	memcpy(CMSG_DATA(&control.header), &turn->fd, sizeof(turn->fd));
	return sendmsg(to, &message, MSG_NOSIGNAL | MSG_DONTWAIT) > 0;
}

void sgn_turn_give(struct sgn_turn *turn, const void *note, size_t size)
{
	bool passed = false;
	int next;

	/*
	 * Those that have left the queue are still in the backlog. The socket may be another
	 * program's, and one that blocks.
	 */
	while (turn->held && !passed && sgn_turn_is_asked(turn) &&
	       /* cppcheck-suppress nullPointer ; the address is optional */
	       (next = accept4(turn->fd, NULL, NULL, SOCK_CLOEXEC)) >= 0) {
		passed = turn_send(turn, next, note, size);
		close(next);
	}
	if (turn->fd >= 0)
		close(turn->fd);
	*turn = (struct sgn_turn){ .fd = -1 };
}
