/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What is known of a display, and published about it. */
#ifndef MQTT_DISPLAY_H
#define MQTT_DISPLAY_H

#include "bridge.h"
#include "rig/poller.h"

struct feature {
	const struct signage_property *property;
	struct retained *state;		/* NULL unless the property can be read */
};

struct display {
	struct bridge *bridge;
	const struct signage_display *entry;
	struct link *link;
	struct retained *status, *error;
	struct feature *features;	/* one for each property of the model */
	size_t num_features;
	struct feature *power;		/* NULL unless it can be read */
	bool online;
	struct signage_lookup *waking;	/* of the address for Wake-on-LAN */
	unsigned int commands;		/* that have started and not ended */
};

void display_init(struct display *display, struct bridge *bridge,
		  const struct signage_display *entry);
void display_free(struct display *display);
void display_take_update(struct display *display, const struct sgn_update *update);

#endif
