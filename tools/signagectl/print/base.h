/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the files of this folder share. */
#ifndef SIGNAGECTL_PRINT_BASE_H
#define SIGNAGECTL_PRINT_BASE_H

#include "common/json.h"
#include "print.h"

#define LABEL_SIZE	(SGN_RIG_NAME_MAX + 1)
#define CLEAR_LINE	"\r\033[K"

bool wants_json(void);
/* The display's name, or else its ID, in LABEL_SIZE bytes. */
const char *display_label(char *label, const struct signage_display *display);

/* The text belongs to the object. */
const char *json_line(struct json_object *object);
/* Prints the object on one line, and frees it. */
void emit_json(struct json_object *object);

/* results.c */
/* Prints the worst status of the targets, and "displays": each with what @extend adds. */
void emit_targets(const struct target *targets, size_t count,
		  void (*extend)(struct json_object *object, const struct target *target,
				 size_t extra),
		  size_t extra);

/* terminal.c */
/* Its columns, or 0 if @fd is no terminal. */
size_t terminal_width(int fd);
/* How many bytes fit in @room columns, though at least one character, and their @width. */
size_t text_fit(const char *text, size_t room, size_t *width);
/* Likewise, but ending between words if it can. */
size_t text_fold(const char *text, size_t room);

/* table.c. Start with { .columns = N }, and add the cells row by row. */
struct table {
	size_t columns;
	char **cells;
	size_t count;
	bool splits;	/* rather than fold its cells, it repeats the first column in blocks */
	bool labelled;	/* a display takes two cells */
};

void table_add(struct table *table, const char *format, ...) PRINTF(2, 3);
/* Adds a cell for each word of @words, in capitals. */
void table_add_heads(struct table *table, const char *words);
/* Starts a table of the targets' displays and @columns more, which still need their heads. */
void table_begin_displays(struct table *table, const struct target *targets, size_t count,
			  size_t columns);
void table_add_display(struct table *table, const struct signage_display *display);
/* Prints the table with its columns aligned, within a terminal's width, and frees it. */
void table_print(struct table *table);

#endif
