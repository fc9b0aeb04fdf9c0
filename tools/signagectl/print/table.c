// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Aligned columns of text. */

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base.h"

/* A longer cell pushes the rest of its row along, and leaves the other rows alone. */
#define ALIGNED_MAX	32
#define GAP		2
#define FOLDED_MIN	4

/* The columns that are printed together: the first, and those from @from up to @to */
struct block {
	size_t from, to;
	size_t *widths;		/* by column of the table */
	bool folds;
};

void table_add(struct table *table, const char *format, ...)
{
	char raw[2048], shown[sizeof(raw)];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	table->cells = xgrow(table->cells, table->count, sizeof(*table->cells));
	table->cells[table->count++] = xstrdup(printable(shown, sizeof(shown), raw));
}

void table_add_heads(struct table *table, const char *words)
{
	while (*words) {
		size_t len = strcspn(words, " ");

		table_add(table, "%.*s", (int)len, words);
		for (char *at = table->cells[table->count - 1]; *at; at++)
			*at = toupper((unsigned char)*at);
		words += len + (words[len] == ' ');
	}
}

void table_begin_displays(struct table *table, const struct target *targets, size_t count,
			  size_t columns)
{
	for (size_t i = 0; i < count; i++)
		table->labelled |= !!targets[i].display->label;
	table->columns = 1 + table->labelled + columns;
	table_add_heads(table, table->labelled ? "display label" : "display");
}

void table_add_display(struct table *table, const struct signage_display *display)
{
	char label[LABEL_SIZE];

	table_add(table, "%s", display_label(label, display));
	if (table->labelled)
		table_add(table, "%s", display->label ?: "-");
}

#define for_each_column(i, block) \
	for (size_t i = 0; i < (block)->to; i = i ? i + 1 : (block)->from)

/* Prints one line of a row, and leaves the rest in @cells. Returns whether there is any. */
static bool print_line(const char **cells, const struct block *block)
{
	size_t blanks = 0, width;
	bool more = false;

	for_each_column(i, block) {
		size_t room = block->widths[i];
		size_t len = block->folds ? text_fold(cells[i], room) : strlen(cells[i]);
		char *part = must(strndup(cells[i], len));

		text_fit(part, SIZE_MAX, &width);
		if (len) {
			printf("%*s%s", (int)blanks, "", part);
			blanks = 0;
		}
		blanks += GAP + (width < room ? room - width : 0);
		free(part);
		cells[i] += len + strspn(cells[i] + len, " ");
		more |= *cells[i];
	}
	putchar('\n');
	return more;
}

static void print_block(const struct table *table, const struct block *block)
{
	const char **cells = xcalloc(table->columns, sizeof(*cells));

	for (size_t i = 0; i + table->columns <= table->count; i += table->columns) {
		memcpy(cells, table->cells + i, table->columns * sizeof(*cells));
		while (print_line(cells, block))
			;
	}
	free(cells);
}

static size_t block_width(const struct block *block)
{
	size_t total = 0;

	for_each_column(i, block)
		total += block->widths[i] + GAP;
	return total - GAP;
}

static void narrow(const struct block *block, size_t room)
{
	while (block_width(block) > room) {
		size_t *widest = block->widths;

		for_each_column(i, block)
			if (block->widths[i] >= *widest)
				widest = &block->widths[i];
		if (*widest <= FOLDED_MIN)
			return;
		--*widest;
	}
}

/* Takes as many columns as fit, and one in any case. */
static void split(struct block *block, size_t room)
{
	while (block->to > block->from + 1 && block_width(block) > room)
		block->to--;
}

static size_t *measure(const struct table *table, size_t most)
{
	size_t *widths = xcalloc(table->columns, sizeof(*widths)), width;

	for (size_t i = 0; i < table->count; i++) {
		text_fit(table->cells[i], SIZE_MAX, &width);
		if (width > widths[i % table->columns] && width <= most)
			widths[i % table->columns] = width;
	}
	return widths;
}

void table_print(struct table *table)
{
	size_t room = terminal_width(STDOUT_FILENO);
	struct block block = { .to = 1, .folds = room };

	block.widths = measure(table, room ? SIZE_MAX : ALIGNED_MAX);
	do {
		if (block.from)
			putchar('\n');
		block.from = block.to;
		block.to = table->columns;
		if (room && table->splits)
			split(&block, room);
		if (room)
			narrow(&block, room);
		print_block(table, &block);
	} while (block.to < table->columns);

	for (size_t i = 0; i < table->count; i++)
		free(table->cells[i]);
	free(table->cells);
	free(block.widths);
}
