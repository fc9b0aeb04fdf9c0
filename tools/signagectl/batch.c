// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "batch.h"
#include "print/print.h"
#include "wake.h"

/* How far ahead --sync sets its instant, so that every port has its request by then. */
#define SYNC_LEAD_NS		(5 * NS_PER_MS)
#define SYNC_LEAD_PORT_NS	(500 * NS_PER_US)

static void note_model(struct batch *batch, const struct signage_model *model)
{
	for (size_t i = 0; i < batch->num_models; i++)
		if (batch->models[i] == model)
			return;
	batch->models = xgrow(batch->models, batch->num_models, sizeof(*batch->models));
	batch->models[batch->num_models++] = model;
}

int batch_init(struct batch *batch, const struct options *options)
{
	int code;

	*batch = (struct batch){ .options = options };
	if (options->given & OPT(SYNC) && options->stagger_ms)
		return fail(EXIT_USAGE, "--sync and --stagger contradict each other; give one");
	code = targets_find(&batch->targets, options);
	if (code)
		return code;

	batch->count = batch->targets.chosen.count;
	batch->tasks = xcalloc(batch->count, sizeof(*batch->tasks));
	batch->port_running = xcalloc(batch->targets.rig.num_ports, sizeof(*batch->port_running));
	for (size_t i = 0; i < batch->count; i++) {
		batch->tasks[i].display = batch->targets.chosen.displays[i];
		note_model(batch, batch->tasks[i].display->model);
	}
	return 0;
}

void batch_free(struct batch *batch)
{
	for (size_t i = 0; i < batch->count; i++)
		task_free(&batch->tasks[i]);
	hub_free(batch->hub);
	free(batch->tasks);
	free(batch->models);
	free(batch->port_running);
	targets_free(&batch->targets);
}

static int check_job(struct task *task, struct problem *problem)
{
	int err = task->job ? signage_job_check(task->job) : 0;

	if (!err)
		return 0;
	return problem_set(problem, err, "%s%s", signage_job_error(task->job),
			   err == -EPERM ? "; add --force if you mean it" : "");
}

int batch_build(struct batch *batch, unsigned int flags, batch_build_fn *build)
{
	struct problem problem;

	for (size_t i = 0; i < batch->count; i++) {
		struct task *task = &batch->tasks[i];

		task_new_job(task, batch->options, flags);
		if (!build(task, batch, &problem) && !check_job(task, &problem))
			continue;
		if (task->display->name)
			problem_prefix(&problem, 0, "%s", task->display->name);
		return fail_with(EXIT_USAGE, &problem);
	}
	return 0;
}

static void count_running(struct batch *batch, const struct task *task, int change)
{
	batch->running += change;
	batch->port_running[task->display->port->index] += change;
}

static void job_stopped(struct signage_job *job, void *data)
{
	count_running(data, signage_job_data(job), -1);
}

static void start(struct batch *batch, struct task *task)
{
	struct problem problem;
	int err;

	if (!task->job)
		return;
	if (batch->wakes && task->display->mac && task_powers_on(task) &&
	    wake_display(task->display, batch->options, &problem))
		print_display_message(task->display, problem.text);

	err = hub_start(batch->hub, task->display->port, task->job, &problem);
	task->started = !err;
	if (err)
		task_fail(task, err, problem.text);
	else
		count_running(batch, task, 1);
}

static int wait_for(struct batch *batch, const size_t *running)
{
	int err = 0;

	while (*running && !err)
		err = hub_run(batch->hub, NEVER);
	return err;
}

static int run_together(struct batch *batch)
{
	for (size_t i = 0; i < batch->count; i++)
		start(batch, &batch->tasks[i]);
	return wait_for(batch, &batch->running);
}

/* Until every job has finished or is held, but for those that the held ones keep waiting. */
static int wait_until_held(struct batch *batch)
{
	int err = 0;

	while (!err && batch->running > hub_waiting(batch->hub))
		err = hub_run(batch->hub, NEVER);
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
		count_running(batch, task, 1);
		hub_touch(batch->hub, task->display->port);
		released++;
	}
	return released;
}

static int run_in_sync(struct batch *batch)
{
	int err;

	for (size_t i = 0; i < batch->count; i++)
		start(batch, &batch->tasks[i]);
	err = wait_until_held(batch);
	if (!err && hub_waiting(batch->hub))
		message("the limit on open files is too low to hold all %zu displays at once, "
			"so they change in groups, one after another; "
			"raise the hard limit (ulimit -Hn)", batch->count);
	while (!err && release_together(batch))
		err = wait_until_held(batch);
	return err ? err : wait_for(batch, &batch->running);
}

/* A job starts on an idle port only: queued behind a silent display, several would bunch up. */
static int run_staggered(struct batch *batch)
{
	uint64_t next = 0;
	int err = 0;

	for (size_t i = 0; i < batch->count && !err; i++) {
		struct task *task = &batch->tasks[i];

		while (!err && now_ns() < next)
			err = hub_run(batch->hub, next);
		if (!err)
			err = wait_for(batch, &batch->port_running[task->display->port->index]);
		if (err)
			break;
		start(batch, task);
		while (!err && hub_waiting(batch->hub))
			err = hub_run(batch->hub, NEVER);
		hub_flush(batch->hub);
		next = now_ns() + batch->options->stagger_ms * NS_PER_MS;
	}
	return err ? err : wait_for(batch, &batch->running);
}

static bool can_repeat(const struct batch *batch)
{
	const struct signage_value *value;

	for (size_t i = 0; i < batch->count; i++)
		for (size_t j = 0; (value = signage_job_value_at(batch->tasks[i].job, j)); j++)
			if (signage_property_flags(signage_value_property(value)) &
			    (SIGNAGE_PROPERTY_ONCE | SIGNAGE_PROPERTY_DESTRUCTIVE))
				return false;
	return true;
}

/* Waiting keeps a port busy, so it comes after every display has had its turn. */
static int run_staggered_then_wait(struct batch *batch)
{
	int err;

	for (size_t i = 0; i < batch->count; i++)
		signage_job_set_wait(batch->tasks[i].job, 0);
	err = run_staggered(batch);
	if (err)
		return err;

	for (size_t i = 0; i < batch->count; i++)
		signage_job_set_wait(batch->tasks[i].job, batch->options->wait_ms);
	for (size_t i = 0; i < batch->count; i++)
		if (batch->tasks[i].started)
			start(batch, &batch->tasks[i]);
	return wait_for(batch, &batch->running);
}

int batch_run(struct batch *batch)
{
	static const struct hub_ops ops = { .job = job_stopped };
	const struct options *options = batch->options;
	struct problem problem;
	int err;

	if (!batch->hub && hub_new(&batch->hub, &batch->targets.rig, &ops, batch, &problem))
		return fail_with(EXIT_FAILED, &problem);

	if (options->given & OPT(SYNC))
		err = run_in_sync(batch);
	else if (!options->stagger_ms)
		err = run_together(batch);
	else if (options->wait_ms && can_repeat(batch))
		err = run_staggered_then_wait(batch);
	else
		err = run_staggered(batch);
	return err ? fail(EXIT_FAILED, "cannot wait for the ports: %s", strerror(-err)) : 0;
}

int batch_exit_code(const struct batch *batch)
{
	int code = EXIT_DONE;

	for (size_t i = 0; i < batch->count; i++)
		code = exit_gravest(code, exit_for_status(task_status(&batch->tasks[i])));
	return code;
}
