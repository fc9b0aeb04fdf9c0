// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads the rig file. [defaults] may come anywhere, so displays are added at the end. */

#include <ctype.h>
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
#define FALSE_DEFAULTS		"[default] names a display; shared keys go under [defaults]"

enum key {
	KEY_DEVICE, KEY_MODEL, KEY_ID, KEY_GROUPS, KEY_BAUD, KEY_MAC, KEY_WAKE, KEY_LABEL,
	KEY_TIMING,	/* followed by the rest of enum timing_key */
	NUM_KEYS = KEY_TIMING + TIMING_GAP + 1,
};

static const char *const key_names[NUM_KEYS] = {
	"device", "model", "id", "groups", "baud", "mac", "wake-address", "label",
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
	struct rig *rig;
	const char *name;
	unsigned int false_defaults;	/* the line of a display called "default", or 0 */
};

static void add_warning(const struct rig_file *file, unsigned int line, const char *text)
{
	struct rig *rig = file->rig;

	rig->warnings = xgrow(rig->warnings, rig->num_warnings, sizeof(*rig->warnings));
	rig->warnings[rig->num_warnings++] = xasprintf("%s:%u: %s", file->name, line, text);
}

/* Its bytes do not tell which code page a file is in. */
static int check_label(const char *label, struct problem *problem)
{
	size_t len;
	uint32_t c;

	for (const char *at = label; *at; at += len) {
		len = utf8_next(at, strlen(at), &c);
		if (!len)
			return problem_set(problem, -EILSEQ,
					   "the label \"%s\" is not UTF-8; save the file as UTF-8",
					   label);
	}
	return 0;
}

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
	case KEY_LABEL:
		entry->label = value;
		return check_label(value, problem);
	case KEY_GROUPS:
		return check_groups(value, NULL, problem);
	default:
		return timing_parse(&entry->timing, key - KEY_TIMING, key_names[key], value,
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

static bool is_doubtful(int key, const struct inifile_entry *entry, struct problem *doubt)
{
	switch (key) {
	case KEY_DEVICE:
		return device_is_doubtful(entry->value, doubt);
	case KEY_WAKE:
		return address_is_doubtful(entry->value, doubt);
	case KEY_GROUPS:
		problem_set(doubt, 0, "each word of \"%s\" is a group; join the words of one "
			    "name with -, or put commas between names", entry->value);
		return entry->quoted && has_phrase(entry->value);
	case KEY_LABEL:
		problem_set(doubt, 0, "the label is \"%s\", and the rest a comment; "
			    "put it in quotes to keep # or ;", entry->value);
		return !entry->quoted && entry->comment &&
		       isalnum((unsigned char)entry->comment[1]);
	case KEY_TIMING + TIMING_TIMEOUT:
	case KEY_TIMING + TIMING_BYTE_TIMEOUT:
	case KEY_TIMING + TIMING_GAP:
		return duration_is_doubtful(entry->value, key_names[key], LINE_DOUBT_MS, doubt);
	default:
		return false;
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
		return problem_set(problem, -EINVAL, "%s; the key label takes any text",
				   problem->text);
	if (!strcasecmp(entry->section, "default"))
		file->false_defaults = entry->line;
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
			       "the keys are device, model, id, groups, label, baud, mac, "
			       "wake-address, timeout, retries, byte-timeout and gap", problem);
}

static int take_entry(const struct inifile_entry *entry, void *data, struct problem *problem)
{
	struct rig_file *file = data;
	struct section *section = file->current;
	struct rig_entry unused;
	struct problem doubt;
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
	if (is_doubtful(key, entry, &doubt))
		add_warning(file, entry->line, doubt.text);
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
			return problem_set(problem, -EINVAL, "\"%s\" has no %s; %s", section->name,
					   key_names[key], file->false_defaults ? FALSE_DEFAULTS :
					   "give it one here or under [defaults]");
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

/* Either half of a section that is given twice may lack what the other has. */
static int check_repeats(const struct rig_file *file, struct problem *problem)
{
	const struct section *first = NULL, *section = NULL;
	struct map seen = { 0 };

	for (size_t i = 0; i < file->count && !first; i++) {
		char *key = text_lower(xstrdup(file->sections[i].name));

		section = &file->sections[i];
		first = map_add(&seen, key, &file->sections[i]);
		free(key);
	}
	map_clear(&seen);
	if (!first)
		return 0;
	return problem_set(problem, -EINVAL,
			   "%s:%u: \"%s\" is already the name of the display on line %u; "
			   "join the two sections, or rename one",
			   file->name, section->line, section->name, first->line);
}

static void section_free(struct section *section)
{
	free(section->name);
	for (int key = 0; key < NUM_KEYS; key++)
		free(section->values[key]);
}

int rig_parse(struct rig *rig, const char *text, const char *name, struct problem *problem)
{
	struct rig_file file = { .rig = rig, .name = name };
	unsigned int line;
	int err;

	err = inifile_parse(text, name, take_entry, &file, problem);
	if (!err && !file.count)
		err = problem_set(problem, -EINVAL,
				  "%s: no displays; add a [name] section for each", name);
	if (!err)
		err = check_repeats(&file, problem);
	if (!err && file.false_defaults)
		add_warning(&file, file.false_defaults, FALSE_DEFAULTS);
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
	for (size_t i = 0; i < rig->num_warnings; i++)
		message("warning: %s", rig->warnings[i]);
	free(text);
	return err;
}
