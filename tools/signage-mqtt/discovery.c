// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "discovery.h"
#include "link.h"
#include "targets.h"

/* Home Assistant's spelling of our units, and what it makes of a sensor that has one. */
static const struct unit {
	const char *ours, *theirs, *device_class, *state_class;
} units[] = {
	{ "C",		"\302\260C",	"temperature",	"measurement" },
	{ "h",		"h",		"duration",	"total_increasing" },
	{ "lux",	"lx",		"illuminance",	"measurement" },
};

/* Beside the health properties, these are controls rather than configuration. */
static const char *const everyday[] = {
	"power", "input", "volume", "volume-up", "volume-down", "mute", "brightness",
};

struct entity {
	const struct display *display;
	const char *component;
	char *key;			/* unique within the display */
	struct json_object *config;
};

/* Takes over @text. */
static void add_made(struct json_object *object, const char *key, char *text)
{
	add_string(object, key, text);
	free(text);
}

static void add_topic(struct json_object *list, const struct retained *retained)
{
	add_string(append_json(list, new_object()), "topic", retained_topic(retained));
}

static void add_identity(const struct entity *entity)
{
	const struct bridge *bridge = entity->display->bridge;
	const struct signage_display *entry = entity->display->entry;
	struct json_object *device = add_json(entity->config, "device", new_object());
	struct json_object *origin = add_json(entity->config, "origin", new_object());
	char *name = xstrdup(entity->key + (entity->key[0] == '_'));

	for (char *at = name; (at = strpbrk(at, "-.")); at++)
		*at = ' ';
	name[0] = toupper((unsigned char)name[0]);
	add_made(entity->config, "name", name);
	add_made(entity->config, "unique_id",
		 xasprintf("%s/%s/%s", bridge->root, entry->name, entity->key));

	add_made(device, "identifiers", xasprintf("%s/%s", bridge->root, entry->name));
	add_made(device, "name", xstrdup(entry->label) ?:
				 xasprintf("%s %s", bridge->config->name, entry->name));
	add_string(device, "model", signage_model_name(entry->model));
	add_string(origin, "name", "signage-mqtt");
	add_string(origin, "sw_version", SIGNAGE_VERSION);
}

/* Takes over @key. An entity that outlives the display stays available while it is offline. */
static struct entity entity_begin(const struct display *display, char *key, bool outlives)
{
	struct entity entity = { .display = display, .key = key, .config = new_object() };
	struct json_object *availability;

	add_identity(&entity);
	availability = add_json(entity.config, "availability", new_array());
	add_topic(availability, display->bridge->status);
	if (!outlives)
		add_topic(availability, display->status);
	add_string(entity.config, "availability_mode", "all");
	return entity;
}

/*
 * An object ID may have letters, digits, - and _. No key has an _ beyond its start,
 * which keeps the IDs of different displays apart.
 */
static void entity_publish(struct entity *entity)
{
	const struct bridge *bridge = entity->display->bridge;
	char *topic;

	for (char *at = entity->key; *at; at++)
		if (!isalnum((unsigned char)*at))
			*at = '-';
	topic = xasprintf("%s/%s/signage-%s/%s_%s/config", bridge->config->discovery_prefix,
			  entity->component, bridge->config->name, entity->display->entry->name,
			  entity->key);
	broker_publish(bridge->broker, topic, json_text(entity->config), 1, true);
	json_object_put(entity->config);
	free(entity->key);
	free(topic);
}

static void add_choices(struct entity *entity, const char *key,
			const struct signage_property *property)
{
	struct json_object *list = add_json(entity->config, key, new_array());

	for (size_t i = 0; signage_property_choice_at(property, i); i++)
		append_json(list, new_string(signage_property_choice_at(property, i)));
}

static void add_unit(struct entity *entity, const struct signage_property *property, bool sensor)
{
	const char *name = signage_property_unit(property);
	struct unit unit = { .theirs = name, .state_class = "measurement" };

	for (size_t i = 0; name && i < ARRAY_SIZE(units); i++)
		if (!strcmp(name, units[i].ours))
			unit = units[i];
	if (unit.theirs)
		add_string(entity->config, "unit_of_measurement", unit.theirs);
	if (sensor && unit.device_class)
		add_string(entity->config, "device_class", unit.device_class);
	if (sensor)
		add_string(entity->config, "state_class", unit.state_class);
}

