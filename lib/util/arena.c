// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>
#include <string.h>

#include "arena.h"

struct sgn_block {
	struct sgn_block *next;
	max_align_t data[];
};

void *sgn_arena_alloc(struct sgn_arena *arena, size_t size)
{
	struct sgn_block *block = calloc(1, sizeof(*block) + size);

	arena->failed |= !block;
	if (!block)
		return NULL;
	block->next = arena->blocks;
	arena->blocks = block;
	return block->data;
}

char *sgn_arena_copy(struct sgn_arena *arena, const char *text)
{
	char *copy = text ? sgn_arena_alloc(arena, strlen(text) + 1) : NULL;

	return copy ? strcpy(copy, text) : NULL;
}

void *sgn_arena_append(struct sgn_arena *arena, void *array, size_t *count, size_t size)
{
	char *elements, *larger;

	memcpy(&elements, array, sizeof(elements));
	/* The room doubles, so the array is full when the count is a power of two. */
	if (!(*count & (*count - 1))) {
		larger = sgn_arena_alloc(arena, (2 * *count ?: 1) * size);
		if (!larger)
			return NULL;
		elements = *count ? memcpy(larger, elements, *count * size) : larger;
		memcpy(array, &elements, sizeof(elements));
	}
	return elements + (*count)++ * size;
}

void sgn_arena_free(struct sgn_arena *arena)
{
	for (struct sgn_block *block; (block = arena->blocks); free(block))
		arena->blocks = block->next;
}
