/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One display's share of a command: its job, and what became of it. */
#ifndef SIGNAGECTL_TARGET_H
#define SIGNAGECTL_TARGET_H

#include "options.h"
#include "rig/rig.h"

struct failure {
	int status;			/* 0 if there is none */
	struct sgn_problem problem;
};

struct target {
	const struct signage_display *display;
	struct signage_job *job;	/* NULL if there is nothing to do, or until it starts */
	const struct target *pattern;	/* if set, has a job like the one that this will get */
	size_t *cuts;			/* of a pattern: see words_set_cutting() */
	bool started;
	bool unconfirmed;		/* acknowledged, and still to be run with its wait */
	bool written;			/* an earlier job of this target has made changes */
	struct failure *failures;	/* of the first values, in place of the job's status */
	size_t num_failures;
	bool lenient;			/* some values may be refused or missing */
	int status;			/* of what happened outside the job */
	char *error;
	void *data;
};

/* A value of a target. One that the job never reached has the status of the target. */
struct reading {
	const char *name;
	const struct signage_value *value;	/* NULL unless it succeeded */
	int status;
	const char *error;
};

/* Gives the target a new, empty job with its display's timing and the flags of @options. */
void target_new_job(struct target *target, const struct options *options, unsigned int flags);
void target_drop_job(struct target *target);
void target_free(struct target *target);
/* Keeps the worse of this failure and an earlier one. */
void target_fail(struct target *target, int status, const char *error);

/* Fails the target, with how far it got, unless its job has finished. */
void target_interrupt(struct target *target, bool changes);

/* Its job, or else its pattern's; or NULL. */
const struct signage_job *target_job(const struct target *target);
int target_status(const struct target *target);
/* NULL unless the status is negative. */
const char *target_error(const struct target *target);
/* False past the last. */
bool target_reading(const struct target *target, size_t index, struct reading *reading);

/* Whether the display answered, but without the value. */
bool status_is_absence(int status);

#endif
