/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Which serial ports a rig names, and what its displays need of them. */
#ifndef ATTACH_LINE_H
#define ATTACH_LINE_H

#include "rig/rig.h"

struct line {
	unsigned int baud;
	struct signage_config needs;	/* framings, gap and byte timeout; 0 is the default */
};

void line_add_model(struct line *line, const struct signage_model *model);
/* Fills a zeroed @line. -ENOENT @rig has no display on @tty; -EINVAL they cannot share it. */
int line_from_rig(struct line *line, const struct signage_rig *rig, const char *tty,
		  struct sgn_problem *problem);

/* Prints the rig's serial ports; if there are @names, only those. Returns how many. */
size_t list_ttys(const struct signage_rig *rig, char *const *names, size_t num_names);

#endif
