/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* INI files, through inih. */
#ifndef TOOLS_INIFILE_H
#define TOOLS_INIFILE_H

#include <stdbool.h>

#include "message.h"

/* inih's default buffers set both limits. A line's indentation and comment do not count. */
#define INIFILE_LINE_MAX	196
#define INIFILE_SECTION_MAX	48

struct inifile_entry {
	unsigned int line;
	const char *section;	/* "" before the first */
	const char *key;	/* NULL on the line that opens a section */
	const char *value;	/* without quotes */
	bool quoted;
	const char *comment;	/* from its mark to the end of the text; or NULL */
};

typedef int inifile_fn(const struct inifile_entry *entry, void *data, struct problem *problem);

/*
 * Calls @fn for each section and key of @text, which text_decode() made, until
 * one fails. The problem then starts with "@name:LINE: ". Indentation means
 * nothing, and a comment starts at a # or ; that does not follow other text directly,
 * unless it is inside a quoted value.
 */
int inifile_parse(const char *text, const char *name, inifile_fn *fn, void *data,
		  struct problem *problem);

#endif
