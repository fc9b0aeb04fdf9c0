// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <search.h>
#include <string.h>

#include "map.h"

struct map_entry {
	const char *key;
	void *value;
	char storage[];
};

static int compare(const void *a, const void *b)
{
	return strcmp(((const struct map_entry *)a)->key, ((const struct map_entry *)b)->key);
}

void *sgn_map_get(const struct sgn_map *map, const char *key)
{
	struct map_entry wanted = { .key = key };
	struct map_entry **found = tfind(&wanted, &map->root, compare);

	return found ? (*found)->value : NULL;
}

void sgn_map_add(struct sgn_map *map, struct sgn_arena *arena, const char *key, void *value)
{
	struct map_entry *entry = sgn_arena_alloc(arena, sizeof(*entry) + strlen(key) + 1);

	if (!entry)
		return;
	entry->key = strcpy(entry->storage, key);
	entry->value = value;
	arena->failed |= !tsearch(entry, &map->root, compare);
}

static void leave_to_arena(void *entry)
{
}

void sgn_map_clear(struct sgn_map *map)
{
	tdestroy(map->root, leave_to_arena);
	map->root = NULL;
}
