// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "catalog.h"
#include "model.h"
#include "util/name.h"

int sgn_parse_model(const char *text, const struct signage_model **model,
		    struct sgn_problem *problem)
{
	struct sgn_guess guess = { .typed = text };

	*model = signage_model_find(text);
	if (*model)
		return 0;
	for (size_t i = 0; signage_model_at(i); i++)
		sgn_guess_offer(&guess, signage_model_name(signage_model_at(i)));
	return sgn_fail_unknown(&guess, "model", "\"signagectl models\" lists them", problem);
}

int signage_model_load(const struct signage_model **model, const char *name, char *error,
		       size_t size)
{
	struct sgn_problem problem;

	return sgn_problem_copy(&problem, sgn_parse_model(name, model, &problem), error, size);
}

void signage_model_free(const struct signage_model *model)
{
}

enum signage_framing sgn_framing_find(const char *name)
{
	for (int framing = SIGNAGE_FRAMING_NONE + 1; signage_framing_name(framing); framing++)
		if (sgn_name_equal(name, signage_framing_name(framing)))
			return framing;
	return SIGNAGE_FRAMING_NONE;
}

const struct signage_model *sgn_framing_model(enum signage_framing framing)
{
	for (size_t i = 0; signage_model_at(i); i++)
		if (signage_model_framing(signage_model_at(i)) == framing)
			return signage_model_at(i);
	return NULL;
}

bool sgn_model_has_ids(const struct signage_model *model)
{
	int first, last;

	return !signage_model_ids(model, &first, &last);
}

bool sgn_model_is_exclusive(const struct signage_model *model)
{
	return !(SIGNAGE_FRAMING_BIT(signage_model_framing(model)) & SIGNAGE_FRAMINGS_DEFAULT);
}

int sgn_model_check_id(const struct signage_model *model, int id, struct sgn_problem *problem)
{
	int first, last;

	if (sgn_model_has_id(model, id))
		return 0;
	if (signage_model_ids(model, &first, &last))
		return sgn_fail(problem, -ERANGE, "%s has no IDs; leave the ID out", model->name);
	return sgn_fail(problem, -ERANGE, "%s has no ID %d; its IDs are %d-%d", model->name, id,
			first, last);
}
