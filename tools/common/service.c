// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "service.h"

static int write_pid(const char *path)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0644);
	int err;

	if (fd < 0)
		return -errno;
	err = dprintf(fd, "%d\n", getpid()) < 0 ? -errno : 0;
	close(fd);
	return err;
}

/* The child sends one byte when it has started, and else reports the failure itself. */
static void await_child(int fd)
{
	char byte;

	_exit(read(fd, &byte, 1) == 1 ? EXIT_DONE : EXIT_FAILED);
}

static int leave_terminal(void)
{
	int null = open("/dev/null", O_RDWR);
	int err = 0;

	if (null < 0)
		return -errno;
	if (setsid() < 0 || chdir("/"))
		err = -errno;
	for (int fd = STDIN_FILENO; !err && fd <= STDERR_FILENO; fd++)
		dup2(null, fd);
	if (null > STDERR_FILENO)
		close(null);
	return err;
}

int service_daemonize(const char *pidfile, struct sgn_problem *problem)
{
	int ends[2], err;
	pid_t pid;

	pid = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) ? -1 : fork();
	if (pid < 0)
		return sgn_fail(problem, -errno, "cannot fork: %s", strerror(errno));
	close(ends[pid ? 1 : 0]);
	if (pid)
		await_child(ends[0]);

	/* After a failure the socket stays open, so the parent waits until all is undone. */
	err = pidfile ? write_pid(pidfile) : 0;
	if (err)
		return sgn_fail(problem, err, "cannot write %s: %s", pidfile, strerror(-err));
	err = leave_terminal();
	if (err)
		return sgn_fail(problem, err, "cannot go into the background: %s",
				strerror(-err));
	send(ends[1], "", 1, MSG_NOSIGNAL);
	close(ends[1]);
	return 0;
}

static int send_datagram(const char *path, const char *text)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	size_t len = strlen(path);
	int fd, err = 0;

	if (len >= sizeof(address.sun_path))
		return -ENAMETOOLONG;
	memcpy(address.sun_path, path, len);
	if (*path == '@')
		address.sun_path[0] = '\0';

	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -errno;
	if (sendto(fd, text, strlen(text), MSG_NOSIGNAL, (struct sockaddr *)&address,
		   offsetof(struct sockaddr_un, sun_path) + len) < 0)
		err = -errno;
	close(fd);
	return err;
}

int service_notify(const char *state, const char *name, struct sgn_problem *problem)
{
	const char *path = getenv("NOTIFY_SOCKET");
	char *text;
	int err;

	if (!path || !*path)
		return 0;

	text = xasprintf("READY=1\nSTATUS=%s %s\n", state, name);
	err = send_datagram(path, text);
	free(text);
	if (err)
		return sgn_fail(problem, err, "cannot report readiness to NOTIFY_SOCKET=%s: %s",
				path, strerror(-err));
	return 0;
}
