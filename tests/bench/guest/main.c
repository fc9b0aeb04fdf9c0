// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Usage: bench-guest all|NAME TTY... */

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

static const struct {
	const char *name;
	void (*run)(char **ttys);
} benches[] = {
	{ "memory", bench_memory },
	{ "latency", bench_latency },
	{ "share", bench_share },
	{ "sweep", bench_sweep },
	{ "ports", bench_ports },
	{ "sync", bench_sync },
	{ "urgent", bench_urgent },
	{ "idle", bench_idle },
	{ "crowd", bench_crowd },
};

void give_up(const char *file, int line, const char *what)
{
	fprintf(stderr, "%s:%d: failed: %s (errno: %s)\n", file, line, what, strerror(errno));
	exit(1);
}

void figure(double value, const char *name, ...)
{
	va_list args;

	va_start(args, name);
	vprintf(name, args);
	va_end(args);
	printf(" %.4f\n", value);
	fflush(stdout);
}

static int compare(const void *a, const void *b)
{
	double x = *(const double *)a, y = *(const double *)b;

	return (x > y) - (x < y);
}

double percentile(double *values, size_t count, unsigned int percent)
{
	qsort(values, count, sizeof(*values), compare);
	return values[(count * percent + 99) / 100 - 1];
}

int main(int argc, char **argv)
{
	size_t i;

	REQUIRE(argc == 2 + PORTS);
	for (i = 0; i < ARRAY_SIZE(benches); i++)
		if (!strcmp(argv[1], "all") || !strcmp(argv[1], benches[i].name))
			benches[i].run(argv + 2);
	return 0;
}
