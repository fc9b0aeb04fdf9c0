/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Turns a request into one job for each display, and checks it as a whole. */
#ifndef MQTT_TARGETS_H
#define MQTT_TARGETS_H

#include "display.h"
#include "request.h"

/* The payload for an action that takes no argument. */
#define PRESS	"press"

/* One display's share of a command, or one chain's share of a broadcast. */
struct target {
	struct mqtt_command *command;
	struct display *display;	/* of a broadcast: the first that it reaches */
	const struct signage_property *property;
	struct signage_job *job;	/* the change, then any read-back; NULL at the end */
};

/* Zeroed, it is empty. */
struct target_list {
	struct target *targets;
	size_t count;
	bool broadcast;
	bool once;		/* unsafe to repeat */
};

/* -EPERM it is destructive; -EINVAL. @list needs target_list_free() even if this fails. */
int target_list_build(struct target_list *list, struct bridge *bridge,
		      const struct request *request, struct sgn_problem *problem);
void target_list_free(struct target_list *list);

#endif
