// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The lines of watch. */

#include <errno.h>

#include "base.h"

static const char *const event_names[] = {
	[SIGNAGE_UPDATE_STATUS] = "status",
	[SIGNAGE_UPDATE_CHANGE] = "change",
	[SIGNAGE_UPDATE_NOTIFICATION] = "notification",
};

static void emit_update(const struct sgn_update *update, const char *time, const char *property,
			const char *text, int status)
{
	const struct signage_update *base = &update->base;
	const struct signage_display *first = update->chain->members.displays[0];
	struct json_object *object = new_display(base->display ?: first);

	if (!base->display) {
		add_json(object, "name", NULL);
		add_json(object, "id", NULL);
		json_object_object_del(object, "label");
	}
	add_string(object, "time", time);
	add_string(object, "event", event_names[base->type]);
	add_string(object, "property", property);
	add_json(object, "value", base->value ? new_value(base->value) : new_string(text));
	add_status(object, status, base->value ? signage_value_error(base->value) : update->detail);
	emit_json(object);
}

void print_update(const struct sgn_update *update, bool is_polled)
{
	const struct signage_update *base = &update->base;
	const struct signage_value *value = base->value;
	bool is_status = base->type == SIGNAGE_UPDATE_STATUS;
	const char *text = value ? signage_value_text(value) : is_status ? NULL : update->detail;
	const char *property = value ? signage_property_name(signage_value_property(value)) : NULL;
	int status = is_status && !base->status && !is_polled ? STATUS_SKIPPED : base->status;
	char time[CAPTURE_TIME_SIZE], label[LABEL_SIZE];

	if (base->type == SIGNAGE_UPDATE_LOSS) {
		log_line("%s", base->text);
		return;
	}
	capture_format_time(time, wall_clock_us(sgn_now()));
	if (wants_json()) {
		emit_update(update, time, property, text, status);
	} else {
		printf("%s %s %s ", time, base->display ? display_label(label, base->display) : "-",
		       property ?: event_names[base->type]);
		if (text && status >= 0)
			puts(text);
		else
			printf(value ? "(%s)\n" : "%s\n", status_name(status));
	}
	if (base->display && (is_status ? status < 0 : status == -EBADMSG))
		log_display(base->display, update->detail);
}

/* @node is NULL on a kernel without evdev. */
void print_input_device(const char *node)
{
	struct json_object *object;

	if (wants_json()) {
		object = new_object();
		add_status(object, 0, NULL);
		add_string(object, "input", node);
		emit_json(object);
	} else if (node) {
		puts(node);
	}
	print_flush();
}
