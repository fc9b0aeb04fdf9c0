/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The words of a model file, and what they default to. See signage-model(5). */
#ifndef SGN_SYNTAX_H
#define SGN_SYNTAX_H

#include "model/check/check.h"

#define SGN_MODEL_HEAD		"signage-model"
#define SGN_MODEL_VERSION	1
#define SGN_MODEL_SUFFIX	".ini"
#define SGN_FLAG_OFF		"no-"

struct sgn_flag_word {
	const char *name;
	unsigned int flag;
};

extern const char *const sgn_key_names[SGN_NUM_KEYS];
/* Each ends with a NULL name. */
extern const struct sgn_flag_word sgn_access_words[], sgn_flag_words[];

bool sgn_is_none(const char *text);
/* Takes a number, in decimal or in hex with 0x, and the blanks around it. */
bool sgn_take_integer(const char **text, int *number);
/* @what names the number in a problem. */
int sgn_parse_integer(const char *text, const char *what, int min, int max, int *number,
		      struct sgn_problem *problem);
/* Cuts the next item off a list, and trims it. NULL past the last. */
char *sgn_list_next(char **rest, const char *separators);
/* Spells "Fan Speed" as fan-speed, in place. */
char *sgn_name_tidy(char *name);
/* Makes the list of a table, with | between its names, in place. NULL if it is empty. */
char *sgn_names_tidy(char *names);

/* Whether only the library's code can lay the row out, so that a file can only inherit that */
bool sgn_row_needs_code(const struct signage_property *row);
/* The flags of a new row, beside its access */
unsigned int sgn_usual_flags(const char *name, unsigned int access);
/* Of a new row and its command. A row that names its byte is a field of one. */
const struct sgn_form *sgn_usual_form(const struct sgn_codec *codec, bool names_byte);
unsigned int sgn_usual_size(const struct sgn_codec *codec);
/* What else a choice is called if its file does not say, or NULL */
const char *sgn_usual_synonyms(const struct signage_property *row, const char *choice);

#endif /* SGN_SYNTAX_H */
