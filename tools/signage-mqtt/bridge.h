/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A rig, served on a broker. Levels of a topic that are the bridge's own start
 * with an underscore, which no display, group or property can.
 */
#ifndef MQTT_BRIDGE_H
#define MQTT_BRIDGE_H

#include "common/json.h"
#include "retained.h"
#include "rig/cycle.h"
#include "rig/pool.h"

#define ONLINE		"online"
#define OFFLINE		"offline"

struct bridge {
	const struct config *config;
	struct signage_rig *rig;
	char *root;			/* signage/PLAYER */
	struct signage_poller *poller;
	struct broker *broker;
	struct store store;
	struct retained *status;
	uint64_t report_ns;		/* when to look at the counters again */
	struct display *displays;	/* in the order of the rig */
	struct link *links;		/* likewise, one for each port */
	struct mqtt_commands *commands;
	size_t announced;		/* displays whose discovery is complete */
	size_t announced_features;	/* of the next one */
	uint64_t repeat_ns;		/* when to publish everything again */
	int wake_fd;			/* an epoll set of the look-ups for Wake-on-LAN */
	bool stopping;
};

/* On one line. It lives as long as the object. */
static inline const char *json_text(struct json_object *object)
{
	return must((void *)json_object_to_json_string_ext(object, JSON_C_TO_STRING_NOSLASHESCAPE));
}

/* Publishes what the poller has learnt. */
void bridge_take_updates(struct bridge *bridge);
/* Serves until @stop_fd is readable. Returns an exit code. */
int bridge_run(const struct config *config, struct signage_rig *rig, int stop_fd);

#endif
