// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Where clients find the displays: a pty, a serial port or a TCP port. */

#include <fcntl.h>
#include <limits.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "common/listen.h"
#include "sim.h"

#define CLIENTS_MAX	256
#define TTY_FLAGS	(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

static int tty_serve(struct sim *sim, int fd, enum line_kind kind)
{
	struct termios termios;
	int err;

	if (fd < 0)
		return -errno;
	if (tcgetattr(fd, &termios))
		goto fail;

	cfmakeraw(&termios);
	termios.c_cflag = (termios.c_cflag & ~(CSTOPB | CRTSCTS)) | CLOCAL | CREAD;
	termios.c_iflag &= ~IXOFF;
	if (cfsetspeed(&termios, sim->baud) || tcsetattr(fd, TCSANOW, &termios) ||
	    tcflush(fd, TCIFLUSH))
		goto fail;
	return line_add(sim, fd, kind);

fail:
	err = -errno;
	close(fd);
	return err;
}

bool endpoint_speed_fits(const struct line *line)
{
	struct termios client, own;

	if (line->kind != LINE_PTY || tcgetattr(line->source.fd, &client))
		return true;
	own = client;
	cfsetspeed(&own, line->sim->baud);
	return cfgetospeed(&own) == cfgetospeed(&client);
}

/* A link that a killed simulator left is replaced. Nothing else is. */
static bool link_is_stale(const char *link, const char *pty)
{
	char target[PATH_MAX] = "";

	if (readlink(link, target, sizeof(target) - 1) < 0 || strncmp(target, "/dev/pts/", 9))
		return false;
	return !strcmp(target, pty) || access(target, F_OK);
}

static int pty_open(struct sim *sim, const char *link, struct sgn_problem *problem)
{
	int fd = posix_openpt(TTY_FLAGS);
	int err = tty_serve(sim, fd, LINE_PTY);
	char pty[64];

	if (err || unlockpt(fd) || ptsname_r(fd, pty, sizeof(pty)))
		return sgn_fail(problem, -EIO, "cannot make a pseudo-terminal: %s",
				strerror(err ? -err : errno));

	if (link_is_stale(link, pty))
		unlink(link);
	if (symlink(pty, link))
		return sgn_fail(problem, -EIO, "cannot make the link %s: %m%s", link,
				errno == EEXIST ? "; remove it, or choose another name" : "");
	sim->link = link;
	return 0;
}

static void listener_ready(struct source *source)
{
	struct sim *sim = container_of(source, struct sim, listener);
	struct sockaddr_storage peer;
	socklen_t len = sizeof(peer);
	int fd = accept4(source->fd, (struct sockaddr *)&peer, &len, SOCK_NONBLOCK | SOCK_CLOEXEC);
	const struct line *line;
	int clients = 0;

	if (fd < 0)
		return;
	for (line = sim->lines; line; line = line->next)
		clients++;
	if (clients >= (sim->quirks.clients == CLIENTS_REFUSE ? 1 : CLIENTS_MAX)) {
		close(fd);
		sim_log(sim, "refuse");
		return;
	}
	if (sim->quirks.clients == CLIENTS_DROP_FIRST)
		lines_hang_up(sim);
	if (sim->quirks.clients == CLIENTS_WAIT)
		epoll_ctl(sim->epoll, EPOLL_CTL_DEL, source->fd, NULL);

	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int) { 1 }, sizeof(int));
	if (!line_add(sim, fd, LINE_TCP))
		sim_log(sim, "connect");
}

void endpoint_resume(struct sim *sim)
{
	if (sim->quirks.clients == CLIENTS_WAIT && !sim->lines && sim->listener.ready)
		source_add(sim, &sim->listener, EPOLLIN);
}

static int tcp_open(struct sim *sim, const char *text, char *name, size_t size,
		    struct sgn_problem *problem)
{
	struct sockaddr_storage address;
	int fd = listen_on(text, &address, problem);
	char bound[SOCKET_NAME_MAX];

	if (fd < 0)
		return fd;
	sim->listener = (struct source) { .fd = fd, .ready = listener_ready };
	if (source_add(sim, &sim->listener, EPOLLIN))
		return sgn_fail(problem, -EIO, "cannot listen on %s: %m", text);
	snprintf(name, size, "%s", socket_name(bound, &address));
	return 0;
}

int endpoint_open(struct sim *sim, const struct options *options, char *name, size_t size,
		  struct sgn_problem *problem)
{
	int err;

	if (options->tcp)
		return tcp_open(sim, options->tcp, name, size, problem);

	snprintf(name, size, "%s", options->pty ?: options->device);
	if (options->pty)
		return pty_open(sim, options->pty, problem);

	err = tty_serve(sim, open(options->device, TTY_FLAGS), LINE_DEVICE);
	return err ? sgn_fail_open(problem, err, options->device) : 0;
}

void endpoint_close(struct sim *sim)
{
	if (sim->link)
		unlink(sim->link);
}
