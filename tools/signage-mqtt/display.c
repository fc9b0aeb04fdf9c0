// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>
#include <string.h>

#include "display.h"
#include "link.h"
#include "reader.h"

/* Behind so many other messages, a key press would come too late to be of use. */
#define EVENT_BACKLOG_MAX	256

static char *topic_of(const struct display *display, const char *leaf)
{
	return xasprintf("%s/%s/%s", display->bridge->root, display->rig->name, leaf);
}

void display_init(struct display *display, struct bridge *bridge, const struct rig_display *rig)
{
	display->bridge = bridge;
	display->rig = rig;
	display->link = &bridge->links[rig->port->index];
	display->status = store_add(&bridge->store, topic_of(display, "_status"));
	display->error = store_add(&bridge->store, topic_of(display, "_error"));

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
	}
}

void display_free(struct display *display)
{
	signage_job_free(display->reading);
	signage_lookup_free(display->waking);
	free(display->items);
}

struct item *display_item(const struct display *display, const struct signage_property *property)
{
	for (size_t i = 0; i < display->num_items; i++)
		if (display->items[i].property == property)
			return &display->items[i];
	return NULL;
}

bool display_in_standby(const struct display *display)
{
	const char *power = display->power ? retained_payload(display->power->state) : NULL;

	return power && !strcmp(power, "off");
}

void display_set_status(struct display *display, const char *error)
{
	bool first = !retained_payload(display->status);
	char shown[4 * PROBLEM_MAX];

	if (retained_set(display->error, printable(shown, sizeof(shown), error ?: "")) &&
	    (error || !first))
		message("%s on %s: %s", display->rig->name, display->rig->port->device,
			error ?: "online");

	display->online = !error;
	if (retained_set(display->status, error ? OFFLINE : ONLINE) && !error) {
		cycle_revive(&display->poll);
		reader_want_settings(display);
	}
}

void display_take_value(struct display *display, const struct signage_value *value)
{
	struct item *item = display_item(display, signage_value_property(value));
	bool slept = display_in_standby(display);

	if (!item || !item->state || signage_value_status(value) || !signage_value_text(value))
		return;

	item->asked = false;
	retained_set(item->state, signage_value_text(value));
	/* Many displays tell little in standby. */
	if (slept && !display_in_standby(display))
		reader_want_settings(display);
}

static void pass_on(struct display *display, const struct signage_value *value)
{
	struct broker *broker = display->bridge->broker;
	char *topic = topic_of(display, signage_property_name(signage_value_property(value)));

	if (signage_value_text(value) && broker_backlog(broker) < EVENT_BACKLOG_MAX)
		broker_publish(broker, topic, signage_value_text(value), 0, false);
	free(topic);
}

void display_take_event(struct display *display, const struct signage_record *record)
{
	const struct signage_value *value;
	struct signage_message *event;

	if (signage_message_decode(&event, display->rig->model, record->data, record->len, NULL))
		return;
	for (size_t i = 0; (value = signage_message_value_at(event, i)); i++) {
		if (signage_property_flags(signage_value_property(value)) & SIGNAGE_PROPERTY_EVENT)
			pass_on(display, value);
		else
			display_take_value(display, value);
	}
	signage_message_free(event);
	cycle_revive(&display->poll);
	reader_continue(display);
}
