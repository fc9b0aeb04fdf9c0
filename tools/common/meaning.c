// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "meaning.h"

#define PHRASE_SIZE	(2 * SIGNAGE_TEXT_MAX)

static void spell(char *phrase, const struct signage_value *value)
{
	const char *text = value ? signage_value_text(value) : NULL;

	snprintf(phrase, PHRASE_SIZE, "%s%s%s",
		 value ? signage_property_name(signage_value_property(value)) : "nothing more",
		 text ? " " : "", text ? text : "");
}

int meanings_agree(const struct meaning *a, const struct meaning *b, struct problem *problem)
{
	char first[PHRASE_SIZE], second[PHRASE_SIZE];

	for (size_t i = 0; signage_job_value_at(a->job, i) || signage_job_value_at(b->job, i);
	     i++) {
		spell(first, signage_job_value_at(a->job, i));
		spell(second, signage_job_value_at(b->job, i));
		if (strcmp(first, second))
			return problem_set(problem, -EINVAL,
					   "the same words mean \"%s\" on %s, but \"%s\" on %s; "
					   "give each model its own command",
					   first, signage_model_name(a->model), second,
					   signage_model_name(b->model));
	}
	return 0;
}

bool value_is_step(const struct signage_value *value)
{
	const char *text = signage_value_text(value);

	return signage_property_type(signage_value_property(value)) == SIGNAGE_TYPE_NUMBER &&
	       *text && strchr("+-", text[strlen(text) - 1]);
}
