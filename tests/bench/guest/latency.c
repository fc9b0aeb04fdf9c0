// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What one blocking transaction costs: time, system calls, wake-ups and CPU. */

#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "bench.h"

/* The contenders take turns, so that a change in the host's load hits them alike. */
#define ROUNDS		5
#define PER_ROUND	100
#define TRACED		20

struct usage {
	double busy_ns, switches, wakeups;
};

static struct contender {
	const char *name;
	int trigger, vmin;	/* of N_TTY; zero for the module */
	bool dozes;
	struct line line;
	int fd;
	size_t count;
	double trips[ROUNDS * PER_ROUND];
	struct usage usage;
} contenders[] = {
	{ .name = "module" },
	{ .name = "default", .trigger = 8, .vmin = 1 },
	{ .name = "tuned", .trigger = 1, .vmin = 1 },
	{ .name = "vmin", .trigger = 1, .vmin = GET_SIZE },
	/* Asleep until the reply is in: the interrupts and the tty's worker, and little else */
	{ .name = "floor", .trigger = 1, .vmin = 1, .dozes = true },
};

/* Of the whole guest, interrupts and workers included. A tickless kernel times idleness exactly. */
static struct usage usage_now(void)
{
	double idle = 0, iowait = 0;
	FILE *file = fopen("/proc/stat", "r");
	struct usage usage = { 0 };
	struct rusage self;
	char line[4096];

	REQUIRE(file && fscanf(file, "cpu %*f %*f %*f %lf %lf", &idle, &iowait) == 2);
	usage.busy_ns = (double)sgn_now() * sysconf(_SC_NPROCESSORS_ONLN) -
			(idle + iowait) * NS_PER_S / sysconf(_SC_CLK_TCK);
	while (fgets(line, sizeof(line), file) && sscanf(line, "ctxt %lf", &usage.switches) != 1)
		;
	fclose(file);

	getrusage(RUSAGE_SELF, &self);
	usage.wakeups = self.ru_nvcsw;
	return usage;
}

static void get_power(struct contender *contender)
{
	if (!contender->trigger) {
		REQUIRE(line_get_power(contender->line.port, 1));
		return;
	}

	rival_ask_power(contender->fd, 1);
	if (contender->dozes)
		usleep(1.1 * WIRE_NS / NS_PER_US);
	REQUIRE(rival_read_power(contender->fd, 1));
}

static void get_power_traced(void *contender)
{
	int i;

	for (i = 0; i < TRACED; i++)
		get_power(contender);
}

static void run_round(struct contender *contender, const char *tty, bool last)
{
	struct usage before, after;
	int i;

	if (contender->trigger)
		contender->fd = rival_open(tty, contender->trigger, contender->vmin, 0);
	else
		line_attach(&contender->line, tty);
	get_power(contender);

	before = usage_now();
	for (i = 0; i < PER_ROUND; i++) {
		uint64_t start = sgn_now();

		get_power(contender);
		contender->trips[contender->count++] = (sgn_now() - start) / WIRE_NS;
	}
	after = usage_now();
	contender->usage.busy_ns += after.busy_ns - before.busy_ns;
	contender->usage.switches += after.switches - before.switches;
	contender->usage.wakeups += after.wakeups - before.wakeups;

	if (last)
		figure((double)count_calls(get_power_traced, contender).all / TRACED,
		       "%s.calls", contender->name);
	if (contender->trigger)
		close(contender->fd);
	else
		line_detach(&contender->line);
}

/* A reply of 15 bytes, through the library's plainest call */
static void get_video(void *port)
{
	char text[SIGNAGE_TEXT_MAX];
	int i;

	for (i = 0; i < TRACED; i++)
		REQUIRE(!signage_get(port, 1, "brightness", text, sizeof(text)));
}

static void run_long_reply(const char *tty)
{
	struct line line;
	double wakeups;

	line_attach(&line, tty);
	get_video(line.port);
	wakeups = usage_now().wakeups;
	get_video(line.port);
	figure((usage_now().wakeups - wakeups) / TRACED, "long.wakeups");
	figure((double)count_calls(get_video, line.port).all / TRACED, "long.calls");
	line_detach(&line);
}

void bench_latency(char **ttys)
{
	struct contender *each;
	int round;

	for (round = 1; round <= ROUNDS; round++)
		for (each = contenders; each < contenders + ARRAY_SIZE(contenders); each++)
			run_round(each, ttys[0], round == ROUNDS);

	for (each = contenders; each < contenders + ARRAY_SIZE(contenders); each++) {
		figure(percentile(each->trips, each->count, 50), "%s.trip", each->name);
		figure(each->usage.busy_ns / each->count / NS_PER_US, "%s.cpu_us", each->name);
		figure(each->usage.switches / each->count, "%s.switches", each->name);
		figure(each->usage.wakeups / each->count, "%s.wakeups", each->name);
	}
	run_long_reply(ttys[0]);
}
