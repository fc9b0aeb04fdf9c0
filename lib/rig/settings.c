// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "job/meaning.h"
#include "settings.h"
#include "util/file.h"
#include "util/ini.h"
#include "util/name.h"
#include "util/number.h"

#define NEVER_APPLIED	(SIGNAGE_PROPERTY_ACTION | SIGNAGE_PROPERTY_ONCE | \
			 SIGNAGE_PROPERTY_DESTRUCTIVE)

struct settings_file {
	struct sgn_settings *settings;
	const char *name;
	unsigned int version;
};

static int take_model(const struct settings_file *file, const char *name,
		      struct sgn_problem *problem)
{
	struct sgn_settings *settings = file->settings;
	int err;

	if (settings->model)
		return sgn_fail(problem, -EEXIST, "model is given twice; keep one");
	if (settings->known)
		settings->model = sgn_model_hold(sgn_shelf_find(settings->known, name));
	err = settings->model ? 0 : sgn_model_load(&settings->model, name, file->name, problem);
	if (err)
		return err;
	err = signage_job_new(&settings->job, settings->model,
			      sgn_model_default_id(settings->model));
	return err ? sgn_fail(problem, err, "%s", strerror(-err)) : 0;
}

static int take_head(struct settings_file *file, const struct sgn_ini_entry *entry,
		     struct sgn_problem *problem)
{
	if (sgn_name_equal(entry->key, "model"))
		return take_model(file, entry->value, problem);
	if (!sgn_name_equal(entry->key, "version"))
		return sgn_fail(problem, -EINVAL,
				"unknown key \"%.40s\"; settings go under [" SGN_SETTINGS_BODY "]",
				entry->key);
	if (sgn_parse_number(entry->value, "version", 1, INT_MAX, &file->version, problem))
		return -EINVAL;
	if (file->version != SGN_SETTINGS_VERSION)
		return sgn_fail(problem, -ENOTSUP,
				"the file is version %u and this program reads %d; "
				"use a newer one",
				file->version, SGN_SETTINGS_VERSION);
	return 0;
}

static int take_setting(struct sgn_settings *settings, const struct sgn_ini_entry *entry,
			struct sgn_problem *problem)
{
	const struct signage_property *property;
	int index;

	property = signage_model_property_find(settings->model, entry->key);
	if (property && signage_property_flags(property) & NEVER_APPLIED)
		return sgn_fail(problem, -EPERM,
				"%s is never applied from a file; remove the line",
				signage_property_name(property));
	for (size_t i = 0; i < settings->count; i++)
		if (settings->list[i].property == property)
			return sgn_fail(problem, -EEXIST,
					"%s is already set on line %u; keep one",
					signage_property_name(property), settings->list[i].line);

	index = signage_job_set(settings->job, entry->key, entry->value);
	if (index < 0)
		return sgn_fail(problem, index, "%s", signage_job_error(settings->job));
	if (sgn_value_is_step(signage_job_value_at(settings->job, index)))
		return sgn_fail(problem, -EINVAL,
				"a step would move %s each time the file is applied; "
				"give a number", signage_property_name(property));
	sgn_arena_push(&settings->arena, settings->list, settings->count,
		       ((struct sgn_setting){ property, index, entry->line }));
	return settings->arena.failed ? sgn_fail_memory(problem) : 0;
}

static int take_entry(const struct sgn_ini_entry *entry, void *data, struct sgn_problem *problem)
{
	struct settings_file *file = data;

	if (sgn_name_equal(entry->section, SGN_SETTINGS_HEAD))
		return entry->key ? take_head(file, entry, problem) : 0;
	if (!file->version || !file->settings->model)
		return sgn_fail(problem, -EINVAL,
				"[" SGN_SETTINGS_HEAD "] must come first, "
				"with version and model; "
				"\"signagectl save\" writes such a file");
	if (!sgn_name_equal(entry->section, SGN_SETTINGS_BODY))
		return sgn_fail(problem, -EINVAL,
				"unknown section [%s]; settings go under [" SGN_SETTINGS_BODY "]",
				entry->section);
	return entry->key ? take_setting(file->settings, entry, problem) : 0;
}

static void sort_by_table(struct sgn_settings *settings)
{
	const struct signage_property *property;
	struct sgn_setting *list = settings->list;
	size_t sorted = 0;

	for (size_t row = 0; (property = signage_model_property_at(settings->model, row)); row++) {
		for (size_t i = sorted; i < settings->count; i++) {
			struct sgn_setting found = list[i];

			if (found.property == property) {
				list[i] = list[sorted];
				list[sorted++] = found;
			}
		}
	}
}

int sgn_settings_parse(struct sgn_settings *settings, const char *text, const char *name,
		       struct sgn_problem *problem)
{
	struct settings_file file = { .settings = settings, .name = name };
	int err;

	err = sgn_ini_parse(text, name, take_entry, &file, problem);
	if (err)
		return err;
	if (!settings->count)
		return sgn_fail(problem, -EINVAL,
				"%s: no settings; \"signagectl save\" writes such a file", name);
	err = signage_job_check(settings->job);
	if (err)
		return sgn_fail(problem, err, "%s: %s", name, signage_job_error(settings->job));
	sort_by_table(settings);
	return 0;
}

int sgn_settings_load(struct sgn_settings *settings, const char *path, struct sgn_problem *problem)
{
	char *text;
	int err = sgn_file_load(path, &text, problem);

	if (err)
		return err;
	err = sgn_settings_parse(settings, text, sgn_file_name(path), problem);
	free(text);
	return err;
}

void sgn_settings_free(struct sgn_settings *settings)
{
	signage_job_free(settings->job);
	signage_model_free(settings->model);
	sgn_arena_free(&settings->arena);
	*settings = (struct sgn_settings){ 0 };
}

const struct signage_value *sgn_settings_value(const struct sgn_settings *settings, size_t index)
{
	return signage_job_value_at(settings->job, settings->list[index].index);
}
