/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Adds the words of a command line, or part of a model's table, to a job. */
#ifndef SIGNAGECTL_WORDS_H
#define SIGNAGECTL_WORDS_H

#include "batch/batch.h"

typedef int words_fn(struct signage_job *job, const struct signage_model *model,
		     char *const *words, size_t count, struct sgn_problem *problem);

/* PROPERTY..., where a name may take several words */
words_fn words_get;
/* PROPERTY VALUE..., where a value may take several words */
words_fn words_set;
/*
 * Finding where names and values end is slow, and the same for a whole model. The first
 * notes the words in each, in turn, in @count zeroed @cuts. The second goes by those.
 */
int words_set_cutting(struct signage_job *job, const struct signage_model *model,
		      char *const *words, size_t count, size_t *cuts, struct sgn_problem *problem);
int words_set_as_cut(struct signage_job *job, char *const *words, size_t count, const size_t *cuts,
		     struct sgn_problem *problem);
/* ACTION [ARGUMENT], likewise */
words_fn words_do;

/* Reads each readable property that has all of @flags. Returns how many there are. */
size_t add_readable(struct signage_job *job, const struct signage_model *model,
		    unsigned int flags);
/*
 * Reads those of the command's arguments that the target's model has, and notes the
 * others in the target. A name is a mistake only if no model in the batch has it.
 */
batch_build_fn build_named_reads;

#endif
