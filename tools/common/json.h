/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Building JSON with json-c, so that every program says a thing the same way.
 * NULL is JSON's null throughout, and adding a value gives it away.
 */
#ifndef TOOLS_JSON_H
#define TOOLS_JSON_H

#include <json-c/json.h>

#include "rig/rig.h"

struct json_object *new_object(void);
struct json_object *new_array(void);
/* Made printable, so that it is valid UTF-8. */
struct json_object *new_string(const char *text);
/* A number, a string or null. */
struct json_object *new_value(const struct signage_value *value);
/* An object with name, device, model and id. */
struct json_object *new_display(const struct signage_display *display);
/* Returns @value. */
struct json_object *add_json(struct json_object *object, const char *key,
			     struct json_object *value);
void add_string(struct json_object *object, const char *key, const char *text);
void add_number(struct json_object *object, const char *key, int64_t number);
void add_number_if(struct json_object *object, const char *key, bool known, int64_t number);
void add_bool(struct json_object *object, const char *key, bool truth);
/* Adds status and error. */
void add_status(struct json_object *object, int status, const char *error);
/* Returns @value. */
struct json_object *append_json(struct json_object *array, struct json_object *value);
/* Adds each of a port's counters. */
void add_counters(struct json_object *object, const struct signage_stats *stats);

#endif
