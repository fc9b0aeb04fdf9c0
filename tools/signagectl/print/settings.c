// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What save read, and what apply changed. */

#include <stdlib.h>

#include "base.h"
#include "common/settings.h"

/* A display can report a code that its table lacks, which apply would refuse. */
static bool can_be_set(const struct signage_model *model, const struct reading *reading)
{
	struct signage_job *job;
	bool can;

	if (!reading->value || signage_job_new(&job, model, 1))
		return false;
	can = signage_job_set(job, reading->name, signage_value_text(reading->value)) >= 0;
	signage_job_free(job);
	return can;
}

void print_settings(FILE *file, const struct task *task)
{
	const struct signage_model *model = task->display->model;
	struct reading reading;

	fprintf(file,
		"# For \"signagectl apply\". Remove a line to leave that setting alone.\n"
		"[" SETTINGS_HEAD "]\nversion = %d\nmodel = %s\n\n[" SETTINGS_BODY "]\n",
		SETTINGS_VERSION, signage_model_name(model));
	for (size_t i = 0; task_reading(task, i, &reading); i++) {
		if (!reading.value)
			fprintf(file, "# %s: %s\n", reading.name, status_name(reading.status));
		else if (!can_be_set(model, &reading))
			fprintf(file, "# %s: %s, which cannot be set\n", reading.name,
				signage_value_text(reading.value));
		else
			fprintf(file, "%s = %s\n", reading.name, signage_value_text(reading.value));
	}
}

void print_saved(const struct task *task, bool is_in_file)
{
	struct problem problem;
	struct reading reading;
	size_t count, missing = 0;

	print_outcomes(task, 1);
	if (task_status(task) < 0)
		return;
	if (!is_in_file && !wants_json())
		print_settings(stdout, task);

	for (count = 0; task_reading(task, count, &reading); count++)
		missing += !can_be_set(task->display->model, &reading);
	problem_set(&problem, 0, "%zu of %zu settings were not saved, and stand as comments",
		    missing, count);
	if (missing)
		print_display_message(task->display, problem.text);
}

static const char *name_of(const struct change *change)
{
	return signage_property_name(signage_value_property(change->wanted));
}

static void add_changes(struct json_object *object, const struct task *task, size_t count)
{
	struct json_object *list = add_json(object, "changes", new_array());
	const struct change *changes = task->data;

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

static void list_changes(struct table *table, const struct task *task, size_t count)
{
	const struct change *changes = task->data;
	size_t start = table->count;

	for (const struct change *change = changes; change < changes + count; change++) {
		if (!change->differs)
			continue;
		table_add_display(table, task->display);
		table_add(table, "%s", status_name(change->status));
		table_add(table, "%s", name_of(change));
		table_add(table, "%s", change->before ? change->before : "-");
		table_add(table, "%s", signage_value_text(change->wanted));
	}
	if (table->count != start)
		return;
	table_add_display(table, task->display);
	table_add(table, "%s", task->status ? status_name(task->status) : "unchanged");
	while (table->count % table->columns)
		table_add(table, "-");
}

static void tell_failed_changes(const struct task *task, size_t count)
{
	const struct change *changes = task->data;
	struct problem problem;

	for (const struct change *change = changes; change < changes + count; change++) {
		if (change->status == STATUS_SKIPPED)
			problem_set(&problem, 0, "%s is left alone: %s", name_of(change),
				    change->kept);
		else if (status_is_absence(change->status))
			problem_set(&problem, 0, "%s: %s", name_of(change), change->error);
		else
			continue;
		print_display_message(task->display, problem.text);
	}
	if (task->status < 0 && !status_is_absence(task->status))
		print_display_message(task->display, task->error);
}

void print_changes(const struct task *tasks, size_t count, size_t num_changes)
{
	struct table table = { 0 };

	if (wants_json()) {
		emit_tasks(tasks, count, add_changes, num_changes);
	} else {
		table_begin_displays(&table, tasks, count, 4);
		table_add_heads(&table, "status property from to");
		for (size_t i = 0; i < count; i++)
			list_changes(&table, &tasks[i], num_changes);
		table_print(&table);
	}
	print_flush();
	for (size_t i = 0; i < count; i++)
		tell_failed_changes(&tasks[i], num_changes);
}
