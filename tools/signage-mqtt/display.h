/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What is known of a display, and published about it. */
#ifndef MQTT_DISPLAY_H
#define MQTT_DISPLAY_H

#include "bridge.h"

struct item {
	const struct signage_property *property;
	struct retained *state;		/* NULL unless the property can be read */
	bool wanted;			/* by the next read that has room */
	bool asked;			/* by the running read, and nothing newer is known */
};

struct display {
	struct job_owner reader;
	struct bridge *bridge;
	const struct rig_display *rig;
	struct link *link;
	struct retained *status, *error;
	struct item *items;		/* one for each property of the model */
	size_t num_items;
	struct item *power;		/* NULL unless it can be read */
	bool online;
	struct cycle_poll poll;
	struct signage_job *reading;
	struct signage_lookup *waking;	/* of the address for Wake-on-LAN */
	bool read_health;		/* the last read was no settings read */
	unsigned int commands;		/* that have started and not ended */
};

void display_init(struct display *display, struct bridge *bridge, const struct rig_display *rig);
void display_free(struct display *display);

struct item *display_item(const struct display *display, const struct signage_property *property);
bool display_in_standby(const struct display *display);

/* @error says why the display is offline, and is NULL if it is online. */
void display_set_status(struct display *display, const char *error);
/* Publishes a value that the display reported. Ignores one that could not be read. */
void display_take_value(struct display *display, const struct signage_value *value);
/* Passes on a notification or a remote key. */
void display_take_event(struct display *display, const struct signage_record *record);

#endif
