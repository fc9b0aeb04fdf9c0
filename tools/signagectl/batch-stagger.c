// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * --stagger. Any write may be the one that takes effect, so each has a turn of its
 * own. A job that waits repeats its write when it likes, so with --wait the repeats
 * are made here, until each display has changed.
 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "batch-run.h"
#include "print/print.h"

#define ROUND_PAUSE_NS	(250 * NS_PER_MS)

/* A display that may still need its write */
struct doubt {
	struct task *task;
	struct task probe;	/* reads what the task sets */
};

/* The time counts from the end of a job, as its last try may be the one that was heard. */
static int take_turn(struct batch *batch, struct task *task, unsigned int wait_ms)
{
	int err = task_job(task) ? batch_pause(batch, batch->turn_ns) : 0;

	if (err)
		return err;
	batch_start(batch, task, wait_ms);
	err = batch_finish(batch);
	if (task->started)
		batch->turn_ns = now_ns() + batch->options->stagger_ms * NS_PER_MS;
	return err;
}

static bool can_repeat(const struct batch *batch)
{
	const struct signage_value *value;

	for (size_t i = 0; i < batch->count; i++) {
		const struct signage_job *job = task_job(&batch->tasks[i]);

		for (size_t j = 0; job && (value = signage_job_value_at(job, j)); j++)
			if (signage_property_flags(signage_value_property(value)) &
			    (SIGNAGE_PROPERTY_ONCE | SIGNAGE_PROPERTY_DESTRUCTIVE))
				return false;
	}
	return true;
}

static void start_probe(struct batch *batch, struct doubt *doubt)
{
	struct reading reading;

	task_free(&doubt->probe);
	doubt->probe.display = doubt->task->display;
	task_new_job(&doubt->probe, batch->options, batch->flags);
	for (size_t i = 0; task_reading(doubt->task, i, &reading); i++)
		signage_job_get(doubt->probe.job, reading.name);
	batch_start(batch, &doubt->probe, 0);
}

/* 0 if no repeat can change the value at @index, or else what is wrong. */
static int judge_value(const struct doubt *doubt, size_t index, struct problem *problem)
{
	const struct signage_value *wanted = signage_job_value_at(doubt->task->job, index);
	const char *text = signage_value_text(wanted), *kept = NULL;
	int status = signage_value_status(wanted);
	struct reading seen = { .name = signage_property_name(signage_value_property(wanted)) };

	if (task_reading(&doubt->probe, index, &seen) && seen.value)
		kept = signage_value_text(seen.value);
	if ((kept && !strcmp(kept, text)) || status == -ENODATA || status == -EINVAL)
		return 0;
	if (status < 0)
		return problem_set(problem, status, "%s: %s", seen.name,
				   signage_value_error(wanted));
	if (kept)
		return problem_set(problem, -EREMOTEIO, "the display accepted %s %s but kept %s",
				   seen.name, text, kept);
	if (seen.status < 0 && seen.status != -ENODATA)
		return problem_set(problem, seen.status, "%s: %s", seen.name, seen.error);
	return 0;
}

static int judge(const struct doubt *doubt, struct problem *problem)
{
	int err = 0;

	for (size_t i = 0; !err && signage_job_value_at(doubt->task->job, i); i++)
		err = judge_value(doubt, i, problem);
	return err;
}

static int probe_all(struct batch *batch, struct doubt *doubts)
{
	struct problem problem;
	size_t count = 0;
	int err;

	for (size_t i = 0; i < batch->count; i++)
		count += !!doubts[i].task;
	batch_begin_pass(batch, count);
	batch->activity = "confirming";
	for (size_t i = 0; i < batch->count; i++)
		if (doubts[i].task)
			start_probe(batch, &doubts[i]);
	err = batch_finish(batch);
	if (err)
		return err;

	for (size_t i = 0; i < batch->count; i++)
		if (doubts[i].task && !judge(&doubts[i], &problem)) {
			doubts[i].task = NULL;
			count--;
		}
	batch_begin_pass(batch, count);
	return 0;
}

