// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What signage-share adds to a round trip, for a plain read() and write() on its pty. */

#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

#define LINK	"/tmp/shared"
#define TRIPS	300

static pid_t start_share(const char *node)
{
	pid_t pid = fork();

	REQUIRE(pid >= 0);
	if (!pid) {
		dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
		execlp("signage-share", "signage-share", "-d", node, "-m", MODEL, "--pty", LINK,
		       NULL);
		_exit(1);
	}
	while (access(LINK, F_OK)) {
		REQUIRE(!waitpid(pid, NULL, WNOHANG));
		usleep(10000);
	}
	return pid;
}

void bench_share(char **ttys)
{
	double shared[TRIPS], direct[TRIPS];
	struct line line;
	uint64_t start;
	int i, fd;
	pid_t pid;

	line_attach(&line, ttys[0]);
	for (i = 0; i < TRIPS; i++) {
		start = sgn_now();
		REQUIRE(line_get_power(line.port, 1));
		direct[i] = (sgn_now() - start) / WIRE_NS;
	}

	pid = start_share(signage_attachment_node(line.attachment));
	fd = open(LINK, O_RDWR | O_NOCTTY);
	REQUIRE(fd >= 0);
	for (i = 0; i < TRIPS; i++) {
		start = sgn_now();
		REQUIRE(rival_get_power(fd, 1));
		shared[i] = (sgn_now() - start) / WIRE_NS;
	}
	close(fd);
	REQUIRE(!kill(pid, SIGTERM) && waitpid(pid, NULL, 0) == pid);
	line_detach(&line);

	figure(percentile(shared, TRIPS, 50), "share.trip");
	figure(percentile(direct, TRIPS, 50), "share.direct");
}
