// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The choice of format, statuses and failures. */

#include <errno.h>
#include <stdarg.h>

#include "base.h"
#include "common/names.h"

static bool json_wanted;

void print_use_json(bool json)
{
	json_wanted = json;
}

bool wants_json(void)
{
	return json_wanted;
}

bool print_flush(void)
{
	return !fflush(stdout) && !ferror(stdout);
}

int print_finish(int code)
{
	if (print_flush())
		return code;
	message("cannot write all of the output; check where it goes, and that there is room");
	return exit_gravest(code, EXIT_FAILED);
}

const char *json_line(struct json_object *object)
{
	return must((void *)json_object_to_json_string_ext(object, JSON_C_TO_STRING_NOSLASHESCAPE));
}

void emit_json(struct json_object *object)
{
	puts(json_line(object));
	json_object_put(object);
}

int fail_with(int code, const struct problem *problem)
{
	static const char *const names[] = {
		[EXIT_FAILED] = "failed",
		[EXIT_USAGE] = "invalid",
		[EXIT_REFUSED] = "refused",
		[EXIT_NO_REPLY] = "no-reply",
		[EXIT_DEVICE] = "no-device",
	};
	struct json_object *object;

	message("%s", problem->text);
	if (json_wanted) {
		object = new_object();
		add_string(object, "status", names[code]);
		add_string(object, "error", problem->text);
		emit_json(object);
	}
	return code;
}

int fail(int code, const char *format, ...)
{
	struct problem problem;
	va_list args;

	va_start(args, format);
	vsnprintf(problem.text, sizeof(problem.text), format, args);
	va_end(args);
	return fail_with(code, &problem);
}

int fail_for(const struct rig_display *display, const char *cause)
{
	if (!display->name)
		return fail(EXIT_USAGE, "%s", cause);
	return fail(EXIT_USAGE, "%s: %s", display->name, cause);
}

int fail_unable(const struct task *tasks, size_t count, bool may_skip)
{
	const struct task *last = NULL;
	char label[LABEL_SIZE];
	size_t unable = 0;

	for (const struct task *task = tasks; task < tasks + count; task++) {
		if (task->status != -ENOTSUP)
			continue;
		if (last)
			message("%s: %s", display_label(label, last->display), last->error);
		last = task;
		unable++;
	}
	if (!last)
		return EXIT_USAGE;
	return fail(EXIT_USAGE, "%s: %s; %zu of %zu displays cannot take this, so nothing was sent%s",
		    display_label(label, last->display), last->error, unable, count,
		    may_skip ? "; --skip-unsupported passes over them" : "");
}

void print_skipped(const struct task *task)
{
	char label[LABEL_SIZE];

	message("%s is skipped: %s", display_label(label, task->display), task->error);
}

const char *display_label(char *label, const struct rig_display *display)
{
	if (display->name)
		return display->name;
	if (display->id == SIGNAGE_ID_ALL)
		return "all";
	snprintf(label, LABEL_SIZE, "%d", display->id);
	return label;
}

void print_display_message(const struct rig_display *display, const char *text)
{
	struct problem where;

	print_progress_end();
	if (!model_has_ids(display->model))
		problem_set(&where, 0, "the display on %s", display->port->device);
	else if (display->id == SIGNAGE_ID_ALL)
		problem_set(&where, 0, "all displays on %s", display->port->device);
	else
		problem_set(&where, 0, "display %d on %s", display->id, display->port->device);

	if (display->name)
		message("%s (%s): %s", display->name, where.text, text);
	else
		message("%s: %s", where.text, text);
}
