// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "model.h"
#include "util/name.h"

const struct signage_model *sgn_shelf_find(const struct sgn_shelf *shelf, const char *name)
{
	for (size_t i = 0; !strchr(name, '/') && i < shelf->count; i++)
		if (sgn_name_equal(name, shelf->models[i]->name))
			return shelf->models[i];
	return NULL;
}

/* Saved settings and results know a model by its name only. */
int sgn_shelf_add(struct sgn_shelf *shelf, const struct signage_model **model,
		  struct sgn_problem *problem)
{
	const struct signage_model *known;
	size_t count = shelf->count;

	if (!(*model)->file)
		return 0;
	known = sgn_shelf_find(shelf, (*model)->name);
	if (known && !sgn_model_same(known, *model))
		return sgn_fail(problem, -EEXIST, "%s and %s are both called %s; rename one",
				sgn_model_path(known), sgn_model_path(*model), known->name);
	if (known) {
		*model = known;
		return 0;
	}
	sgn_arena_push(&shelf->arena, shelf->models, shelf->count, sgn_model_hold(*model));
	return shelf->count > count ? 0 : sgn_fail_memory(problem);
}

int sgn_shelf_load(struct sgn_shelf *shelf, const struct signage_model **model, const char *name,
		   const char *beside, struct sgn_problem *problem)
{
	const struct signage_model *loaded;
	int err;

	*model = sgn_map_get(&shelf->spellings, name);
	if (*model)
		return 0;
	err = sgn_model_load(&loaded, name, beside, problem);
	if (err)
		return err;

	*model = loaded;
	err = sgn_shelf_add(shelf, model, problem);
	signage_model_free(loaded);
	if (!err)
		sgn_map_add(&shelf->spellings, &shelf->arena, name, (void *)*model);
	return err;
}

void sgn_shelf_clear(struct sgn_shelf *shelf)
{
	while (shelf->count)
		signage_model_free(shelf->models[--shelf->count]);
	sgn_map_clear(&shelf->spellings);
	sgn_arena_free(&shelf->arena);
	*shelf = (struct sgn_shelf) { 0 };
}
