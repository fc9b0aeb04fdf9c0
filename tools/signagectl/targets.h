/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Turns the options into the displays, or the one port, that a command is for. */
#ifndef SIGNAGECTL_TARGETS_H
#define SIGNAGECTL_TARGETS_H

#include "common/rig.h"
#include "options.h"

/* What a rig file says for itself */
#define OPTS_NO_RIG	(OPT(DEVICE) | OPT(MODEL) | OPT(IDS) | OPT(BAUD) | OPT(MAC))

struct targets {
	struct rig rig;
	struct display_list chosen;
};

struct port_target {
	struct targets targets;			/* empty unless the port comes from a rig */
	char *device;
	const struct rig_port *rig_port;	/* or NULL */
	const struct signage_model *model;	/* or NULL */
	unsigned int baud;			/* or 0 */
	struct timing timing;
};

/* Whether the options name a rig file, or leave the choice to a default one that exists. */
bool uses_rig(const struct options *options);

/* These return 0, or report a failure and return its exit code. Either way, free the result. */
int targets_find(struct targets *targets, const struct options *options);
void targets_free(struct targets *targets);
int port_target_find(struct port_target *target, const struct options *options);
void port_target_free(struct port_target *target);

/* Returns 0, or reports a failure and returns its exit code. */
int port_target_open(const struct port_target *target, struct signage_port **port);

#endif
