/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finding a model, and what rigs and tools need to know of one. */
#ifndef SGN_CATALOG_H
#define SGN_CATALOG_H

#include <stdbool.h>

#include <signage.h>

#include "util/base.h"

int sgn_parse_model(const char *text, const struct signage_model **model,
		    struct sgn_problem *problem);
/* SIGNAGE_FRAMING_NONE if there is no such name. */
enum signage_framing sgn_framing_find(const char *name);
/* The first model that uses @framing, or NULL. */
const struct signage_model *sgn_framing_model(enum signage_framing framing);

bool sgn_model_has_ids(const struct signage_model *model);
/* Whether its framing can only be enabled alone. */
bool sgn_model_is_exclusive(const struct signage_model *model);
/* -ERANGE if no display of @model can be addressed as @id. */
int sgn_model_check_id(const struct signage_model *model, int id, struct sgn_problem *problem);

/* Whether @reply leaves no report to be expected for @request */
bool sgn_message_ends(const struct signage_message *request, const struct signage_message *reply);

#endif
