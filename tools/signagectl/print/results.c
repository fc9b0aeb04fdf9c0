// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What displays answered to get, status, set and do. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base.h"

/* With more properties than this, a table has a row for each value. */
#define COLUMNS_MAX	10

void emit_targets(const struct target *targets, size_t count,
		  void (*extend)(struct json_object *object, const struct target *target,
				 size_t extra),
		  size_t extra)
{
	struct json_object *root = new_object();
	const char *head;
	const struct target *worst = targets;

	for (size_t i = 1; i < count; i++) {
		int status = target_status(&targets[i]);

		if (exit_for_status(status) > exit_for_status(target_status(worst)) ||
		    target_status(worst) == STATUS_SKIPPED)
			worst = &targets[i];
	}
	add_status(root, target_status(worst), target_error(worst));

	/* A tree of every display would take several times the memory of the results. */
	head = json_line(root);
	printf("%.*s,\"displays\":[", (int)strlen(head) - 1, head);
	json_object_put(root);
	for (size_t i = 0; i < count; i++) {
		struct json_object *object = new_display(targets[i].display);

		add_status(object, target_status(&targets[i]), target_error(&targets[i]));
		extend(object, &targets[i], extra);
		printf("%s%s", i ? "," : "", json_line(object));
		json_object_put(object);
	}
	puts("]}");
}

static void add_readings(struct json_object *object, const struct target *target, size_t unused)
{
	struct json_object *values = add_json(object, "values", new_object());
	struct json_object *failures = add_json(object, "failures", new_object());
	struct json_object *warnings = new_object();
	struct reading reading;

	for (size_t i = 0; target_reading(target, i, &reading); i++) {
		add_json(values, reading.name, new_value(reading.value));
		if (reading.status < 0)
			add_status(add_json(failures, reading.name, new_object()), reading.status,
				   reading.error);
		else if (reading.value && *signage_value_warning(reading.value))
			add_string(warnings, reading.name, signage_value_warning(reading.value));
	}
	if (json_object_object_length(warnings))
		add_json(object, "warnings", warnings);
	else
		json_object_put(warnings);
}

void print_warning(const struct signage_display *display, const struct signage_value *value)
{
	struct sgn_problem problem;

	if (!*signage_value_warning(value))
		return;
	sgn_describe(&problem, "warning: %s: %s",
		     signage_property_name(signage_value_property(value)),
		     signage_value_warning(value));
	if (display)
		log_display(display, problem.text);
	else
		log_line("%s", problem.text);
}

static bool all_warn_alike(const struct target *targets, size_t count, size_t index)
{
	const char *warning = NULL;
	struct reading reading;

	for (size_t i = 0; i < count; i++) {
		if (!target_reading(&targets[i], index, &reading) || !reading.value ||
		    (warning && strcmp(warning, signage_value_warning(reading.value))))
			return false;
		warning = signage_value_warning(reading.value);
	}
	return true;
}

/* A warning about the words is the same for every display, and is told once. */
static void tell_warnings(const struct target *targets, size_t count)
{
	struct reading reading;
	bool more = true;

	for (size_t index = 0; more; index++) {
		bool once = all_warn_alike(targets, count, index);

		more = false;
		for (size_t i = 0; i < (once ? 1 : count); i++) {
			if (!target_reading(&targets[i], index, &reading))
				continue;
			more = true;
			if (reading.value)
				print_warning(once ? NULL : targets[i].display, reading.value);
		}
	}
}

static bool is_about_value(int status)
{
	return status_is_absence(status) || status == -EBADMSG || status == -EINVAL;
}

/* A refusal or a bad report is told for each value. Silence or a lost device is told once. */
static void tell_failures(const struct target *target)
{
	int status = target_status(target);
	struct sgn_problem problem;
	struct reading reading;
	bool told = false;

	if (status >= 0)
		return;
	for (size_t i = 0; target->started && target_reading(target, i, &reading); i++) {
		if (!is_about_value(reading.status) || reading.error == target->error ||
		    (target->lenient && status_is_absence(reading.status)))
			continue;
		sgn_describe(&problem, "%s: %s", reading.name, reading.error);
		log_display(target->display, problem.text);
		told = true;
	}
	if (target->status < 0 && target->status != status)
		log_display(target->display, target->error);
	if (!told || !is_about_value(status) || status == target->status)
		log_display(target->display, target_error(target));
}

static const char *text_of(const struct reading *reading)
{
	return reading->value ? signage_value_text(reading->value) : NULL;
}

static bool has_values(const struct target *target)
{
	struct reading reading;

	for (size_t i = 0; target_reading(target, i, &reading); i++)
		if (text_of(&reading))
			return true;
	return false;
}

