// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* apply */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "apply-wall.h"
#include "batch/batch.h"
#include "command.h"
#include "print/print.h"
#include "rig/settings.h"
#include "util/file.h"

/* A setting can disturb others, as an input has its own brightness, so writing may need repeats. */
#define WRITE_PASSES	3

struct apply {
	struct batch batch;
	struct sgn_settings settings;
	struct change *changes;		/* settings.count for each target, as its data */
};

static const struct signage_property *property_of(const struct change *change)
{
	return signage_value_property(change->wanted);
}

static bool is_readable(const struct change *change)
{
	return !change->hidden &&
	       signage_property_flags(property_of(change)) & SIGNAGE_PROPERTY_READ;
}

static void set_status(struct change *change, int status, const char *error)
{
	free(change->error);
	change->error = status < 0 ? xstrdup(error) : NULL;
	change->status = status;
}

static void note_reading(struct change *change, const struct reading *reading)
{
	const char *text = reading->value ? signage_value_text(reading->value) : NULL;
	bool same = text && !strcmp(text, signage_value_text(change->wanted));
	struct sgn_problem problem;
	int number;

	if (change->status < 0 || change->status == STATUS_SKIPPED || (same && !change->differs) ||
	    reading->status == -EINTR)
		return;
	if (same) {
		set_status(change, 0, NULL);
	} else if (change->written && !text) {
		sgn_describe(&problem, "cannot be read back: %s", reading->error);
		set_status(change, reading->status, problem.text);
	} else if (change->written) {
		sgn_describe(&problem, "the display accepted %s but kept %s",
			     signage_value_text(change->wanted), text);
		set_status(change, -EREMOTEIO, problem.text);
	} else if (!change->differs && (text || status_is_absence(reading->status))) {
		change->differs = true;
		change->before = xstrdup(text);
		change->before_is_number = text && !signage_value_number(reading->value, &number);
		/* A refusal may only mean standby, but a missing field cannot be set either. */
		set_status(change, reading->status == -ENODATA ? -ENODATA : STATUS_PLANNED,
			   reading->error);
		if (change->kept && change->status == STATUS_PLANNED)
			change->status = STATUS_SKIPPED;
	}
}

/* The library tells a field that is hidden from one that is missing by its warning. */
static bool is_hidden(const struct signage_value *value)
{
	return signage_value_status(value) == -ENODATA && *signage_value_warning(value);
}

/* Hidden fields can only be written together. If all are 0, that is what save once read. */
static void plan_hidden(struct change *changes, size_t count)
{
	bool is_meant = false;

	for (size_t i = 0; i < count; i++)
		is_meant |= changes[i].hidden && strcmp(signage_value_text(changes[i].wanted), "0");

	for (struct change *change = changes; change < changes + count; change++) {
		if (!change->hidden || change->differs)
			continue;
		change->differs = true;
		change->status = is_meant ? STATUS_PLANNED : STATUS_SKIPPED;
		change->kept = is_meant ? NULL :
					  "the display always reports 0 for it, so a saved 0 "
					  "says nothing; use \"set\" if 0 is meant";
	}
}

static bool is_in_step(const struct change *change, bool writing)
{
	return writing ? change->status == STATUS_PLANNED : is_readable(change);
}

static bool has_planned(const struct target *target, size_t count)
{
	const struct change *changes = target->data;

	for (size_t i = 0; i < count; i++)
		if (changes[i].status == STATUS_PLANNED)
			return true;
	return false;
}

static void build_step(struct apply *apply, struct target *target, bool writing)
{
	const struct change *changes = target->data;

	target_new_job(target, apply->batch.options, writing ? 0 : SIGNAGE_JOB_PERSIST);
	for (size_t i = 0; i < apply->settings.count; i++) {
		const char *name = signage_property_name(property_of(&changes[i]));

		if (!is_in_step(&changes[i], writing))
			continue;
		if (writing)
			signage_job_set(target->job, name, signage_value_text(changes[i].wanted));
		else
			signage_job_get(target->job, name);
	}
	if (!signage_job_value_at(target->job, 0))
		target_drop_job(target);
}

static void collect_step(struct apply *apply, struct target *target, bool writing)
{
	struct change *changes = target->data;
	struct reading reading;
	size_t next = 0;

	for (size_t i = 0; i < apply->settings.count; i++) {
		if (!is_in_step(&changes[i], writing) || !target_reading(target, next++, &reading))
			continue;
		if (writing) {
			changes[i].written = true;
			target->written = true;
			set_status(&changes[i], reading.status, reading.error);
			if (reading.value)
				print_warning(target->display, reading.value);
		} else if (is_hidden(signage_job_value_at(target->job, next - 1))) {
			changes[i].hidden = true;
		} else {
			note_reading(&changes[i], &reading);
		}
	}
	plan_hidden(changes, apply->settings.count);
	if (target_status(target) < 0 && !status_is_absence(target_status(target)))
		target_fail(target, target_status(target), target_error(target));
	target_drop_job(target);
}

