// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <strings.h>

#include "core/base.h"
#include "name.h"

#define KEY_MAX		SGN_NAME_SIZE
#define FAR		KEY_MAX

bool sgn_name_next(const char **names, char name[SGN_NAME_SIZE])
{
	size_t len;

	if (!*names || !**names)
		return false;
	len = strcspn(*names, "|");
	name[0] = '\0';
	strncat(name, *names, len < KEY_MAX ? len : KEY_MAX - 1);
	*names += len + ((*names)[len] == '|');
	return true;
}

static size_t key_make(char key[KEY_MAX], const char *name)
{
	size_t len = 0;

	for (; *name && len < KEY_MAX - 1; name++) {
		if (*name >= 'A' && *name <= 'Z')
			key[len++] = *name - 'A' + 'a';
		else if ((*name >= 'a' && *name <= 'z') || !strchr(" \t\r\n-_.:/,()&", *name))
			key[len++] = *name;
	}
	key[len] = '\0';

	/* The British spelling is the same word. */
	if (!strncmp(key, "colour", 6))
		memmove(key + 4, key + 5, len-- - 4);
	return len;
}

static bool is_letter(char c)
{
	return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/* Nearly every comparison ends here. */
static bool initials_differ(const char *typed, const char *name)
{
	return is_letter(typed[0]) && is_letter(name[0]) && (typed[0] | 0x20) != (name[0] | 0x20);
}

bool sgn_name_equal(const char *typed, const char *name)
{
	char a[KEY_MAX], b[KEY_MAX];

	/* Beside a lone digit a separator has a meaning: -1 and .1 are not 1. */
	if (name[0] >= '0' && name[0] <= '9' && !name[1])
		return !strcmp(typed, name);
	if (initials_differ(typed, name))
		return false;
	key_make(a, typed);
	return key_make(b, name) && !strcmp(a, b);
}

bool sgn_name_among(const char *typed, const char *names)
{
	char name[KEY_MAX];

	while (names && *names) {
		if (initials_differ(typed, names)) {
			names = strchr(names, '|');
			names = names ? names + 1 : NULL;
		} else if (sgn_name_next(&names, name) && sgn_name_equal(typed, name)) {
			return true;
		}
	}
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

static bool same_digits(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strcspn(a, "0123456789");
		b += strcspn(b, "0123456789");
		if (*a != *b || !*a)
			return *a == *b;
	}
}

/* Whether @a is @b with an "un", as keypad-unlock is */
static bool negates(const char *a, const char *b)
{
	for (; *a && *a == *b; a++, b++)
		;
	return !strncmp(a, "un", 2) && !strcmp(a + 2, b);
}

/* "bright" for brightness, but not "keypad" for keypad-lock: one more word can turn the sense. */
static bool shortens(const char *key, size_t len, const char *name)
{
	char whole[KEY_MAX], last[KEY_MAX];
	size_t whole_len = key_make(whole, name);

	return len >= 3 && !strncmp(key, whole, len) &&
	       len > whole_len - key_make(last, strrchr(name, '-') ?: name);
}

/*
 * A slip is one edit in four letters, and two at most. Another first letter or digit
 * makes another word: h-size and v-size, locked and unlocked, hdmi1 and hdmi2.
 */
static unsigned int slip_size(const char *typed, const char *name)
{
	char a[KEY_MAX], b[KEY_MAX];
	size_t len = key_make(a, typed);
	unsigned int edits;

	if (shortens(a, len, name))
		return 2;
	key_make(b, name);
	if (a[0] != b[0] || !same_digits(a, b) || negates(a, b) || negates(b, a))
		return FAR;
	edits = signage_name_distance(typed, name);
	return edits <= least(len / 4, 2) ? edits : FAR;
}

void sgn_nearest_offer(struct sgn_nearest *nearest, const char *name, const char *synonyms)
{
	unsigned int distance = slip_size(nearest->typed, name);
	char synonym[KEY_MAX];

	while (sgn_name_next(&synonyms, synonym))
		distance = least(distance, slip_size(nearest->typed, synonym));

	if (distance == FAR || (nearest->distance && distance > nearest->distance))
		return;
	nearest->name = distance == nearest->distance ? NULL : name;
	nearest->distance = distance;
}

void sgn_guess_offer(struct sgn_guess *guess, const char *name)
{
	unsigned int distance = signage_name_distance(guess->typed, name);

	if (!guess->name || distance < guess->distance) {
		guess->name = name;
		guess->distance = distance;
	}
}

/* A slip of up to one letter in three, or the start of the name */
static bool is_near(const struct sgn_guess *guess)
{
	const char *typed = guess->typed + strspn(guess->typed, "-");

	return guess->distance <= (strlen(guess->name) + 1) / 3 ||
	       (strlen(typed) >= 3 && !strncasecmp(typed, guess->name, strlen(typed)));
}

int sgn_fail_unknown(const struct sgn_guess *guess, const char *kind, const char *next_step,
		     struct sgn_problem *problem)
{
	if (guess->name && is_near(guess))
		return sgn_fail(problem, -ENOENT, "unknown %s \"%.80s\"; did you mean \"%s\"?",
				kind, guess->typed, guess->name);
	return sgn_fail(problem, -ENOENT, "unknown %s \"%.80s\"; %s", kind, guess->typed,
			next_step);
}

int sgn_name_find(const char *typed, const char *const *names, size_t count, const char *kind,
		  const char *next_step, struct sgn_problem *problem)
{
	struct sgn_guess guess = { .typed = typed };

	for (size_t i = 0; i < count; i++)
		if (sgn_name_equal(typed, names[i]))
			return i;
	for (size_t i = 0; i < count; i++)
		sgn_guess_offer(&guess, names[i]);
	return sgn_fail_unknown(&guess, kind, next_step, problem);
}
