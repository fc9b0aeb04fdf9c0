// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads the rig file. [defaults] may come anywhere, so displays are added at the end. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "hex.h"
#include "inifile.h"
#include "names.h"
#include "number.h"
#include "rig.h"
#include "text.h"

#define GROUP_SEPARATORS	",; \t"

enum key {
	KEY_DEVICE, KEY_MODEL, KEY_ID, KEY_GROUPS, KEY_BAUD, KEY_MAC, KEY_WAKE,
	KEY_TIMING,	/* followed by the rest of enum timing_key */
	NUM_KEYS = KEY_TIMING + TIMING_GAP + 1,
};

static const char *const key_names[NUM_KEYS] = {
	"device", "model", "id", "groups", "baud", "mac", "wake-address",
	"timeout", "retries", "byte-timeout", "gap",
};

struct section {
	char *name;
	unsigned int line;
	char *values[NUM_KEYS];
	unsigned int lines[NUM_KEYS];
};

struct rig_file {
	struct section defaults;
	struct section *sections;
	size_t count;
	struct section *current;
};

static int check_groups(const char *value, struct rig *join, struct problem *problem)
{
	char *copy = xstrdup(value), *rest = copy, *name;
	int err = 0;

	while (!err && (name = strtok_r(rest, GROUP_SEPARATORS, &rest)))
		err = join ? rig_join(join, name, problem) : rig_check_name(name, problem);
	free(copy);
	return err;
}

static int take_value(struct rig_entry *entry, enum key key, const char *value,
		      struct problem *problem)
{
	unsigned int id;

	if (!*value && key != KEY_GROUPS)
		return problem_set(problem, -EINVAL, "%s has no value; give one or remove the line",
				   key_names[key]);
	switch (key) {
	case KEY_DEVICE:
		entry->device = value;
		return 0;
	case KEY_MODEL:
		return parse_model(value, &entry->model, problem);
	case KEY_ID:
		if (parse_number(value, "id", 0, ID_MAX, &id, problem))
			return -EINVAL;
		entry->id = id;
		return 0;
	case KEY_BAUD:
		return parse_baud(value, &entry->baud, problem);
	case KEY_MAC:
		entry->mac = value;
		return parse_mac(value, NULL, problem);
	case KEY_WAKE:
		entry->wake_address = value;
		return 0;
	case KEY_GROUPS:
		return check_groups(value, NULL, problem);
	default:
		return timing_parse(&entry->timing, key - KEY_TIMING, key_names[key], value, problem);
	}
}

static int open_section(struct rig_file *file, const struct inifile_entry *entry,
			struct problem *problem)
{
	if (!strcasecmp(entry->section, "defaults")) {
		file->current = &file->defaults;
		return 0;
	}
	if (rig_check_name(entry->section, problem))
		return -EINVAL;
	if (file->count == RIG_DISPLAYS_MAX)
		return problem_set(problem, -E2BIG, "more than %d displays", RIG_DISPLAYS_MAX);

	file->sections = xgrow(file->sections, file->count, sizeof(*file->sections));
	file->current = &file->sections[file->count++];
	*file->current = (struct section){ .name = xstrdup(entry->section), .line = entry->line };
	return 0;
}

static int find_key(const char *typed, struct problem *problem)
{
	struct nearest nearest = { .typed = typed };

	for (int key = 0; key < NUM_KEYS; key++)
		if (!strcasecmp(typed, key_names[key]))
			return key;
	for (int key = 0; key < NUM_KEYS; key++) {
		nearest_offer(&nearest, key_names[key]);
		if (!nearest.distance)
			return key;
	}
	return nearest_problem(&nearest, "key",
			       "the keys are device, model, id, groups, baud, mac, wake-address, "
			       "timeout, retries, byte-timeout and gap", problem);
}

static int take_entry(const struct inifile_entry *entry, void *data, struct problem *problem)
{
	struct rig_file *file = data;
	struct section *section = file->current;
	struct rig_entry unused;
	int key;

	if (!entry->key)
		return open_section(file, entry, problem);
	if (!section)
		return problem_set(problem, -EINVAL,
				   "\"%.40s\" is in no section; "
				   "put [defaults] or a display's [name] above it",
				   entry->key);
	key = find_key(entry->key, problem);
	if (key < 0)
		return key;
	if (section->values[key])
		return problem_set(problem, -EEXIST, "%s is already set on line %u; keep one",
				   key_names[key], section->lines[key]);

	section->values[key] = xstrdup(entry->value);
	section->lines[key] = entry->line;
	return take_value(&unused, key, entry->value, problem);
}

static const struct section *source_of(const struct rig_file *file, const struct section *section,
				       enum key key)
{
	return section->values[key] ? section : &file->defaults;
}

/* On failure, @line is the one to blame. */
static int add_display(struct rig *rig, const struct rig_file *file, const struct section *section,
		       unsigned int *line, struct problem *problem)
{
	struct rig_entry entry = { .name = section->name, .id = 1, .line = section->line };
	const struct section *groups = source_of(file, section, KEY_GROUPS);
	int err;

	*line = section->line;
	for (int key = 0; key < NUM_KEYS; key++) {
		const char *value = source_of(file, section, key)->values[key];

		if (!value && (key == KEY_DEVICE || key == KEY_MODEL))
			return problem_set(problem, -EINVAL,
					   "\"%s\" has no %s; give it one here or under [defaults]",
					   section->name, key_names[key]);
		if (value && take_value(&entry, key, value, problem))
			return -EINVAL;
	}

	err = rig_add(rig, &entry, problem);
	if ((err == -ERANGE || err == -EADDRINUSE) && section->values[KEY_ID])
		*line = section->lines[KEY_ID];
	if (err || !groups->values[KEY_GROUPS])
		return err;
	*line = groups->lines[KEY_GROUPS];
	return check_groups(groups->values[KEY_GROUPS], rig, problem);
}

static void section_free(struct section *section)
{
	free(section->name);
	for (int key = 0; key < NUM_KEYS; key++)
		free(section->values[key]);
}

int rig_parse(struct rig *rig, const char *text, const char *name, struct problem *problem)
{
	struct rig_file file = { 0 };
	unsigned int line;
	int err;

	err = inifile_parse(text, name, take_entry, &file, problem);
	if (!err && !file.count)
		err = problem_set(problem, -EINVAL,
				  "%s: no displays; add a [name] section for each", name);
	for (size_t i = 0; i < file.count; i++) {
		if (!err && add_display(rig, &file, &file.sections[i], &line, problem))
			err = problem_prefix(problem, -EINVAL, "%s:%u", name, line);
		section_free(&file.sections[i]);
	}
	section_free(&file.defaults);
	free(file.sections);
	return err;
}

int rig_load(struct rig *rig, const char *path, struct problem *problem)
{
	char *text;
	int err;

	err = text_load(path, &text, problem);
	if (!err)
		err = rig_parse(rig, text, text_name(path), problem);
	free(text);
	return err;
}
