// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "line.h"

/* The same SICP frame for another display */
struct frame with_id(struct frame sicp, __u8 id)
{
	sicp.data[sicp.len - 1] ^= sicp.data[1] ^ id;
	sicp.data[1] = id;
	return sicp;
}

struct frame head(struct frame whole, size_t len)
{
	whole.len = len;
	return whole;
}

struct frame tail(struct frame whole, size_t from)
{
	whole.len -= from;
	memmove(whole.data, whole.data + from, whole.len);
	return whole;
}

struct frame join(struct frame first, struct frame second)
{
	if (first.len + second.len > sizeof(first.data))
		fatal("too many bytes to join");
	memcpy(first.data + first.len, second.data, second.len);
	first.len += second.len;
	return first;
}

static void print_bytes(const char *label, const __u8 *data, long len)
{
	fprintf(stderr, "# %8s:", label);
	while (len-- > 0)
		fprintf(stderr, " %02X", *data++);
	fputc('\n', stderr);
}

/* Shows both if they differ. */
bool same_bytes(const void *data, long len, struct frame expected)
{
	if (len == (long)expected.len && !memcmp(data, expected.data, len))
		return true;

	print_bytes("expected", expected.data, expected.len);
	print_bytes("got", data, len);
	return false;
}

void line_set_speed(int tty, speed_t speed)
{
	struct termios termios;

	MUST(tcgetattr(tty, &termios));
	cfmakeraw(&termios);
	termios.c_cflag = (termios.c_cflag | CLOCAL | CREAD) & ~(CRTSCTS | CSTOPB);
	termios.c_iflag = INPCK | BRKINT;
	cfsetspeed(&termios, speed);
	MUST(tcsetattr(tty, TCSANOW, &termios));
}

static int open_raw(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	if (fd < 0)
		fatal("%s: %s", path, strerror(errno));
	line_set_speed(fd, B115200);
	MUST(fcntl(fd, F_SETFL, 0));
	return fd;
}

/* What an earlier test left on a cable comes out ahead of a fresh token. */
static void drain(int from, int to)
{
	struct frame token = {}, seen;

	token.len = sprintf((char *)token.data, "<%llx>", (unsigned long long)now_ns());
	says(from, token);
	seen = hear(to, token.len);
	while (memcmp(seen.data, token.data, token.len))
		seen = join(tail(seen, 1), hear(to, 1));
}

/* @cable is "PORT:PEER", or NULL for a new pty. The line is raw, at 115200 8N1. */
void line_open(const char *cable, int *tty, int *peer)
{
	char port[PATH_MAX];
	const char *colon;

	if (!cable) {
		*peer = MUST(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC));
		MUST(unlockpt(*peer));
		MUST(-ptsname_r(*peer, port, sizeof(port)));
		*tty = open_raw(port);
		return;
	}

	/* Names under /dev/serial/by-path have colons of their own. */
	colon = strstr(cable, ":/");
	if (!colon)
		fatal("'%s' is not PORT:PEER, with absolute paths", cable);
	snprintf(port, sizeof(port), "%.*s", (int)(colon - cable), cable);
	*peer = open_raw(colon + 1);
	*tty = open_raw(port);

	/* The child of a test that failed may still hold the port open. */
	MUST(detach(*tty));
	drain(*peer, *tty);
	drain(*tty, *peer);
}

/* Valid until the next call */
const char *line_path(int tty)
{
	static char path[PATH_MAX];
	char link[32];

	snprintf(link, sizeof(link), "/proc/self/fd/%d", tty);
	path[MUST(readlink(link, path, sizeof(path) - 1))] = '\0';
	return path;
}

/* -1 if the module is not loaded */
int ldisc_number(void)
{
	const char *entry = strstr(read_text("/proc/tty/ldiscs"), SIGNAGE_LDISC_NAME " ");

	return entry ? atoi(entry + strlen(SIGNAGE_LDISC_NAME)) : -1;
}

int set_ldisc(int tty, int number)
{
	return ioctl(tty, TIOCSETD, &number);
}

int attach(int tty)
{
	int number = ldisc_number();

	if (number < 0)
		fatal("/proc/tty/ldiscs has no " SIGNAGE_LDISC_NAME "; load the module first");
	return set_ldisc(tty, number);
}

int detach(int tty)
{
	return set_ldisc(tty, N_TTY);
}

void says(int peer, struct frame frame)
{
	if (MUST(write(peer, frame.data, frame.len)) != (long)frame.len)
		fatal("the peer's write was cut short");
}

struct frame hear(int peer, size_t len)
{
	struct frame heard = {};

	while (heard.len < len) {
		if (poll_for(peer, POLLIN, PATIENCE_MS) != POLLIN) {
			print_bytes("heard", heard.data, heard.len);
			fatal("the wire fell silent after %zu of %zu bytes", heard.len, len);
		}
		heard.len += MUST(read(peer, heard.data + heard.len, len - heard.len));
	}
	return heard;
}

/* Whether these are the next bytes on the wire */
bool hears(int peer, struct frame expected)
{
	struct frame heard = hear(peer, expected.len);

	return same_bytes(heard.data, heard.len, expected);
}
