// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <signage.h>

#include "core/base.h"
#include "name.h"

/* Longer than any name, so that nothing matches by being cut short */
#define KEY_MAX		64

static const struct sgn_alias spellings[] = {
	{ "colour", "color" },
	{ "displayport", "dp" },
	{ "horizontal", "h" },
	{ "vertical", "v" },
	{ "rgb", "pc" },
};

static void key_respell(char *key)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(spellings); i++) {
		const char *from = spellings[i].typed, *to = spellings[i].name;
		const char *rest;

		if (*key != *from || strncmp(key, from, strlen(from)))
			continue;
		rest = key + strlen(from);
		memmove(key + strlen(to), rest, strlen(rest) + 1);
		memcpy(key, to, strlen(to));
	}
}

static size_t key_make(char key[KEY_MAX], const char *name)
{
	size_t len = 0;

	for (; *name && len < KEY_MAX - 1; name++) {
		if (*name >= 'A' && *name <= 'Z')
			key[len++] = *name - 'A' + 'a';
		else if (!strchr(" \t\r\n-_.:/,()&", *name))
			key[len++] = *name;
	}
	key[len] = '\0';
	key_respell(key);
	return strlen(key);
}

bool sgn_name_extends(const char *typed, const char *name, const char *suffix)
{
	char a[KEY_MAX], b[KEY_MAX];
	size_t len = key_make(b, name);

	key_make(a, typed);
	return len && !strncmp(a, b, len) && !strcmp(a + len, suffix);
}

bool sgn_name_equal(const char *typed, const char *name)
{
	return sgn_name_extends(typed, name, "");
}

bool sgn_name_is_alias(const struct sgn_alias *aliases, const char *typed, const char *name)
{
	for (; aliases->typed; aliases++)
		if (!strcmp(aliases->name, name) && sgn_name_equal(typed, aliases->typed))
			return true;
	return false;
}

static unsigned int least(unsigned int a, unsigned int b)
{
	return a < b ? a : b;
}

/* An edit inserts, deletes or changes a letter, or swaps two neighbours. */
unsigned int signage_name_distance(const char *typed, const char *name)
{
	char a[KEY_MAX], b[KEY_MAX];
	size_t rows = key_make(a, typed), columns = key_make(b, name), i, j;
	u8 edits[KEY_MAX][KEY_MAX];

	for (j = 0; j <= columns; j++)
		edits[0][j] = j;
	for (i = 1; i <= rows; i++) {
		edits[i][0] = i;
		for (j = 1; j <= columns; j++) {
			unsigned int best = least(edits[i - 1][j], edits[i][j - 1]) + 1;

			best = least(best, edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				best = least(best, edits[i - 2][j - 2] + 1);
			edits[i][j] = best;
		}
	}
	return edits[rows][columns];
}

void sgn_nearest_offer(struct sgn_nearest *nearest, const char *name)
{
	unsigned int distance = signage_name_distance(nearest->typed, name);
	char a[KEY_MAX], b[KEY_MAX];

	/* "bright" is nearer to brightness than its count of edits says. */
	key_make(b, name);
	if (key_make(a, nearest->typed) >= 3 && strstr(b, a))
		distance = least(distance, 1);

	if (!nearest->name || distance < nearest->distance) {
		nearest->name = name;
		nearest->distance = distance;
	}
}
