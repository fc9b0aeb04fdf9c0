/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The time of day, memory, descriptors and stop signals. */
#ifndef TOOLS_UTIL_H
#define TOOLS_UTIL_H

#include "util/base.h"

/* The time of day, in microseconds since 1970, of a time that sgn_now() gave. */
uint64_t wall_clock_us(uint64_t time_ns);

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
/* A rig keeps as many ports open as the limit allows. */
void raise_file_limit(void);

/*
 * Blocks SIGINT, SIGTERM and, unless it is ignored, SIGHUP. Returns the program's one
 * descriptor that is readable once one has come; or a negative errno.
 */
int stop_signals_fd(void);

#endif
