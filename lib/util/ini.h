/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* INI files. */
#ifndef SGN_INI_H
#define SGN_INI_H

#include "base.h"

/* A line's indentation and comment do not count. */
#define SGN_INI_LINE_MAX	1024

struct sgn_ini_entry {
	unsigned int line;
	const char *section;	/* "" before the first */
	const char *key;	/* NULL on the line that opens a section */
	const char *value;	/* without quotes */
	bool quoted;
	const char *comment;	/* from its mark to the end of the text; or NULL */
};

typedef int sgn_ini_fn(const struct sgn_ini_entry *entry, void *data, struct sgn_problem *problem);

/*
 * Calls @fn for each section and key of @text, which sgn_file_decode() made, until
 * one fails. The problem then starts with "@name:LINE: ". Indentation means
 * nothing, and a comment starts at a # or ; that does not follow other text directly,
 * unless it is inside a quoted value.
 */
int sgn_ini_parse(const char *text, const char *name, sgn_ini_fn *fn, void *data,
		  struct sgn_problem *problem);

#endif /* SGN_INI_H */
