// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>
#include <string.h>

#include "display.h"
#include "link.h"

/* Behind so many other messages, a key press would come too late to be of use. */
#define EVENT_BACKLOG_MAX	256

static char *topic_of(const struct display *display, const char *leaf)
{
	return xasprintf("%s/%s/%s", display->bridge->root, display->entry->name, leaf);
}

void display_init(struct display *display, struct bridge *bridge,
		  const struct signage_display *entry)
{
	display->bridge = bridge;
	display->entry = entry;
	display->link = &bridge->links[entry->chain->index];
	display->status = store_add(&bridge->store, topic_of(display, "_status"));
	display->error = store_add(&bridge->store, topic_of(display, "_error"));
	sgn_poller_add(bridge->poller, entry, NULL, false);

	while (signage_model_property_at(entry->model, display->num_features))
		display->num_features++;
	display->features = xcalloc(display->num_features, sizeof(*display->features));
	for (size_t i = 0; i < display->num_features; i++) {
		struct feature *feature = &display->features[i];
		const char *name;

		feature->property = signage_model_property_at(entry->model, i);
		if (!(signage_property_flags(feature->property) & SIGNAGE_PROPERTY_READ))
			continue;
		name = signage_property_name(feature->property);
		feature->state = store_add(&bridge->store, topic_of(display, name));
		if (!strcmp(name, "power"))
			display->power = feature;
		if (sgn_poller_add(bridge->poller, entry, feature->property,
				   !(signage_property_flags(feature->property) &
				     SIGNAGE_PROPERTY_HEALTH)))
			must(NULL);
	}
}

void display_free(struct display *display)
{
	signage_lookup_free(display->waking);
	free(display->features);
}

static void set_status(struct display *display, const char *error)
{
	bool first = !retained_payload(display->status);
	char shown[4 * SIGNAGE_ERROR_MAX];

	if (retained_set(display->error, printable(shown, sizeof(shown), error ?: "")) &&
	    (error || !first))
		log_line("%s on %s: %s", display->entry->name, display->entry->chain->device,
			 error ?: "online");

	display->online = !error;
	retained_set(display->status, error ? OFFLINE : ONLINE);
	if (!retained_payload(display->link->counters))
		link_report(display->link);
}

static void pass_on(struct display *display, const struct signage_value *value)
{
	struct broker *broker = display->bridge->broker;
	char *topic = topic_of(display, signage_property_name(signage_value_property(value)));

	if (broker_backlog(broker) < EVENT_BACKLOG_MAX)
		broker_publish(broker, topic, signage_value_text(value), 0, false);
	free(topic);
}

void display_take_update(struct display *display, const struct sgn_update *update)
{
	const struct signage_value *value = update->base.value;

	if (update->base.type == SIGNAGE_UPDATE_STATUS)
		set_status(display, update->base.status ? update->detail : NULL);
	if (!value || signage_value_status(value) || !signage_value_text(value))
		return;

	if (signage_property_flags(signage_value_property(value)) & SIGNAGE_PROPERTY_EVENT)
		pass_on(display, value);
	for (const struct feature *feature = display->features;
	     feature < display->features + display->num_features; feature++)
		if (feature->state && feature->property == signage_value_property(value))
			retained_set(feature->state, signage_value_text(value));
}
