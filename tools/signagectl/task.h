/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One display's share of a command: its job, and what became of it. */
#ifndef SIGNAGECTL_TASK_H
#define SIGNAGECTL_TASK_H

#include "common/rig.h"
#include "options.h"

struct failure {
	int status;			/* 0 if there is none */
	struct problem problem;
};

struct task {
	const struct rig_display *display;
	struct signage_job *job;	/* NULL if there is nothing to do, or until it starts */
	const struct task *pattern;	/* if set, has a job like the one that this will get */
	size_t *cuts;			/* of a pattern: see words_set_cutting() */
	bool started;
	bool unconfirmed;		/* acknowledged, and still to be run with its wait */
	bool written;			/* an earlier job of this task has made changes */
	struct failure *failures;	/* of the first values, in place of the job's status */
	size_t num_failures;
	bool lenient;			/* some values may be refused or missing */
	int status;			/* of what happened outside the job */
	char *error;
	void *data;
};

/* A value of a task. One that the job never reached has the status of the task. */
struct reading {
	const char *name;
	const struct signage_value *value;	/* NULL unless it succeeded */
	int status;
	const char *error;
};

/* Gives the task a new, empty job with its display's timing and the flags of @options. */
void task_new_job(struct task *task, const struct options *options, unsigned int flags);
void task_drop_job(struct task *task);
void task_free(struct task *task);
/* Keeps the graver of this failure and an earlier one. */
void task_fail(struct task *task, int status, const char *error);

/* Fails the task, with how far it got, unless its job has finished. */
void task_interrupt(struct task *task, bool changes);

/* Its job, or else its pattern's; or NULL. */
const struct signage_job *task_job(const struct task *task);
int task_status(const struct task *task);
/* NULL unless the status is negative. */
const char *task_error(const struct task *task);
/* False past the last. */
bool task_reading(const struct task *task, size_t index, struct reading *reading);

/* Whether the display answered, but without the value. */
bool status_is_absence(int status);
/* Whether the job of @task, which sets or does things, has "power" with @state. */
bool task_sets_power(const struct task *task, const char *state);

#endif
