/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Exit codes, and messages for people. */
#ifndef TOOLS_MESSAGE_H
#define TOOLS_MESSAGE_H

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
/* The higher code is the graver. */
int exit_gravest(int code, int other);

#define PROBLEM_MAX	768

/* Why a call failed: the thing, the cause and the next step. It may quote raw input. */
struct problem {
	char text[PROBLEM_MAX];
};

/* These return @err. */
int problem_set(struct problem *problem, int err, const char *format, ...) PRINTF(3, 4);
int problem_prefix(struct problem *problem, int err, const char *format, ...) PRINTF(3, 4);
/* Explains a failure of signage_port_open(). */
int problem_opening(struct problem *problem, int err, const char *device);
/* A few words on a failure of a look-up. */
const char *lookup_cause(int err);

/* Prints one line to standard error, after the program's name, made printable. */
void message(const char *format, ...) PRINTF(1, 2);
/* For input that is accepted, but may not mean what was intended. */
void warn_of(const struct problem *doubt);

/* Copies @text with \xNN for control characters and for what is not UTF-8. Returns @out. */
char *printable(char *out, size_t size, const char *text);

#endif
