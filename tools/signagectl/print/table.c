// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Aligned columns of text. */

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base.h"

/* A longer cell pushes the rest of its row along, and leaves the other rows alone. */
#define ALIGNED_MAX	32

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

static void print_row(char *const *cells, const int *widths, size_t count)
{
	while (count > 1 && !*cells[count - 1])
		count--;
	for (size_t i = 0; i + 1 < count; i++)
		printf("%-*s  ", widths[i], cells[i]);
	puts(cells[count - 1]);
}

void table_print(struct table *table)
{
	int *widths = xcalloc(table->columns, sizeof(*widths));

	for (size_t i = 0; i < table->count; i++) {
		int len = strlen(table->cells[i]);

		if (len > widths[i % table->columns] && len <= ALIGNED_MAX)
			widths[i % table->columns] = len;
	}
	for (size_t i = 0; i + table->columns <= table->count; i += table->columns)
		print_row(table->cells + i, widths, table->columns);

	for (size_t i = 0; i < table->count; i++)
		free(table->cells[i]);
	free(table->cells);
	free(widths);
}
