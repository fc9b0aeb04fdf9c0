// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "names.h"

bool name_is(const char *typed, const char *name)
{
	return signage_name_distance(typed, name) == 0;
}

void nearest_offer(struct nearest *nearest, const char *name)
{
	unsigned int distance = signage_name_distance(nearest->typed, name);

	if (!nearest->name || distance < nearest->distance) {
		nearest->name = name;
		nearest->distance = distance;
	}
}

/* A slip of up to one letter in three, or the start of the name */
static bool is_near(const struct nearest *nearest)
{
	const char *typed = nearest->typed + strspn(nearest->typed, "-");

	return nearest->distance <= (strlen(nearest->name) + 1) / 3 ||
	       (strlen(typed) >= 3 && !strncasecmp(typed, nearest->name, strlen(typed)));
}

int nearest_problem(const struct nearest *nearest, const char *kind, const char *next_step,
		    struct problem *problem)
{
	if (nearest->name && is_near(nearest))
		return problem_set(problem, -ENOENT, "unknown %s \"%.80s\"; did you mean \"%s\"?",
				   kind, nearest->typed, nearest->name);
	return problem_set(problem, -ENOENT, "unknown %s \"%.80s\"; %s", kind, nearest->typed,
			   next_step);
}

int parse_model(const char *text, const struct signage_model **model, struct problem *problem)
{
	struct nearest nearest = { .typed = text };

	*model = signage_model_find(text);
	if (*model)
		return 0;
	for (size_t i = 0; signage_model_at(i); i++)
		nearest_offer(&nearest, signage_model_name(signage_model_at(i)));
	return nearest_problem(&nearest, "model", "\"signagectl models\" lists them", problem);
}

enum signage_framing find_framing(const char *name)
{
	for (int framing = SIGNAGE_FRAMING_NONE + 1; signage_framing_name(framing); framing++)
		if (name_is(name, signage_framing_name(framing)))
			return framing;
	return SIGNAGE_FRAMING_NONE;
}

const struct signage_model *model_of_framing(enum signage_framing framing)
{
	for (size_t i = 0; signage_model_at(i); i++)
		if (signage_model_framing(signage_model_at(i)) == framing)
			return signage_model_at(i);
	return NULL;
}

bool model_has_ids(const struct signage_model *model)
{
	int first, last;

	return !signage_model_ids(model, &first, &last);
}

bool model_is_exclusive(const struct signage_model *model)
{
	return !(SIGNAGE_FRAMING_BIT(signage_model_framing(model)) & SIGNAGE_FRAMINGS_DEFAULT);
}

int check_id(const struct signage_model *model, int id, struct problem *problem)
{
	const char *name = signage_model_name(model);
	struct signage_job *job;
	int first, last, err;

	err = signage_job_new(&job, model, id);
	if (!err) {
		signage_job_free(job);
		return 0;
	}
	if (err != -ERANGE)
		return problem_set(problem, err, "%s", strerror(-err));
	if (signage_model_ids(model, &first, &last))
		return problem_set(problem, err, "%s has no IDs; leave the ID out", name);
	return problem_set(problem, err, "%s has no ID %d; its IDs are %d-%d", name, id, first,
			   last);
}
