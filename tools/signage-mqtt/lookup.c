// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lookup.h"

/* A port that stayed open here would keep its locks after the parent has closed it. */
static void close_inherited(int kept)
{
	struct dirent **entries = NULL;
	int count = scandir("/proc/self/fd", &entries, NULL, alphasort);

	for (int i = 0; i < count; i++) {
		int fd = atoi(entries[i]->d_name);

		if (fd > STDERR_FILENO && fd != kept)
			close(fd);
		free(entries[i]);
	}
	free(entries);
}

/* The answer is below PIPE_BUF, so it arrives whole. */
static void answer(int fd, const char *host)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM };
	struct addresses found = { 0 };
	struct addrinfo *list = NULL;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	close_inherited(fd);
	found.error = getaddrinfo(host, NULL, &hints, &list);
	for (; list && found.count < ADDRESSES_MAX; list = list->ai_next)
		if (!getnameinfo(list->ai_addr, list->ai_addrlen, found.text[found.count],
				 sizeof(found.text[0]), NULL, 0, NI_NUMERICHOST))
			found.count++;
	_exit(write(fd, &found, sizeof(found)) < 0 ? EXIT_FAILED : EXIT_DONE);
}

int lookup_start(struct lookup *lookup, const char *host, struct problem *problem)
{
	int fds[2];
	pid_t pid;

	if (pipe2(fds, O_CLOEXEC))
		return problem_set(problem, -EMFILE, "cannot look up its name: %m");
	pid = fork();
	if (!pid)
		answer(fds[1], host);
	if (pid < 0) {
		problem_set(problem, 0, "cannot look up its name: %m");
		close(fds[0]);
	} else {
		*lookup = (struct lookup){ .pid = pid, .fd = fds[0] };
	}
	close(fds[1]);
	return pid < 0 ? -EAGAIN : 0;
}

int lookup_finish(struct lookup *lookup, struct addresses *addresses, struct problem *problem)
{
	if (read(lookup->fd, addresses, sizeof(*addresses)) != sizeof(*addresses))
		*addresses = (struct addresses){ .error = EAI_FAIL };
	lookup_stop(lookup);
	if (addresses->count)
		return 0;
	return problem_set(problem, -EHOSTUNREACH,
			   "cannot look up its name (%s); check the name and the network",
			   gai_strerror(addresses->error));
}

void lookup_stop(struct lookup *lookup)
{
	if (!lookup->pid)
		return;
	kill(lookup->pid, SIGKILL);
	waitpid(lookup->pid, NULL, 0);
	close(lookup->fd);
	lookup->pid = 0;
}
