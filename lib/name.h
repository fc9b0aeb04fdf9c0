/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How names are compared: without case, separators or the locale. */
#ifndef SGN_NAME_H
#define SGN_NAME_H

#include <stdbool.h>

/* What was typed is taken for @name, where there is such a name. Lists end with a NULL. */
struct sgn_alias {
	const char *typed;
	const char *name;
};

/* Start it zeroed, with @typed. */
struct sgn_nearest {
	const char *typed;
	const char *name;
	unsigned int distance;
};

bool sgn_name_equal(const char *typed, const char *name);
/* Whether @typed is @name followed by @suffix */
bool sgn_name_extends(const char *typed, const char *name, const char *suffix);
bool sgn_name_is_alias(const struct sgn_alias *aliases, const char *typed, const char *name);
void sgn_nearest_offer(struct sgn_nearest *nearest, const char *name);

#endif /* SGN_NAME_H */
