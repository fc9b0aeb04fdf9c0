// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "hex.h"
#include "names.h"
#include "rig.h"
#include "text.h"

#define KEY_SIZE	(RIG_NAME_MAX + 2)

static void list_add(struct display_list *list, struct rig_display *display)
{
	list->displays = xgrow(list->displays, list->count, sizeof(*list->displays));
	list->displays[list->count++] = display;
}

/* A name that is too long keeps one character too many, and so matches none. */
static const char *name_key(char *key, const char *name)
{
	snprintf(key, KEY_SIZE, "%s", name);
	return text_lower(key);
}

/* The same for every way of writing one device. */
static char *device_key(const char *device)
{
	struct stat status;

	if (device_is_tcp(device)) {
		const char *host = device + strlen(TCP_SCHEME);
		const char *after = strchr(host, ']');
		bool has_port = strchr(after ? after : host, ':');

		return text_lower(xasprintf("%s%.*s%s", TCP_SCHEME, (int)strcspn(host, "/"), host,
					    has_port ? "" : ":5000"));
	}
	if (!stat(device, &status) && S_ISCHR(status.st_mode))
		return xasprintf("char %jx %jx", (uintmax_t)status.st_dev,
				 (uintmax_t)status.st_rdev);
	return xasprintf("path %s", device);
}

static const char *address_key(char *key, const struct rig_port *port, bool has_id, int id)
{
	snprintf(key, KEY_SIZE, "%zu %d", port->index, has_id ? id : SIGNAGE_ID_ALL - 1);
	return key;
}

struct rig_display *rig_find_display(const struct rig *rig, const char *name)
{
	char key[KEY_SIZE];

	return map_get(&rig->display_names, name_key(key, name));
}

struct rig_group *rig_find_group(const struct rig *rig, const char *name)
{
	char key[KEY_SIZE];

	return map_get(&rig->group_names, name_key(key, name));
}

struct rig_port *rig_find_port(const struct rig *rig, const char *device)
{
	char *key = device_key(device);
	struct rig_port *port = map_get(&rig->devices, key);

	free(key);
	return port;
}

struct rig_display *rig_find_sender(const struct rig *rig, const struct rig_port *port,
				    const struct signage_record *record)
{
	bool has_id = record->flags & SIGNAGE_FLAG_HAS_ID;
	char key[KEY_SIZE];

	return map_get(&rig->addresses, address_key(key, port, has_id, record->id));
}

/* Such a name is safe in a shell, a list, a file name and an MQTT topic. */
int rig_check_name(const char *name, struct problem *problem)
{
	size_t len = 0;

	while (isalnum((unsigned char)name[len]) || (len && name[len] && strchr("-_", name[len])))
		len++;
	if (!len || name[len] || len > RIG_NAME_MAX)
		return problem_set(problem, -EINVAL,
				   "bad name \"%.60s\"; "
				   "use up to %d of a-z, 0-9, - and _, starting with a letter or "
				   "digit",
				   name, RIG_NAME_MAX);
	if (!strcasecmp(name, "all") || !strcasecmp(name, "defaults"))
		return problem_set(problem, -EINVAL, "the name \"%s\" is reserved; choose another",
				   name);
	return 0;
}

static int check_new_name(const struct rig *rig, const char *name, struct problem *problem)
{
	const struct rig_display *other = rig_find_display(rig, name);

	if (other)
		return problem_set(problem, -EEXIST,
				   "\"%s\" is already the name of the display on line %u; "
				   "choose another",
				   name, other->line);
	return rig_check_name(name, problem);
}

static int check_sharing(const struct rig_port *port, const struct rig_entry *entry,
			 struct problem *problem)
{
	unsigned int has = port->baud ? port->baud : signage_model_baud(port->model);
	unsigned int wants = entry->baud ? entry->baud : signage_model_baud(entry->model);
	const struct rig_display *first = port->members.displays[0];

