// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What one display does with a Get or a Set, and what it refuses. */

#include <stdlib.h>

#include "sim.h"

#define SHORT_VIDEO	5
#define RESERVED_BYTE	2

/* What --long-reports adds, and wants back in a Set */
static const u8 long_tail[] = { 0x11, 0x22 };

static bool is_sicp(const struct display *display)
{
	return display->model->framing == SIGNAGE_FRAMING_SICP ||
	       sgn_codec(display->model->framing)->symmetric;
}

static bool carries(const struct display *display, const struct sgn_command *command,
		    const char *name)
{
	const struct signage_property *property = sgn_model_row(display->model, name);

	return property && property->command == command;
}

/* The bytes that this display has in a command */
static size_t command_size(const struct display *display, const struct quirks *quirks,
			   const struct sgn_command *command)
{
	bool volume = carries(display, command, "volume");
	bool video = carries(display, command, "brightness");

	if (is_sicp(display) && quirks->short_reports) {
		if (volume || carries(display, command, "temperature"))
			return 1;
		if (video)
			return SHORT_VIDEO;
	}
	if (is_sicp(display) && quirks->long_reports && (volume || video))
		return command->size + sizeof(long_tail);
	return command->size;
}

static enum sgn_fault command_judge(const struct display *display, const struct quirks *quirks,
				    const struct sgn_command *command)
{
	size_t i;

	for (i = 0; i < quirks->num_unsupported; i++)
		if (quirks->unsupported[i] == command)
			return SGN_FAULT_COMMAND;
	if (quirks->standby_refuses && display_is(display, "power", "off") &&
	    !carries(display, command, "power"))
		return SGN_FAULT_MODE;
	return SGN_FAULT_NONE;
}

enum sgn_fault display_get(const struct display *display, const struct quirks *quirks,
			   const struct sgn_command *command, struct sgn_payload *report)
{
	size_t size = command_size(display, quirks, command);

	*report = *display_state(display, command);
	if (size > command->size)
		memcpy(report->data + command->size, long_tail, sizeof(long_tail));
	if (size != command->size)
		report->len = size;

	/* The A6 manuals' report of the input has a reserved 1. */
	if (display->model->framing == SIGNAGE_FRAMING_SICP && carries(display, command, "input") &&
	    !(sgn_model_bytes(display->model, command, ~0U) >> RESERVED_BYTE & 1))
		report->data[RESERVED_BYTE] = 1;
	while (sgn_codec(display->model->framing)->padded_get && report->len < size)
		report->data[report->len++] = ' ';

	if (command->pack && command->pack(command, SGN_OP_REPORT, report))
		return SGN_FAULT_VALUE;
	return command_judge(display, quirks, command);
}

/* The rules that tie one property to another */
static enum sgn_fault rules_judge(const struct display *display,
				  const struct signage_property *property, int code)
{
	const char *name = property->name;

	if (!strcmp(name, "volume") && code > display_code(display, "volume-max", code))
		return SGN_FAULT_HIGH;
	if (!strcmp(name, "volume") && code < display_code(display, "volume-min", code))
		return SGN_FAULT_LOW;
	if (display->model->framing != SIGNAGE_FRAMING_POPAI)
		return SGN_FAULT_NONE;

	if ((!strcmp(name, "wall-column") && code > display_code(display, "wall-columns", code)) ||
	    (!strcmp(name, "wall-row") && code > display_code(display, "wall-rows", code)))
		return SGN_FAULT_HIGH;
	if (display_is(display, "power", "off") && (property->flags & SIGNAGE_PROPERTY_SETTING))
		return SGN_FAULT_MODE;
	return SGN_FAULT_NONE;
}

static enum sgn_fault fields_judge(const struct display *display,
				   const struct sgn_command *command,
				   const struct sgn_payload *payload)
{
	const struct signage_property *property;
	struct sgn_payload packed = *payload;

	sgn_for_each_property(property, display->model) {
		enum sgn_fault fault;
		struct sgn_datum datum;

		if (property->command != command || !(property->flags & SIGNAGE_PROPERTY_WRITE) ||
		    property->offset >= payload->len)
			continue;
		if (sgn_field_load(property, payload, &datum))
			return SGN_FAULT_VALUE;
		fault = sgn_property_judge(property, &datum) ?:
			rules_judge(display, property, datum.code);
		if (fault)
			return fault;
	}
	return command->pack && command->pack(command, SGN_OP_SET, &packed) ? SGN_FAULT_VALUE :
									      SGN_FAULT_NONE;
}

