/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What doctor finds. */
#ifndef SIGNAGECTL_REPORT_H
#define SIGNAGECTL_REPORT_H

#include <stdbool.h>

#include "common/log.h"

/* A failure is the negative status of a job, which gives the exit code. */
#define CHECK_OK	0
#define CHECK_NOTE	1
#define CHECK_WARNING	2

struct check {
	const char *device;	/* NULL if it is about the machine */
	const char *topic;
	int result;
	char *text;
	char *advice;		/* or NULL */
	/* Of a display */
	const char *name;
	bool has_id;
	int id;
	const char *cause;
};

/* Zeroed, it is empty. */
struct report {
	const char *device;	/* of the checks to come; it has to outlast the report */
	struct check *checks;
	size_t count;
};

/* The check that is returned lasts until the next is added. */
struct check *report_add(struct report *report, const char *topic, int result,
			 const char *format, ...) PRINTF(4, 5);
/* Says what to try about the last check. */
void report_advise(struct report *report, const char *format, ...) PRINTF(2, 3);
/* The first of the worst failures, or NULL. */
const struct check *report_worst(const struct report *report);
void report_free(struct report *report);

#endif
