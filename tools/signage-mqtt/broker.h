/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The connection to the broker. Nothing here blocks, and a lost connection is made
 * again for ever. Each one is a new session: no message outlives it, either way.
 */
#ifndef MQTT_BROKER_H
#define MQTT_BROKER_H

#include <poll.h>

#include <mosquitto.h>

#include "config.h"

struct broker;

struct broker_client {
	const char *will_topic, *will;
	const char *commands;	/* a filter whose messages keep their QoS and retain flag */
	const char *birth;	/* another topic to hear, or NULL */
	/* The subscriptions stand. */
	void (*ready)(void *data);
	void (*message)(const struct mosquitto_message *message, void *data);
	void *data;
};

/* Fails if a file that the settings name is unusable. Both arguments must outlive the broker. */
int broker_new(struct broker **broker, const struct config *config,
	       const struct broker_client *client, struct sgn_problem *problem);
/* The broker publishes the will, unless it has acknowledged everything. Accepts NULL. */
void broker_free(struct broker *broker);

/* Says what to wait for, and returns until when. Then call broker_process(). */
uint64_t broker_prepare(const struct broker *broker, struct pollfd *pollfd);
void broker_process(struct broker *broker, short revents);

bool broker_is_ready(const struct broker *broker);
/* Messages that are not yet written, or with QoS 1 not yet acknowledged. */
unsigned int broker_backlog(const struct broker *broker);
/* Does nothing unless the broker is ready. */
void broker_publish(struct broker *broker, const char *topic, const char *payload, int qos,
		    bool retain);

/* A time up to @most_ns, by chance, so that a fleet does not act as one. */
uint64_t spread_ns(uint64_t most_ns);

#endif
