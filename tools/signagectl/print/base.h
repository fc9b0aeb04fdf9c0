/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the files of this folder share. */
#ifndef SIGNAGECTL_PRINT_BASE_H
#define SIGNAGECTL_PRINT_BASE_H

#include "common/json.h"
#include "print.h"

#define LABEL_SIZE	(RIG_NAME_MAX + 1)

bool wants_json(void);
/* The display's name, or else its ID, in LABEL_SIZE bytes. */
const char *display_label(char *label, const struct rig_display *display);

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
