/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Lists of strings. */
#ifndef SHARE_WORDS_H
#define SHARE_WORDS_H

#include "common/util.h"

/* Zeroed, it is empty. It owns its strings. */
struct words {
	char **each;
	size_t count;
};

void words_add(struct words *words, const char *word);
void words_add_all(struct words *words, const struct words *more);
bool words_have(const struct words *words, const char *word);
/* A word that both have, or NULL */
const char *words_common(const struct words *words, const struct words *others);
void words_free(struct words *words);

#endif
