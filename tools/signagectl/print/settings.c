// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What save read, and what apply changed. */

#include <stdlib.h>

#include "base.h"
#include "rig/settings.h"

/* A display can report a code that its table lacks, which apply would refuse. */
static bool can_be_set(const struct signage_model *model, const struct reading *reading)
{
	struct signage_job *job;
	bool can;

	if (!reading->value || signage_job_new(&job, model, sgn_model_default_id(model)))
		return false;
	can = signage_job_set(job, reading->name, signage_value_text(reading->value)) >= 0;
	signage_job_free(job);
	return can;
}

void print_settings(FILE *file, const struct target *target)
{
	const struct signage_model *model = target->display->model;
	struct reading reading;

	fprintf(file,
		"# For \"signagectl apply\". Remove a line to leave that setting alone.\n"
		"[" SGN_SETTINGS_HEAD "]\nversion = %d\nmodel = %s\n\n[" SGN_SETTINGS_BODY "]\n",
		SGN_SETTINGS_VERSION, signage_model_name(model));
	for (size_t i = 0; target_reading(target, i, &reading); i++) {
		if (!reading.value)
			fprintf(file, "# %s: %s\n", reading.name, status_name(reading.status));
		else if (!can_be_set(model, &reading))
			fprintf(file, "# %s: %s, which cannot be set\n", reading.name,
				signage_value_text(reading.value));
		else
			fprintf(file, "%s = %s\n", reading.name, signage_value_text(reading.value));
	}
}

void print_saved(const struct target *target, bool is_in_file)
{
	struct sgn_problem problem;
	struct reading reading;
	size_t count, missing = 0;

	print_outcomes(target, 1);
	if (target_status(target) < 0)
		return;
	if (!is_in_file && !wants_json())
		print_settings(stdout, target);

	for (count = 0; target_reading(target, count, &reading); count++)
		missing += !can_be_set(target->display->model, &reading);
	sgn_describe(&problem, "%zu of %zu settings were not saved, and stand as comments",
		     missing, count);
	if (missing)
		log_display(target->display, problem.text);
}

static const char *name_of(const struct change *change)
{
	return signage_property_name(signage_value_property(change->wanted));
}

static void add_changes(struct json_object *object, const struct target *target, size_t count)
{
	struct json_object *list = add_json(object, "changes", new_array());
	const struct change *changes = target->data;

	for (const struct change *change = changes; change < changes + count; change++) {
		struct json_object *item;

		if (!change->differs)
			continue;
		item = append_json(list, new_object());
		add_string(item, "property", name_of(change));
		if (change->before_is_number)
			add_number(item, "from", strtol(change->before, NULL, 10));
		else
			add_string(item, "from", change->before);
		add_json(item, "to", new_value(change->wanted));
		add_status(item, change->status, change->error);
	}
}

static void list_changes(struct table *table, const struct target *target, size_t count)
{
	const struct change *changes = target->data;
	size_t start = table->count;

	for (const struct change *change = changes; change < changes + count; change++) {
		if (!change->differs)
			continue;
		table_add_display(table, target->display);
		table_add(table, "%s", status_name(change->status));
		table_add(table, "%s", name_of(change));
		table_add(table, "%s", change->before ? change->before : "-");
		table_add(table, "%s", signage_value_text(change->wanted));
	}
	if (table->count != start)
		return;
	table_add_display(table, target->display);
	table_add(table, "%s", target->status ? status_name(target->status) : "unchanged");
	while (table->count % table->columns)
		table_add(table, "-");
}

static void tell_failed_changes(const struct target *target, size_t count)
{
	const struct change *changes = target->data;
	struct sgn_problem problem;

	for (const struct change *change = changes; change < changes + count; change++) {
		if (change->status == STATUS_SKIPPED)
			sgn_describe(&problem, "%s is left alone: %s", name_of(change),
				     change->kept);
		else if (status_is_absence(change->status))
			sgn_describe(&problem, "%s: %s", name_of(change), change->error);
		else
			continue;
		log_display(target->display, problem.text);
	}
	if (target->status < 0 && !status_is_absence(target->status))
		log_display(target->display, target->error);
}

void print_changes(const struct target *targets, size_t count, size_t num_changes)
{
	struct table table = { 0 };

	if (wants_json()) {
		emit_targets(targets, count, add_changes, num_changes);
	} else {
		table_begin_displays(&table, targets, count, 4);
		table_add_heads(&table, "status property from to");
		for (size_t i = 0; i < count; i++)
			list_changes(&table, &targets[i], num_changes);
		table_print(&table);
	}
	print_flush();
	for (size_t i = 0; i < count; i++)
		tell_failed_changes(&targets[i], num_changes);
}
