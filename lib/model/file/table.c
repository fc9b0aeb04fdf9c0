// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a section leaves unsaid follows from what it says. Then the drafts become a table. */

#include "loader.h"

#define READ		SIGNAGE_PROPERTY_READ
#define WRITE		SIGNAGE_PROPERTY_WRITE
#define ACTION		SIGNAGE_PROPERTY_ACTION
#define ONCE		SIGNAGE_PROPERTY_ONCE
#define DESTRUCTIVE	SIGNAGE_PROPERTY_DESTRUCTIVE

static bool has_choices(const struct sgn_draft *draft)
{
	return sgn_draft_has(draft, SGN_KEY_CHOICES) || sgn_draft_has(draft, SGN_KEY_UNLISTED);
}

static unsigned int access_of(const struct sgn_draft *draft)
{
	unsigned int access = draft->row.flags & SGN_ACCESS;

	if (draft->access)
		return draft->access;
	if (sgn_draft_has(draft, SGN_KEY_VALUE) || !draft->joined->size || (access & ACTION))
		return ACTION;
	if (sgn_draft_has(draft, SGN_KEY_GET))
		access = draft->command.get == SIGNAGE_NO_CODE ? access & ~READ : access | READ;
	if (sgn_draft_has(draft, SGN_KEY_SET))
		access = draft->command.set == SIGNAGE_NO_CODE ? access & ~WRITE : access | WRITE;
	return access;
}

static void flags_settle(struct sgn_draft *draft)
{
	unsigned int access = access_of(draft), flags = draft->row.flags;
	unsigned int lasting = SIGNAGE_PROPERTY_INFERRED | SGN_VIEW |
			       (access & READ ? SIGNAGE_PROPERTY_HEALTH : 0) |
			       (access & WRITE ? SGN_OPTIONAL : 0) |
			       (access & SGN_SENDS ? ONCE | DESTRUCTIVE : 0);

	if (access != (flags & SGN_ACCESS))
		flags = access | sgn_usual_flags(draft->row.name, access) | (flags & lasting);
	if (draft->flags_on & DESTRUCTIVE)
		flags |= ONCE;
	if ((flags | draft->flags_on) & ~draft->flags_off & ONCE)
		flags &= ~SIGNAGE_PROPERTY_SETTING;
	draft->row.flags = (flags | draft->flags_on) & ~draft->flags_off;
	if (!(access & READ) && !sgn_draft_has(draft, SGN_KEY_GROUP))
		draft->row.group = 0;
}

static int get_check(struct sgn_loader *loader, const struct sgn_draft *draft)
{
	const struct signage_property *row = &draft->row;

	if (row->flags & READ)
		return 0;
	if (sgn_section_value(loader, draft->section, SGN_KEY_SELECTOR))
		return sgn_refuse(loader,
				  "%.60s: only a Get has a selector; give sub-code for a byte that starts the Set",
				  row->name);
	if ((row->flags & ACTION) && draft->command.get != SIGNAGE_NO_CODE &&
	    sgn_section_value(loader, draft->section, SGN_KEY_GET))
		return sgn_refuse(loader,
				  "%.60s: an action has no Get; leave get out, or give a range or choices for a setting",
				  row->name);
	return 0;
}

/* With nothing said, a number is all that its field holds. */
static void range_assume(struct signage_property *row)
{
	const struct sgn_form *form = sgn_field_form(row);
	int scale = row->scale ?: 1, low = 0, high = 0;

	row->type = SIGNAGE_TYPE_NUMBER;
	row->min = 0;
	if (!form->size_max || row->command->size <= form->size_max)
		form->limits(row, &low, &high);
	row->min = low * scale;
	row->max = signage_sooner(high, SGN_NUMBER_MAX / scale) * scale;
}

static int type_settle(struct sgn_loader *loader, struct sgn_draft *draft)
{
	struct signage_property *row = &draft->row;
	bool inherits = draft->base && row->type != SIGNAGE_TYPE_TEXT;

	loader->line = draft->section->line;
	if (sgn_draft_has(draft, SGN_KEY_RANGE)) {
		row->type = SIGNAGE_TYPE_NUMBER;
	} else if (sgn_draft_has(draft, SGN_KEY_VALUE)) {
		row->type = SIGNAGE_TYPE_NONE;
	} else if (sgn_field_form(row)->format) {
		row->type = SIGNAGE_TYPE_TEXT;
	} else if (has_choices(draft) && !(inherits && row->type == SIGNAGE_TYPE_NUMBER)) {
		row->type = SIGNAGE_TYPE_CHOICE;
		row->min = 0;
	} else if (!inherits && (row->flags & READ)) {
		range_assume(row);
	} else if (!inherits && row->command->size && (row->flags & SGN_SENDS)) {
		return sgn_refuse(loader,
				  "%.60s: say what it sends: a range, choices, a fixed value, or size = 0",
				  row->name);
	}
	return 0;
}

/* A code that no row uses is no part of the model. */
static void command_settle(const struct signage_model *model, struct sgn_command *command)
{
	const struct signage_property *row;
	unsigned int flags = 0;

	sgn_for_each_property(row, model) {
		flags |= row->command == command ? row->flags : 0;
	}
	if (!(flags & (READ | SIGNAGE_PROPERTY_EVENT)))
		command->get = SIGNAGE_NO_CODE;
	if (!(flags & (SGN_SENDS | SIGNAGE_PROPERTY_EVENT)))
		command->set = SIGNAGE_NO_CODE;
	command->kept &= flags & SGN_SENDS ? ~sgn_model_bytes(model, command, SGN_SENDS) : 0;
}

int sgn_table_make(struct sgn_loader *loader)
{
	struct sgn_model_file *file = loader->file;
	const struct signage_property **tables = sgn_arena_alloc(&file->arena, 2 * sizeof(*tables));
	struct signage_property *rows =
		sgn_arena_alloc(&file->arena, (loader->num_drafts + 1) * sizeof(*rows));
	struct sgn_draft *draft;

	if (!tables || !rows)
		return sgn_fail_memory(loader->problem);
	sgn_for_each_draft(draft, loader) {
		int err;

		flags_settle(draft);
		err = get_check(loader, draft) ?: type_settle(loader, draft);
		if (!err && draft->section->count)
			err = sgn_choices_take(loader, draft);
		if (err)
			return err;
		rows[draft - loader->drafts] = draft->row;
	}

	tables[0] = loader->num_drafts ? rows : NULL;
	file->model.tables = tables;
	sgn_for_each_draft(draft, loader) {
		command_settle(&file->model, draft->joined);
	}
	return 0;
}
