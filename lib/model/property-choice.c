// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Named values, and the other things that people and manuals call them. */

#include "model.h"
#include "util/name.h"

const struct sgn_choice *sgn_choice_by_code(const struct sgn_choice *choices, int code)
{
	for (; choices && choices->name; choices++)
		if (choices->code == code)
			return choices;
	return NULL;
}

const struct sgn_choice *sgn_choice_by_name(const struct sgn_choice *choices, const char *typed)
{
	const struct sgn_choice *choice;

	if (!choices || (typed[0] == '-' && typed[1] >= '0' && typed[1] <= '9'))
		return NULL;
	for (choice = choices; choice->name; choice++)
		if (sgn_name_equal(typed, choice->name))
			return choice;
	for (choice = choices; choice->name; choice++)
		if (sgn_name_among(typed, choice->synonyms))
			return choice;
	return NULL;
}