/* Reads or writes on each display that is @active. One that stops answering is left alone. */
static int run_step(struct apply *apply, const bool *active, bool writing)
{
	struct batch *batch = &apply->batch;
	int code;

	for (size_t i = 0; i < batch->count; i++)
		if (active[i] && !batch->targets[i].status)
			build_step(apply, &batch->targets[i], writing);
	batch->changes = writing;
	batch->activity = writing ? "writing" : "reading";
	code = batch_run(batch);
	for (size_t i = 0; i < batch->count && !code; i++)
		if (batch->targets[i].job)
			collect_step(apply, &batch->targets[i], writing);
	return code;
}

static int run_steps(struct apply *apply, bool dry_run)
{
	struct batch *batch = &apply->batch;
	bool *active = xcalloc(batch->count, sizeof(*active));
	int code;

	memset(active, true, batch->count);
	code = run_step(apply, active, false);
	for (int pass = 0; pass < WRITE_PASSES && !dry_run && !code; pass++) {
		for (size_t i = 0; i < batch->count; i++)
			active[i] = has_planned(&batch->targets[i], apply->settings.count);
		code = run_step(apply, active, true);
		if (!code)
			code = run_step(apply, active, false);
	}
	free(active);
	return code;
}

static int check_displays(struct apply *apply, const char *path)
{
	struct sgn_problem problem;

	for (size_t i = 0; i < apply->batch.count; i++) {
		const struct signage_display *display = apply->batch.targets[i].display;

		if (display->id == SIGNAGE_ID_ALL)
			return fail(EXIT_USAGE,
				    "apply reads before it writes, so it cannot broadcast; "
				    "list the IDs, like -i 1-4");
		if (sgn_model_same(display->model, apply->settings.model))
			continue;
		sgn_describe(&problem, "%s is for %s, not %s; to use it anyway, change its model line",
			     sgn_file_name(path), sgn_model_reference(apply->settings.model),
			     sgn_model_reference(display->model));
		target_fail(&apply->batch.targets[i], -ENOTSUP, problem.text);
	}
	apply->batch.may_skip = true;
	return batch_screen(&apply->batch);
}

static void plan_changes(struct apply *apply)
{
	size_t count = apply->settings.count;

	apply->changes = xcalloc(apply->batch.count, count * sizeof(*apply->changes));
	for (size_t i = 0; i < apply->batch.count * count; i++) {
		struct change *change = &apply->changes[i];

		change->wanted = sgn_settings_value(&apply->settings, i % count);
		change->differs = !is_readable(change) && !apply->batch.targets[i / count].status;
		change->status = change->differs ? STATUS_PLANNED : 0;
		if (i % count == 0)
			apply->batch.targets[i / count].data = change;
	}
}

static void judge_target(struct target *target, size_t count, bool dry_run)
{
	struct change *changes = target->data;
	struct sgn_problem problem;

	for (size_t i = 0; i < count; i++) {
		struct change *change = &changes[i];

		if (change->status == STATUS_PLANNED && !dry_run)
			set_status(change, target->status ? target->status : -EREMOTEIO,
				   target->status ? target->error :
						    "other settings keep changing it");
		if (change->status >= 0)
			continue;
		sgn_describe(&problem, "%s: %s", signage_property_name(property_of(change)),
			     change->error);
		target_fail(target, change->status, problem.text);
	}
}

static int apply_settings(struct apply *apply, bool dry_run)
{
	struct batch *batch = &apply->batch;
	size_t count = apply->settings.count;
	int code;

	plan_changes(apply);
	code = keep_walls(batch, &apply->settings);
	if (!code)
		code = run_steps(apply, dry_run);
	if (!code) {
		for (size_t i = 0; i < batch->count; i++)
			judge_target(&batch->targets[i], count, dry_run);
		print_changes(batch->targets, batch->count, count);
		code = batch_exit_code(batch);
	}
	for (size_t i = 0; i < batch->count * count; i++) {
		free(apply->changes[i].before);
		free(apply->changes[i].error);
	}
	free(apply->changes);
	return code;
}

static int run_apply(const struct options *options)
{
	struct apply apply = { 0 };
	struct sgn_problem problem;
	int code;

	code = batch_init(&apply.batch, options);
	apply.settings.known = &apply.batch.selection.rig.models;
	if (!code && sgn_settings_load(&apply.settings, options->args[0], &problem))
		code = fail_with(EXIT_USAGE, &problem);
	if (!code)
		code = check_displays(&apply, options->args[0]);
	for (size_t i = 0; !code && i < apply.settings.count; i++)
		print_warning(NULL, sgn_settings_value(&apply.settings, i));
	if (!code)
		code = apply_settings(&apply, options->given & OPT(DRY_RUN));
	sgn_settings_free(&apply.settings);
	batch_free(&apply.batch);
	return code;
}

const struct subcommand apply_command = {
	.name = "apply",
	.synopsis = "FILE",
	.summary = "give displays the settings that save wrote",
	.details = "Checks the whole file first, changes only what differs, and reads it back.\n"
		   "It never changes an ID, resets a display or breaks up a wall that a display\n"
		   "reports. FILE may be - for standard input.\n",
	.options = OPTS_DISPLAYS | OPT(DRY_RUN) | OPT(SKIP_UNSUPPORTED),
	.min_args = 1,
	.max_args = 1,
	.run = run_apply,
};
