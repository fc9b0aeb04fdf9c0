/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How names are compared: without case, separators or the locale. */
#ifndef SGN_NAME_H
#define SGN_NAME_H

#include <stdbool.h>

/* Start it zeroed, with @typed. */
struct sgn_nearest {
	const char *typed;
	const char *name;	/* NULL if none is near, or several are equally so */
	unsigned int distance;
};

bool sgn_name_equal(const char *typed, const char *name);
/* @names has | between them, and may be NULL. */
bool sgn_name_among(const char *typed, const char *names);
/* Takes @name if what was typed looks like a slip for it, or for one of its @synonyms. */
void sgn_nearest_offer(struct sgn_nearest *nearest, const char *name, const char *synonyms);

#endif /* SGN_NAME_H */
