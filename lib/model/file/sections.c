// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sections of a file and their keys, whose values mean nothing yet. */

#include "loader.h"
#include "util/ini.h"
#include "util/name.h"

#define SEE_MANUAL	"see signage-model(5) for the keys"

struct section_reader {
	struct sgn_loader *loader;
	struct sgn_section *current;
};

static struct sgn_section *section_find(struct sgn_loader *loader, const char *name)
{
	if (sgn_name_equal(name, SGN_MODEL_HEAD))
		return &loader->head;
	for (size_t i = 0; i < loader->num_sections; i++)
		if (sgn_name_equal(name, loader->sections[i].name))
			return &loader->sections[i];
	return NULL;
}

static int section_open(struct section_reader *reader, const struct sgn_ini_entry *entry)
{
	struct sgn_loader *loader = reader->loader;
	struct sgn_section *section = section_find(loader, entry->section);
	char *name = sgn_arena_copy(&loader->file->arena, entry->section);

	if (section && section->line)
		return sgn_refuse(loader, "[%.60s] is already on line %u; join the two sections",
				  entry->section, section->line);
	if (!section && loader->num_sections == SGN_ROWS_MAX)
		return sgn_refuse(loader, "more than %d properties", SGN_ROWS_MAX);
	section = section ?: sgn_arena_append(&loader->scratch, &loader->sections,
					      &loader->num_sections, sizeof(*section));
	if (!section || !name)
		return sgn_fail_memory(loader->problem);

	section->name = sgn_name_tidy(name);
	section->line = entry->line;
	reader->current = section;
	return 0;
}

static int key_find(const struct section_reader *reader, const char *typed)
{
	struct sgn_loader *loader = reader->loader;
	bool in_head = reader->current == &loader->head;
	int first = in_head ? 0 : SGN_FIRST_ROW_KEY;
	int end = in_head ? SGN_FIRST_ROW_KEY + 1 : SGN_NUM_KEYS;
	int key = sgn_name_find(typed, sgn_key_names + first, end - first, "key", SEE_MANUAL,
				loader->problem);

	if (key >= 0)
		return first + key;
	for (key = 0; key < SGN_NUM_KEYS; key++)
		if (sgn_name_equal(typed, sgn_key_names[key]))
			return sgn_refuse(loader, "%s goes under %s", sgn_key_names[key],
					  in_head ? "a property's [name]" : "[" SGN_MODEL_HEAD "]");
	return -EINVAL;
}

/* A later version may have other keys, so this cannot wait until all are read. */
static int version_check(struct sgn_loader *loader, const char *text)
{
	int version;

	if (sgn_parse_integer(text, "version", 1, SGN_NUMBER_MAX, &version, loader->problem))
		return -EINVAL;
	if (version == SGN_MODEL_VERSION)
		return 0;
	return sgn_fail(loader->problem, -ENOTSUP,
			"the file is version %d and this program reads %d; use a newer one",
			version, SGN_MODEL_VERSION);
}

static bool may_repeat(enum sgn_key key)
{
	return key == SGN_KEY_REMOVE || key == SGN_KEY_CHOICES || key == SGN_KEY_UNLISTED ||
	       key == SGN_KEY_DROP_CHOICES;
}

static int key_take(struct section_reader *reader, const struct sgn_ini_entry *entry)
{
	struct sgn_section *section = reader->current;
	struct sgn_loader *loader = reader->loader;
	int key = key_find(reader, entry->key);
	char *value;

	if (key < 0)
		return key;
	if (section->lines[key] && !may_repeat(key))
		return sgn_refuse(loader, "%s is already set on line %u; keep one",
				  sgn_key_names[key], section->lines[key]);
	if (!*entry->value)
		return sgn_refuse(loader, "%s has no value; give one or remove the line",
				  sgn_key_names[key]);

	section->lines[key] = entry->line;
	value = sgn_arena_copy(&loader->file->arena, entry->value);
	sgn_arena_push(&loader->scratch, section->entries, section->count,
		       ((struct sgn_entry) { key, entry->line, value }));
	if (!value || loader->scratch.failed)
		return sgn_fail_memory(loader->problem);
	return key == SGN_KEY_VERSION ? version_check(loader, value) : 0;
}

static int entry_take(const struct sgn_ini_entry *entry, void *data, struct sgn_problem *problem)
{
	struct section_reader *reader = data;

	if (!entry->key)
		return section_open(reader, entry);
	if (!reader->current)
		return sgn_fail(problem, -EINVAL,
				"\"%.40s\" is in no section; put [" SGN_MODEL_HEAD "] above it",
				entry->key);
	return key_take(reader, entry);
}

int sgn_sections_read(struct sgn_loader *loader, const char *text, const char *path)
{
	struct section_reader reader = { .loader = loader };
	int err = sgn_ini_parse(text, path, entry_take, &reader, loader->problem);

	if (err || loader->head.lines[SGN_KEY_VERSION])
		return err;
	return sgn_refuse(loader, "%s:%u: a model file needs [" SGN_MODEL_HEAD "] with version = %d",
			  path, loader->head.line ?: 1, SGN_MODEL_VERSION);
}

char *sgn_section_value(struct sgn_loader *loader, const struct sgn_section *section,
			enum sgn_key key)
{
	const struct sgn_entry *entry;

	loader->line = section->lines[key] ?: section->line;
	sgn_for_each_entry(entry, section)
		if (entry->key == key)
			return entry->value;
	return NULL;
}
