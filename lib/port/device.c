// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Between a tty and its signage node. */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/major.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "serial.h"

/* Without O_NONBLOCK, opening a serial port waits for a carrier. */
#define OPEN_FLAGS	(O_NONBLOCK | O_NOCTTY | O_CLOEXEC)

/* Someone who may only read a node can still monitor it. */
static int device_open(const char *path, bool *read_only)
{
	int fd = open(path, O_RDWR | OPEN_FLAGS);

	*read_only = false;
	if (fd < 0 && errno == EACCES) {
		*read_only = true;
		fd = open(path, O_RDONLY | OPEN_FLAGS);
	}
	if (fd < 0)
		return -errno;
	return fd;
}

int sgn_device_open(const char *path, bool *is_node)
{
	bool read_only, is_tty;
	struct signage_info info;
	char node[32];
	int fd;

	fd = device_open(path, &read_only);
	if (fd < 0)
		return fd;

	is_tty = isatty(fd);
	*is_node = !ioctl(fd, SIGNAGE_GET_INFO, &info);
	if (*is_node ? !is_tty : is_tty && !read_only)
		return fd;

	close(fd);
	if (!*is_node)
		return is_tty ? -EACCES : -ENOTTY;

	snprintf(node, sizeof(node), SGN_NODE_FORMAT, info.index);
	return device_open(node, &read_only);
}

int sgn_device_open_tty(const struct signage_info *info)
{
	struct signage_info found;
	char path[PATH_MAX];
	int fd;

	if (info->tty_major == UNIX98_PTY_SLAVE_MAJOR)
		snprintf(path, sizeof(path), "/dev/pts/%u", info->tty_minor);
	else
		snprintf(path, sizeof(path), "/dev/%s", info->tty_name);

	fd = open(path, O_RDWR | OPEN_FLAGS);
	if (fd < 0)
		return -errno;

	/* In a container, the same name can be another tty. */
	if (ioctl(fd, SIGNAGE_GET_INFO, &found) || found.index != info->index) {
		close(fd);
		return -ENODEV;
	}
	return fd;
}
