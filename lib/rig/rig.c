// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "job/plan.h"
#include "pool.h"
#include "rig.h"
#include "util/address.h"
#include "util/name.h"
#include "util/text.h"

#define DEVICE_KEY_SIZE	(PATH_MAX + sizeof("path "))
#define KEY_SIZE	(SGN_RIG_NAME_MAX + 2)

static void list_add(struct signage_rig *rig, struct sgn_display_list *list,
		     struct signage_display *display)
{
	sgn_arena_push(&rig->arena, list->displays, list->count, display);
}

/* A name that is too long keeps one character too many, and so matches none. */
static const char *name_key(char *key, const char *name)
{
	snprintf(key, KEY_SIZE, "%s", name);
	return sgn_lower(key);
}

/* The same for every way of writing one device. */
static const char *device_key(char *key, const struct sgn_rig_entry *entry)
{
	const char *device = entry->device;
	struct stat status;

	if (sgn_device_in_full(key, device, sgn_model_tcp_port(entry->model)))
		return key;
	if (!sgn_device_is_tcp(device) && !stat(device, &status) && S_ISCHR(status.st_mode))
		snprintf(key, DEVICE_KEY_SIZE, "char %jx %jx", (uintmax_t)status.st_dev,
			 (uintmax_t)status.st_rdev);
	else
		snprintf(key, DEVICE_KEY_SIZE, "path %s", device);
	return key;
}

static const char *address_key(char *key, const struct sgn_chain *chain, bool has_id, int id)
{
	snprintf(key, KEY_SIZE, "%zu %d", chain->index, has_id ? id : SIGNAGE_ID_ALL - 1);
	return key;
}

struct signage_display *sgn_rig_find_display(const struct signage_rig *rig, const char *name)
{
	char key[KEY_SIZE];

	return sgn_map_get(&rig->display_names, name_key(key, name));
}

struct sgn_group *sgn_rig_find_group(const struct signage_rig *rig, const char *name)
{
	char key[KEY_SIZE];

	return sgn_map_get(&rig->group_names, name_key(key, name));
}

struct signage_display *sgn_rig_find_sender(const struct signage_rig *rig,
					    const struct sgn_chain *chain,
					    const struct signage_record *record)
{
	bool has_id = record->flags & SIGNAGE_FLAG_HAS_ID;
	char key[KEY_SIZE];

	return sgn_map_get(&rig->addresses, address_key(key, chain, has_id, record->id));
}

/* Such a name is safe in a shell, a list, a file name and an MQTT topic. */
int sgn_rig_check_name(const char *name, struct sgn_problem *problem)
{
	size_t len = 0;

	while ((isascii(name[len]) && isalnum(name[len])) ||
	       (len && name[len] && strchr("-_", name[len])))
		len++;
	if (!len || name[len] || len > SGN_RIG_NAME_MAX)
		return sgn_fail(problem, -EINVAL,
				"bad name \"%.60s\"; "
				"use up to %d of a-z, 0-9, - and _, starting with a letter or "
				"digit",
				name, SGN_RIG_NAME_MAX);
	if (!strcasecmp(name, "all") || !strcasecmp(name, "defaults"))
		return sgn_fail(problem, -EINVAL, "the name \"%s\" is reserved; choose another",
				name);
	return 0;
}

static int check_new_name(const struct signage_rig *rig, const char *name,
			  struct sgn_problem *problem)
{
	const struct signage_display *other = sgn_rig_find_display(rig, name);

	if (other)
		return sgn_fail(problem, -EEXIST,
				"\"%s\" is already the name of the display on line %u; "
				"choose another",
				name, other->line);
	return sgn_rig_check_name(name, problem);
}

static int check_sharing(const struct sgn_chain *chain, const struct sgn_rig_entry *entry,
			 struct sgn_problem *problem)
{
	unsigned int has = chain->baud ? chain->baud : signage_model_baud(chain->model);
	unsigned int wants = entry->baud ? entry->baud : signage_model_baud(entry->model);
	const struct signage_display *first = chain->members.displays[0];

	if (signage_model_framing(chain->model) != signage_model_framing(entry->model) &&
	    (sgn_model_is_exclusive(chain->model) || sgn_model_is_exclusive(entry->model)))
		return sgn_fail(problem, -EINVAL,
				"%s cannot share %s with the %s on line %u; "
				"give it a port of its own",
				signage_model_name(entry->model), chain->device,
				signage_model_name(chain->model), first->line);
	if (has != wants && sgn_device_has_speed(chain->device))
		return sgn_fail(problem, -EINVAL,
				"%s cannot run at %u baud, and at %u for the display on line "
				"%u; give both the same baud",
				chain->device, wants, has, first->line);
	return 0;
}

