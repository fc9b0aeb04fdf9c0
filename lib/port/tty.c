// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The transport on a tty without the module, which is open only during its turn. */

#include <limits.h>
#include <linux/major.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "serial.h"
#include "stream.h"
#include "util/number.h"

/* With PARMRK, FF FF is the byte FF, and FF 00 marks the next byte as bad. */
#define MARK	0xff

#define HANDED_OVER	1

#define REOPEN_MS	10000	/* least time between two for silence */
/* A program that takes no turns is waited for only briefly, and has to be polled. */
#define FOREIGN_MS	3000
#define FOREIGN_POLL_MS	20

struct tty {
	struct sgn_stream stream;
	struct sgn_serial serial;
	unsigned int baud;
	unsigned int marks;	/* bytes of a mark that have been read */
	u64 reopen_ns;
	u64 foreign_ns;		/* until when to wait for such a program, or 0 */
	int pty_fd;		/* or -1. The other end would take the last close for a hangup. */
	bool lost;		/* it is opened again only for work */
};

static void tty_note_baud(struct tty *tty)
{
	tty->baud = sgn_serial_baud(tty->serial.fd);
	tty->stream.bus.char_ns = sgn_char_ns(tty->baud);
}

static int tty_adopt(struct tty *tty, int fd)
{
	int err = sgn_serial_claim(&tty->serial, fd, tty->baud);

	if (err)
		return err;

	sgn_serial_exclude(&tty->serial);
	tty->marks = 0;
	tty->lost = false;
	tty_note_baud(tty);
	sgn_loop_set_fd(tty->stream.port, fd, POLLIN);
	return 0;
}

static void tty_drop(struct tty *tty)
{
	if (tty->stream.port->fd < 0)
		return;
	sgn_loop_set_fd(tty->stream.port, -1, 0);
	sgn_serial_release(&tty->serial);
}

static void tty_leave(struct sgn_stream *stream)
{
	struct tty *tty = container_of(stream, struct tty, stream);

	tty_drop(tty);
	tty->foreign_ns = 0;
}

static void tty_let_go(struct tty *tty)
{
	sgn_stream_leave(&tty->stream);
	if (tty->pty_fd >= 0)
		close(tty->pty_fd);
	tty->pty_fd = -1;
}

static void tty_lose(struct tty *tty, int cause)
{
	tty_let_go(tty);
	tty->lost = true;
	sgn_port_lose(tty->stream.port, -ENODEV, cause);
	if (cause == -EINVAL)
		sgn_port_fail(tty->stream.port, -ENODEV, "the line cannot run at %u baud",
			      tty->baud);
	sgn_stream_abort(&tty->stream);
}

/* The tty has come back attached, so the port goes on through its node. Frees @tty. */
static int tty_hand_over(struct tty *tty, int fd)
{
	struct signage_port *port = tty->stream.port;
	int err;

	tty_let_go(tty);
	err = sgn_node_open(port, fd);
	if (port->state == tty)
		return err;

	while (tty->stream.locks.held)
		sgn_unlock(&tty->stream.locks, tty->stream.locks.held->id);
	free(tty);
	sgn_calls_recall(port);
	if (port->job_ops)
		port->job_ops->relock(port);
	port->deadline_ns = SIGNAGE_NEVER;
	port->new_work = true;
	return HANDED_OVER;
}

static int tty_find_place(struct tty *tty, struct stat *status, char *place)
{
	if (stat(tty->stream.port->device, status))
		return -errno;
	sgn_tty_place(place, status);
	return 0;
}

static int tty_await_foreigner(struct tty *tty)
{
	struct signage_port *port = tty->stream.port;
	u64 now = sgn_now();

	tty->foreign_ns = tty->foreign_ns ?: now + signage_ms_to_ns(FOREIGN_MS);
	port->deadline_ns = now + signage_ms_to_ns(FOREIGN_POLL_MS);
	return port->sharing == SGN_SHARES_TURNS && now < tty->foreign_ns ? -EINPROGRESS : -EBUSY;
}

