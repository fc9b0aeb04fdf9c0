// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads the rig file. [defaults] may come anywhere, so displays are added at the end. */

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "rig.h"
#include "util/address.h"
#include "util/file.h"
#include "util/ini.h"
#include "util/name.h"
#include "util/number.h"
#include "util/text.h"

#define GROUP_SEPARATORS	",; \t"
#define FALSE_DEFAULTS		"[default] names a display; shared keys go under [defaults]"

enum key {
	KEY_DEVICE, KEY_MODEL, KEY_ID, KEY_GROUPS, KEY_BAUD, KEY_MAC, KEY_WAKE, KEY_LABEL,
	KEY_SHARE,	/* followed by the rest of enum sgn_share_key */
	KEY_TIMING = KEY_SHARE + SGN_SHARE_WAIT + 1,	/* and of enum sgn_timing_key */
	NUM_KEYS = KEY_TIMING + SGN_TIMING_GAP + 1,
};

static const char *const key_names[NUM_KEYS] = {
	"device", "model", "id", "groups", "baud", "mac", "wake-address", "label",
	"share-pty", "share-tcp", "share-allow", "share-max-wait",
	"timeout", "retries", "byte-timeout", "gap",
};

struct section {
	const char *name;
	unsigned int line;
	const char *values[NUM_KEYS];
	unsigned int lines[NUM_KEYS];
};

struct rig_file {
	struct section defaults;
	struct section **sections;
	size_t count;
	struct section *current;
	struct sgn_map names;		/* of the sections */
	struct sgn_arena arena;
	struct signage_rig *rig;
	const char *name;
	unsigned int false_defaults;	/* the line of a display called "default", or 0 */
};

static void add_warning(const struct rig_file *file, unsigned int line, const char *text)
{
	struct sgn_problem warning;

	sgn_describe(&warning, "%s:%u: %s", file->name, line, text);
	sgn_rig_warn(file->rig, warning.text);
}

/* Its bytes do not tell which code page a file is in. */
static int check_label(const char *label, struct sgn_problem *problem)
{
	size_t len;
	uint32_t c;

	for (const char *at = label; *at; at += len) {
		len = sgn_utf8_next(at, strlen(at), &c);
		if (!len)
			return sgn_fail(problem, -EILSEQ,
					"the label \"%s\" is not UTF-8; save the file as UTF-8",
					label);
	}
	return 0;
}

static int check_groups(const char *value, struct signage_rig *join, struct sgn_problem *problem)
{
	char copy[SGN_INI_LINE_MAX], *rest = strcpy(copy, value), *name;
	int err = 0;

	while (!err && (name = strtok_r(rest, GROUP_SEPARATORS, &rest)))
		err = join ? sgn_rig_join(join, name, problem) : sgn_rig_check_name(name, problem);
	return err;
}

static int take_value(const struct rig_file *file, struct sgn_rig_entry *entry, int key,
		      const char *value, struct sgn_problem *problem)
{
	unsigned int id;

	if (!*value && key != KEY_GROUPS)
		return sgn_fail(problem, -EINVAL, "%s has no value; give one or remove the line",
				key_names[key]);
	switch (key) {
	case KEY_DEVICE:
		entry->device = value;
		return 0;
	case KEY_MODEL:
		return sgn_shelf_load(&file->rig->models, &entry->model, value, file->name,
				      problem);
	case KEY_ID:
		if (sgn_parse_number(value, "id", 0, SGN_ID_MAX, &id, problem))
			return -EINVAL;
		entry->id = id;
		return 0;
	case KEY_BAUD:
		return sgn_parse_baud(value, &entry->baud, problem);
	case KEY_MAC:
		entry->mac = value;
		return sgn_parse_mac(value, &(struct sgn_mac){ 0 }, problem);
	case KEY_WAKE:
		entry->wake_address = value;
		return 0;
	case KEY_LABEL:
		entry->label = value;
		return check_label(value, problem);
	case KEY_GROUPS:
		return check_groups(value, NULL, problem);
	case KEY_SHARE ... KEY_TIMING - 1:
		return sgn_share_parse(&entry->share, key - KEY_SHARE, key_names[key], value,
				       problem);
	default:
		return sgn_timing_parse(&entry->timing, key - KEY_TIMING, key_names[key], value,
					problem);
	}
}

/* Whether a list has a blank with no comma beside it */
static bool has_phrase(const char *list)
{
	for (const char *at = list; (at = strpbrk(at, " \t")); at += strspn(at, " \t"))
		if (at > list && !strchr(",;", at[-1]) && !strchr(",;", at[strspn(at, " \t")]))
			return true;
	return false;
}

static bool is_doubtful(int key, const struct sgn_ini_entry *entry, struct sgn_problem *doubt)
{
	switch (key) {
	case KEY_DEVICE:
		return sgn_device_is_doubtful(entry->value, doubt);
	case KEY_WAKE:
		return sgn_address_is_doubtful(entry->value, doubt);
	case KEY_GROUPS:
		sgn_describe(doubt, "each word of \"%s\" is a group; join the words of one "
			     "name with -, or put commas between names", entry->value);
		return entry->quoted && has_phrase(entry->value);
	case KEY_LABEL:
		sgn_describe(doubt, "the label is \"%s\", and the rest a comment; "
			     "put it in quotes to keep # or ;", entry->value);
		return !entry->quoted && entry->comment &&
		       isalnum((unsigned char)entry->comment[1]);
	case KEY_SHARE + SGN_SHARE_WAIT:
	case KEY_TIMING + SGN_TIMING_TIMEOUT:
	case KEY_TIMING + SGN_TIMING_BYTE_TIMEOUT:
	case KEY_TIMING + SGN_TIMING_GAP:
		return sgn_duration_is_doubtful(entry->value, key_names[key], SGN_LINE_DOUBT_MS,
						doubt);
	default:
		return false;
	}
}

