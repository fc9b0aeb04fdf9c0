// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "map.h"
#include "util.h"

struct map_entry {
	const char *key;
	void *value;
	char storage[];
};

static int compare(const void *a, const void *b)
{
	return strcmp(((const struct map_entry *)a)->key, ((const struct map_entry *)b)->key);
}

void *map_get(const struct map *map, const char *key)
{
	struct map_entry wanted = { .key = key };
	struct map_entry **found = tfind(&wanted, &map->root, compare);

	return found ? (*found)->value : NULL;
}

void *map_add(struct map *map, const char *key, void *value)
{
	struct map_entry *entry = xcalloc(1, sizeof(*entry) + strlen(key) + 1);
	struct map_entry **found;

	entry->key = strcpy(entry->storage, key);
	entry->value = value;
	found = must(tsearch(entry, &map->root, compare));
	if (*found == entry)
		return NULL;
	free(entry);
	return (*found)->value;
}

void map_clear(struct map *map)
{
	tdestroy(map->root, free);
	map->root = NULL;
}