	if (signage_model_framing(port->model) != signage_model_framing(entry->model) &&
	    (model_is_exclusive(port->model) || model_is_exclusive(entry->model)))
		return problem_set(problem, -EINVAL,
				   "%s cannot share %s with the %s on line %u; "
				   "give it a port of its own",
				   signage_model_name(entry->model), port->device,
				   signage_model_name(port->model), first->line);
	if (has != wants && !device_is_tcp(port->device))
		return problem_set(problem, -EINVAL,
				   "%s cannot run at %u baud, and at %u for the display on line "
				   "%u; give both the same baud",
				   port->device, wants, has, first->line);
	return 0;
}

static int check_entry(const struct rig *rig, const struct rig_port *port,
		       const struct rig_entry *entry, struct problem *problem)
{
	bool has_id = model_has_ids(entry->model);
	const struct rig_display *other;
	char key[KEY_SIZE];

	if (rig->all.count == RIG_DISPLAYS_MAX)
		return problem_set(problem, -E2BIG, "more than %d displays", RIG_DISPLAYS_MAX);
	if (entry->name && check_new_name(rig, entry->name, problem))
		return -EINVAL;
	if (entry->name && rig_find_group(rig, entry->name))
		return problem_set(problem, -EEXIST,
				   "\"%s\" is already the name of a group; choose another",
				   entry->name);
	if (check_id(entry->model, entry->id, problem))
		return -ERANGE;
	if (entry->mac && parse_mac(entry->mac, NULL, problem))
		return -EINVAL;
	if (!port)
		return 0;

	other = map_get(&rig->addresses, address_key(key, port, has_id, entry->id));
	if (other && !has_id)
		return problem_set(problem, -EADDRINUSE, "%s has no IDs, so %s can have only one",
				   signage_model_name(entry->model), port->device);
	if (other)
		return problem_set(problem, -EADDRINUSE,
				   "ID %d on %s is already that of \"%s\" on line %u; "
				   "give each display its own id",
				   entry->id, port->device, other->name ? other->name : "",
				   other->line);
	return check_sharing(port, entry, problem);
}

static struct rig_port *add_port(struct rig *rig, const struct rig_entry *entry)
{
	struct rig_port *port = xcalloc(1, sizeof(*port));
	char *key = device_key(entry->device);

	port->index = rig->num_ports;
	port->device = xstrdup(entry->device);
	if (device_is_tcp(port->device))
		text_lower(port->device);
	port->model = entry->model;
	rig->ports = xgrow(rig->ports, rig->num_ports, sizeof(*rig->ports));
	rig->ports[rig->num_ports++] = port;
	map_add(&rig->devices, key, port);
	free(key);
	return port;
}

int rig_add(struct rig *rig, const struct rig_entry *entry, struct problem *problem)
{
	struct rig_port *port = rig_find_port(rig, entry->device);
	struct rig_display *display;
	char key[KEY_SIZE];
	int err;

	err = check_entry(rig, port, entry, problem);
	if (err)
		return err;
	if (!port)
		port = add_port(rig, entry);
	if (entry->baud)
		port->baud = entry->baud;
	timing_widen(&port->timing, &entry->timing);

	display = xcalloc(1, sizeof(*display));
	display->index = rig->all.count;
	display->name = xstrdup(entry->name);
	display->label = xstrdup(entry->label);
	display->port = port;
	display->model = entry->model;
	display->id = entry->id;
	display->timing = entry->timing;
	if (entry->mac && !parse_mac(entry->mac, key, problem))
		display->mac = xstrdup(key);
	display->wake_address = xstrdup(entry->wake_address);
	display->line = entry->line;

	list_add(&rig->all, display);
	list_add(&port->members, display);
	address_key(key, port, model_has_ids(entry->model), entry->id);
	map_add(&rig->addresses, key, display);
	if (entry->name)
		map_add(&rig->display_names, name_key(key, entry->name), display);
	return 0;
}

