// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>
#include <string.h>

#include "words.h"

void words_add(struct words *words, const char *word)
{
	words->each = xgrow(words->each, words->count, sizeof(*words->each));
	words->each[words->count++] = xstrdup(word);
}

void words_add_all(struct words *words, const struct words *more)
{
	for (size_t i = 0; i < more->count; i++)
		words_add(words, more->each[i]);
}

bool words_have(const struct words *words, const char *word)
{
	for (size_t i = 0; i < words->count; i++)
		if (!strcmp(words->each[i], word))
			return true;
	return false;
}

const char *words_common(const struct words *words, const struct words *others)
{
	for (size_t i = 0; i < words->count; i++)
		if (words_have(others, words->each[i]))
			return words->each[i];
	return NULL;
}

void words_free(struct words *words)
{
	for (size_t i = 0; i < words->count; i++)
		free(words->each[i]);
	free(words->each);
}
