/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Runs a command on each chosen display, on all ports at once. */
#ifndef SIGNAGECTL_BATCH_H
#define SIGNAGECTL_BATCH_H

#include "rig/pool.h"
#include "selection.h"
#include "target.h"

struct batch;

/* Adds to the target's new job. It may drop the job, if there is nothing to do. */
typedef int batch_build_fn(struct target *target, const struct batch *batch,
			   struct sgn_problem *problem);

struct batch {
	const struct options *options;
	struct selection selection;
	struct target *targets;
	size_t count;
	const struct signage_model **models;	/* of the targets, each once */
	size_t num_models;
	bool wakes;		/* Wake-on-LAN goes ahead of "power on" */
	bool changes;		/* the jobs write */
	bool may_skip;		/* the command takes --skip-unsupported */
	const char *activity;	/* for the progress line, or NULL */

	batch_build_fn *build;
	unsigned int flags;
	struct target *patterns;	/* one for each model, or NULL */

	size_t running;		/* started, and neither finished nor held */
	size_t done, wanted;	/* jobs of the present pass */
	uint64_t turn_ns;	/* when --stagger lets the next display go */
};

/*
 * Each of these returns 0, or reports a failure and returns its exit code.
 * batch_free() is needed even if batch_init() fails.
 */
int batch_init(struct batch *batch, const struct options *options);
/*
 * Builds and checks a job for each model, so that a mistake stops the command before
 * anything is sent. A display gets its own job once its port is open.
 */
int batch_build(struct batch *batch, unsigned int flags, batch_build_fn *build);
/* Likewise, but gives every display its job now: they may differ within a model. */
int batch_build_each(struct batch *batch, unsigned int flags, batch_build_fn *build);
/* Names the targets that have failed with -ENOTSUP, and stops the command or skips them. */
int batch_screen(struct batch *batch);
/*
 * Runs the jobs, with --sync or --stagger. What a display did is in its target,
 * also after an interrupt.
 */
int batch_run(struct batch *batch);
void batch_free(struct batch *batch);

/* The worst exit code of the targets. */
int batch_exit_code(const struct batch *batch);

#endif
