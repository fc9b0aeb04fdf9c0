/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Runs one task for each chosen display, on all ports at once. */
#ifndef SIGNAGECTL_BATCH_H
#define SIGNAGECTL_BATCH_H

#include "common/hub.h"
#include "targets.h"
#include "task.h"

struct batch {
	const struct options *options;
	struct targets targets;
	struct task *tasks;
	size_t count;
	const struct signage_model **models;	/* of the tasks, each once */
	size_t num_models;
	bool wakes;		/* Wake-on-LAN goes ahead of "power on" */

	struct hub *hub;
	size_t running;		/* started, and neither finished nor held */
	size_t *port_running;	/* the same for each port of the rig */
};

/* Adds to the task's new job. It may drop the job, if there is nothing to do. */
typedef int batch_build_fn(struct task *task, const struct batch *batch, struct problem *problem);

/*
 * Each of these returns 0, or reports a failure and returns its exit code.
 * batch_free() is needed even if batch_init() fails.
 */
int batch_init(struct batch *batch, const struct options *options);
/* Builds and checks every job, so that a mistake stops the command before anything is sent. */
int batch_build(struct batch *batch, unsigned int flags, batch_build_fn *build);
/* Runs the jobs, with --sync or --stagger. What a display did is in its task. */
int batch_run(struct batch *batch);
void batch_free(struct batch *batch);

/* The gravest exit code of the tasks. */
int batch_exit_code(const struct batch *batch);

#endif
