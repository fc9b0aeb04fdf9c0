/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Whether one command means one thing to displays of several models. */
#ifndef TOOLS_MEANING_H
#define TOOLS_MEANING_H

#include <signage.h>

#include "message.h"

/* What some words came to on one model. The job has not run yet. */
struct meaning {
	const struct signage_model *model;
	const struct signage_job *job;
};

/* -EINVAL, with both meanings, if the jobs change different things or set different values. */
int meanings_agree(const struct meaning *a, const struct meaning *b, struct problem *problem);

#endif
