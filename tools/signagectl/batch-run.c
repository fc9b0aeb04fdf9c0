// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Runs the jobs of a batch: as fast as they go, or with --sync. */

#include <errno.h>
#include <string.h>

#include "batch-run.h"
#include "interrupt.h"
#include "print/print.h"
#include "wake.h"

/* How far ahead --sync sets its instant, so that every port has its request by then. */
#define SYNC_LEAD_NS		(5 * NS_PER_MS)
#define SYNC_LEAD_PORT_NS	(500 * NS_PER_US)

static void job_stopped(struct signage_job *job, void *data)
{
	struct batch *batch = data;
	struct task *task = signage_job_data(job);

	task->unconfirmed = false;
	batch->running--;
	batch->done += signage_job_status(job) != SIGNAGE_HELD;
}

void batch_begin_pass(struct batch *batch, size_t wanted)
{
	batch->done = 0;
	batch->wanted = wanted;
}

static int start_job(struct batch *batch, struct task *task, unsigned int wait_ms,
		     struct problem *problem)
{
	int err = hub_open(batch->hub, task->display->port, problem);

	if (!err && !task->job)
		err = batch_build_job(batch, task, problem);
	if (err)
		return err;
	signage_job_set_wait(task->job, wait_ms);
	return hub_start(batch->hub, task->display->port, task->job, problem);
}

void batch_start(struct batch *batch, struct task *task, unsigned int wait_ms)
{
	struct problem problem;
	int err;

	if (!task_job(task) || interrupted())
		return;
	if (batch->wakes && task->display->mac && task_sets_power(task, "on") &&
	    wake_display(task->display, batch->options, &problem))
		print_display_message(task->display, problem.text);

	err = start_job(batch, task, wait_ms, &problem);
	task->started = !err;
	batch->running += !err;
	batch->done += !!err;
	if (err)
		task_fail(task, err, problem.text);
}

/* The tick also bounds the wait after a signal that came just ahead of it. */
static int turn(struct batch *batch, uint64_t until_ns)
{
	uint64_t tick = now_ns() + PROGRESS_TICK_NS;

	if (interrupted())
		return -EINTR;
	print_progress(batch->activity, batch->done, batch->wanted);
	return hub_run(batch->hub, until_ns < tick ? until_ns : tick);
}

int batch_pause(struct batch *batch, uint64_t until_ns)
{
	int err = 0;

	while (!err && now_ns() < until_ns)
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
		batch_start(batch, &batch->tasks[i], batch->options->wait_ms);
}

/* Until every job has finished or is held, but for those that the held ones keep waiting. */
static int wait_until_held(struct batch *batch)
{
	int err = 0;

	while (!err && batch->running > hub_waiting(batch->hub))
		err = turn(batch, NEVER);
	return err;
}

/* Returns how many jobs were held. */
static size_t release_together(struct batch *batch)
{
	size_t ports = batch->targets.rig.num_ports, released = 0;
	uint64_t at;

	if (ports > batch->count)
		ports = batch->count;
	at = now_ns() + SYNC_LEAD_NS + ports * SYNC_LEAD_PORT_NS;
	for (size_t i = 0; i < batch->count; i++) {
		struct task *task = &batch->tasks[i];

		if (!task->started || signage_job_status(task->job) != SIGNAGE_HELD)
			continue;
		signage_job_release(task->job, at);
		batch->running++;
		hub_touch(batch->hub, task->display->port);
		released++;
	}
	return released;
}

static int run_in_sync(struct batch *batch)
{
	int err;

	start_all(batch);
	err = wait_until_held(batch);
	if (!err && hub_waiting(batch->hub)) {
		print_progress_end();
		message("the limit on open files is too low to hold all %zu displays at once, "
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
		wanted += !!task_job(&batch->tasks[i]);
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
	static const struct hub_ops ops = { .job = job_stopped };
	struct problem problem;
	int err;

	if (!batch->hub && hub_new(&batch->hub, &batch->targets.rig, &ops, batch, &problem))
		return fail_with(EXIT_FAILED, &problem);

	interrupt_catch();
	err = run_jobs(batch);
	print_progress_end();
	if (err && err != -EINTR)
		return fail(EXIT_FAILED, "cannot wait for the ports: %s", strerror(-err));
	for (size_t i = 0; err && i < batch->count; i++)
		task_interrupt(&batch->tasks[i], batch->changes);
	return 0;
}
