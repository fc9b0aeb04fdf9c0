/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Exit codes, and messages for people. */
#ifndef COMMON_LOG_H
#define COMMON_LOG_H

#include "util.h"

enum exit_code {
	EXIT_DONE,
	EXIT_FAILED,
	EXIT_USAGE,	/* nothing was sent */
	EXIT_REFUSED,
	EXIT_NO_REPLY,
	EXIT_DEVICE,
};

/* Statuses beside those of a job. Neither is a failure. */
#define STATUS_SKIPPED	100	/* there was nothing to ask of the display */
#define STATUS_PLANNED	101	/* a setting differs, and has not been written */

/* "ok", "sent", "refused", "no-reply" and so on, for a job's status. */
const char *status_name(int status);
/* The exit code for what signage_job_status() or signage_value_status() gave. */
int exit_for_status(int status);
/* The higher code is the worse one. */
int exit_worst(int code, int other);

/* A few words on a failure of a look-up. */
const char *lookup_cause(int err);

/* Prints one line to standard error, after the program's name, made printable. */
void log_line(const char *format, ...) PRINTF(1, 2);
/* For input that is accepted, but may not mean what was intended. */
void log_warning(const struct sgn_problem *doubt);
void log_rig_warnings(struct signage_rig *rig);

/* Copies @text with \xNN for control characters and for what is not UTF-8. Returns @out. */
char *printable(char *out, size_t size, const char *text);

#endif
