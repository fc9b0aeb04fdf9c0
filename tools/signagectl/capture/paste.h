/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Bytes as programs, logs and manuals print them. Where a line can be read in more
 * than one way, the reading that gives valid frames wins.
 */
#ifndef TOOLS_PASTE_H
#define TOOLS_PASTE_H

#include <stdbool.h>

#include <signage.h>

#include "common/log.h"

/* Start it zeroed, with any @model. */
struct paste {
	const struct signage_model *model;
	bool is_valid;		/* the last line was whole, valid frames */
	bool in_list;		/* an earlier line opened one */
	bool in_frame;		/* the last line that was no dump may go on in the next */
	bool in_dump;
	size_t dump_offset;	/* of the dump's next line */
	unsigned int notes;	/* a bit for each that applies */
	unsigned int told;
};

/* Reads one line into strlen(@line) + 1 @bytes. Returns how many it stored, or -EINVAL. */
int paste_line(struct paste *paste, const char *line, uint8_t *bytes, struct sgn_problem *problem);
/* Each thing that was assumed, once; then NULL. */
const char *paste_next_note(struct paste *paste);

#endif
