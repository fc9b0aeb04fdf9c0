// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* set, do and wall: the commands of an operator, which go ahead of any polling */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "job/meaning.h"
#include "print/print.h"
#include "words.h"

#define WALL_SIDE_MAX	255

static int build_set(struct target *target, const struct batch *batch, struct sgn_problem *problem)
{
	const struct options *options = batch->options;

	if (target->pattern)
		return words_set_as_cut(target->job, options->args, options->num_args,
					target->pattern->cuts, problem);
	target->cuts = xcalloc(options->num_args, sizeof(*target->cuts));
	return words_set_cutting(target->job, target->display->model, options->args,
				 options->num_args, target->cuts, problem);
}

static int build_do(struct target *target, const struct batch *batch, struct sgn_problem *problem)
{
	return words_do(target->job, target->display->model, batch->options->args,
			batch->options->num_args, problem);
}

static int parse_layout(const struct batch *batch, unsigned int *columns, unsigned int *rows,
			struct sgn_problem *problem)
{
	char *text = join_words(batch->options->args, batch->options->num_args);
	char *split = strpbrk(text, "xX") ? strpbrk(text, "xX") : strchr(text, ' ');
	int err;

	if (split) {
		*split = '\0';
		err = sgn_parse_number(text, "columns", 1, WALL_SIDE_MAX, columns, problem);
		if (!err)
			err = sgn_parse_number(split + 1, "rows", 1, WALL_SIDE_MAX, rows, problem);
	} else {
		err = sgn_fail(problem, -EINVAL,
			       "bad layout \"%.40s\"; give columns and rows, like 3 2 or 3x2",
			       text);
	}
	free(text);
	if (!err && (size_t)*columns * *rows != batch->count)
		return sgn_fail(problem, -EINVAL,
				"a wall of %u by %u needs %u displays, not %zu; "
				"name them row by row with -i or -t",
				*columns, *rows, *columns * *rows, batch->count);
	return err;
}

static int set_number(struct target *target, const char *property, unsigned int number)
{
	char value[16];

	snprintf(value, sizeof(value), "%u", number);
	return signage_job_set(target->job, property, value);
}

static int build_wall(struct target *target, const struct batch *batch, struct sgn_problem *problem)
{
	const struct signage_model *model = target->display->model;
	size_t place = target - batch->targets;
	unsigned int columns = 1, rows = 1;

	if (parse_layout(batch, &columns, &rows, problem))
		return -EINVAL;
	if (!signage_model_property_find(model, "wall-columns"))
		return sgn_fail(problem, -ENOTSUP, "%s cannot tile a picture",
				signage_model_name(model));
	if (set_number(target, "wall-columns", columns) < 0 ||
	    set_number(target, "wall-rows", rows) < 0 ||
	    set_number(target, "wall-column", place % columns + 1) < 0 ||
	    set_number(target, "wall-row", place / columns + 1) < 0 ||
	    (signage_model_property_find(model, "wall") &&
	     signage_job_set(target->job, "wall", "on") < 0))
		return sgn_fail(problem, -EINVAL, "%s", signage_job_error(target->job));
	return 0;
}

static int check_meanings(const struct batch *batch)
{
	const struct signage_job *first = NULL;
	struct sgn_problem problem;

	for (size_t i = 0; i < batch->num_models; i++) {
		const struct signage_job *job = batch->patterns[i].job;

		first = first ?: job;
		if (job && sgn_jobs_agree(first, job, &problem))
			return fail_with(EXIT_USAGE, &problem);
	}
	return 0;
}

/* An action such as a bulk query adds values to its job. */
static bool brought_values(const struct batch *batch)
{
	for (size_t i = 0; i < batch->count; i++)
		if (batch->targets[i].job && signage_job_value_at(batch->targets[i].job, 1))
			return true;
	return false;
}

static int run_changes(const struct options *options, batch_build_fn *build)
{
	struct batch batch;
	int code;

	code = batch_init(&batch, options);
	batch.wakes = build == build_set;
	batch.changes = true;
	batch.may_skip = build != build_wall;
	if (!code && build == build_wall)
		code = batch_build_each(&batch, SIGNAGE_JOB_URGENT, build);
	else if (!code)
		code = batch_build(&batch, SIGNAGE_JOB_URGENT, build) ?: check_meanings(&batch);
	if (!code)
		code = batch_run(&batch);
	if (code)
		goto out;

	if (build == build_do && brought_values(&batch))
		print_readings(batch.targets, batch.count, false);
	else
		print_outcomes(batch.targets, batch.count);
	code = batch_exit_code(&batch);
out:
	batch_free(&batch);
	return code;
}

static int run_set(const struct options *options)
{
	return run_changes(options, build_set);
}

static int run_do(const struct options *options)
{
	return run_changes(options, build_do);
}

static int run_wall(const struct options *options)
{
	return run_changes(options, build_wall);
}

const struct subcommand set_command = {
	.name = "set",
	.synopsis = "PROPERTY VALUE...",
	.summary = "change properties",
	.details = "Takes any number of pairs: set input HDMI 1 volume 20. Prints nothing if one\n"
		   "display confirms, and \"sent\" for a broadcast, which none confirms. \"power\n"
		   "on\" is preceded by Wake-on-LAN if the display's MAC is known. 10+ and 10-\n"
		   "step a number up and down.\n",
	.options = OPTS_DISPLAYS | OPT(FORCE) | OPT(WAIT) | OPT(SYNC) | OPT(STAGGER) | OPT(MAC) |
		   OPT(WAKE_ADDRESS) | OPT(SKIP_UNSUPPORTED),
	.min_args = 1,
	.max_args = ARGS_MAX,
	.run = run_set,
};

const struct subcommand do_command = {
	.name = "do",
	.synopsis = "ACTION [ARGUMENT]",
	.summary = "press a key, take a step, adjust or reset",
	.details = "An action that is unsafe to repeat is never retried.\n",
	.options = OPTS_DISPLAYS | OPT(FORCE) | OPT(SYNC) | OPT(STAGGER) | OPT(SKIP_UNSUPPORTED),
	.min_args = 1,
	.max_args = ARGS_MAX,
	.run = run_do,
};

const struct subcommand wall_command = {
	.name = "wall",
	.synopsis = "COLUMNS ROWS",
	.summary = "spread one picture over the displays",
	.details = "Name the displays row by row, from the top left: -i 1-6 wall 3x2.\n",
	.options = OPTS_DISPLAYS | OPT(WAIT) | OPT(SYNC),
	.min_args = 1,
	.max_args = 3,
	.run = run_wall,
};
