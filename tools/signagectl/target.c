// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "common/util.h"
#include "target.h"

void target_new_job(struct target *target, const struct options *options, unsigned int flags)
{
	target_drop_job(target);
	target->job = must(sgn_display_job(target->display, target->display->id));
	if (options->given & OPT(FORCE))
		flags |= SIGNAGE_JOB_FORCE;
	if (options->given & OPT(SYNC))
		flags |= SIGNAGE_JOB_HOLD;
	signage_job_set_flags(target->job, flags);
	signage_job_set_wait(target->job, options->wait_ms);
	signage_job_set_data(target->job, target);
}

void target_drop_job(struct target *target)
{
	signage_job_free(target->job);
	target->job = NULL;
	target->started = false;
}

void target_free(struct target *target)
{
	target_drop_job(target);
	free(target->error);
	free(target->failures);
	target->failures = NULL;
	target->num_failures = 0;
	free(target->cuts);
	target->cuts = NULL;
	target->error = NULL;
	target->status = 0;
}

void target_fail(struct target *target, int status, const char *error)
{
	if (exit_for_status(status) <= exit_for_status(target->status))
		return;
	free(target->error);
	target->error = xstrdup(error);
	target->status = status;
}

const struct signage_job *target_job(const struct target *target)
{
	return target->job || !target->pattern ? target->job : target->pattern->job;
}

static void describe_progress(const struct target *target, struct sgn_problem *progress)
{
	const struct signage_value *value;
	const char *lead = " after";

	for (size_t i = 0; (value = signage_job_value_at(target->job, i)); i++) {
		const char *text = signage_value_text(value);

		if (signage_value_status(value))
			continue;
		sgn_describe(progress, "%s%s %s%s%s", progress->text, lead,
			     signage_property_name(signage_value_property(value)), text ? " " : "",
			     text ?: "");
		lead = ",";
	}
	sgn_describe(progress, "%s; %s may have been sent", progress->text,
		     *lead == ',' ? "the rest" : "the change");
}

void target_interrupt(struct target *target, bool changes)
{
	struct sgn_problem progress = { "interrupted" };
	bool finished = target->started && signage_job_status(target->job) <= SIGNAGE_SENT;

	if (!target_job(target) || (finished && !target->unconfirmed))
		return;
	if (target->unconfirmed)
		sgn_describe(&progress, "interrupted; it was acknowledged, but is not confirmed");
	else if (changes && target->started)
		describe_progress(target, &progress);
	else if (target->written)
		sgn_describe(&progress, "interrupted; changes were made, and are not read back");
	else if (changes)
		sgn_describe(&progress, "interrupted before its turn; nothing was changed");
	/* This is also what the values that were not reached will show. */
	if (target->status == -ENODATA)
		target->status = 0;
	target_fail(target, -EINTR, progress.text);
}

bool status_is_absence(int status)
{
	return status == -EREMOTEIO || status == -ENODATA || status == -ETIME;
}

static int job_status(const struct target *target)
{
	const struct signage_value *value;
	int status;

	if (!target->started)
		return 0;
	status = signage_job_status(target->job);
	if (!target->lenient || !status_is_absence(status))
		return status;
	for (size_t i = 0; (value = signage_job_value_at(target->job, i)); i++)
		if (!signage_value_status(value))
			return 0;
	return status;
}

int target_status(const struct target *target)
{
	int status = job_status(target);

	if (target->status && exit_for_status(target->status) >= exit_for_status(status))
		return target->status;
	return status;
}

const char *target_error(const struct target *target)
{
	int status = target_status(target);

	if (status >= 0)
		return NULL;
	return status == target->status ? target->error : signage_job_error(target->job);
}

bool target_reading(const struct target *target, size_t index, struct reading *reading)
{
	const struct signage_job *job = target_job(target);
	const struct signage_value *value = job ? signage_job_value_at(job, index) : NULL;
	bool reached;

	if (!value)
		return false;
	reached = target->started && signage_value_status(value) != SIGNAGE_PENDING;
	reading->name = signage_property_name(signage_value_property(value));
	reading->status = reached ? signage_value_status(value) : target->status;
	reading->error = reached ? signage_value_error(value) : target->error;
	if (index < target->num_failures && target->failures[index].status) {
		reading->status = target->failures[index].status;
		reading->error = target->failures[index].problem.text;
	}
	reading->value = reading->status >= 0 ? value : NULL;
	return true;
}
