/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Turns a request into one job for each display, and checks it as a whole. */
#ifndef MQTT_ORDER_H
#define MQTT_ORDER_H

#include "display.h"
#include "request.h"

/* The payload for an action that takes no argument. */
#define PRESS	"press"

/* One display's share of a command, or one chain's share of a broadcast. */
struct part {
	struct job_owner owner;
	struct command *command;
	struct display *display;	/* of a broadcast: the first that it reaches */
	const struct signage_property *property;
	struct signage_job *job;	/* the change, then any read-back; NULL at the end */
};

/* Zeroed, it is empty. */
struct order {
	struct part *parts;
	size_t count;
	bool broadcast;
	bool once;		/* unsafe to repeat */
};

/* -EPERM it is destructive; -EINVAL. @order needs order_free() even if this fails. */
int order_build(struct order *order, struct bridge *bridge, const struct request *request,
		struct problem *problem);
void order_free(struct order *order);

#endif
