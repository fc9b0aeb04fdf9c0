/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Memory that is freed all at once. Zeroed, an arena is empty. */
#ifndef SGN_ARENA_H
#define SGN_ARENA_H

#include <stdbool.h>
#include <stddef.h>

struct sgn_arena {
	struct sgn_block *blocks;
	bool failed;	/* some call has lacked memory, so one check can serve many */
};

/* Zeroed, or NULL */
void *sgn_arena_alloc(struct sgn_arena *arena, size_t size);
/* NULL stays NULL. */
char *sgn_arena_copy(struct sgn_arena *arena, const char *text);
/* Adds a zeroed element to the array whose address is @array. Returns it, or NULL. */
void *sgn_arena_append(struct sgn_arena *arena, void *array, size_t *count, size_t size);
void sgn_arena_free(struct sgn_arena *arena);

#define sgn_arena_push(arena, array, count, element) do {				\
	typeof(array) last_ = sgn_arena_append(arena, &(array), &(count), sizeof(*last_));	\
	if (last_)									\
		*last_ = (element);							\
} while (0)

#endif /* SGN_ARENA_H */
