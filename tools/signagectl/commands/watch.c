// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* watch */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "capture/dialogue.h"
#include "command.h"
#include "print/print.h"
#include "words.h"

#define INTERVAL_DEFAULT_MS	5000

static int build_poll(struct target *target, const struct batch *batch, struct sgn_problem *problem)
{
	if (batch->options->num_args)
		return build_named_reads(target, batch, problem);
	if (!add_readable(target->job, target->display->model, SIGNAGE_PROPERTY_HEALTH))
		target_drop_job(target);
	return 0;
}

static void follow(struct signage_poller *poller, const struct target *target)
{
	const struct signage_job *job = target_job(target);
	const struct signage_value *value;
	int err = sgn_poller_add(poller, target->display, NULL, false);

	for (size_t i = 0; !err && job && (value = signage_job_value_at(job, i)); i++)
		err = sgn_poller_add(poller, target->display, signage_value_property(value), false);
	if (err)
		must(NULL);
}

static int watch(struct batch *batch, struct signage_poller *poller)
{
	struct signage_rig *rig = &batch->selection.rig;
	bool *polled = xcalloc(rig->all.count, sizeof(*polled));
	int err = signage_rig_set_stop_fd(rig, stop_signals_fd());
	const struct signage_update *update;

	for (const struct target *target = batch->targets; target < batch->targets + batch->count;
	     target++) {
		follow(poller, target);
		polled[target->display->index] = target_job(target);
		if (target->status)
			log_display(target->display, target->error);
	}
	while ((!err || err == -EINTR) && print_flush()) {
		err = sgn_pool_run(rig->pool, NEVER);
		log_rig_warnings(rig);
		while ((update = signage_poller_next(poller)))
			print_update((const struct sgn_update *)update,
				     update->display && polled[update->display->index]);
	}
	free(polled);
	if (err && err != -ECANCELED && err != -EINTR)
		return fail_with(EXIT_FAILED, &rig->problem);
	return err == -ECANCELED ? EXIT_DONE : EXIT_FAILED;
}

static int run_watch(const struct options *options)
{
	struct signage_poller *poller = NULL;
	struct batch batch;
	struct signage_rig *rig = &batch.selection.rig;
	int code = batch_init(&batch, options) ?: batch_build(&batch, 0, build_poll);

	if (!code &&
	    (sgn_pool_new(rig, &rig->problem) ||
	     signage_poller_new(&poller, rig, options->interval_ms ?: INTERVAL_DEFAULT_MS)))
		code = fail_with(EXIT_FAILED, &rig->problem);
	if (!code)
		code = watch(&batch, poller);
	signage_poller_free(poller);
	batch_free(&batch);
	return code;
}

const struct subcommand watch_command = {
	.name = "watch",
	.synopsis = "[PROPERTY]...",
	.summary = "poll, and print what changes, until interrupted",
	.details = "Polls power, input and the sensors unless told otherwise, behind every other\n"
		   "program. Also prints notifications and remote keys. A display that does not\n"
		   "answer is polled less and less often, down to once a minute.\n",
	.options = OPTS_DISPLAYS | OPT(INTERVAL),
	.max_args = ARGS_MAX,
	.run = run_watch,
};