static int open_section(struct rig_file *file, const struct sgn_ini_entry *entry,
			struct sgn_problem *problem)
{
	char key[SGN_RIG_NAME_MAX + 1];
	const unsigned int *first;

	if (!strcasecmp(entry->section, "defaults")) {
		file->current = &file->defaults;
		return 0;
	}
	if (sgn_rig_check_name(entry->section, problem))
		return sgn_fail(problem, -EINVAL, "%s; the key label takes any text",
				problem->text);
	if (!strcasecmp(entry->section, "default"))
		file->false_defaults = entry->line;
	if (file->count == SGN_RIG_DISPLAYS_MAX)
		return sgn_fail(problem, -E2BIG, "more than %d displays", SGN_RIG_DISPLAYS_MAX);
	first = sgn_map_get(&file->names, sgn_lower(strcpy(key, entry->section)));
	if (first)
		return sgn_fail(problem, -EINVAL,
				"\"%s\" is already the name of the display on line %u; "
				"join the two sections, or rename one", entry->section, *first);

	file->current = sgn_arena_alloc(&file->arena, sizeof(*file->current));
	if (!file->current)
		return sgn_fail_memory(problem);
	file->current->name = sgn_arena_copy(&file->arena, entry->section);
	file->current->line = entry->line;
	sgn_arena_push(&file->arena, file->sections, file->count, file->current);
	sgn_map_add(&file->names, &file->arena, key, &file->current->line);
	return 0;
}

static int take_entry(const struct sgn_ini_entry *entry, void *data, struct sgn_problem *problem)
{
	struct rig_file *file = data;
	struct section *section = file->current;
	struct sgn_rig_entry unused;
	struct sgn_problem doubt;
	int key;

	if (!entry->key)
		return open_section(file, entry, problem);
	if (!section)
		return sgn_fail(problem, -EINVAL,
				"\"%.40s\" is in no section; "
				"put [defaults] or a display's [name] above it",
				entry->key);
	key = sgn_name_find(entry->key, key_names, NUM_KEYS, "key",
			    "the keys are device, model, id, groups, label, baud, mac, "
			    "wake-address, timeout, retries, byte-timeout, gap, share-pty, "
			    "share-tcp, share-allow and share-max-wait", problem);
	if (key < 0)
		return key;
	if (section->values[key])
		return sgn_fail(problem, -EEXIST, "%s is already set on line %u; keep one",
				key_names[key], section->lines[key]);

	section->values[key] = sgn_arena_copy(&file->arena, entry->value);
	section->lines[key] = entry->line;
	if (is_doubtful(key, entry, &doubt))
		add_warning(file, entry->line, doubt.text);
	return take_value(file, &unused, key, entry->value, problem);
}

static const struct section *source_of(const struct rig_file *file, const struct section *section,
				       enum key key)
{
	return section->values[key] ? section : &file->defaults;
}

/* On failure, @line is the one to blame. */
static int add_display(struct signage_rig *rig, const struct rig_file *file,
		       const struct section *section, unsigned int *line,
		       struct sgn_problem *problem)
{
	struct sgn_rig_entry entry = { .name = section->name, .line = section->line };
	const struct section *groups = source_of(file, section, KEY_GROUPS);
	int err;

	*line = section->line;
	for (int key = 0; key < NUM_KEYS; key++) {
		const char *value = source_of(file, section, key)->values[key];

		if (!value && (key == KEY_DEVICE || key == KEY_MODEL))
			return sgn_fail(problem, -EINVAL, "\"%s\" has no %s; %s", section->name,
					key_names[key], file->false_defaults ? FALSE_DEFAULTS :
					"give it one here or under [defaults]");
		if (value && take_value(file, &entry, key, value, problem))
			return -EINVAL;
	}
	if (!source_of(file, section, KEY_ID)->values[KEY_ID])
		entry.id = sgn_model_default_id(entry.model);

	err = sgn_rig_add(rig, &entry, problem);
	if ((err == -ERANGE || err == -EADDRINUSE) && section->values[KEY_ID])
		*line = section->lines[KEY_ID];
	if (err || !groups->values[KEY_GROUPS])
		return err;
	*line = groups->lines[KEY_GROUPS];
	return check_groups(groups->values[KEY_GROUPS], rig, problem);
}

int sgn_rig_parse(struct signage_rig *rig, const char *text, const char *name,
		  struct sgn_problem *problem)
{
	struct rig_file file = { .rig = rig, .name = name };
	unsigned int line;
	int err;

	err = sgn_ini_parse(text, name, take_entry, &file, problem);
	if (!err && file.arena.failed)
		err = sgn_fail_memory(problem);
	if (!err && !file.count)
		err = sgn_fail(problem, -EINVAL,
			       "%s: no displays; add a [name] section for each", name);
	if (!err && file.false_defaults)
		add_warning(&file, file.false_defaults, FALSE_DEFAULTS);
	for (size_t i = 0; !err && i < file.count; i++)
		if (add_display(rig, &file, file.sections[i], &line, problem))
			err = sgn_fail_at(problem, rig->arena.failed ? -ENOMEM : -EINVAL, "%s:%u",
					  name, line);
	sgn_map_clear(&file.names);
	sgn_arena_free(&file.arena);
	return err;
}

int sgn_rig_load(struct signage_rig *rig, const char *path, struct sgn_problem *problem)
{
	char *text;
	int err;

	err = sgn_file_load(path, &text, problem);
	if (!err)
		err = sgn_rig_parse(rig, text, sgn_file_name(path), problem);
	free(text);
	return err;
}