static int write_turn(struct batch *batch, struct task *task)
{
	int err = take_turn(batch, task, 0);

	task->unconfirmed = task->started && !signage_job_status(task->job);
	return err;
}

/* Leaves in @doubts those that the time did not settle. */
static int repeat_writes(struct batch *batch, struct doubt *doubts)
{
	uint64_t deadline = now_ns() + batch->options->wait_ms * NS_PER_MS;
	int err;

	while (!(err = probe_all(batch, doubts)) && batch->wanted && now_ns() < deadline) {
		batch->activity = "repeating";
		err = batch_pause(batch, now_ns() + ROUND_PAUSE_NS);
		for (size_t i = 0; !err && i < batch->count; i++)
			if (doubts[i].task)
				err = write_turn(batch, doubts[i].task);
		if (err)
			break;
	}
	return err;
}

static void give_up(const struct batch *batch, const struct doubt *doubt)
{
	struct task *task = doubt->task;
	struct failure *failures = NULL;
	size_t count;

	for (count = 0; signage_job_value_at(task->job, count); count++) {
		struct failure failure = { 0 };

		failure.status = judge_value(doubt, count, &failure.problem);
		problem_prefix(&failure.problem, 0, "not confirmed within %g s",
			       batch->options->wait_ms / 1000.0);
		task_fail(task, failure.status, failure.problem.text);
		failures = xgrow(failures, count, sizeof(*failures));
		failures[count] = failure;
	}
	task->failures = failures;
	task->num_failures = count;
	task->unconfirmed = false;
}

static int confirm_all(struct batch *batch, struct doubt *doubts)
{
	size_t count = 0;

	for (size_t i = 0; i < batch->count; i++) {
		struct task *task = &batch->tasks[i];

		if (doubts[i].task)
			give_up(batch, &doubts[i]);
		doubts[i].task = task->started && !doubts[i].task ? task : NULL;
		count += !!doubts[i].task;
	}
	batch_begin_pass(batch, count);
	batch->activity = "confirming";
	for (size_t i = 0; i < batch->count; i++)
		if (doubts[i].task)
			batch_start(batch, doubts[i].task, batch->options->wait_ms);
	return batch_finish(batch);
}

/* Waiting keeps a port busy, so it comes after every display has had its turn. */
static int run_then_wait(struct batch *batch)
{
	struct doubt *doubts = xcalloc(batch->count, sizeof(*doubts));
	int err = 0;

	for (size_t i = 0; !err && i < batch->count; i++) {
		err = write_turn(batch, &batch->tasks[i]);
		doubts[i].task = batch->tasks[i].started ? &batch->tasks[i] : NULL;
	}
	err = err ?: repeat_writes(batch, doubts);
	err = err ?: confirm_all(batch, doubts);

	for (size_t i = 0; i < batch->count; i++)
		task_free(&doubts[i].probe);
	free(doubts);
	return err;
}

static bool any_powers_off(const struct batch *batch)
{
	for (size_t i = 0; i < batch->count; i++)
		if (task_job(&batch->tasks[i]) && task_sets_power(&batch->tasks[i], "off"))
			return true;
	return false;
}

/* In standby a display may answer nothing, so the job that sends it there has to confirm it. */
static int start_apart(struct batch *batch)
{
	int err = 0;

	for (size_t i = 0; !err && i < batch->count; i++) {
		if (!task_job(&batch->tasks[i]))
			continue;
		err = batch_pause(batch, batch->turn_ns);
		if (!err)
			batch_start(batch, &batch->tasks[i], batch->options->wait_ms);
		batch->turn_ns = now_ns() + batch->options->stagger_ms * NS_PER_MS;
	}
	return err ?: batch_finish(batch);
}

int batch_run_staggered(struct batch *batch)
{
	unsigned int wait_ms = batch->options->wait_ms;
	int err = 0;

	if (wait_ms && can_repeat(batch))
		return any_powers_off(batch) ? start_apart(batch) : run_then_wait(batch);
	for (size_t i = 0; !err && i < batch->count; i++)
		err = take_turn(batch, &batch->tasks[i], wait_ms);
	return err;
}
