/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What every file may need: the clock, and why a call failed. */
#ifndef SGN_BASE_H
#define SGN_BASE_H

#include <stdbool.h>

#include <signage.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif
#define PRINTF(string, first)	__attribute__((format(printf, string, first)))

#define NS_PER_US	1000ULL
#define NS_PER_MS	1000000ULL
#define NS_PER_S	1000000000ULL
#define NEVER		UINT64_MAX

/* CLOCK_MONOTONIC */
uint64_t sgn_now(void);
/* A timeout for poll(), rounded up: -1 for NEVER, 0 for the past. */
int sgn_ms_until(uint64_t deadline_ns);

/* The thing, the cause and the next step. It may quote raw input. */
struct sgn_problem {
	char text[SIGNAGE_ERROR_MAX];
};

/* These return @err. The arguments may point into @problem. */
int sgn_fail(struct sgn_problem *problem, int err, const char *format, ...) PRINTF(3, 4);
/* Puts where it happened in front. */
int sgn_fail_at(struct sgn_problem *problem, int err, const char *format, ...) PRINTF(3, 4);
/* Gives the text to a caller of the library, if @err is a failure. */
int sgn_problem_copy(const struct sgn_problem *problem, int err, char *text, size_t size);

#define sgn_describe(problem, ...)	sgn_fail(problem, 0, __VA_ARGS__)
#define sgn_fail_open(problem, err, device) \
	signage_port_open_error(err, device, (problem)->text, sizeof((problem)->text))
#define sgn_fail_memory(problem)	sgn_fail(problem, -ENOMEM, "out of memory")

#endif /* SGN_BASE_H */
