// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The lines of watch. */

#include "base.h"

struct event {
	const struct rig_display *display;
	const char *kind;
	const struct signage_value *value;	/* or NULL */
	const char *text;			/* in place of a value */
	int status;
	const char *error;
	bool is_stray;				/* only the display's port is known */
};

static void emit_event(const struct event *event, const char *time, const char *property)
{
	struct json_object *object = new_display(event->display);

	if (event->is_stray) {
		add_json(object, "name", NULL);
		add_json(object, "id", NULL);
		json_object_object_del(object, "label");
	}
	add_string(object, "time", time);
	add_string(object, "event", event->kind);
	add_string(object, "property", property);
	add_json(object, "value", event->value ? new_value(event->value) : new_string(event->text));
	add_status(object, event->status, event->error);
	emit_json(object);
}

static void print_event(const struct event *event)
{
	const struct signage_value *value = event->value;
	const char *text = value ? signage_value_text(value) : event->text;
	char time[CAPTURE_TIME_SIZE], label[LABEL_SIZE];
	const char *property = NULL;

	if (value)
		property = signage_property_name(signage_value_property(value));
	capture_format_time(time, wall_clock_us(now_ns()));
	if (wants_json()) {
		emit_event(event, time, property);
		return;
	}
	printf("%s %s %s ", time, event->is_stray ? "-" : display_label(label, event->display),
	       property ? property : event->kind);
	if (text && event->status >= 0)
		puts(text);
	else
		printf(value ? "(%s)\n" : "%s\n", status_name(event->status));
}

void print_watch_status(const struct rig_display *display, int status, const char *error)
{
	print_event(&(struct event){ display, "status", .status = status, .error = error });
	if (status < 0)
		print_display_message(display, error);
}

void print_watch_value(const struct rig_display *display, const char *event,
		       const struct signage_value *value)
{
	print_event(&(struct event){ display, event, value, .status = signage_value_status(value),
				     .error = signage_value_error(value) });
}

void print_watch_text(const struct rig_display *display, const char *text)
{
	print_event(&(struct event){ display, "notification", .text = text });
}

void print_watch_stray(const struct rig_port *port, const struct signage_message *message)
{
	print_event(&(struct event){ port->members.displays[0], "notification",
				     signage_message_value_at(message, 0),
				     signage_message_text(message), .is_stray = true });
}

void print_watch_loss(const char *device, unsigned int lost)
{
	message("%s: %u frames were lost, as the output was not read in time", device, lost);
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
