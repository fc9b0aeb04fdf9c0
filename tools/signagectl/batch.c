// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Chooses the displays, and builds and checks their jobs. */

#include <errno.h>
#include <stdlib.h>

#include "batch-run.h"
#include "print/print.h"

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
	for (size_t i = 0; batch->patterns && i < batch->num_models; i++)
		task_free(&batch->patterns[i]);
	hub_free(batch->hub);
	free(batch->tasks);
	free(batch->models);
	free(batch->patterns);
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

int batch_build_job(struct batch *batch, struct task *task, struct problem *problem)
{
	task_new_job(task, batch->options, batch->flags);
	return batch->build(task, batch, problem) ?: check_job(task, problem);
}

/* Only a missing --force stops the command at once, since no display is to blame. */
static int try_build(struct batch *batch, struct task *task)
{
	struct problem problem;
	int err = batch_build_job(batch, task, &problem);

	if (!err)
		return 0;
	if (err == -EPERM)
		return fail_for(task->display, problem.text);
	task_free(task);
	task_fail(task, -ENOTSUP, problem.text);
	return 0;
}

static struct task *pattern_for(const struct batch *batch, const struct task *task)
{
	size_t i = 0;

	while (batch->models[i] != task->display->model)
		i++;
	return &batch->patterns[i];
}

int batch_build(struct batch *batch, unsigned int flags, batch_build_fn *build)
{
	batch->flags = flags;
	batch->build = build;
	batch->patterns = xcalloc(batch->num_models, sizeof(*batch->patterns));
	for (struct task *task = batch->tasks; task < batch->tasks + batch->count; task++) {
		struct task *pattern = pattern_for(batch, task);

		if (!pattern->display) {
			pattern->display = task->display;
			if (try_build(batch, pattern))
				return EXIT_USAGE;
		}
		task->pattern = pattern;
		task->lenient = pattern->lenient;
		task->status = pattern->status;
		task->error = xstrdup(pattern->error);
	}
	return batch_screen(batch);
}

int batch_build_each(struct batch *batch, unsigned int flags, batch_build_fn *build)
{
	batch->flags = flags;
	batch->build = build;
	for (size_t i = 0; i < batch->count; i++)
		if (try_build(batch, &batch->tasks[i]))
			return EXIT_USAGE;
	return batch_screen(batch);
}

int batch_screen(struct batch *batch)
{
	size_t unable = 0;

	for (size_t i = 0; i < batch->count; i++)
		unable += batch->tasks[i].status == -ENOTSUP;
	if (!unable)
		return 0;
	/* What no display can take is a mistake in the command. */
	if (unable == batch->count)
		return fail_for(batch->tasks->display, batch->tasks->error);
	if (!(batch->options->given & OPT(SKIP_UNSUPPORTED)))
		return fail_unable(batch->tasks, batch->count, batch->may_skip);

	for (struct task *task = batch->tasks; task < batch->tasks + batch->count; task++) {
		if (task->status != -ENOTSUP)
			continue;
		print_skipped(task);
		task->status = STATUS_SKIPPED;
	}
	return 0;
}

int batch_exit_code(const struct batch *batch)
{
	int code = EXIT_DONE;

	for (size_t i = 0; i < batch->count; i++)
		code = exit_gravest(code, exit_for_status(task_status(&batch->tasks[i])));
	return code;
}
