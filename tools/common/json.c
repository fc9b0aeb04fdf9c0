// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>
#include <string.h>

#include "counters.h"
#include "json.h"
#include "log.h"
#include "model/catalog.h"
#include "util.h"

struct json_object *new_object(void)
{
	return must(json_object_new_object());
}

struct json_object *new_array(void)
{
	return must(json_object_new_array());
}

struct json_object *new_string(const char *text)
{
	struct json_object *string;
	size_t size;
	char *shown;

	if (!text)
		return NULL;
	size = sizeof("\\xNN") * (strlen(text) + 1);
	shown = xcalloc(size, 1);
	string = must(json_object_new_string(printable(shown, size, text)));
	free(shown);
	return string;
}

struct json_object *new_value(const struct signage_value *value)
{
	int number;

	if (!value || signage_value_status(value) < 0 || !signage_value_text(value))
		return NULL;
	if (!signage_value_number(value, &number))
		return must(json_object_new_int(number));
	return new_string(signage_value_text(value));
}

struct json_object *new_display(const struct signage_display *display)
{
	struct json_object *object = new_object();

	add_string(object, "name", display->name);
	add_string(object, "device", display->chain->device);
	add_string(object, "model", signage_model_name(display->model));
	add_number_if(object, "id",
		      sgn_model_has_ids(display->model) && display->id != SIGNAGE_ID_ALL,
		      display->id);
	if (display->label)
		add_string(object, "label", display->label);
	return object;
}

struct json_object *add_json(struct json_object *object, const char *key,
			     struct json_object *value)
{
	if (json_object_object_add(object, key, value))
		must(NULL);
	return value;
}

void add_string(struct json_object *object, const char *key, const char *text)
{
	add_json(object, key, new_string(text));
}

void add_number_if(struct json_object *object, const char *key, bool known, int64_t number)
{
	add_json(object, key, known ? must(json_object_new_int64(number)) : NULL);
}

void add_number(struct json_object *object, const char *key, int64_t number)
{
	add_number_if(object, key, true, number);
}

void add_bool(struct json_object *object, const char *key, bool truth)
{
	add_json(object, key, must(json_object_new_boolean(truth)));
}

void add_status(struct json_object *object, int status, const char *error)
{
	add_string(object, "status", status_name(status));
	add_string(object, "error", status < 0 ? error : NULL);
}

struct json_object *append_json(struct json_object *array, struct json_object *value)
{
	if (json_object_array_add(array, value))
		must(NULL);
	return value;
}

void add_counters(struct json_object *object, const struct signage_stats *stats)
{
	for (size_t i = 0; counter_name(i); i++)
		add_number(object, counter_name(i), counter_value(stats, i));
}
