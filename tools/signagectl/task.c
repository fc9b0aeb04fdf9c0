// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "task.h"

void task_new_job(struct task *task, const struct options *options, unsigned int flags)
{
	task_drop_job(task);
	/* The rig has checked the ID, so only memory can be lacking. */
	if (signage_job_new(&task->job, task->display->model, task->display->id))
		must(NULL);
	if (options->given & OPT(FORCE))
		flags |= SIGNAGE_JOB_FORCE;
	if (options->given & OPT(SYNC))
		flags |= SIGNAGE_JOB_HOLD;
	signage_job_set_flags(task->job, flags);
	timing_give_job(&task->display->timing, task->job);
	signage_job_set_wait(task->job, options->wait_ms);
	signage_job_set_data(task->job, task);
}

void task_drop_job(struct task *task)
{
	signage_job_free(task->job);
	task->job = NULL;
	task->started = false;
}

void task_free(struct task *task)
{
	task_drop_job(task);
	free(task->error);
	free(task->failures);
	task->failures = NULL;
	task->num_failures = 0;
	free(task->cuts);
	task->cuts = NULL;
	task->error = NULL;
	task->status = 0;
}

void task_fail(struct task *task, int status, const char *error)
{
	if (exit_for_status(status) <= exit_for_status(task->status))
		return;
	free(task->error);
	task->error = xstrdup(error);
	task->status = status;
}

const struct signage_job *task_job(const struct task *task)
{
	return task->job || !task->pattern ? task->job : task->pattern->job;
}

static void describe_progress(const struct task *task, struct problem *progress)
{
	const struct signage_value *value;
	const char *lead = " after";

	for (size_t i = 0; (value = signage_job_value_at(task->job, i)); i++) {
		const char *text = signage_value_text(value);

		if (signage_value_status(value))
			continue;
		problem_set(progress, 0, "%s%s %s%s%s", progress->text, lead,
			    signage_property_name(signage_value_property(value)), text ? " " : "",
			    text ?: "");
		lead = ",";
	}
	problem_set(progress, 0, "%s; %s may have been sent", progress->text,
		    *lead == ',' ? "the rest" : "the change");
}

void task_interrupt(struct task *task, bool changes)
{
	struct problem progress = { "interrupted" };
	bool finished = task->started && signage_job_status(task->job) <= SIGNAGE_SENT;

	if (!task_job(task) || (finished && !task->unconfirmed))
		return;
	if (task->unconfirmed)
		problem_set(&progress, 0, "interrupted; it was acknowledged, but is not confirmed");
	else if (changes && task->started)
		describe_progress(task, &progress);
	else if (task->written)
		problem_set(&progress, 0, "interrupted; changes were made, and are not read back");
	else if (changes)
		problem_set(&progress, 0, "interrupted before its turn; nothing was changed");
	/* This is also what the values that were not reached will show. */
	if (task->status == -ENODATA)
		task->status = 0;
	task_fail(task, -EINTR, progress.text);
}

bool status_is_absence(int status)
{
	return status == -EREMOTEIO || status == -ENODATA || status == -ETIME;
}

static int job_status(const struct task *task)
{
	const struct signage_value *value;
	int status;

	if (!task->started)
		return 0;
	status = signage_job_status(task->job);
	if (!task->lenient || !status_is_absence(status))
		return status;
	for (size_t i = 0; (value = signage_job_value_at(task->job, i)); i++)
		if (!signage_value_status(value))
			return 0;
	return status;
}

int task_status(const struct task *task)
{
	int status = job_status(task);

	if (task->status && exit_for_status(task->status) >= exit_for_status(status))
		return task->status;
	return status;
}

const char *task_error(const struct task *task)
{
	int status = task_status(task);

	if (status >= 0)
		return NULL;
	return status == task->status ? task->error : signage_job_error(task->job);
}

bool task_reading(const struct task *task, size_t index, struct reading *reading)
{
	const struct signage_job *job = task_job(task);
	const struct signage_value *value = job ? signage_job_value_at(job, index) : NULL;
	bool reached;

	if (!value)
		return false;
	reached = task->started && signage_value_status(value) != SIGNAGE_PENDING;
	reading->name = signage_property_name(signage_value_property(value));
	reading->status = reached ? signage_value_status(value) : task->status;
	reading->error = reached ? signage_value_error(value) : task->error;
	if (index < task->num_failures && task->failures[index].status) {
		reading->status = task->failures[index].status;
		reading->error = task->failures[index].problem.text;
	}
	reading->value = reading->status >= 0 ? value : NULL;
	return true;
}

bool task_sets_power(const struct task *task, const char *state)
{
	const struct signage_value *value;

	for (size_t i = 0; (value = signage_job_value_at(task_job(task), i)); i++) {
		const char *text = signage_value_text(value);

		if (!strcmp(signage_property_name(signage_value_property(value)), "power"))
			return text && !strcmp(text, state);
	}
	return false;
}