static int check_entry(const struct signage_rig *rig, const struct sgn_chain *chain,
		       const struct sgn_rig_entry *entry, struct sgn_problem *problem)
{
	bool has_id = sgn_model_has_ids(entry->model);
	const struct signage_display *other;
	char key[KEY_SIZE];

	if (rig->all.count == SGN_RIG_DISPLAYS_MAX)
		return sgn_fail(problem, -E2BIG, "more than %d displays", SGN_RIG_DISPLAYS_MAX);
	if (entry->name && check_new_name(rig, entry->name, problem))
		return -EINVAL;
	if (entry->name && sgn_rig_find_group(rig, entry->name))
		return sgn_fail(problem, -EEXIST,
				"\"%s\" is already the name of a group; choose another",
				entry->name);
	if (sgn_model_check_id(entry->model, entry->id, problem))
		return -ERANGE;
	if (!chain)
		return 0;

	other = sgn_map_get(&rig->addresses, address_key(key, chain, has_id, entry->id));
	if (other && !has_id)
		return sgn_fail(problem, -EADDRINUSE, "%s has no IDs, so %s can have only one",
				signage_model_name(entry->model), chain->device);
	if (other)
		return sgn_fail(problem, -EADDRINUSE,
				"ID %d on %s is already that of \"%s\" on line %u; "
				"give each display its own id",
				entry->id, chain->device, other->name ? other->name : "",
				other->line);
	return check_sharing(chain, entry, problem);
}

static struct sgn_chain *add_chain(struct signage_rig *rig, const struct sgn_rig_entry *entry,
				   const struct signage_model *model, const char *key)
{
	struct sgn_chain *chain = sgn_arena_alloc(&rig->arena, sizeof(*chain));
	char *device = sgn_arena_copy(&rig->arena, entry->device);

	if (rig->arena.failed)
		return NULL;
	chain->index = rig->num_chains;
	chain->device = sgn_device_is_tcp(device) ? sgn_lower(device) : device;
	chain->model = model;
	sgn_arena_push(&rig->arena, rig->chains, rig->num_chains, chain);
	sgn_map_add(&rig->devices, &rig->arena, key, chain);
	return chain;
}

int sgn_rig_add(struct signage_rig *rig, const struct sgn_rig_entry *entry,
		struct sgn_problem *problem)
{
	struct sgn_arena *arena = &rig->arena;
	struct signage_display *display;
	char device[DEVICE_KEY_SIZE];
	struct sgn_chain *chain = sgn_map_get(&rig->devices, device_key(device, entry));
	const struct signage_model *model = entry->model;
	int err = check_entry(rig, chain, entry, problem) ?:
		  sgn_shelf_add(&rig->models, &model, problem);
	char key[KEY_SIZE];
	struct sgn_mac mac;

	if (err || (entry->mac && sgn_parse_mac(entry->mac, &mac, problem)))
		return err ?: -EINVAL;
	chain = chain ?: add_chain(rig, entry, model, device);
	display = sgn_arena_alloc(arena, sizeof(*display));
	if (arena->failed)
		return sgn_fail_memory(problem);
	/* The address has to lead to the same place with the model of any of its displays. */
	if (sgn_device_is_tcp(device) &&
	    sgn_model_tcp_port(model) != sgn_model_tcp_port(chain->model))
		chain->device = sgn_arena_copy(arena, device) ?: chain->device;
	chain->baud = entry->baud ?: chain->baud;
	sgn_timing_widen(&chain->timing, &entry->timing);

	*display = (struct signage_display) {
		.index = rig->all.count,
		.name = sgn_arena_copy(arena, entry->name),
		.label = sgn_arena_copy(arena, entry->label),
		.chain = chain,
		.model = model,
		.id = entry->id,
		.timing = entry->timing,
		.mac = sgn_arena_copy(arena, entry->mac ? mac.text : NULL),
		.wake_address = sgn_arena_copy(arena, entry->wake_address),
		.share = sgn_share_copy(arena, &entry->share),
		.line = entry->line,
	};
	list_add(rig, &rig->all, display);
	list_add(rig, &chain->members, display);
	address_key(key, chain, sgn_model_has_ids(entry->model), entry->id);
	sgn_map_add(&rig->addresses, arena, key, display);
	if (entry->name)
		sgn_map_add(&rig->display_names, arena, name_key(key, entry->name), display);
	return arena->failed ? sgn_fail_memory(problem) : 0;
}

