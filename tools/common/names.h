/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Looking up what a person typed. Names ignore case and separators. */
#ifndef TOOLS_NAMES_H
#define TOOLS_NAMES_H

#include <stdbool.h>

#include <signage.h>

#include "message.h"

bool name_is(const char *typed, const char *name);

/* Start with { .typed = ... }, and offer it every name. */
struct nearest {
	const char *typed;
	const char *name;
	unsigned int distance;
};

void nearest_offer(struct nearest *nearest, const char *name);
/*
 * Says that there is no such @kind of thing, with the nearest name if one is
 * near, or else @next_step. Returns -ENOENT.
 */
int nearest_problem(const struct nearest *nearest, const char *kind, const char *next_step,
		    struct problem *problem);

int parse_model(const char *text, const struct signage_model **model, struct problem *problem);
/* SIGNAGE_FRAMING_NONE if there is no such name. */
enum signage_framing find_framing(const char *name);
/* The first model that uses @framing, or NULL. */
const struct signage_model *model_of_framing(enum signage_framing framing);

bool model_has_ids(const struct signage_model *model);
/* Whether its framing can only be enabled alone. */
bool model_is_exclusive(const struct signage_model *model);
/* -ERANGE if no display of @model can be addressed as @id. */
int check_id(const struct signage_model *model, int id, struct problem *problem);

#endif
