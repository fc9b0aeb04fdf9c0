// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdio.h>
#include <string.h>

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

int nearest_problem(const struct nearest *nearest, const char *kind, const char *next_step,
		    struct problem *problem)
{
	if (nearest->name && nearest->distance <= (strlen(nearest->name) + 1) / 2)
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
