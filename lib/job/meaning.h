/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a command means, and whether it is one thing to displays of several models. */
#ifndef SGN_MEANING_H
#define SGN_MEANING_H

#include <stdbool.h>

#include <signage.h>

#include "util/base.h"

/* -EINVAL, with both meanings, if the jobs change different things or set different values. */
int sgn_jobs_agree(const struct signage_job *a, const struct signage_job *b,
		   struct sgn_problem *problem);
/* Whether a value that is to be set is like 10+, and so moves further each time */
bool sgn_value_is_step(const struct signage_value *value);
/* Whether @job, which sets or does things, has "power" with @state */
bool sgn_job_sets_power(const struct signage_job *job, const char *state);

#endif
