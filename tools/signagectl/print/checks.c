// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The report of doctor. */

#include <string.h>
#include <unistd.h>

#include "base.h"

#define RESULT_WIDTH	9
#define TOPIC_WIDTH	12
#define INDENT		(RESULT_WIDTH + TOPIC_WIDTH + 1)

static const char *result_name(int result)
{
	static const char *const names[] = {
		[CHECK_OK] = "ok",
		[CHECK_NOTE] = "note",
		[CHECK_WARNING] = "warning",
	};

	return result < 0 ? "failed" : names[result];
}

static void print_line(const char *result, const char *topic, const char *lead, const char *text)
{
	size_t width = terminal_width(STDOUT_FILENO);
	char shown[4 * SIGNAGE_ERROR_MAX], *at = shown;
	size_t len = strlen(strcpy(shown, lead));

	printable(shown + len, sizeof(shown) - len, text);
	do {
		len = text_fold(at, width > INDENT + TOPIC_WIDTH ? width - INDENT : SIZE_MAX);
		printf("%-*s%-*s %.*s\n", RESULT_WIDTH, result, TOPIC_WIDTH, topic, (int)len, at);
		at += len + strspn(at + len, " ");
		result = "";
		topic = "";
	} while (*at);
}

static void print_check(const struct check *check)
{
	char topic[32], lead[LABEL_SIZE + 2] = "";

	snprintf(topic, sizeof(topic), "%s %d", check->topic, check->id);
	if (check->name)
		snprintf(lead, sizeof(lead), "%s: ", check->name);
	print_line(result_name(check->result), check->has_id ? topic : check->topic, lead,
		   check->text);
	if (check->advice)
		print_line("", "", "try: ", check->advice);
}

void print_checks(const struct report *report, size_t first)
{
	char shown[SIGNAGE_ERROR_MAX];

	for (size_t i = first; !wants_json() && i < report->count; i++) {
		const struct check *check = &report->checks[i];

		if (check->device && (!i || check->device != check[-1].device))
			printf("\n%s\n", printable(shown, sizeof(shown), check->device));
		print_check(check);
	}
	print_flush();
}

static void add_check(struct json_object *object, const struct check *check)
{
	add_string(object, "check", check->topic);
	add_string(object, "result", result_name(check->result));
	add_string(object, "device", check->device);
	add_string(object, "name", check->name);
	add_number_if(object, "id", check->has_id, check->id);
	add_string(object, "cause", check->cause);
	add_string(object, "text", check->text);
	add_string(object, "advice", check->advice);
}

void print_report(const struct report *report)
{
	const struct check *worst = report_worst(report);
	struct json_object *root, *list;

	if (worst)
		log_line("%s%s%s", worst->device ? worst->device : "",
			 worst->device ? ": " : "", worst->text);
	if (!wants_json())
		return;
	root = new_object();
	add_status(root, worst ? worst->result : 0, worst ? worst->text : NULL);
	list = add_json(root, "checks", new_array());
	for (size_t i = 0; i < report->count; i++)
		add_check(append_json(list, new_object()), &report->checks[i]);
	emit_json(root);
}
