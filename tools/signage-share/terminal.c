// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "terminal.h"
#include "util/number.h"

#define OPEN_FLAGS	(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)
#define ECHO_FLAGS	(ECHO | ECHONL)

static int make_raw(int fd, unsigned int baud)
{
	struct termios termios;

	if (tcgetattr(fd, &termios))
		return -1;
	cfmakeraw(&termios);
	termios.c_cflag |= CLOCAL;
	return cfsetspeed(&termios, sgn_baud_to_speed(baud)) ?: tcsetattr(fd, TCSANOW, &termios);
}

int terminal_open(unsigned int baud, char path[LINK_TARGET_MAX])
{
	int fd = posix_openpt(OPEN_FLAGS), err;

	if (fd < 0)
		return -errno;
	if (make_raw(fd, baud) || ioctl(fd, TIOCPKT, &(int) { 1 }) ||
	    ptsname_r(fd, path, LINK_TARGET_MAX) || chmod(path, 0600) || unlockpt(fd)) {
		err = -errno;
		close(fd);
		return err;
	}
	return fd;
}

static bool terminal_shows(int fd, short event)
{
	struct pollfd poller = { .fd = fd, .events = event };

	return poll(&poller, 1, 0) > 0 && (poller.revents & event);
}

bool terminal_is_closed(int fd)
{
	return terminal_shows(fd, POLLHUP);
}

bool terminal_has_input(int fd)
{
	return terminal_shows(fd, POLLIN);
}

void terminal_stop_echo(int fd)
{
	struct termios termios;

	if (tcgetattr(fd, &termios) || !(termios.c_lflag & ECHO_FLAGS))
		return;
	termios.c_lflag &= ~ECHO_FLAGS;
	tcsetattr(fd, TCSANOW, &termios);
}

/* This could undo what a program sets at the same moment, so it is the second choice. */
static void flush_from_master(int fd)
{
	struct termios termios;

	tcflush(fd, TCOFLUSH);
	if (!tcgetattr(fd, &termios))
		tcsetattr(fd, TCSAFLUSH, &termios);
}

/* TCOON alone does not undo an XOFF that a reply happened to hold. */
static void restart_output(int slave)
{
	if (terminal_shows(slave, POLLOUT))
		return;
	tcflow(slave, TCOOFF);
	tcflow(slave, TCOON);
}

bool terminal_reset(int fd)
{
	bool closed = terminal_is_closed(fd);
	int slave = ioctl(fd, TIOCGPTPEER, OPEN_FLAGS);
	char status;

	if (slave < 0 && closed && terminal_is_closed(fd))
		return false;

	if (slave < 0) {
		flush_from_master(fd);
	} else {
		tcflush(slave, TCIFLUSH);
		restart_output(slave);
		if (closed)
			ioctl(slave, TIOCNXCL);
		close(slave);
	}

	/* Packet mode reports all this as if the next program had done it. */
	return !terminal_shows(fd, POLLPRI) || read(fd, &status, 1) == 1;
}
