// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "job.h"
#include "meaning.h"

#define PHRASE_SIZE	(2 * SIGNAGE_TEXT_MAX)

static void spell(char *phrase, const struct signage_value *value)
{
	const char *text = value ? signage_value_text(value) : NULL;

	snprintf(phrase, PHRASE_SIZE, "%s%s%s",
		 value ? signage_property_name(signage_value_property(value)) : "nothing more",
		 text ? " " : "", text ? text : "");
}

int sgn_jobs_agree(const struct signage_job *a, const struct signage_job *b,
		   struct sgn_problem *problem)
{
	char first[PHRASE_SIZE], second[PHRASE_SIZE];

	if (a->head.model == b->head.model)
		return 0;
	for (size_t i = 0; i < a->num_items || i < b->num_items; i++) {
		spell(first, signage_job_value_at(a, i));
		spell(second, signage_job_value_at(b, i));
		if (strcmp(first, second))
			return sgn_fail(problem, -EINVAL,
					"the same words mean \"%s\" on %s, but \"%s\" on %s; "
					"give each model its own command",
					first, a->head.model->name, second,
					b->head.model->name);
	}
	return 0;
}

bool sgn_value_is_step(const struct signage_value *value)
{
	const char *text = signage_value_text(value);

	return signage_property_type(signage_value_property(value)) == SIGNAGE_TYPE_NUMBER &&
	       *text && strchr("+-", text[strlen(text) - 1]);
}

bool sgn_job_sets_power(const struct signage_job *job, const char *state)
{
	const struct signage_value *value;

	for (size_t i = 0; (value = signage_job_value_at(job, i)); i++) {
		const char *text = signage_value_text(value);

		if (!strcmp(signage_property_name(signage_value_property(value)), "power"))
			return text && !strcmp(text, state);
	}
	return false;
}
