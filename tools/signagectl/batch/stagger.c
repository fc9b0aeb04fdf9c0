// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * --stagger. Any write may be the one that takes effect, so each has a turn of its
 * own. A job that waits repeats its write when it likes, so with --wait the repeats
 * are made here, until each display has changed.
 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "job/meaning.h"
#include "print/print.h"
#include "run.h"

#define ROUND_PAUSE_NS	(250 * NS_PER_MS)

/* A display that may still need its write */
struct repeat {
	struct target *target;
	struct target probe;	/* reads what the target sets */
};

/* The time counts from the end of a job, as its last try may be the one that was heard. */
static int take_turn(struct batch *batch, struct target *target, unsigned int wait_ms)
{
	int err = target_job(target) ? batch_pause(batch, batch->turn_ns) : 0;

	if (err)
		return err;
	batch_start(batch, target, wait_ms);
	err = batch_finish(batch);
	if (target->started)
		batch->turn_ns = sgn_now() + batch->options->stagger_ms * NS_PER_MS;
	return err;
}

static bool can_repeat(const struct batch *batch)
{
	const struct signage_value *value;

	for (size_t i = 0; i < batch->count; i++) {
		const struct signage_job *job = target_job(&batch->targets[i]);

		for (size_t j = 0; job && (value = signage_job_value_at(job, j)); j++)
			if (signage_property_flags(signage_value_property(value)) &
			    (SIGNAGE_PROPERTY_ONCE | SIGNAGE_PROPERTY_DESTRUCTIVE))
				return false;
	}
	return true;
}

static void start_probe(struct batch *batch, struct repeat *repeat)
{
	struct reading reading;

	target_free(&repeat->probe);
	repeat->probe.display = repeat->target->display;
	target_new_job(&repeat->probe, batch->options, batch->flags);
	for (size_t i = 0; target_reading(repeat->target, i, &reading); i++)
		signage_job_get(repeat->probe.job, reading.name);
	batch_start(batch, &repeat->probe, 0);
}

/* 0 if no repeat can change the value at @index, or else what is wrong. */
static int judge_value(const struct repeat *repeat, size_t index, struct sgn_problem *problem)
{
	const struct signage_value *wanted = signage_job_value_at(repeat->target->job, index);
	const char *text = signage_value_text(wanted), *kept = NULL;
	int status = signage_value_status(wanted);
	struct reading seen = { .name = signage_property_name(signage_value_property(wanted)) };

	if (target_reading(&repeat->probe, index, &seen) && seen.value)
		kept = signage_value_text(seen.value);
	if ((kept && !strcmp(kept, text)) || status == -ENODATA || status == -EINVAL)
		return 0;
	if (status < 0)
		return sgn_fail(problem, status, "%s: %s", seen.name,
				signage_value_error(wanted));
	if (kept)
		return sgn_fail(problem, -EREMOTEIO, "the display accepted %s %s but kept %s",
				seen.name, text, kept);
	if (seen.status < 0 && seen.status != -ENODATA)
		return sgn_fail(problem, seen.status, "%s: %s", seen.name, seen.error);
	return 0;
}

static int judge(const struct repeat *repeat, struct sgn_problem *problem)
{
	int err = 0;

	for (size_t i = 0; !err && signage_job_value_at(repeat->target->job, i); i++)
		err = judge_value(repeat, i, problem);
	return err;
}

static int probe_all(struct batch *batch, struct repeat *repeats)
{
	struct sgn_problem problem;
	size_t count = 0;
	int err;

	for (size_t i = 0; i < batch->count; i++)
		count += !!repeats[i].target;
	batch_begin_pass(batch, count);
	batch->activity = "confirming";
	for (size_t i = 0; i < batch->count; i++)
		if (repeats[i].target)
			start_probe(batch, &repeats[i]);
	err = batch_finish(batch);
	if (err)
		return err;

	for (size_t i = 0; i < batch->count; i++)
		if (repeats[i].target && !judge(&repeats[i], &problem)) {
			repeats[i].target = NULL;
			count--;
		}
	batch_begin_pass(batch, count);
	return 0;
}

