/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The command line of signage-attach. */
#ifndef ATTACH_OPTIONS_H
#define ATTACH_OPTIONS_H

#include <stdbool.h>

#include <signage.h>

struct options {
	char *const *ttys;	/* exactly one, unless @list */
	size_t num_ttys;
	const struct signage_model *model;
	unsigned int baud;
	const char *rig;
	const char *pidfile;
	bool pin;
	bool daemon;
	bool list;
};

/* Returns an exit code, or -1 to go on. */
int options_parse(struct options *options, int argc, char **argv);

#endif
