/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a command means, and whether it is one thing to displays of several models. */
#ifndef TOOLS_MEANING_H
#define TOOLS_MEANING_H

#include <stdbool.h>

#include <signage.h>

#include "message.h"

/* What some words came to on one model. The job has not run yet. */
struct meaning {
	const struct signage_model *model;
	const struct signage_job *job;
};

/* -EINVAL, with both meanings, if the jobs change different things or set different values. */
int meanings_agree(const struct meaning *a, const struct meaning *b, struct problem *problem);
/* Whether a value that is to be set is like 10+, and so moves further each time */
bool value_is_step(const struct signage_value *value);

#endif
