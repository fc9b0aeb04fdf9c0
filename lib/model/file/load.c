// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a name to a model that the checker has passed, and how long that lives. */

#include <stdlib.h>

#include "loader.h"
#include "util/file.h"

/* A file that waits for the one that it extends */
struct heir {
	const struct heir *heir;	/* that waits for this one, or NULL */
	const char *real;
};

static int file_load(const struct signage_model **model, const struct sgn_place *place,
		     const char *name, const struct heir *heir, struct sgn_problem *problem);

/* Names are compared without dots and slashes, so ./philips would be the built-in model. */
static const struct signage_model *built_in(const char *name)
{
	return strchr(name, '/') && strchr("./", *name) ? NULL : signage_model_find(name);
}

static int lineage_check(const struct heir *heir, const struct sgn_place *parent,
			 struct sgn_problem *problem)
{
	unsigned int count = 1;

	for (; heir; heir = heir->heir, count++)
		if (!strcmp(heir->real, parent->real))
			return sgn_fail(problem, -ELOOP, "%s would extend itself", parent->path);
	if (count > SGN_EXTENDS_MAX)
		return sgn_fail(problem, -ELOOP, "more than %d files extend each other",
				SGN_EXTENDS_MAX);
	return 0;
}

static int parent_load(struct sgn_loader *loader, const struct sgn_place *place,
		       const struct heir *heir)
{
	const char *name = sgn_section_value(loader, &loader->head, SGN_KEY_EXTENDS);
	const struct heir self = { heir, place->real };
	struct sgn_problem *problem = loader->problem;
	struct sgn_place parent;
	int err;

	loader->file->parent = name ? built_in(name) : NULL;
	if (!name || loader->file->parent)
		return 0;
	err = sgn_model_locate(&parent, name, place->real, problem) ?:
	      lineage_check(&self, &parent, problem);
	if (err)
		return sgn_fail_at(problem, err, "%s:%u", place->path, loader->line);
	return file_load(&loader->file->parent, &parent, name, &self, problem);
}

/* Of the lines in which the file speaks of @row, the one that is nearest to @key; or 0 */
static unsigned int row_line(const struct sgn_loader *loader, const struct signage_property *row,
			     enum sgn_key key)
{
	const struct sgn_section *section;

	if (!row)
		return 0;
	section = loader->drafts[row - loader->file->model.tables[0]].section;
	return section->lines[key] ?: section->line;
}

static unsigned int choice_line(const struct sgn_loader *loader, const struct sgn_flaw *flaw)
{
	const unsigned int *lines;

	if (!flaw->choice || flaw->key != SGN_KEY_CHOICES)
		return 0;
	lines = loader->drafts[flaw->row - loader->file->model.tables[0]].choice_lines;
	return lines ? lines[flaw->choice - flaw->row->choices] : 0;
}

/* An inherited row was sound, so the fault lies with what the file did around it. */
static unsigned int flaw_line(const struct sgn_loader *loader, const struct sgn_flaw *flaw)
{
	const struct sgn_section *head = &loader->head;
	unsigned int line = choice_line(loader, flaw) ?: row_line(loader, flaw->row, flaw->key) ?:
			    row_line(loader, flaw->other, flaw->key);
	const struct sgn_draft *draft;

	if (!flaw->row)
		return head->lines[flaw->key] ?: head->line;
	sgn_for_each_draft(draft, loader)
		if (!line && draft->joined == flaw->row->command)
			line = draft->section->line;
	return line ?: head->lines[SGN_KEY_REMOVE] ?: head->lines[SGN_KEY_FRAMING] ?: head->line;
}

static int model_build(struct sgn_loader *loader, const char *path)
{
	struct sgn_flaw flaw;
	int err = sgn_head_take(loader) ?: sgn_drafts_make(loader) ?: sgn_commands_join(loader) ?:
		  sgn_table_make(loader);

	if (!err && sgn_model_check(&loader->file->model, &flaw, loader->problem)) {
		loader->line = flaw_line(loader, &flaw);
		err = -EINVAL;
	}
	return err ? sgn_fail_at(loader->problem, err, "%s:%u", path, loader->line) : 0;
}

static void file_free(struct sgn_model_file *file)
{
	signage_model_free(file->parent);
	sgn_arena_free(&file->arena);
	free(file);
}

static int file_load(const struct signage_model **model, const struct sgn_place *place,
		     const char *name, const struct heir *heir, struct sgn_problem *problem)
{
	struct sgn_model_file *file = calloc(1, sizeof(*file));
	struct sgn_loader loader = { .file = file, .problem = problem };
	char *text = NULL;
	int err;

	if (!file)
		return sgn_fail_memory(problem);
	file->holders = 1;
	file->path = sgn_arena_copy(&file->arena, place->real);
	file->reference = strchr(name, '/') ? file->path : sgn_arena_copy(&file->arena, name);

	err = file->arena.failed ? sgn_fail_memory(problem) :
				   sgn_file_load(place->path, &text, problem);
	err = err ?: sgn_sections_read(&loader, text, place->path) ?:
	      parent_load(&loader, place, heir) ?: model_build(&loader, place->path);
	free(text);
	sgn_arena_free(&loader.scratch);
	if (err)
		file_free(file);
	else
		*model = &file->model;
	return err;
}

int sgn_model_load(const struct signage_model **model, const char *name, const char *beside,
		   struct sgn_problem *problem)
{
	struct sgn_place place;

	*model = built_in(name);
	if (*model)
		return 0;
	return sgn_model_locate(&place, name, beside, problem) ?:
	       file_load(model, &place, name, NULL, problem);
}

int signage_model_load(const struct signage_model **model, const char *name, char *error,
		       size_t size)
{
	struct sgn_problem problem;

	return sgn_problem_copy(&problem, sgn_model_load(model, name ?: "", NULL, &problem), error,
				size);
}

/* Threads may share a model. */
const struct signage_model *sgn_model_hold(const struct signage_model *model)
{
	if (model && model->file)
		__atomic_add_fetch(&model->file->holders, 1, __ATOMIC_RELAXED);
	return model;
}

void signage_model_free(const struct signage_model *model)
{
	if (model && model->file && !__atomic_sub_fetch(&model->file->holders, 1, __ATOMIC_ACQ_REL))
		file_free(model->file);
}

const char *sgn_model_path(const struct signage_model *model)
{
	return model->file ? model->file->path : NULL;
}

const char *sgn_model_reference(const struct signage_model *model)
{
	return model->file ? model->file->reference : model->name;
}

bool sgn_model_same(const struct signage_model *a, const struct signage_model *b)
{
	return a == b || (a->file && b->file && !strcmp(a->file->path, b->file->path));
}
