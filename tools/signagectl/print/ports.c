// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Attached ports, their settings and their counters. */

#include <inttypes.h>
#include <string.h>

#include "base.h"
#include "common/counters.h"
#include "port-settings.h"

#define NODE_FORMAT	"/dev/signage%u"
#define FRAMINGS_SIZE	128

static uint32_t setting_of(const struct attached_port *port, const struct port_setting *setting)
{
	uint32_t value;

	memcpy(&value, (const char *)&port->config + setting->offset, sizeof(value));
	return value;
}

static const char *join_framings(char *text, const struct attached_port *port)
{
	char *at = text;

	*at = '\0';
	for (int framing = 1; signage_framing_name(framing); framing++)
		if (port->config.framings & SIGNAGE_FRAMING_BIT(framing))
			at += sprintf(at, "%s%s", at == text ? "" : ",",
				      signage_framing_name(framing));
	return text;
}

static struct json_object *new_port(const struct attached_port *port)
{
	struct json_object *object = new_object(), *part, *framings;
	char node[32];

	snprintf(node, sizeof(node), NODE_FORMAT, port->info.index);
	add_string(object, "device", node);
	add_string(object, "tty", port->info.tty_name);

	part = add_json(object, "settings", new_object());
	add_number(part, "baud", port->info.baud);
	framings = add_json(part, "framings", new_array());
	for (int framing = 1; signage_framing_name(framing); framing++)
		if (port->config.framings & SIGNAGE_FRAMING_BIT(framing))
			append_json(framings, new_string(signage_framing_name(framing)));
	add_bool(part, "strict", port->config.flags & SIGNAGE_CONFIG_STRICT);
	for (const struct port_setting *setting = port_settings; setting->name; setting++)
		add_number(part, setting->json_key, setting_of(port, setting));

	add_counters(add_json(object, "stats", new_object()), &port->stats);
	return object;
}

static void list_port(struct table *table, const struct attached_port *port)
{
	char framings[FRAMINGS_SIZE];

	table_add(table, NODE_FORMAT, port->info.index);
	table_add(table, "%s", port->info.tty_name);
	table_add(table, "%u", port->info.baud);
	table_add(table, "%s", join_framings(framings, port));
}

void print_ports(const struct attached_port *ports, size_t count)
{
	struct table table = { .columns = 4 };
	struct json_object *root, *list;

	if (wants_json()) {
		root = new_object();
		list = add_json(root, "ports", new_array());
		for (size_t i = 0; i < count; i++)
			append_json(list, new_port(&ports[i]));
		emit_json(root);
	} else if (count) {
		table_add_heads(&table, "device tty baud framings");
		for (size_t i = 0; i < count; i++)
			list_port(&table, &ports[i]);
		table_print(&table);
	} else {
		log_line("no port is attached; signage-attach attaches one");
	}
}

void print_port_change(enum signage_change change, const struct attached_port *port)
{
	static const char *const events[] = { "present", "attached", "detached" };
	struct table table = { .columns = 5 };
	struct json_object *object;

	if (wants_json()) {
		object = new_port(port);
		add_string(object, "event", events[change]);
		emit_json(object);
		return;
	}
	table_add(&table, "%-8s", events[change]);
	list_port(&table, port);
	table_print(&table);
}

static struct table *row(struct table *table, const char *name)
{
	table_add(table, "%s", name);
	return table;
}

void print_port(const struct attached_port *port)
{
	bool strict = port->config.flags & SIGNAGE_CONFIG_STRICT;
	struct table table = { .columns = 2 };
	char framings[FRAMINGS_SIZE];

	if (wants_json()) {
		emit_json(new_port(port));
		return;
	}
	table_add(row(&table, "device"), NODE_FORMAT, port->info.index);
	table_add(row(&table, "tty"), "%s", port->info.tty_name);
	table_add(row(&table, "baud"), "%u", port->info.baud);
	table_add(row(&table, "framings"), "%s", join_framings(framings, port));
	table_add(row(&table, "strict"), "%s", strict ? "on" : "off");
	for (const struct port_setting *setting = port_settings; setting->name; setting++)
		table_add(row(&table, setting->name), "%" PRIu32 "%s", setting_of(port, setting),
			  setting->is_time ? "ms" : "");
	table_print(&table);
}

void print_stats(const struct attached_port *port)
{
	struct table table = { .columns = 2 };

	if (wants_json()) {
		emit_json(new_port(port));
		return;
	}
	for (size_t i = 0; counter_name(i); i++)
		table_add(row(&table, counter_name(i)), "%" PRIu64, counter_value(&port->stats, i));
	table_print(&table);
}
