// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* get and status */

#include <errno.h>

#include "command.h"
#include "print/print.h"
#include "words.h"

static int build_status(struct target *target, const struct batch *batch,
			struct sgn_problem *problem)
{
	const struct signage_model *model = target->display->model;
	bool all = batch->count == 1 || batch->options->given & OPT(ALL);

	target->lenient = true;
	if (add_readable(target->job, model, all ? 0 : SIGNAGE_PROPERTY_HEALTH))
		return 0;
	if (batch->num_models == 1)
		return sgn_fail(problem, -ENOTSUP, "%s can only be set, and reports nothing",
				signage_model_name(model));
	target_drop_job(target);
	target->status = STATUS_SKIPPED;
	return 0;
}

static int run_reads(const struct options *options, batch_build_fn *build)
{
	struct batch batch;
	int code;

	code = batch_init(&batch, options);
	if (!code)
		code = batch_build(&batch, SIGNAGE_JOB_PERSIST, build);
	if (!code)
		code = batch_run(&batch);
	if (!code) {
		print_readings(batch.targets, batch.count, options->num_args == 1);
		code = batch_exit_code(&batch);
	}
	batch_free(&batch);
	return code;
}

static int run_get(const struct options *options)
{
	return run_reads(options, build_named_reads);
}

static int run_status(const struct options *options)
{
	return run_reads(options, build_status);
}

const struct subcommand get_command = {
	.name = "get",
	.synopsis = "PROPERTY...",
	.summary = "read properties",
	.details = "One property of one display prints as the value alone.\n",
	.options = OPTS_DISPLAYS,
	.min_args = 1,
	.max_args = ARGS_MAX,
	.run = run_get,
};

const struct subcommand status_command = {
	.name = "status",
	.synopsis = "",
	.summary = "read everything from a display, or the health of several",
	.details = "A property that a display refuses or lacks is shown as such, and is no\n"
		   "failure.\n",
	.options = OPTS_DISPLAYS | OPT(ALL),
	.run = run_status,
};
