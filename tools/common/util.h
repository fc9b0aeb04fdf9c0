/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The clock, memory and stop signals. */
#ifndef TOOLS_UTIL_H
#define TOOLS_UTIL_H

#include <stddef.h>
#include <stdint.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif
#define PRINTF(string, first)	__attribute__((format(printf, string, first)))

#define NS_PER_US	1000ULL
#define NS_PER_MS	1000000ULL
#define NS_PER_S	1000000000ULL
#define NEVER		UINT64_MAX

/* CLOCK_MONOTONIC, as the library counts time. */
uint64_t now_ns(void);
/* The time of day, in microseconds since 1970, of a time that now_ns() gave. */
uint64_t wall_clock_us(uint64_t time_ns);
/* A timeout for poll(), rounded up: -1 for NEVER, 0 for the past. */
int ms_until(uint64_t deadline_ns);

/* These end the program if there is no memory. */
void *must(void *allocated);
void *xcalloc(size_t count, size_t size);
/* NULL stays NULL. */
char *xstrdup(const char *text);
char *xasprintf(const char *format, ...) PRINTF(1, 2);
/* Makes room for one more element in an array of @count that only this function has sized. */
void *xgrow(void *array, size_t count, size_t size);

/* Keeps a port from being opened as descriptor 0 to 2, which would send it our output. */
void reserve_standard_fds(void);

/*
 * Blocks SIGINT, SIGTERM and, unless it is ignored, SIGHUP. Returns a descriptor
 * that is readable once one has come; or a negative errno.
 */
int stop_signals_open(void);

#endif
