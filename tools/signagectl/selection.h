/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Turns the options into the displays, or the one port, that a command is for. */
#ifndef SIGNAGECTL_SELECTION_H
#define SIGNAGECTL_SELECTION_H

#include "options.h"
#include "rig/rig.h"

/* What a rig file says for itself */
#define OPTS_NO_RIG	(OPT(DEVICE) | OPT(MODEL) | OPT(IDS) | OPT(BAUD) | OPT(MAC))

struct selection {
	struct signage_rig rig;
	struct sgn_display_list chosen;
};

struct port_selection {
	struct selection selection;		/* empty unless the port comes from a rig */
	char *device;
	const struct sgn_chain *chain;		/* or NULL */
	const struct signage_model *model;	/* or NULL */
	unsigned int baud;			/* or 0 */
	struct sgn_timing timing;
};

/* Whether the options name a rig file, or leave the choice to a default one that exists. */
bool uses_rig(const struct options *options);

/* These return 0, or report a failure and return its exit code. Either way, free the result. */
int selection_find(struct selection *selection, const struct options *options);
void selection_free(struct selection *selection);
int port_selection_find(struct port_selection *selected, const struct options *options);
void port_selection_free(struct port_selection *selected);
/* @model may be NULL. An address keeps the TCP port that it had. */
void port_selection_set_model(struct port_selection *selected, const struct signage_model *model);

/* Returns 0, or reports a failure and returns its exit code. */
int port_selection_open(const struct port_selection *selected, struct signage_port **port);

#endif
