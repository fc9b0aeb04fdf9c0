// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Runs the jobs of a batch: as fast as they go, or with --sync. */

#include <errno.h>
#include <string.h>

#include "commands/wake.h"
#include "interrupt.h"
#include "job/meaning.h"
#include "print/print.h"
#include "run.h"

/* How far ahead --sync sets its instant, so that every port has its request by then. */
#define SYNC_LEAD_NS		(5 * NS_PER_MS)
#define SYNC_LEAD_PORT_NS	(500 * NS_PER_US)

static void job_stopped(struct batch *batch, struct signage_job *job)
{
	struct target *target = signage_job_data(job);

	target->unconfirmed = false;
	batch->running--;
	batch->done += signage_job_status(job) != SIGNAGE_HELD;
}

void batch_begin_pass(struct batch *batch, size_t wanted)
{
	batch->done = 0;
	batch->wanted = wanted;
}

static int start_job(struct batch *batch, struct target *target, unsigned int wait_ms,
		     struct sgn_problem *problem)
{
	int err = sgn_pool_open(batch->selection.rig.pool, target->display->chain, problem);

	if (!err && !target->job)
		err = batch_build_job(batch, target, problem);
	if (err)
		return err;
	signage_job_set_wait(target->job, wait_ms);
	return sgn_pool_start(batch->selection.rig.pool, target->job, problem);
}

void batch_start(struct batch *batch, struct target *target, unsigned int wait_ms)
{
	struct sgn_problem problem;
	int err;

	if (!target_job(target) || interrupted())
		return;
	if (batch->wakes && target->display->mac && sgn_job_sets_power(target_job(target), "on") &&
	    wake_display(target->display, batch->options, &problem))
		log_display(target->display, problem.text);

	err = start_job(batch, target, wait_ms, &problem);
	target->started = !err;
	batch->running += !err;
	batch->done += !!err;
	if (err)
		target_fail(target, err, problem.text);
}

/* The tick also bounds the wait after a signal that came just ahead of it. */
static int turn(struct batch *batch, uint64_t until_ns)
{
	uint64_t tick = sgn_now() + PROGRESS_TICK_NS;
	struct signage_job *job;
	int err;

	if (interrupted())
		return -EINTR;
	print_progress(batch->activity, batch->done, batch->wanted);
	err = sgn_pool_run(batch->selection.rig.pool, until_ns < tick ? until_ns : tick);
	while ((job = signage_rig_next_job(&batch->selection.rig)))
		job_stopped(batch, job);
	return err == -EINTR ? 0 : err;
}

int batch_pause(struct batch *batch, uint64_t until_ns)
{
	int err = 0;

	while (!err && sgn_now() < until_ns)
		err = turn(batch, until_ns);
	return err;
}

int batch_finish(struct batch *batch)
{
	int err = 0;

	while (!err && batch->running)
		err = turn(batch, NEVER);
	return err ?: interrupted() ? -EINTR : 0;
}

static void start_all(struct batch *batch)
{
	for (size_t i = 0; i < batch->count; i++)
		batch_start(batch, &batch->targets[i], batch->options->wait_ms);
}

/* Until every job has finished or is held, but for those that the held ones keep waiting. */
static int wait_until_held(struct batch *batch)
{
	int err = 0;

	while (!err && batch->running > sgn_pool_waiting(batch->selection.rig.pool))
		err = turn(batch, NEVER);
	return err;
}

/* Returns how many jobs were held. */
static size_t release_together(struct batch *batch)
{
	size_t ports = batch->selection.rig.num_chains, released = 0;
	uint64_t at;

	if (ports > batch->count)
		ports = batch->count;
	at = sgn_now() + SYNC_LEAD_NS + ports * SYNC_LEAD_PORT_NS;
	for (size_t i = 0; i < batch->count; i++) {
		struct target *target = &batch->targets[i];

		if (!target->started || signage_job_status(target->job) != SIGNAGE_HELD)
			continue;
		signage_job_release(target->job, at);
		batch->running++;
		released++;
	}
	return released;
}

static int run_in_sync(struct batch *batch)
{
	int err;

	start_all(batch);
	err = wait_until_held(batch);
	if (!err && sgn_pool_waiting(batch->selection.rig.pool)) {
		print_progress_end();
		log_line("the limit on open files is too low to hold all %zu displays at once, "
			 "so they change in groups, one after another; "
			 "raise the hard limit (ulimit -Hn)", batch->count);
	}
	while (!err && release_together(batch))
		err = wait_until_held(batch);
	return err ? err : batch_finish(batch);
}

static int run_jobs(struct batch *batch)
{
	size_t wanted = 0;

	for (size_t i = 0; i < batch->count; i++)
		wanted += !!target_job(&batch->targets[i]);
	batch_begin_pass(batch, wanted);

	if (batch->options->given & OPT(SYNC))
		return run_in_sync(batch);
	if (batch->options->stagger_ms)
		return batch_run_staggered(batch);
	start_all(batch);
	return batch_finish(batch);
}

int batch_run(struct batch *batch)
{
	struct sgn_problem problem;
	int err;

	if (sgn_pool_new(&batch->selection.rig, &problem))
		return fail_with(EXIT_FAILED, &problem);

	interrupt_catch();
	err = run_jobs(batch);
	print_progress_end();
	if (err && err != -EINTR)
		return fail_with(EXIT_FAILED, &batch->selection.rig.problem);
	for (size_t i = 0; err && i < batch->count; i++)
		target_interrupt(&batch->targets[i], batch->changes);
	return 0;
}
