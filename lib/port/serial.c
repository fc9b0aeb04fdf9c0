// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The settings of a serial line: 8N1, no flow control, and as little latency as it offers. */

#include <fcntl.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "core/base.h"
#include "serial.h"
#include "util/number.h"

#define TTYUSB_MAJOR	188

#define DRAIN_MS	1000
#define DRAIN_POLL_MS	2

unsigned int sgn_serial_baud(int fd)
{
	struct termios termios;

	return tcgetattr(fd, &termios) ? 0 : sgn_speed_to_baud(cfgetospeed(&termios));
}

/* A @baud of 0 keeps the speed in @termios. */
static int serial_apply(int fd, struct termios *termios, unsigned int baud)
{
	if (baud && (!sgn_baud_to_speed(baud) || cfsetspeed(termios, sgn_baud_to_speed(baud))))
		return -EINVAL;
	if (tcsetattr(fd, TCSANOW, termios))
		return -errno;

	/* A driver picks another speed rather than fail. */
	return baud && sgn_serial_baud(fd) != baud ? -EINVAL : 0;
}

int sgn_serial_set_baud(int fd, unsigned int baud)
{
	struct termios old, termios;
	int err;

	if (!baud)
		return -EINVAL;
	if (tcgetattr(fd, &old))
		return -errno;

	termios = old;
	err = serial_apply(fd, &termios, baud);
	if (err)
		tcsetattr(fd, TCSANOW, &old);
	return err;
}

/* FTDI adapters hold bytes back for 16 ms without this. Returns whether it changed. */
static bool serial_set_low_latency(int fd, bool on)
{
	struct serial_struct settings;

	if (ioctl(fd, TIOCGSERIAL, &settings) || !!(settings.flags & ASYNC_LOW_LATENCY) == on)
		return false;

	settings.flags ^= ASYNC_LOW_LATENCY;
	return !ioctl(fd, TIOCSSERIAL, &settings);
}

/* By default, a 16550A waits four character times for a frame's last bytes. */
static bool serial_set_trigger(const struct sgn_serial *serial, const char *bytes, char *old,
			       size_t size)
{
	char path[64];
	bool done;
	int fd;

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/rx_trig_bytes",
		 major(serial->device), minor(serial->device));
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return false;

	done = (!old || read(fd, old, size - 1) > 0) && pwrite(fd, bytes, strlen(bytes), 0) > 0;
	close(fd);
	return done;
}

static int serial_take(struct sgn_serial *serial)
{
	struct stat status;
	int ldisc;

	if (fstat(serial->fd, &status) || tcgetattr(serial->fd, &serial->termios))
		return -errno;
	serial->device = status.st_rdev;

	if (flock(serial->fd, LOCK_EX | LOCK_NB))
		return errno == EWOULDBLOCK ? -EBUSY : -errno;
	if (ioctl(serial->fd, TIOCGETD, &ldisc))
		return -errno;
	return ldisc == N_TTY ? 0 : -EBUSY;
}

int sgn_serial_claim(struct sgn_serial *serial, int fd, unsigned int baud)
{
	struct termios termios;
	int err;

	*serial = (struct sgn_serial) { .fd = fd };
	err = serial_take(serial);
	if (err) {
		close(fd);
		return err;
	}

	termios = serial->termios;
	cfmakeraw(&termios);
	/* Drivers only flag bad bytes and breaks with these two. */
	termios.c_iflag = INPCK | PARMRK;
	termios.c_cflag &= ~(CSTOPB | CRTSCTS);
	termios.c_cflag |= CLOCAL | CREAD;
	err = serial_apply(fd, &termios, baud);
	if (err) {
		sgn_serial_release(serial);
		return err;
	}

	serial->made_low_latency = serial_set_low_latency(fd, true);
	if (!serial_set_trigger(serial, "1", serial->trigger, sizeof(serial->trigger)))
		serial->trigger[0] = '\0';
	tcflush(fd, TCIFLUSH);
	return 0;
}

bool sgn_serial_is_usb(const struct sgn_serial *serial)
{
	return major(serial->device) == TTYUSB_MAJOR;
}

void sgn_serial_exclude(struct sgn_serial *serial)
{
	/* On a pty the flag would outlive a program that is killed. */
	if (major(serial->device) != UNIX98_PTY_SLAVE_MAJOR)
		serial->made_exclusive = !ioctl(serial->fd, TIOCEXCL);
}

static bool serial_is_empty(int fd)
{
	unsigned int status;
	int count;

	if (!ioctl(fd, TIOCOUTQ, &count) && count)
		return false;
	return ioctl(fd, TIOCSERGETLSR, &status) || (status & TIOCSER_TEMT);
}

static bool serial_await_empty(int fd, unsigned int ms)
{
	for (; !serial_is_empty(fd); ms -= DRAIN_POLL_MS) {
		if (ms < DRAIN_POLL_MS)
			return false;
		usleep(DRAIN_POLL_MS * 1000);
	}
	return true;
}

/* tcdrain() would wait without limit. USB adapters cannot even discard. */
bool sgn_serial_drain(struct sgn_serial *serial)
{
	if (!serial->stuck && !serial_await_empty(serial->fd, DRAIN_MS)) {
		tcflush(serial->fd, TCOFLUSH);
		serial->stuck = !serial_await_empty(serial->fd, DRAIN_MS / 10);
	}
	return !serial->stuck;
}

static void *serial_closer(void *fd)
{
	close((intptr_t)fd);
	return NULL;
}

/* The kernel gives a stuck line half a minute to close. The end of the program cuts that short. */
static void serial_close_aside(int fd)
{
	sigset_t all, old;
	pthread_t thread;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	if (pthread_create(&thread, NULL, serial_closer, (void *)(intptr_t)fd))
		close(fd);
	else
		pthread_detach(thread);
	pthread_sigmask(SIG_SETMASK, &old, NULL);

	/* An end that came before the close had begun would itself close, and wait. */
	for (int ms = 0; ms < DRAIN_MS && fcntl(fd, F_GETFD) >= 0; ms++)
		usleep(1000);
}

void sgn_serial_release(struct sgn_serial *serial)
{
	/* An adapter that cannot tell may have the last character still to send. */
	if (sgn_serial_drain(serial) && sgn_serial_is_usb(serial))
		usleep(2 * DRAIN_POLL_MS * 1000);

	/* After an unplug, the device number can already be another adapter's. */
	if (!tcsetattr(serial->fd, TCSANOW, &serial->termios) && serial->trigger[0])
		serial_set_trigger(serial, serial->trigger, NULL, 0);
	if (serial->made_low_latency)
		serial_set_low_latency(serial->fd, false);
	if (serial->made_exclusive)
		ioctl(serial->fd, TIOCNXCL);

	if (serial->stuck)
		serial_close_aside(serial->fd);
	else
		close(serial->fd);
}