void rig_override_timing(struct rig *rig, const struct timing *timing)
{
	for (size_t i = 0; i < rig->all.count; i++)
		timing_override(&rig->all.displays[i]->timing, timing);
	for (size_t i = 0; i < rig->num_ports; i++)
		timing_override(&rig->ports[i]->timing, timing);
}

int rig_join(struct rig *rig, const char *name, struct problem *problem)
{
	struct rig_display *display = rig->all.displays[rig->all.count - 1];
	struct rig_group *group = rig_find_group(rig, name);
	char key[KEY_SIZE];

	if (!group) {
		if (check_new_name(rig, name, problem))
			return -EINVAL;
		group = xcalloc(1, sizeof(*group));
		group->name = xstrdup(name);
		rig->groups = xgrow(rig->groups, rig->num_groups, sizeof(*rig->groups));
		rig->groups[rig->num_groups++] = group;
		map_add(&rig->group_names, name_key(key, name), group);
	} else if (group->members.displays[group->members.count - 1] == display) {
		return 0;
	}
	list_add(&group->members, display);
	return 0;
}

static int find_members(const struct rig *rig, const char *name, struct display_list *members,
			struct problem *problem)
{
	const struct rig_display *display = rig_find_display(rig, name);
	const struct rig_group *group = rig_find_group(rig, name);
	struct nearest nearest = { .typed = name };

	if (display) {
		*members = (struct display_list){ rig->all.displays + display->index, 1 };
		return 0;
	}
	*members = group ? group->members : rig->all;
	if (group || !strcasecmp(name, "all"))
		return 0;

	for (size_t i = 0; i < rig->all.count; i++)
		if (rig->all.displays[i]->name)
			nearest_offer(&nearest, rig->all.displays[i]->name);
	for (size_t i = 0; i < rig->num_groups; i++)
		nearest_offer(&nearest, rig->groups[i]->name);
	return nearest_problem(&nearest, "display or group", "see the rig file for the names",
			       problem);
}

int rig_select(const struct rig *rig, const char *names, struct display_list *list,
	       struct problem *problem)
{
	bool *taken = xcalloc(rig->all.count, sizeof(*taken));
	char *copy = xstrdup(names), *rest = copy, *name;
	struct display_list members;
	int err = 0;

	*list = (struct display_list){ 0 };
	while (!err && (name = strtok_r(rest, ", \t", &rest))) {
		err = find_members(rig, name, &members, problem);
		for (size_t i = 0; !err && i < members.count; i++) {
			if (!taken[members.displays[i]->index])
				list_add(list, members.displays[i]);
			taken[members.displays[i]->index] = true;
		}
	}
	if (!err && !list->count)
		err = problem_set(problem, -EINVAL, "no display is named; give names, or all");
	free(copy);
	free(taken);
	return err;
}

void rig_free(struct rig *rig)
{
	for (size_t i = 0; i < rig->all.count; i++) {
		free(rig->all.displays[i]->name);
		free(rig->all.displays[i]->label);
		free(rig->all.displays[i]->mac);
		free(rig->all.displays[i]->wake_address);
		free(rig->all.displays[i]);
	}
	for (size_t i = 0; i < rig->num_ports; i++) {
		free(rig->ports[i]->device);
		free(rig->ports[i]->members.displays);
		free(rig->ports[i]);
	}
	for (size_t i = 0; i < rig->num_groups; i++) {
		free(rig->groups[i]->name);
		free(rig->groups[i]->members.displays);
		free(rig->groups[i]);
	}
	for (size_t i = 0; i < rig->num_warnings; i++)
		free(rig->warnings[i]);
	free(rig->warnings);
	free(rig->all.displays);
	free(rig->ports);
	free(rig->groups);
	map_clear(&rig->display_names);
	map_clear(&rig->group_names);
	map_clear(&rig->devices);
	map_clear(&rig->addresses);
	*rig = (struct rig){ 0 };
}