/* Opens the device in its turn, unless it is open. Unless this returns 0, leave @tty alone. */
static int tty_revive(struct tty *tty)
{
	char place[SGN_PLACE_SIZE];
	struct stat status;
	bool is_node;
	int err;

	if (tty->stream.port->fd >= 0)
		return 0;

	err = tty_find_place(tty, &status, place) ?: sgn_stream_take_turn(&tty->stream, place);
	if (!err) {
		err = sgn_device_open(tty->stream.port->device, &is_node);
		if (err >= 0)
			err = is_node ? tty_hand_over(tty, err) : tty_adopt(tty, err);
		if (err == -EBUSY)
			err = tty_await_foreigner(tty);
	}
	if (err >= 0 || err == -EINPROGRESS)
		return err;

	tty_lose(tty, err);
	return -ENODEV;
}

static void tty_take(struct tty *tty, u8 byte, u64 now)
{
	if (tty->marks == 2) {
		tty->marks = 0;
		signage_bus_receive_error(&tty->stream.bus, byte, now);
	} else if (byte == (tty->marks ? 0 : MARK)) {
		tty->marks++;
	} else {
		tty->marks = 0;
		signage_bus_receive(&tty->stream.bus, &byte, 1, now);
	}
}

/* Returns 0 if that was all, 1 if there may be more, or why the line is lost. */
static int tty_read(struct tty *tty)
{
	u8 buf[SGN_STREAM_CHUNK];
	ssize_t count = read(tty->serial.fd, buf, sizeof(buf)), i;
	u64 now = sgn_now();

	if (count < 0)
		return errno == EAGAIN || errno == EINTR ? 0 : -errno;
	if (!count)
		return -EIO;

	for (i = 0; i < count; i++)
		tty_take(tty, buf[i], now);
	return count == sizeof(buf);
}

/*
 * After a stall, usb-serial reads no more until it is opened anew, and only silence
 * shows that. Returns why the line is lost, or 0.
 */
static int tty_rouse(struct tty *tty)
{
	bool deaf = tty->stream.deaf, is_node;
	int fd;

	tty->stream.deaf = false;
	if (!deaf || !sgn_serial_is_usb(&tty->serial) || sgn_now() < tty->reopen_ns)
		return 0;

	tty->reopen_ns = sgn_now() + signage_ms_to_ns(REOPEN_MS);
	tty_drop(tty);
	fd = sgn_device_open(tty->stream.port->device, &is_node);
	if (fd < 0 || !is_node)
		return fd < 0 ? fd : tty_adopt(tty, fd);

	close(fd);
	return -EBUSY;
}

static void tty_send(struct signage_port *port)
{
	struct tty *tty = port->state;
	int more, err;

	if (port->fd < 0 && !sgn_stream_has_work(&tty->stream) &&
	    (tty->lost || port->filter.receive == SIGNAGE_RECEIVE_NOTHING)) {
		port->deadline_ns = SIGNAGE_NEVER;
		return;
	}
	if (tty_revive(tty))
		return;

	more = tty_read(tty);
	if (more < 0 && port->num_calls && signage_bus_idle(&tty->stream.bus)) {
		/* The device may have been unplugged and have come back while we were idle. */
		tty_drop(tty);
		if (tty_revive(tty))
			return;
		more = tty_read(tty);
	}
	if (more < 0) {
		tty_lose(tty, more);
		return;
	}
	if (sgn_stream_behind(&tty->stream, more))
		return;

	signage_bus_tick(&tty->stream.bus, sgn_now());
	if (tty->stream.stuck)
		tcflush(port->fd, TCOFLUSH);
	tty->stream.stuck = false;

	err = tty_rouse(tty);
	if (err)
		tty_lose(tty, err);
	else if (sgn_stream_yields(&tty->stream))
		port->new_work = true;
	else
		sgn_stream_write(&tty->stream);
}

static bool tty_connecting(struct signage_port *port)
{
	struct tty *tty = port->state;

	/* After a failure the job is held all the same, and its write tries again. */
	if (port->fd >= 0 || tty->lost)
		return false;
	port->new_work |= !tty->stream.wanted;
	tty->stream.wanted = true;
	return true;
}