void sgn_rig_warn(struct signage_rig *rig, const char *text)
{
	const char *copy = sgn_arena_copy(&rig->arena, text);

	if (copy)
		sgn_arena_push(&rig->arena, rig->warnings, rig->num_warnings, copy);
}

const char *signage_rig_next_warning(struct signage_rig *rig)
{
	return rig->num_warnings_taken < rig->num_warnings ?
	       rig->warnings[rig->num_warnings_taken++] : NULL;
}

struct signage_job *sgn_display_job(const struct signage_display *display, int id)
{
	struct signage_job *job;

	if (signage_job_new(&job, display->model, id))
		return NULL;
	sgn_job_head(job)->display = display;
	sgn_timing_give_job(id == display->id ? &display->timing : &display->chain->timing, job);
	return job;
}

void sgn_rig_override_timing(struct signage_rig *rig, const struct sgn_timing *timing)
{
	for (size_t i = 0; i < rig->all.count; i++)
		sgn_timing_override(&rig->all.displays[i]->timing, timing);
	for (size_t i = 0; i < rig->num_chains; i++)
		sgn_timing_override(&rig->chains[i]->timing, timing);
}

int sgn_rig_join(struct signage_rig *rig, const char *name, struct sgn_problem *problem)
{
	struct signage_display *display = rig->all.displays[rig->all.count - 1];
	struct sgn_group *group = sgn_rig_find_group(rig, name);
	char key[KEY_SIZE];

	if (!group) {
		if (check_new_name(rig, name, problem))
			return -EINVAL;
		group = sgn_arena_alloc(&rig->arena, sizeof(*group));
		if (!group)
			return sgn_fail_memory(problem);
		group->name = sgn_arena_copy(&rig->arena, name);
		sgn_arena_push(&rig->arena, rig->groups, rig->num_groups, group);
		sgn_map_add(&rig->group_names, &rig->arena, name_key(key, name), group);
	} else if (group->members.displays[group->members.count - 1] == display) {
		return 0;
	}
	list_add(rig, &group->members, display);
	return rig->arena.failed ? sgn_fail_memory(problem) : 0;
}

static int find_members(const struct signage_rig *rig, const char *name,
			struct sgn_display_list *members, struct sgn_problem *problem)
{
	const struct signage_display *display = sgn_rig_find_display(rig, name);
	const struct sgn_group *group = sgn_rig_find_group(rig, name);
	struct sgn_guess guess = { .typed = name };

	if (display) {
		*members = (struct sgn_display_list){ rig->all.displays + display->index, 1 };
		return 0;
	}
	*members = group ? group->members : rig->all;
	if (group || !strcasecmp(name, "all"))
		return 0;

	for (size_t i = 0; i < rig->all.count; i++)
		if (rig->all.displays[i]->name)
			sgn_guess_offer(&guess, rig->all.displays[i]->name);
	for (size_t i = 0; i < rig->num_groups; i++)
		sgn_guess_offer(&guess, rig->groups[i]->name);
	return sgn_fail_unknown(&guess, "display or group", "see the rig file for the names",
				problem);
}

int sgn_rig_select(const struct signage_rig *rig, const char *names, struct sgn_display_list *list,
		   struct sgn_problem *problem)
{
	bool *taken = calloc(rig->all.count, sizeof(*taken));
	char *copy = strdup(names), *rest = copy, *name;
	struct sgn_display_list members;
	int err;

	*list = (struct sgn_display_list){ reallocarray(NULL, rig->all.count, sizeof(void *)), 0 };
	err = taken && copy && list->displays ? 0 : sgn_fail_memory(problem);
	while (!err && (name = strtok_r(rest, ", \t", &rest))) {
		err = find_members(rig, name, &members, problem);
		for (size_t i = 0; !err && i < members.count; i++) {
			if (!taken[members.displays[i]->index])
				list->displays[list->count++] = members.displays[i];
			taken[members.displays[i]->index] = true;
		}
	}
	if (!err && !list->count)
		err = sgn_fail(problem, -EINVAL, "no display is named; give names, or all");
	if (err) {
		free(list->displays);
		*list = (struct sgn_display_list){ 0 };
	}
	free(copy);
	free(taken);
	return err;
}

void sgn_rig_clear(struct signage_rig *rig)
{
	sgn_pool_free(rig->pool);
	sgn_map_clear(&rig->display_names);
	sgn_map_clear(&rig->group_names);
	sgn_map_clear(&rig->devices);
	sgn_map_clear(&rig->addresses);
	sgn_shelf_clear(&rig->models);
	sgn_arena_free(&rig->arena);
	*rig = (struct signage_rig){ 0 };
}
