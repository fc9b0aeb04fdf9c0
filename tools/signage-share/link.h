/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The symbolic link that gives a pty its name. */
#ifndef SHARE_LINK_H
#define SHARE_LINK_H

#include "common/util.h"

#define LINK_TARGET_MAX	32

struct link {
	const char *path;
	char *lock_path;
	int lock_fd;
	char target[LINK_TARGET_MAX];	/* where it was last made to lead, or "" */
};

/* Reserves @path. -EBUSY another signage-share has it. Release @link even after a failure. */
int link_claim(struct link *link, const char *path, struct sgn_problem *problem);
/* Makes the link, or changes it in one step. -EEXIST something else is in its place. */
int link_point(struct link *link, const char *target, struct sgn_problem *problem);
/* Removes it, unless something else has taken its place. */
void link_release(struct link *link);

#endif
