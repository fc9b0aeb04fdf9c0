// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <poll.h>

#include "common/util.h"
#include "wait.h"

int wait_for_input(int fd, int stop_fd, uint64_t deadline_ns)
{
	struct pollfd fds[] = {
		{ .fd = stop_fd, .events = POLLIN },
		{ .fd = fd, .events = POLLIN },
	};

	if (stop_fd < 0)
		return stop_fd;
	if (poll(fds, ARRAY_SIZE(fds), ms_until(deadline_ns)) < 0)
		return errno == EINTR ? 0 : -errno;
	return fds[0].revents ? -ECANCELED : 0;
}
