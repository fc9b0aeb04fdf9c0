// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which rows a model has: those that it inherits and keeps, and those of its sections. */

#include "loader.h"
#include "util/name.h"

static const struct sgn_section unmentioned;

/* If a row that sets a byte goes, the others must still not overwrite that byte. */
static u32 bytes_to_keep(const struct signage_model *model, const struct sgn_command *command)
{
	return command->kept | (sgn_model_bytes(model, command, SIGNAGE_PROPERTY_WRITE) &
				~sgn_model_bytes(model, command, SGN_OPTIONAL));
}

static void draft_inherit(struct sgn_draft *draft, const struct signage_model *model,
			  const struct signage_property *base)
{
	*draft = (struct sgn_draft) {
		.row = *base, .command = *base->command, .base = base, .section = &unmentioned,
	};
	draft->row.command = NULL;
	if (!(base->flags & SIGNAGE_PROPERTY_READ))
		draft->command.get = SIGNAGE_NO_CODE;
	if (!(base->flags & SGN_SENDS))
		draft->command.set = SIGNAGE_NO_CODE;
	draft->command.kept = bytes_to_keep(model, base->command);
}

static void draft_begin(struct sgn_draft *draft, const struct sgn_codec *codec,
			const struct sgn_section *section)
{
	*draft = (struct sgn_draft) {
		.row = {
			.name = section->name,
			.description = "",
			.form = sgn_usual_form(codec, section->lines[SGN_KEY_BYTE]),
		},
		.command = {
			.get = SIGNAGE_NO_CODE,
			.set = SIGNAGE_NO_CODE,
			.size = sgn_usual_size(codec),
		},
	};
}

static struct sgn_draft *draft_find(const struct sgn_loader *loader, const char *name)
{
	struct sgn_draft *draft;

	sgn_for_each_draft(draft, loader)
		if (sgn_name_equal(name, draft->row.name))
			return draft;
	return NULL;
}

static int unknown_row(struct sgn_loader *loader, const struct signage_model *model,
		       const char *name, const char *next_step)
{
	const struct signage_property *row = model ? sgn_model_lookup(model, name, ~0U) : NULL;
	struct sgn_guess guess = { .typed = name };

	if (row && !sgn_name_equal(name, row->name))
		return sgn_refuse(loader, "\"%.60s\" is only a synonym; write %s", name, row->name);
	for (size_t i = 0; model && !row && signage_model_property_at(model, i); i++)
		sgn_guess_offer(&guess, signage_model_property_at(model, i)->name);
	sgn_fail_unknown(&guess, "property", next_step, loader->problem);
	return -EINVAL;
}

static int rows_remove(struct sgn_loader *loader, char *list)
{
	const char *name;

	while ((name = sgn_list_next(&list, ","))) {
		struct sgn_draft *draft = draft_find(loader, name);

		if (!draft)
			return unknown_row(loader, loader->file->parent, name,
					   "remove takes inherited ones, each once, with commas between them");
		loader->num_drafts--;
		memmove(draft, draft + 1,
			(loader->drafts + loader->num_drafts - draft) * sizeof(*draft));
	}
	return 0;
}

static int draft_borrow(struct sgn_loader *loader, struct sgn_draft *draft, const char *lender,
			const char *name)
{
	const struct signage_model *model = signage_model_find(lender);
	const struct signage_property *row;

	if (!model)
		return sgn_refuse(loader, "from takes a built-in model, and \"%.60s\" is none",
				  lender);
	row = sgn_model_lookup(model, name, ~0U);
	if (!row || !sgn_name_equal(name, row->name))
		return unknown_row(loader, model, name, "that model lacks it");
	draft_inherit(draft, model, row);
	return 0;
}

static bool has_codes(const struct sgn_section *section)
{
	return section->lines[SGN_KEY_GET] || section->lines[SGN_KEY_SET] ||
	       section->lines[SGN_KEY_ACCESS];
}

static int section_take(struct sgn_loader *loader, const struct sgn_section *section)
{
	const char *lender = sgn_section_value(loader, section, SGN_KEY_FROM);
	struct sgn_draft *draft = draft_find(loader, section->name);

	if (!draft && !lender && !has_codes(section))
		return unknown_row(loader, loader->file->parent, section->name,
				   "for a new one, give get, set or both");
	if (!draft) {
		draft = &loader->drafts[loader->num_drafts++];
		draft_begin(draft, sgn_codec(loader->file->model.framing), section);
	}
	if (lender && draft_borrow(loader, draft, lender, section->name))
		return -EINVAL;
	draft->section = section;
	return sgn_row_take(loader, draft);
}

static int rows_inherit(struct sgn_loader *loader)
{
	const struct signage_model *parent = loader->file->parent;
	size_t count = 0;

	while (parent && signage_model_property_at(parent, count))
		count++;
	loader->drafts = sgn_arena_alloc(&loader->scratch,
					 (count + loader->num_sections) * sizeof(*loader->drafts));
	if (!loader->drafts)
		return sgn_fail_memory(loader->problem);
	for (; loader->num_drafts < count; loader->num_drafts++)
		draft_inherit(&loader->drafts[loader->num_drafts], parent,
			      signage_model_property_at(parent, loader->num_drafts));
	return 0;
}

int sgn_drafts_make(struct sgn_loader *loader)
{
	const struct sgn_entry *entry;
	int err = rows_inherit(loader);

	sgn_for_each_entry(entry, &loader->head) {
		if (err || entry->key != SGN_KEY_REMOVE)
			continue;
		loader->line = entry->line;
		err = rows_remove(loader, entry->value);
	}
	for (size_t i = 0; !err && i < loader->num_sections; i++)
		err = section_take(loader, &loader->sections[i]);
	return err;
}
