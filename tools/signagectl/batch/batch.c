// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Chooses the displays, and builds and checks their jobs. */

#include <errno.h>
#include <stdlib.h>

#include "print/print.h"
#include "run.h"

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
	code = selection_find(&batch->selection, options);
	if (code)
		return code;

	batch->count = batch->selection.chosen.count;
	batch->targets = xcalloc(batch->count, sizeof(*batch->targets));
	for (size_t i = 0; i < batch->count; i++) {
		batch->targets[i].display = batch->selection.chosen.displays[i];
		note_model(batch, batch->targets[i].display->model);
	}
	return 0;
}

void batch_free(struct batch *batch)
{
	for (size_t i = 0; i < batch->count; i++)
		target_free(&batch->targets[i]);
	for (size_t i = 0; batch->patterns && i < batch->num_models; i++)
		target_free(&batch->patterns[i]);
	free(batch->targets);
	free(batch->models);
	free(batch->patterns);
	selection_free(&batch->selection);
}

static int check_job(struct target *target, struct sgn_problem *problem)
{
	int err = target->job ? signage_job_check(target->job) : 0;

	if (!err)
		return 0;
	return sgn_fail(problem, err, "%s%s", signage_job_error(target->job),
			err == -EPERM ? "; add --force if you mean it" : "");
}

int batch_build_job(struct batch *batch, struct target *target, struct sgn_problem *problem)
{
	target_new_job(target, batch->options, batch->flags);
	return batch->build(target, batch, problem) ?: check_job(target, problem);
}

/* Only a missing --force stops the command at once, since no display is to blame. */
static int try_build(struct batch *batch, struct target *target)
{
	struct sgn_problem problem;
	int err = batch_build_job(batch, target, &problem);

	if (!err)
		return 0;
	if (err == -EPERM)
		return fail_for(target->display, problem.text);
	target_free(target);
	target_fail(target, -ENOTSUP, problem.text);
	return 0;
}

static struct target *pattern_for(const struct batch *batch, const struct target *target)
{
	size_t i = 0;

	while (batch->models[i] != target->display->model)
		i++;
	return &batch->patterns[i];
}

int batch_build(struct batch *batch, unsigned int flags, batch_build_fn *build)
{
	batch->flags = flags;
	batch->build = build;
	batch->patterns = xcalloc(batch->num_models, sizeof(*batch->patterns));
	for (struct target *target = batch->targets; target < batch->targets + batch->count;
	     target++) {
		struct target *pattern = pattern_for(batch, target);

		if (!pattern->display) {
			pattern->display = target->display;
			if (try_build(batch, pattern))
				return EXIT_USAGE;
		}
		target->pattern = pattern;
		target->lenient = pattern->lenient;
		target->status = pattern->status;
		target->error = xstrdup(pattern->error);
	}
	return batch_screen(batch);
}

int batch_build_each(struct batch *batch, unsigned int flags, batch_build_fn *build)
{
	batch->flags = flags;
	batch->build = build;
	for (size_t i = 0; i < batch->count; i++)
		if (try_build(batch, &batch->targets[i]))
			return EXIT_USAGE;
	return batch_screen(batch);
}

int batch_screen(struct batch *batch)
{
	size_t unable = 0;

	for (size_t i = 0; i < batch->count; i++)
		unable += batch->targets[i].status == -ENOTSUP;
	if (!unable)
		return 0;
	/* What no display can take is a mistake in the command. */
	if (unable == batch->count)
		return fail_for(batch->targets->display, batch->targets->error);
	if (!(batch->options->given & OPT(SKIP_UNSUPPORTED)))
		return fail_unable(batch->targets, batch->count, batch->may_skip);

	for (struct target *target = batch->targets; target < batch->targets + batch->count;
	     target++) {
		if (target->status != -ENOTSUP)
			continue;
		print_skipped(target);
		target->status = STATUS_SKIPPED;
	}
	return 0;
}

int batch_exit_code(const struct batch *batch)
{
	int code = EXIT_DONE;

	for (size_t i = 0; i < batch->count; i++)
		code = exit_worst(code, exit_for_status(target_status(&batch->targets[i])));
	return code;
}