/* The action "NAME-up" or "NAME-down" */
static void step(struct display *display, const char *action, const char *direction)
{
	const struct signage_property *property;
	struct sgn_datum datum = { 0 };
	char name[SIGNAGE_TEXT_MAX];

	snprintf(name, sizeof(name), "%.*s", (int)(direction - action), action);
	property = sgn_model_row(display->model, name);
	if (!property || property->type != SIGNAGE_TYPE_NUMBER)
		return;
	datum.code = display_code(display, name, 0) + (strcmp(direction, "-up") ? -1 : 1);
	if (!sgn_property_judge(property, &datum) && !rules_judge(display, property, datum.code))
		display_put(display, property, &datum);
}

static void key_press(struct display *display, const struct sgn_choice *key)
{
	const struct signage_property *property;
	struct sgn_problem unused;

	if (!key || (strcmp(key->name, "power") && strcmp(key->name, "mute")))
		return;
	property = sgn_model_row(display->model, key->name);
	if (property)
		display_assign(display, property,
			       display_is(display, key->name, "on") ? "off" : "on", &unused);
}

static void user_restore(struct display *display)
{
	const struct signage_property *property;

	if (!display->stored) {
		display_reset(display);
		return;
	}
	sgn_for_each_property(property, display->model) {
		struct sgn_payload *state = display_state(display, property->command);

		if (!(property->flags & (SGN_ADDRESS | SGN_POWER)))
			*state = display->stored[state - display->state];
	}
}

static void act(struct display *display, const struct signage_property *action, int code)
{
	const char *name = action->name, *last = strrchr(name, '-') ?: "";
	size_t bytes = display->num_rows * sizeof(*display->state);

	if (!strcmp(last, "-up") || !strcmp(last, "-down")) {
		step(display, name, last);
	} else if (!strcmp(name, "user-store")) {
		display->stored = memcpy(display->stored ?: xcalloc(1, bytes),
					 display->state, bytes);
	} else if (!strcmp(name, "user-reset")) {
		user_restore(display);
	} else if (action->flags & SIGNAGE_PROPERTY_DESTRUCTIVE) {
		display_reset(display);
	} else if (!strcmp(name, "key")) {
		key_press(display, sgn_choice_by_code(action->choices, code));
	}
}

/* Obeys the fields of the command. False if the payload matches none of them. */
static bool obey(struct display *display, const struct sgn_command *command,
		 const struct sgn_payload *payload)
{
	const struct signage_property *property;
	bool obeyed = false;

	sgn_for_each_property(property, display->model) {
		struct sgn_datum datum = { 0 };

		if (property->command != command ||
		    (command->size && sgn_field_load(property, payload, &datum)) ||
		    sgn_property_judge(property, &datum))
			continue;
		if (property->flags & SIGNAGE_PROPERTY_WRITE)
			display_put(display, property, &datum);
		else if (property->flags & SIGNAGE_PROPERTY_ACTION)
			act(display, property, datum.code);
		else
			continue;
		obeyed = true;
	}
	return obeyed;
}

enum sgn_fault display_set(struct display *display, const struct quirks *quirks,
			   const struct sgn_command *command, const struct sgn_payload *payload)
{
	size_t size = command_size(display, quirks, command);
	enum sgn_fault fault = command_judge(display, quirks, command);

	if (fault)
		return fault;
	if (payload->len != size)
		return SGN_FAULT_LENGTH;
	if (size > command->size &&
	    memcmp(payload->data + command->size, long_tail, sizeof(long_tail)))
		return SGN_FAULT_VALUE;

	fault = fields_judge(display, command, payload);
	if (fault && !sgn_model_action(display->model, command, payload))
		return fault;
	return obey(display, command, payload) ? SGN_FAULT_NONE : SGN_FAULT_VALUE;
}
