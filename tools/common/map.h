/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Strings to pointers, in logarithmic time. Zeroed, a map is empty. */
#ifndef TOOLS_MAP_H
#define TOOLS_MAP_H

struct map {
	void *root;
};

/* NULL if the key is not there. */
void *map_get(const struct map *map, const char *key);
/* Copies the key. If it is already there, changes nothing and returns its value; else NULL. */
void *map_add(struct map *map, const char *key, void *value);
void map_clear(struct map *map);

#endif
