// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>
#include <string.h>

#include "display.h"
#include "link.h"

/* Behind so many other messages, a key press would come too late to be of use. */
#define EVENT_BACKLOG_MAX	256

static char *topic_of(const struct display *display, const char *leaf)
{
	return xasprintf("%s/%s/%s", display->bridge->root, display->rig->name, leaf);
}

void display_init(struct display *display, struct bridge *bridge, const struct signage_display *rig)
{
	display->bridge = bridge;
	display->rig = rig;
	display->link = &bridge->links[rig->chain->index];
	display->status = store_add(&bridge->store, topic_of(display, "_status"));
	display->error = store_add(&bridge->store, topic_of(display, "_error"));
	sgn_poller_add(bridge->poller, rig, NULL, false);

	while (signage_model_property_at(rig->model, display->num_items))
		display->num_items++;
	display->items = xcalloc(display->num_items, sizeof(*display->items));
	for (size_t i = 0; i < display->num_items; i++) {
		struct item *item = &display->items[i];
		const char *name;

		item->property = signage_model_property_at(rig->model, i);
		if (!(signage_property_flags(item->property) & SIGNAGE_PROPERTY_READ))
			continue;
		name = signage_property_name(item->property);
		item->state = store_add(&bridge->store, topic_of(display, name));
		if (!strcmp(name, "power"))
			display->power = item;
		if (sgn_poller_add(bridge->poller, rig, item->property,
				   !(signage_property_flags(item->property) &
				     SIGNAGE_PROPERTY_HEALTH)))
			must(NULL);
	}
}

void display_free(struct display *display)
{
	signage_lookup_free(display->waking);
	free(display->items);
}

static void set_status(struct display *display, const char *error)
{
	bool first = !retained_payload(display->status);
	char shown[4 * SIGNAGE_ERROR_MAX];

	if (retained_set(display->error, printable(shown, sizeof(shown), error ?: "")) &&
	    (error || !first))
		log_line("%s on %s: %s", display->rig->name, display->rig->chain->device,
			 error ?: "online");

	display->online = !error;
	retained_set(display->status, error ? OFFLINE : ONLINE);
	link_introduce(display->link);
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
	for (const struct item *item = display->items; item < display->items + display->num_items;
	     item++)
		if (item->state && item->property == signage_value_property(value))
			retained_set(item->state, signage_value_text(value));
}
