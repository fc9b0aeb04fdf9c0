// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>
#include <string.h>

#include "retained.h"

/* Below the 20 messages that libmosquitto keeps in flight, so that a result need not queue. */
#define WINDOW	16

struct retained {
	struct store *store;
	struct retained *next, *next_due;
	char *topic, *payload;
	bool due;
};

struct retained *store_add(struct store *store, char *topic)
{
	struct retained *retained = xcalloc(1, sizeof(*retained));

	retained->store = store;
	retained->topic = topic;
	retained->next = store->all;
	store->all = retained;
	return retained;
}

void store_free(struct store *store)
{
	while (store->all) {
		struct retained *retained = store->all;

		store->all = retained->next;
		free(retained->topic);
		free(retained->payload);
		free(retained);
	}
}

static void make_due(struct retained *retained)
{
	struct store *store = retained->store;

	if (retained->due)
		return;
	retained->due = true;
	retained->next_due = NULL;
	if (store->first_due)
		store->last_due->next_due = retained;
	else
		store->first_due = retained;
	store->last_due = retained;
}

void store_repeat(struct store *store)
{
	store->first_due = NULL;
	for (struct retained *retained = store->all; retained; retained = retained->next) {
		retained->due = false;
		if (retained->payload)
			make_due(retained);
	}
}

bool store_flush(struct store *store, struct broker *broker)
{
	while (broker_is_ready(broker) && broker_backlog(broker) < WINDOW) {
		struct retained *retained = store->first_due;

		if (!retained)
			return true;
		store->first_due = retained->next_due;
		retained->due = false;
		broker_publish(broker, retained->topic, retained->payload, 1, true);
	}
	return false;
}

bool retained_set(struct retained *retained, const char *payload)
{
	if (retained->payload && !strcmp(retained->payload, payload))
		return false;
	free(retained->payload);
	retained->payload = xstrdup(payload);
	make_due(retained);
	return true;
}

const char *retained_payload(const struct retained *retained)
{
	return retained->payload;
}

const char *retained_topic(const struct retained *retained)
{
	return retained->topic;
}
