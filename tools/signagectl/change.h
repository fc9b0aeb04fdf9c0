/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What apply finds and does for one setting of one display. */
#ifndef SIGNAGECTL_CHANGE_H
#define SIGNAGECTL_CHANGE_H

#include <stdbool.h>

#include <signage.h>

struct change {
	const struct signage_value *wanted;
	bool differs;
	bool written;
	bool hidden;		/* the display takes it, but does not report it */
	const char *kept;	/* why it is left as it is, or NULL */
	char *before;		/* NULL if it could not be read */
	bool before_is_number;
	int status;
	char *error;
};

#endif
