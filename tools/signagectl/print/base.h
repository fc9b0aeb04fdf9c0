/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the files of this folder share. */
#ifndef SIGNAGECTL_PRINT_BASE_H
#define SIGNAGECTL_PRINT_BASE_H

#include <json.h>

#include "print.h"

#define LABEL_SIZE	(RIG_NAME_MAX + 1)

bool wants_json(void);
/* "ok", "sent", "refused", "no-reply" and so on, for a job's status. */
const char *status_name(int status);
/* The display's name, or else its ID, in LABEL_SIZE bytes. */
const char *display_label(char *label, const struct rig_display *display);

/* json.c. NULL is JSON's null throughout, and adding a value gives it away. */
struct json_object *new_object(void);
struct json_object *new_array(void);
/* Made printable, so that it is valid UTF-8. */
struct json_object *new_string(const char *text);
/* A number, a string or null. */
struct json_object *new_value(const struct signage_value *value);
/* An object with name, device, model and id. */
struct json_object *new_display(const struct rig_display *display);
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
/* Prints the object on one line, and frees it. */
void emit_json(struct json_object *object);

/* results.c */
/* Prints the gravest status of the tasks, and "displays": each with what @extend adds. */
void emit_tasks(const struct task *tasks, size_t count,
		void (*extend)(struct json_object *object, const struct task *task, size_t extra),
		size_t extra);

/* table.c. Start with { .columns = N }, and add the cells row by row. */
struct table {
	size_t columns;
	char **cells;
	size_t count;
};

void table_add(struct table *table, const char *format, ...) PRINTF(2, 3);
/* Adds a cell for each word of @words, in capitals. */
void table_add_heads(struct table *table, const char *words);
/* Prints the table with its columns aligned, and frees it. */
void table_print(struct table *table);

#endif
