// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Several programs on one port, each asking its own display. */

#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

#define PROGRAMS	8
#define TOTAL		400

/* Returns the number of wrong or missing answers. */
static int program(const char *tty, int id, int count, bool module)
{
	struct signage_port *port = NULL;
	int fd = -1, wrong = 0;

	if (module)
		REQUIRE(!signage_port_open(&port, tty, MODEL));
	else
		fd = rival_open(tty, 1, 0, 5);

	while (count--)
		wrong += !(module ? line_get_power(port, id) : rival_get_power(fd, id));
	return wrong;
}

/* Returns the time that they took together. */
static double crowd(const char *tty, int programs, bool module, int *wrong)
{
	uint64_t start = sgn_now();
	int id, status;

	for (id = 1; id <= programs; id++)
		if (!fork())
			_exit(program(tty, id, TOTAL / programs, module));

	for (*wrong = 0; wait(&status) > 0; *wrong += WEXITSTATUS(status))
		REQUIRE(WIFEXITED(status));
	return sgn_now() - start;
}

void bench_crowd(char **ttys)
{
	double alone, together;
	struct line line;
	int wrong;

	line_attach(&line, ttys[0]);
	alone = crowd(ttys[0], 1, true, &wrong);
	REQUIRE(!wrong);
	together = crowd(ttys[0], PROGRAMS, true, &wrong);
	figure(alone / together, "crowd.throughput");
	figure(wrong, "crowd.wrong");
	line_detach(&line);

	crowd(ttys[0], PROGRAMS, false, &wrong);
	figure(wrong, "crowd.rival_wrong");
	figure(TOTAL, "crowd.total");
}
