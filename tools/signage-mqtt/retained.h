/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Retained topics. Each holds only its latest payload, so however long the broker
 * is away or slow, nothing piles up.
 */
#ifndef MQTT_RETAINED_H
#define MQTT_RETAINED_H

#include "broker.h"

struct retained;

/* Zeroed, it is empty. */
struct store {
	struct retained *all;
	struct retained *first_due, *last_due;
};

/* Takes over @topic. Topics are published again newest first. */
struct retained *store_add(struct store *store, char *topic);
void store_free(struct store *store);
/* Makes every topic that has a payload due again. */
void store_repeat(struct store *store);
/* Publishes what is due, as fast as the broker takes it. Returns whether there is room for more. */
bool store_flush(struct store *store, struct broker *broker);

/* Returns whether the payload is new, and the topic therefore due. */
bool retained_set(struct retained *retained, const char *payload);
/* NULL before the first. */
const char *retained_payload(const struct retained *retained);
const char *retained_topic(const struct retained *retained);

#endif
