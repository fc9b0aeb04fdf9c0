// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a display remembers: the payload of each of its commands. */

#include <stdlib.h>

#include "sim.h"

#define LABEL_MAX	27	/* fits a frame of every framing */

/* Other properties start off, at 50 %, or else with their first value. */
static const struct {
	const char *name;
	const char *value;
} start_values[] = {
	{ "power", "on" }, { "backlight", "on" }, { "remote-control", "on" },
	{ "volume-min", "0" }, { "volume-max", "100" }, { "playlist", "none" },
	{ "temperature", "35" }, { "temperature-2", "33" }, { "hours", "1234" },
	{ "ambient-light", "300" }, { "backlight-sensor", "1500" },
	{ "rail-5v", "50" }, { "rail-12v", "120" }, { "clock", "2000-01-01 00:00" },
	{ "model", "SIMULATED" }, { "firmware", "SIM 1.0" }, { "build-date", "2000-01-01" },
	{ "protocol-version", "1.0" }, { "platform", "signage-sim" }, { "platform-version", "1.0" },
};

struct sgn_payload *display_state(const struct display *display, const struct sgn_command *command)
{
	const struct signage_property *property;
	struct sgn_payload *state = display->state;

	sgn_for_each_property(property, display->model) {
		if (sgn_command_same(property->command, command))
			break;
		state++;
	}
	return state;
}

int display_code(const struct display *display, const char *name, int absent)
{
	const struct signage_property *property = sgn_model_row(display->model, name);
	struct sgn_datum datum;

	if (!property ||
	    sgn_field_load(property, display_state(display, property->command), &datum))
		return absent;
	return datum.code;
}

bool display_is(const struct display *display, const char *name, const char *value)
{
	const struct signage_property *property = sgn_model_row(display->model, name);
	const struct sgn_choice *choice = property ? sgn_choice_by_name(property->choices, value) :
						     NULL;

	return choice && display_code(display, name, ~choice->code) == choice->code;
}

static void field_put(struct display *display, const struct signage_property *property,
		      const struct sgn_datum *datum)
{
	struct sgn_payload *state = display_state(display, property->command);

	if (!state->len)
		sgn_command_blank(property->command, state);
	sgn_field_store(property, datum, state);
	if (property->flags & SGN_ADDRESS)
		display->id = datum->code;
}

void display_put(struct display *display, const struct signage_property *property,
		 const struct sgn_datum *datum)
{
	const struct sgn_command *command = property->command;
	size_t i;

	if (!command->members) {
		field_put(display, property, datum);
		return;
	}
	for (i = 0; i < command->size; i++)
		field_put(display, sgn_model_row(display->model, command->members[i]),
			  &(struct sgn_datum) { .code = datum->bytes.data[i] });
}

static bool code_parse(const char *value, struct sgn_datum *datum)
{
	if (strncmp(value, "0x", 2) || strlen(value) != 4 ||
	    strspn(value + 2, "0123456789abcdefABCDEF") != 2)
		return false;
	datum->code = strtol(value, NULL, 16);
	return true;
}

int display_assign(struct display *display, const struct signage_property *property,
		   const char *value, struct sgn_problem *problem)
{
	struct sgn_text error = sgn_text_start(problem->text, sizeof(problem->text));
	struct sgn_datum datum = { 0 };

	if (!(property->flags & (SIGNAGE_PROPERTY_READ | SIGNAGE_PROPERTY_WRITE)))
		return sgn_fail(problem, -EINVAL, "%s holds no value", property->name);

	if (property->type == SIGNAGE_TYPE_TEXT && !property->form->parse) {
		if (!*value || strlen(value) > LABEL_MAX)
			return sgn_fail(problem, -EINVAL, "%s takes 1 to %d bytes",
					property->name, LABEL_MAX);
		sgn_payload_set(&datum.bytes, value, strlen(value));
	} else if ((property->type == SIGNAGE_TYPE_TEXT || (property->flags & SGN_ADDRESS) ||
		    !code_parse(value, &datum)) &&
		   sgn_property_parse(property, value, &datum, &error)) {
		return -EINVAL;
	}
	display_put(display, property, &datum);
	return 0;
}

static void property_reset(struct display *display, const struct signage_property *property)
{
	const struct sgn_choice *choice = sgn_choice_by_name(property->choices, "off");
	struct sgn_datum datum = { .code = property->min / (property->scale ?: 1) };
	struct sgn_problem problem;

	if (property->type == SIGNAGE_TYPE_TEXT) {
		display_assign(display, property, "off", &problem);
		return;
	}

	if (choice || property->type == SIGNAGE_TYPE_CHOICE)
		datum.code = (choice ?: property->choices)->code;
	else if (property->flags & SGN_ADDRESS)
		datum.code = display->id;
	else if (!property->min && property->max >= 100 && !property->scale)
		datum.code = 50;
	display_put(display, property, &datum);
}

static void start_assign(struct display *display, const char *name, const char *value)
{
	const struct signage_property *property = sgn_model_row(display->model, name);
	struct sgn_problem problem;

	if (property)
		display_assign(display, property, value, &problem);
}

void display_reset(struct display *display)
{
	bool standby = display_is(display, "power", "off");
	const struct signage_property *property;
	char serial[LABEL_MAX + 1];
	size_t i;

	sgn_for_each_property(property, display->model)
		if (property->flags & (SIGNAGE_PROPERTY_READ | SIGNAGE_PROPERTY_WRITE))
			property_reset(display, property);
	for (i = 0; i < ARRAY_SIZE(start_values); i++)
		start_assign(display, start_values[i].name, start_values[i].value);

	snprintf(serial, sizeof(serial), "SIM%011d", display->id);
	start_assign(display, "serial", serial);
	if (standby)
		start_assign(display, "power", "off");
}

void display_init(struct display *display, const struct signage_model *model, int id)
{
	const struct signage_property *property;

	*display = (struct display) { .model = model, .id = id };
	sgn_for_each_property(property, model) {
		display->num_rows++;
	}
	display->state = xcalloc(display->num_rows, sizeof(*display->state));
	display_reset(display);
}
