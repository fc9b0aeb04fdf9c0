/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the files of a batch share. */
#ifndef SIGNAGECTL_BATCH_RUN_H
#define SIGNAGECTL_BATCH_RUN_H

#include "batch.h"

/* batch.c */
int batch_build_job(struct batch *batch, struct target *target, struct sgn_problem *problem);

/* batch-run.c. Those that wait return 0, -EINTR after an interrupt, or another errno. */
void batch_begin_pass(struct batch *batch, size_t wanted);
void batch_start(struct batch *batch, struct target *target, unsigned int wait_ms);
int batch_pause(struct batch *batch, uint64_t until_ns);
/* Until no job is running */
int batch_finish(struct batch *batch);

/* batch-stagger.c */
int batch_run_staggered(struct batch *batch);

#endif