static bool is_plain_number(const struct signage_property *property)
{
	return signage_property_type(property) == SIGNAGE_TYPE_NUMBER &&
	       !signage_property_choice_at(property, 0);
}

static bool is_on_off(const struct signage_property *property)
{
	char values[SIGNAGE_TEXT_MAX];

	signage_property_values(property, values, sizeof(values));
	return !strcmp(values, "on|off") || !strcmp(values, "off|on");
}

/*
 * Home Assistant ignores a state that a control cannot take, and goes on showing the
 * last. "None" makes it unknown. Takes over @condition.
 */
static void add_unknown_unless(struct entity *entity, const struct signage_property *property,
			       char *condition)
{
	if (signage_property_flags(property) & SIGNAGE_PROPERTY_READ)
		add_made(entity->config, "value_template",
			 xasprintf("{{ value if %s else 'None' }}", condition));
	free(condition);
}

static char *is_a_choice(const struct signage_property *property)
{
	char *list = NULL, *longer;
	const char *name;

	for (size_t i = 0; (name = signage_property_choice_at(property, i)); i++) {
		longer = xasprintf("%s'%s',", list ?: "value in [", name);
		free(list);
		list = longer;
	}
	if (list)
		list[strlen(list) - 1] = ']';
	return list ?: xstrdup("false");
}

static void describe_control(struct entity *entity, const struct signage_property *property)
{
	int min, max, step;

	if (is_plain_number(property) && !signage_property_range(property, &min, &max, &step)) {
		entity->component = "number";
		add_number(entity->config, "min", min);
		add_number(entity->config, "max", max);
		add_number(entity->config, "step", step);
		add_unit(entity, property, false);
		add_unknown_unless(entity, property,
				   xasprintf("%d <= value | int <= %d", min, max));
	} else if (signage_property_type(property) != SIGNAGE_TYPE_CHOICE) {
		entity->component = "text";
	} else if (is_on_off(property)) {
		entity->component = "switch";
		add_string(entity->config, "payload_on", "on");
		add_string(entity->config, "payload_off", "off");
		add_unknown_unless(entity, property, is_a_choice(property));
	} else {
		entity->component = "select";
		add_choices(entity, "options", property);
		add_unknown_unless(entity, property, is_a_choice(property));
	}
}

static bool is_everyday(const struct signage_property *property)
{
	for (size_t i = 0; i < ARRAY_SIZE(everyday); i++)
		if (!strcmp(signage_property_name(property), everyday[i]))
			return true;
	return signage_property_flags(property) &
	       (SIGNAGE_PROPERTY_HEALTH | SIGNAGE_PROPERTY_EVENT);
}

/* @choice is the value that a button sends, or NULL. */
static struct entity property_begin(const struct display *display, const struct feature *feature,
				    const char *choice, bool commanded)
{
	unsigned int flags = signage_property_flags(feature->property);
	const char *name = signage_property_name(feature->property);
	char *topic = xasprintf("%s/%s/%s", display->bridge->root, display->entry->name, name);
	/* In standby, some displays hear nothing but a command to switch on. */
	struct entity entity =
		entity_begin(display, choice ? xasprintf("%s.%s", name, choice) : xstrdup(name),
			     feature == display->power);

	if (flags & (SIGNAGE_PROPERTY_READ | SIGNAGE_PROPERTY_EVENT))
		add_string(entity.config, "state_topic", topic);
	if (commanded)
		add_made(entity.config, "command_topic", xasprintf("%s/set", topic));
	if (!is_everyday(feature->property))
		add_string(entity.config, "entity_category", commanded ? "config" : "diagnostic");
	if (flags & (SIGNAGE_PROPERTY_INFERRED | SIGNAGE_PROPERTY_DESTRUCTIVE))
		add_bool(entity.config, "enabled_by_default", false);
	free(topic);
	return entity;
}

