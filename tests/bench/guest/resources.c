// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a port costs the kernel while nothing happens. */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <unistd.h>

#include "bench.h"

#define MANY		200
#define TRACING		"/sys/kernel/tracing"

static int count_lines(const char *path, const char *with)
{
	FILE *file = fopen(path, "r");
	char line[512];
	int count = 0;

	REQUIRE(file);
	while (fgets(line, sizeof(line), file))
		count += !!strstr(line, with);
	fclose(file);
	return count;
}

static void put(const char *path, const char *text)
{
	FILE *file = fopen(path, "w");

	REQUIRE(file && fputs(text, file) >= 0 && !fclose(file));
}

/* The module's timers that are armed, and the runs of its worker in two seconds */
static void watch(const char *name)
{
	put(TRACING "/trace", "\n");
	figure(count_lines("/proc/timer_list", "signage"), "%s.timers", name);
	sleep(2);
	figure(count_lines(TRACING "/trace", "signage"), "%s.wakeups", name);
}

void bench_idle(char **ttys)
{
	struct signage_request unanswered = get_request(CHAIN + 1, GET_POWER);
	struct line line;

	REQUIRE(!mount("tracefs", TRACING, "tracefs", 0, NULL));
	put(TRACING "/events/workqueue/workqueue_execute_start/enable", "1");
	line_attach(&line, ttys[0]);

	REQUIRE(line_get_power(line.port, 1));
	watch("idle");

	/* The control: a request that times out has to show up. */
	unanswered.timeout_ms = 1000;
	REQUIRE(!signage_port_submit(line.port, &unanswered));
	REQUIRE(!signage_port_process(line.port, 0));
	watch("waiting");

	line_detach(&line);
	put(TRACING "/events/workqueue/workqueue_execute_start/enable", "0");
}

static double slab_kib(void)
{
	FILE *file = fopen("/proc/meminfo", "r");
	char line[128];
	double kib = 0;

	REQUIRE(file);
	while (fgets(line, sizeof(line), file) && sscanf(line, "Slab: %lf", &kib) != 1)
		;
	fclose(file);
	return kib;
}

static int open_pty(void)
{
	int master = posix_openpt(O_RDWR | O_NOCTTY);

	REQUIRE(master >= 0 && !unlockpt(master));
	return ioctl(master, TIOCGPTPEER, O_RDWR | O_NOCTTY);
}

/* Opens a file and fills its queue with requests that are never due. */
static void open_full_file(const char *node)
{
	struct signage_request requests[SIGNAGE_REQUESTS_MAX];
	struct signage_submit submit = { (uintptr_t)requests, SIGNAGE_REQUESTS_MAX, { 0 } };
	size_t i;

	for (i = 0; i < SIGNAGE_REQUESTS_MAX; i++) {
		requests[i] = get_request(1, GET_POWER);
		requests[i].not_before_ns = NEVER;
	}
	REQUIRE(!ioctl(open(node, O_RDWR), SIGNAGE_SUBMIT, &submit));
}

void bench_memory(char **ttys)
{
	int ptys[MANY], ldisc = signage_ldisc(), first, i;
	double before;

	first = dup(0);
	for (i = 0; i < MANY; i++)
		ptys[i] = open_pty();

	before = slab_kib();
	for (i = 0; i < MANY; i++)
		REQUIRE(!ioctl(ptys[i], TIOCSETD, &ldisc));
	figure((slab_kib() - before) / MANY, "memory.port_kib");

	before = slab_kib();
	for (i = 0; i < MANY; i++)
		open_full_file("/dev/signage0");
	figure((slab_kib() - before) / MANY, "memory.file_kib");
	closefrom(first);
}
