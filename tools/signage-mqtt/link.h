/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A port of the rig: its counters. */
#ifndef MQTT_LINK_H
#define MQTT_LINK_H

#include "bridge.h"

struct link {
	struct bridge *bridge;
	const struct sgn_chain *chain;
	struct retained *counters;
	uint64_t faults;	/* as last published */
};

void link_init(struct link *link, struct bridge *bridge, const struct sgn_chain *chain);
/* Publishes the counters, if it is the first time or there have been faults. */
void link_report(struct link *link);

#endif