static void announce_button(const struct display *display, const struct feature *feature,
			    const char *choice)
{
	struct entity entity = property_begin(display, feature, choice, true);

	entity.component = "button";
	add_string(entity.config, "payload_press", choice ?: PRESS);
	entity_publish(&entity);
}

/* A field that cannot be read may need the others of its command, which no entity can send. */
static bool can_be_set_alone(const struct display *display, const struct signage_property *property)
{
	struct signage_job *job;
	char value[sizeof("-2147483648")];
	int min, max, step;
	bool can;

	if (signage_property_range(property, &min, &max, &step))
		return true;
	if (signage_job_new(&job, display->entry->model, display->entry->id))
		must(NULL);
	snprintf(value, sizeof(value), "%d", max);
	signage_job_set_flags(job, SIGNAGE_JOB_FORCE);
	can = signage_job_set(job, signage_property_name(property), value) >= 0 &&
	      !signage_job_check(job);
	signage_job_free(job);
	return can;
}

static void announce_feature(const struct display *display, const struct feature *feature)
{
	const struct signage_property *property = feature->property;
	unsigned int flags = signage_property_flags(property);
	bool commanded = (flags & (SIGNAGE_PROPERTY_WRITE | SIGNAGE_PROPERTY_ACTION)) &&
			 (!(flags & SIGNAGE_PROPERTY_DESTRUCTIVE) ||
			  display->bridge->config->allow_destructive);
	struct entity entity;

	if (commanded && (flags & SIGNAGE_PROPERTY_ACTION)) {
		if (signage_property_type(property) == SIGNAGE_TYPE_NONE)
			announce_button(display, feature, NULL);
		for (size_t i = 0; signage_property_choice_at(property, i); i++)
			announce_button(display, feature, signage_property_choice_at(property, i));
		return;
	}
	commanded = commanded && can_be_set_alone(display, property);
	if (!commanded && !(flags & (SIGNAGE_PROPERTY_READ | SIGNAGE_PROPERTY_EVENT)))
		return;

	entity = property_begin(display, feature, NULL, commanded);
	if (commanded) {
		describe_control(&entity, property);
	} else if (flags & SIGNAGE_PROPERTY_EVENT) {
		entity.component = "event";
		add_choices(&entity, "event_types", property);
		add_string(entity.config, "value_template", "{{ {'event_type': value} | tojson }}");
	} else {
		entity.component = "sensor";
		if (is_plain_number(property))
			add_unit(&entity, property, true);
	}
	entity_publish(&entity);
}

static void announce_connectivity(const struct display *display)
{
	struct entity entity = entity_begin(display, xstrdup("_connectivity"), true);

	entity.component = "binary_sensor";
	add_string(entity.config, "state_topic", retained_topic(display->status));
	add_string(entity.config, "payload_on", ONLINE);
	add_string(entity.config, "payload_off", OFFLINE);
	add_string(entity.config, "device_class", "connectivity");
	add_string(entity.config, "entity_category", "diagnostic");
	entity_publish(&entity);
}

static void announce_link(const struct display *display)
{
	const char *topic = retained_topic(display->link->counters);
	struct entity entity = entity_begin(display, xstrdup("_link-faults"), true);

	entity.component = "sensor";
	add_string(entity.config, "state_topic", topic);
	add_string(entity.config, "value_template", "{{ value_json.faults }}");
	add_string(entity.config, "json_attributes_topic", topic);
	add_string(entity.config, "state_class", "total_increasing");
	add_string(entity.config, "entity_category", "diagnostic");
	entity_publish(&entity);
}

void discovery_restart(struct bridge *bridge)
{
	bridge->announced = 0;
	bridge->announced_features = 0;
}

bool discovery_step(struct bridge *bridge)
{
	const struct display *display = &bridge->displays[bridge->announced];

	if (!bridge->config->discovery || bridge->announced == bridge->rig->all.count)
		return false;
	if (bridge->announced_features < display->num_features) {
		announce_feature(display, &display->features[bridge->announced_features++]);
		return true;
	}

	announce_connectivity(display);
	if (display->entry == display->entry->chain->members.displays[0])
		announce_link(display);
	bridge->announced++;
	bridge->announced_features = 0;
	return true;
}
