// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

#include "base.h"

uint64_t sgn_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

int sgn_ms_until(uint64_t deadline_ns)
{
	uint64_t now = sgn_now(), ms;

	if (deadline_ns == NEVER)
		return -1;
	ms = deadline_ns > now ? (deadline_ns - now + NS_PER_MS - 1) / NS_PER_MS : 0;
	return ms > INT_MAX ? INT_MAX : (int)ms;
}

int sgn_fail(struct sgn_problem *problem, int err, const char *format, ...)
{
	struct sgn_problem fresh;
	va_list args;

	va_start(args, format);
	vsnprintf(fresh.text, sizeof(fresh.text), format, args);
	va_end(args);
	*problem = fresh;
	return err;
}

int sgn_fail_at(struct sgn_problem *problem, int err, const char *format, ...)
{
	struct sgn_problem place;
	va_list args;

	va_start(args, format);
	vsnprintf(place.text, sizeof(place.text), format, args);
	va_end(args);
	return sgn_fail(problem, err, "%s: %s", place.text, problem->text);
}

int sgn_problem_copy(const struct sgn_problem *problem, int err, char *text, size_t size)
{
	snprintf(text, size, "%s", err < 0 ? problem->text : "");
	return err;
}

const char *signage_version(void)
{
	return SIGNAGE_VERSION;
}
