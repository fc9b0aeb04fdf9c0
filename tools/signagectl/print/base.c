// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The choice of format, statuses and failures. */

#include <errno.h>
#include <stdarg.h>

#include "base.h"
#include "model/catalog.h"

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
	log_line("cannot write all of the output; check where it goes, and that there is room");
	return exit_worst(code, EXIT_FAILED);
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

int fail_with(int code, const struct sgn_problem *problem)
{
	static const char *const names[] = {
		[EXIT_FAILED] = "failed",
		[EXIT_USAGE] = "invalid",
		[EXIT_REFUSED] = "refused",
		[EXIT_NO_REPLY] = "no-reply",
		[EXIT_DEVICE] = "no-device",
	};
	struct json_object *object;

	log_line("%s", problem->text);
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
	struct sgn_problem problem;
	va_list args;

	va_start(args, format);
	vsnprintf(problem.text, sizeof(problem.text), format, args);
	va_end(args);
	return fail_with(code, &problem);
}

int fail_for(const struct signage_display *display, const char *cause)
{
	if (!display->name)
		return fail(EXIT_USAGE, "%s", cause);
	return fail(EXIT_USAGE, "%s: %s", display->name, cause);
}

int fail_unable(const struct target *targets, size_t count, bool may_skip)
{
	const struct target *last = NULL;
	char label[LABEL_SIZE];
	size_t unable = 0;

	for (const struct target *target = targets; target < targets + count; target++) {
		if (target->status != -ENOTSUP)
			continue;
		if (last)
			log_line("%s: %s", display_label(label, last->display), last->error);
		last = target;
		unable++;
	}
	if (!last)
		return EXIT_USAGE;
	return fail(EXIT_USAGE, "%s: %s; %zu of %zu displays cannot take this, so nothing was sent%s",
		    display_label(label, last->display), last->error, unable, count,
		    may_skip ? "; --skip-unsupported passes over them" : "");
}

void print_skipped(const struct target *target)
{
	char label[LABEL_SIZE];

	log_line("%s is skipped: %s", display_label(label, target->display), target->error);
}

const char *display_label(char *label, const struct signage_display *display)
{
	if (display->name)
		return display->name;
	if (display->id == SIGNAGE_ID_ALL)
		return "all";
	snprintf(label, LABEL_SIZE, "%d", display->id);
	return label;
}

void log_display(const struct signage_display *display, const char *text)
{
	struct sgn_problem where;

	print_progress_end();
	if (!sgn_model_has_ids(display->model))
		sgn_describe(&where, "the display on %s", display->chain->device);
	else if (display->id == SIGNAGE_ID_ALL)
		sgn_describe(&where, "all displays on %s", display->chain->device);
	else
		sgn_describe(&where, "display %d on %s", display->id, display->chain->device);

	if (display->name)
		log_line("%s (%s): %s", display->name, where.text, text);
	else
		log_line("%s: %s", where.text, text);
}
