/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Strings to pointers, in logarithmic time. Zeroed, a map is empty. */
#ifndef SGN_MAP_H
#define SGN_MAP_H

#include "arena.h"

struct sgn_map {
	void *root;
};

/* NULL if the key is not there. */
void *sgn_map_get(const struct sgn_map *map, const char *key);
/* The key is new, and is copied to @arena, which notes any failure. */
void sgn_map_add(struct sgn_map *map, struct sgn_arena *arena, const char *key, void *value);
void sgn_map_clear(struct sgn_map *map);

#endif