/* A row for each value; with more than two columns, the display comes first. */
static void list_values(struct table *table, const struct target *target)
{
	struct reading reading;

	for (size_t i = 0; target_reading(target, i, &reading); i++) {
		if (reading.value && !text_of(&reading))
			continue;
		if (table->columns > 2)
			table_add_display(table, target->display);
		table_add(table, "%s", reading.name);
		if (reading.value)
			table_add(table, "%s", text_of(&reading));
		else
			table_add(table, "(%s)", status_name(reading.status));
	}
}

/* What further displays answered to a broadcast has no place beside a bare value. */
static void tell_others(const struct target *target)
{
	struct reading reading;

	print_flush();
	for (size_t i = 1; target_reading(target, i, &reading); i++)
		if (text_of(&reading))
			log_line("another display answered too: %s is %s", reading.name,
				 text_of(&reading));
}

static void print_one(const struct target *target, bool bare)
{
	struct table table = { .columns = 2 };
	struct reading reading;

	if (!has_values(target))
		return;
	if (bare && target_reading(target, 0, &reading) && text_of(&reading)) {
		puts(text_of(&reading));
		tell_others(target);
		return;
	}
	list_values(&table, target);
	table_print(&table);
}

static void print_long(const struct target *targets, size_t count)
{
	struct table table = { 0 };

	table_begin_displays(&table, targets, count, 2);
	table_add_heads(&table, "property value");
	for (size_t i = 0; i < count; i++) {
		table_add_display(&table, targets[i].display);
		table_add(&table, "status");
		table_add(&table, "%s", status_name(target_status(&targets[i])));
		if (has_values(&targets[i]))
			list_values(&table, &targets[i]);
	}
	table_print(&table);
}

static size_t find_column(const char *const *names, size_t count, const char *name)
{
	size_t i = 0;

	while (i < count && strcmp(names[i], name))
		i++;
	return i;
}

static void print_wide(const struct target *targets, size_t count, const char *const *names,
		       size_t num_names)
{
	struct table table = { .splits = true };
	struct reading reading;

	table_begin_displays(&table, targets, count, 1 + num_names);
	table_add_heads(&table, "status");
	for (size_t i = 0; i < num_names; i++)
		table_add_heads(&table, names[i]);
	for (const struct target *target = targets; target < targets + count; target++) {
		const char *cells[COLUMNS_MAX + 1] = { 0 };

		for (size_t i = 0; target_reading(target, i, &reading); i++)
			cells[find_column(names, num_names, reading.name)] =
				reading.status == -ETIME ? "(no-reply)" : text_of(&reading);
		table_add_display(&table, target->display);
		table_add(&table, "%s", status_name(target_status(target)));
		for (size_t i = 0; i < num_names; i++)
			table_add(&table, "%s", cells[i] ? cells[i] : "-");
	}
	table_print(&table);
}

static void print_many(const struct target *targets, size_t count)
{
	const char *names[COLUMNS_MAX];
	struct reading reading;
	size_t num_names = 0;

	for (const struct target *target = targets; target < targets + count; target++) {
		for (size_t i = 0; target_reading(target, i, &reading); i++) {
			if (find_column(names, num_names, reading.name) < num_names)
				continue;
			if (num_names == COLUMNS_MAX) {
				print_long(targets, count);
				return;
			}
			names[num_names++] = reading.name;
		}
	}
	print_wide(targets, count, names, num_names);
}

static void tell_all_failures(const struct target *targets, size_t count)
{
	print_flush();
	tell_warnings(targets, count);
	for (size_t i = 0; i < count; i++)
		tell_failures(&targets[i]);
}

void print_readings(const struct target *targets, size_t count, bool bare)
{
	if (wants_json())
		emit_targets(targets, count, add_readings, 0);
	else if (count == 1)
		print_one(targets, bare);
	else
		print_many(targets, count);
	tell_all_failures(targets, count);
}

void print_outcomes(const struct target *targets, size_t count)
{
	if (wants_json())
		emit_targets(targets, count, add_readings, 0);
	else if (count > 1)
		print_wide(targets, count, NULL, 0);
	else if (target_status(targets) == SIGNAGE_SENT)
		puts("sent");
	tell_all_failures(targets, count);
}

void print_woken(const char *mac)
{
	struct json_object *object;

	if (!wants_json()) {
		puts("sent");
		return;
	}
	object = new_object();
	add_status(object, SIGNAGE_SENT, NULL);
	add_string(object, "mac", mac);
	emit_json(object);
}
