// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "inifile.h"
#include "meaning.h"
#include "names.h"
#include "number.h"
#include "settings.h"
#include "text.h"

#define NEVER_APPLIED	(SIGNAGE_PROPERTY_ACTION | SIGNAGE_PROPERTY_ONCE | \
			 SIGNAGE_PROPERTY_DESTRUCTIVE)

struct settings_file {
	struct settings *settings;
	unsigned int version;
};

static int take_model(struct settings *settings, const char *name, struct problem *problem)
{
	int err;

	if (settings->model)
		return problem_set(problem, -EEXIST, "model is given twice; keep one");
	err = parse_model(name, &settings->model, problem);
	if (err)
		return err;
	err = signage_job_new(&settings->job, settings->model, 1);
	return err ? problem_set(problem, err, "%s", strerror(-err)) : 0;
}

static int take_head(struct settings_file *file, const struct inifile_entry *entry,
		     struct problem *problem)
{
	if (name_is(entry->key, "model"))
		return take_model(file->settings, entry->value, problem);
	if (!name_is(entry->key, "version"))
		return problem_set(problem, -EINVAL,
				   "unknown key \"%.40s\"; settings go under [" SETTINGS_BODY "]",
				   entry->key);
	if (parse_number(entry->value, "version", 1, INT_MAX, &file->version, problem))
		return -EINVAL;
	if (file->version != SETTINGS_VERSION)
		return problem_set(problem, -ENOTSUP,
				   "the file is version %u and this program reads %d; "
				   "use a newer one",
				   file->version, SETTINGS_VERSION);
	return 0;
}

static int take_setting(struct settings *settings, const struct inifile_entry *entry,
			struct problem *problem)
{
	const struct signage_property *property;
	int index;

	property = signage_model_property_find(settings->model, entry->key);
	if (property && signage_property_flags(property) & NEVER_APPLIED)
		return problem_set(problem, -EPERM,
				   "%s is never applied from a file; remove the line",
				   signage_property_name(property));
	for (size_t i = 0; i < settings->count; i++)
		if (settings->list[i].property == property)
			return problem_set(problem, -EEXIST,
					   "%s is already set on line %u; keep one",
					   signage_property_name(property), settings->list[i].line);

	index = signage_job_set(settings->job, entry->key, entry->value);
	if (index < 0)
		return problem_set(problem, index, "%s", signage_job_error(settings->job));
	if (value_is_step(signage_job_value_at(settings->job, index)))
		return problem_set(problem, -EINVAL,
				   "a step would move %s each time the file is applied; "
				   "give a number", signage_property_name(property));
	settings->list = xgrow(settings->list, settings->count, sizeof(*settings->list));
	settings->list[settings->count++] = (struct setting){ property, index, entry->line };
	return 0;
}

static int take_entry(const struct inifile_entry *entry, void *data, struct problem *problem)
{
	struct settings_file *file = data;

	if (name_is(entry->section, SETTINGS_HEAD))
		return entry->key ? take_head(file, entry, problem) : 0;
	if (!file->version || !file->settings->model)
		return problem_set(problem, -EINVAL,
				   "[" SETTINGS_HEAD "] must come first, "
				   "with version and model; "
				   "\"signagectl save\" writes such a file");
	if (!name_is(entry->section, SETTINGS_BODY))
		return problem_set(problem, -EINVAL,
				   "unknown section [%s]; settings go under [" SETTINGS_BODY "]",
				   entry->section);
	return entry->key ? take_setting(file->settings, entry, problem) : 0;
}

static void sort_by_table(struct settings *settings)
{
	const struct signage_property *property;
	struct setting *list = settings->list;
	size_t sorted = 0;

	for (size_t row = 0; (property = signage_model_property_at(settings->model, row)); row++) {
		for (size_t i = sorted; i < settings->count; i++) {
			struct setting found = list[i];

			if (found.property == property) {
				list[i] = list[sorted];
				list[sorted++] = found;
			}
		}
	}
}

int settings_parse(struct settings *settings, const char *text, const char *name,
		   struct problem *problem)
{
	struct settings_file file = { .settings = settings };
	int err;

	err = inifile_parse(text, name, take_entry, &file, problem);
	if (err)
		return err;
	if (!settings->count)
		return problem_set(problem, -EINVAL,
				   "%s: no settings; \"signagectl save\" writes such a file", name);
	err = signage_job_check(settings->job);
	if (err)
		return problem_set(problem, err, "%s: %s", name, signage_job_error(settings->job));
	sort_by_table(settings);
	return 0;
}

int settings_load(struct settings *settings, const char *path, struct problem *problem)
{
	char *text;
	int err = text_load(path, &text, problem);

	if (err)
		return err;
	err = settings_parse(settings, text, text_name(path), problem);
	free(text);
	return err;
}

void settings_free(struct settings *settings)
{
	signage_job_free(settings->job);
	free(settings->list);
	*settings = (struct settings){ 0 };
}

const struct signage_value *settings_value(const struct settings *settings, size_t index)
{
	return signage_job_value_at(settings->job, settings->list[index].index);
}
