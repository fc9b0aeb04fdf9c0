/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A port of the rig: opening it, and its counters. */
#ifndef MQTT_LINK_H
#define MQTT_LINK_H

#include "bridge.h"

struct link {
	struct bridge *bridge;
	const struct rig_port *port;
	struct retained *counters;
	uint64_t faults;	/* as last published */
};

void link_init(struct link *link, struct bridge *bridge, const struct rig_port *port);
/* These fail with a job status. */
int link_start(struct link *link, struct signage_job *job, struct problem *problem);
/* Whether the device is there, without sending anything. */
int link_check(struct link *link, struct problem *problem);
/* Publishes the counters, if it is the first time or there have been faults. */
void link_report(struct link *link);

#endif