static int write_turn(struct batch *batch, struct target *target)
{
	int err = take_turn(batch, target, 0);

	target->unconfirmed = target->started && !signage_job_status(target->job);
	return err;
}

/* Leaves in @repeats those that the time did not settle. */
static int repeat_writes(struct batch *batch, struct repeat *repeats)
{
	uint64_t deadline = sgn_now() + batch->options->wait_ms * NS_PER_MS;
	int err;

	while (!(err = probe_all(batch, repeats)) && batch->wanted && sgn_now() < deadline) {
		batch->activity = "repeating";
		err = batch_pause(batch, sgn_now() + ROUND_PAUSE_NS);
		for (size_t i = 0; !err && i < batch->count; i++)
			if (repeats[i].target)
				err = write_turn(batch, repeats[i].target);
		if (err)
			break;
	}
	return err;
}

static void give_up(const struct batch *batch, const struct repeat *repeat)
{
	struct target *target = repeat->target;
	struct failure *failures = NULL;
	size_t count;

	for (count = 0; signage_job_value_at(target->job, count); count++) {
		struct failure failure = { 0 };

		failure.status = judge_value(repeat, count, &failure.problem);
		sgn_fail_at(&failure.problem, 0, "not confirmed within %g s",
			    batch->options->wait_ms / 1000.0);
		target_fail(target, failure.status, failure.problem.text);
		failures = xgrow(failures, count, sizeof(*failures));
		failures[count] = failure;
	}
	target->failures = failures;
	target->num_failures = count;
	target->unconfirmed = false;
}

static int confirm_all(struct batch *batch, struct repeat *repeats)
{
	size_t count = 0;

	for (size_t i = 0; i < batch->count; i++) {
		struct target *target = &batch->targets[i];

		if (repeats[i].target)
			give_up(batch, &repeats[i]);
		repeats[i].target = target->started && !repeats[i].target ? target : NULL;
		count += !!repeats[i].target;
	}
	batch_begin_pass(batch, count);
	batch->activity = "confirming";
	for (size_t i = 0; i < batch->count; i++)
		if (repeats[i].target)
			batch_start(batch, repeats[i].target, batch->options->wait_ms);
	return batch_finish(batch);
}

/* Waiting keeps a port busy, so it comes after every display has had its turn. */
static int run_then_wait(struct batch *batch)
{
	struct repeat *repeats = xcalloc(batch->count, sizeof(*repeats));
	int err = 0;

	for (size_t i = 0; !err && i < batch->count; i++) {
		err = write_turn(batch, &batch->targets[i]);
		repeats[i].target = batch->targets[i].started ? &batch->targets[i] : NULL;
	}
	err = err ?: repeat_writes(batch, repeats);
	err = err ?: confirm_all(batch, repeats);

	for (size_t i = 0; i < batch->count; i++)
		target_free(&repeats[i].probe);
	free(repeats);
	return err;
}

static bool any_powers_off(const struct batch *batch)
{
	for (size_t i = 0; i < batch->count; i++)
		if (target_job(&batch->targets[i]) &&
		    sgn_job_sets_power(target_job(&batch->targets[i]), "off"))
			return true;
	return false;
}

/* In standby a display may answer nothing, so the job that sends it there has to confirm it. */
static int start_apart(struct batch *batch)
{
	int err = 0;

	for (size_t i = 0; !err && i < batch->count; i++) {
		if (!target_job(&batch->targets[i]))
			continue;
		err = batch_pause(batch, batch->turn_ns);
		if (!err)
			batch_start(batch, &batch->targets[i], batch->options->wait_ms);
		batch->turn_ns = sgn_now() + batch->options->stagger_ms * NS_PER_MS;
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
		err = take_turn(batch, &batch->targets[i], wait_ms);
	return err;
}
