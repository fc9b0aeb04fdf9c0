/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How names are compared: without case, separators or the locale. */
#ifndef SGN_NAME_H
#define SGN_NAME_H

#include "base.h"

/* Start it zeroed, with @typed. */
struct sgn_nearest {
	const char *typed;
	const char *name;	/* NULL if none is near, or several are equally so */
	unsigned int distance;
};

/* Longer than any name, so that nothing matches by being cut short */
#define SGN_NAME_SIZE	64

/* Takes one name off a list that has | between them, and may be NULL. False past the last. */
bool sgn_name_next(const char **names, char name[SGN_NAME_SIZE]);
bool sgn_name_equal(const char *typed, const char *name);
/* @names has | between them, and may be NULL. */
bool sgn_name_among(const char *typed, const char *names);
/* Takes @name if what was typed looks like a slip for it, or for one of its @synonyms. */
void sgn_nearest_offer(struct sgn_nearest *nearest, const char *name, const char *synonyms);

/* A bolder guess, where a wrong one can set nothing. Start it zeroed, with @typed. */
struct sgn_guess {
	const char *typed;
	const char *name;
	unsigned int distance;
};

void sgn_guess_offer(struct sgn_guess *guess, const char *name);
/*
 * Says that there is no such @kind of thing, with the nearest name if one is
 * near, or else @next_step. Returns -ENOENT.
 */
int sgn_fail_unknown(const struct sgn_guess *guess, const char *kind, const char *next_step,
		     struct sgn_problem *problem);
/* The index of @typed among @names, or else the same. */
int sgn_name_find(const char *typed, const char *const *names, size_t count, const char *kind,
		  const char *next_step, struct sgn_problem *problem);

#endif /* SGN_NAME_H */