static int tty_lock(struct signage_port *port, int id)
{
	struct tty *tty = port->state;
	char place[SGN_PLACE_SIZE];
	struct stat status;

	/* A program that keeps the tty has no rival, so its locks need no name. */
	if (port->sharing == SGN_SHARES_TURNS && !tty->stream.locks.held &&
	    !tty_find_place(tty, &status, place))
		sgn_locks_move(&tty->stream.locks, place);
	return sgn_stream_lock(port, id);
}

static ssize_t tty_write(struct sgn_stream *stream, const u8 *data, size_t len)
{
	ssize_t count = write(stream->port->fd, data, len);

	if (count >= 0)
		return count;
	/* After a hangup, the next read reports the loss. */
	return errno == EINTR || errno == EIO ? 0 : -errno;
}

static size_t tty_unsent(struct sgn_stream *stream)
{
	int count;

	return ioctl(stream->port->fd, TIOCOUTQ, &count) ? 0 : count;
}

static int tty_get_info(struct signage_port *port, struct signage_info *info)
{
	struct tty *tty = port->state;
	char path[PATH_MAX];
	struct stat status;
	int err = port->sharing == SGN_SHARES_NEVER ? tty_revive(tty) : 0;

	if (err)
		return err == HANDED_OVER ? port->transport->get_info(port, info) : err;
	if (port->fd < 0 ? stat(port->device, &status) : fstat(port->fd, &status))
		return -ENODEV;
	if (tty->lost)
		sgn_loop_kick(port);
	tty->lost = false;

	*info = (struct signage_info) {
		.tty_major = major(status.st_rdev),
		.tty_minor = minor(status.st_rdev),
		.baud = tty->baud,
		.char_ns = sgn_char_ns(tty->baud),
		.framings = SIGNAGE_FRAMINGS_ALL,
	};
	if (realpath(port->device, path) && !strncmp(path, "/dev/", 5))
		snprintf(info->tty_name, sizeof(info->tty_name), "%.63s", path + 5);
	return 0;
}

static int tty_set_baud(struct signage_port *port, unsigned int baud)
{
	struct tty *tty = port->state;
	int err = port->sharing == SGN_SHARES_NEVER ? tty_revive(tty) : 0;

	if (err)
		return err == HANDED_OVER ? port->transport->set_baud(port, baud) : err;
	if (port->fd >= 0)
		err = sgn_serial_set_baud(port->fd, baud);
	if (err || !sgn_baud_to_speed(baud))
		return err ?: -EINVAL;
	tty->baud = baud;
	tty->stream.bus.char_ns = sgn_char_ns(baud);
	return 0;
}

static void tty_close(struct signage_port *port)
{
	tty_let_go(port->state);
	free(port->state);
}

static const struct sgn_stream_ops tty_stream_ops = {
	.write	= tty_write,
	.unsent	= tty_unsent,
	.leave	= tty_leave,
};

static const struct sgn_transport tty_transport = {
	.type		= SIGNAGE_TRANSPORT_TTY,
	.send		= tty_send,
	.rest		= sgn_stream_rest,
	.connecting	= tty_connecting,
	.lock		= tty_lock,
	.unlock		= sgn_stream_unlock,
	.withdraw	= sgn_stream_withdraw,
	.set_config	= sgn_stream_set_config,
	.set_timing	= sgn_stream_set_timing,
	.get_stats	= sgn_stream_get_stats,
	.get_info	= tty_get_info,
	.set_baud	= tty_set_baud,
	.close		= tty_close,
};

int sgn_tty_open(struct signage_port *port, int fd)
{
	struct tty *tty = calloc(1, sizeof(*tty));
	struct stat status;

	if (!tty) {
		if (fd >= 0)
			close(fd);
		return -ENOMEM;
	}

	sgn_stream_init(&tty->stream, port, &tty_stream_ops);
	port->transport = &tty_transport;
	tty->pty_fd = -1;
	tty->baud = port->model ? signage_model_baud(port->model) : sgn_serial_baud(fd);
	if (port->sharing == SGN_SHARES_NEVER)
		return tty_adopt(tty, fd);

	if (fd < 0)
		return 0;
	if (!fstat(fd, &status) && major(status.st_rdev) == UNIX98_PTY_SLAVE_MAJOR)
		tty->pty_fd = fd;
	else
		close(fd);
	return 0;
}
