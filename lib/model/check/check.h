/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The rules for a model, built in or from a file. All other code may rely on them. */
#ifndef SGN_CHECK_H
#define SGN_CHECK_H

#include "model/keys.h"
#include "model/model.h"

#define SGN_ROWS_MAX		512
#define SGN_CHOICES_MAX		256	/* of one property */
#define SGN_SYNONYMS_MAX	16	/* of one name */
#define SGN_WORD_MAX		40
#define SGN_SENTENCE_MAX	200
#define SGN_NUMBER_MAX		99999999
#define SGN_STARTUP_MAX_MS	120000

/* Where a model breaks a rule */
struct sgn_flaw {
	const struct signage_property *row;	/* or NULL for the model itself */
	const struct signage_property *other;	/* that it conflicts with, or NULL */
	const struct sgn_choice *choice;	/* of the row, or NULL */
	enum sgn_key key;
};

/* -EINVAL for the first flaw */
int sgn_model_check(const struct signage_model *model, struct sgn_flaw *flaw,
		    struct sgn_problem *problem);

/* For the files of this folder */

struct sgn_check {
	const struct signage_model *model;
	const struct sgn_codec *codec;
	struct sgn_flaw flaw;		/* has the rows in hand */
	struct sgn_problem *problem;
};

/* Takes the row's next choice in hand. NULL past the last, and then it starts again. */
const struct sgn_choice *sgn_check_next_choice(struct sgn_check *check);
/* Returns -EINVAL. */
int sgn_object(struct sgn_check *check, enum sgn_key key, const char *format, ...) PRINTF(3, 4);

/* words.c. @marks may stand between the letters and digits of a name. */
int sgn_check_name(struct sgn_check *check, enum sgn_key key, const char *name, const char *marks);
/* @text may be NULL. */
int sgn_check_sentence(struct sgn_check *check, enum sgn_key key, const char *text);

/* Each of these may rely on those above it having passed every row. */
int sgn_check_words(struct sgn_check *check, const struct signage_property *row);
int sgn_check_row(struct sgn_check *check, const struct signage_property *row);
int sgn_check_sharing(struct sgn_check *check, const struct signage_property *row);
int sgn_check_wire(struct sgn_check *check, const struct signage_property *row);

#endif /* SGN_CHECK_H */
