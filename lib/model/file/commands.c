// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Rows with the same codes are the fields of one command, whose keys any of them may give. */

#include "loader.h"

#define HIDDEN_WARNING	"the display does not report some fields of this command, so this sets them to 0"

/* A command while its rows are being joined */
struct joint {
	struct sgn_command *command;
	unsigned int lines[SGN_NUM_KEYS];
	const char *values[SGN_NUM_KEYS];
	bool has_fields;	/* some section names its byte */
	u32 inherited;		/* the bytes whose use the parent has decided */
	unsigned int fields_end;
	const struct sgn_draft *last;	/* whose field ends there */
	unsigned int set_end;	/* of the bytes that the Set is known to have */
	unsigned int lists_end;	/* of the bytes in fill, keep, tied and hidden */
};

static bool is_view(const struct sgn_draft *draft)
{
	return (draft->row.flags | draft->flags_on) & ~draft->flags_off & SGN_VIEW;
}

static bool codes_agree(int a, int b)
{
	return a == b || a == SIGNAGE_NO_CODE || b == SIGNAGE_NO_CODE;
}

static bool belongs(const struct sgn_command *own, const struct sgn_command *command)
{
	return codes_agree(own->get, command->get) && codes_agree(own->set, command->set) &&
	       ((own->get == command->get && own->get != SIGNAGE_NO_CODE) ||
		(own->set == command->set && own->set != SIGNAGE_NO_CODE)) &&
	       !own->family == !command->family && own->selector == command->selector;
}

/* Returns how many there are. */
static int numbers_parse(struct sgn_loader *loader, const struct sgn_entry *entry, int max,
			 u8 numbers[SGN_BYTES_MAX])
{
	const char *what = sgn_key_names[entry->key], *item;
	char *rest = sgn_is_none(entry->value) ? NULL : entry->value;
	int count, number;

	for (count = 0; (item = sgn_list_next(&rest, ", \t")); count++) {
		if (count == SGN_BYTES_MAX)
			return sgn_refuse(loader, "%s has more than %d bytes", what, SGN_BYTES_MAX);
		if (sgn_parse_integer(item, what, 0, max, &number, loader->problem))
			return -EINVAL;
		numbers[count] = number;
	}
	return count;
}

static int bytes_parse(struct sgn_loader *loader, const struct sgn_entry *entry,
		       struct joint *joint, u32 *bytes)
{
	u8 offsets[SGN_BYTES_MAX];
	int count = numbers_parse(loader, entry, SGN_BYTES_MAX - 1, offsets);

	*bytes = 0;
	for (int i = 0; i < count; i++) {
		*bytes |= 1U << offsets[i];
		joint->lists_end = signage_later(joint->lists_end, offsets[i] + 1);
	}
	return count < 0 ? count : 0;
}

static int fill_parse(struct sgn_loader *loader, const struct sgn_entry *entry, struct joint *joint)
{
	u8 *fill = memset(joint->command->fill, 0, sizeof(joint->command->fill));
	int count = numbers_parse(loader, entry, UINT8_MAX, fill);

	if (count < 0)
		return count;
	joint->lists_end = signage_later(joint->lists_end, count);
	return 0;
}

static int size_parse(struct sgn_loader *loader, const struct sgn_entry *entry, u8 *size)
{
	int number = 0;
	int err = sgn_parse_integer(entry->value, "size", 0, SGN_BYTES_MAX, &number,
				    loader->problem);

	*size = number;
	return err;
}

static int key_take(struct sgn_loader *loader, struct joint *joint, const struct sgn_entry *entry)
{
	struct sgn_command *command = joint->command;

	switch (entry->key) {
	case SGN_KEY_SIZE:
		return size_parse(loader, entry, &command->size);
	case SGN_KEY_FILL:
		return fill_parse(loader, entry, joint);
	case SGN_KEY_KEEP:
		return bytes_parse(loader, entry, joint, &command->kept);
	case SGN_KEY_TIED:
		return bytes_parse(loader, entry, joint, &command->tied);
	case SGN_KEY_HIDDEN:
		command->hidden_warning = command->hidden_warning ?: HIDDEN_WARNING;
		return bytes_parse(loader, entry, joint, &command->hidden);
	case SGN_KEY_HIDDEN_WARNING:
		command->hidden_warning = entry->value;
		return 0;
	case SGN_KEY_TITLES:
		command->titles = sgn_is_none(entry->value) ? NULL : sgn_names_tidy(entry->value);
		return 0;
	default:
		if (!command->family)
			return sgn_refuse(loader, "only a command with a selector has a family");
		command->family = entry->value;
		return 0;
	}
}

static int entry_take(struct sgn_loader *loader, struct joint *joint, const struct sgn_entry *entry)
{
	const char *earlier = joint->values[entry->key];

	loader->line = entry->line;
	if (earlier && strcmp(earlier, entry->value))
		return sgn_refuse(loader, "line %u gives this command another %s; keep one",
				  joint->lines[entry->key], sgn_key_names[entry->key]);
	if (earlier)
		return 0;
	joint->lines[entry->key] = entry->line;
	joint->values[entry->key] = sgn_arena_copy(&loader->scratch, entry->value);
	return loader->scratch.failed ? sgn_fail_memory(loader->problem) :
					key_take(loader, joint, entry);
}

static void keys_inherit(struct joint *joint, const struct sgn_command *base)
{
	struct sgn_command *command = joint->command;

	if (!joint->lines[SGN_KEY_FILL])
		memcpy(command->fill, base->fill, sizeof(command->fill));
	if (!joint->lines[SGN_KEY_TIED])
		command->tied = base->tied;
	if (!joint->lines[SGN_KEY_HIDDEN])
		command->hidden = base->hidden;
	if (!joint->lines[SGN_KEY_TITLES])
		command->titles = base->titles;
	command->hidden_warning = command->hidden_warning ?: base->hidden_warning;
}

static void field_add(struct joint *joint, const struct sgn_draft *draft)
{
	unsigned int end = draft->row.offset + sgn_field_form(&draft->row)->width;

	joint->has_fields |= sgn_draft_has(draft, SGN_KEY_BYTE);
	if (end > joint->fields_end) {
		joint->fields_end = end;
		joint->last = draft;
	}
	joint->set_end = signage_later(joint->set_end, draft->command.size);
	if (draft->command.set != SIGNAGE_NO_CODE)
		joint->set_end = signage_later(joint->set_end, end);
}

static int row_join(struct sgn_loader *loader, struct joint *joint, struct sgn_draft *draft)
{
	struct sgn_command *command = joint->command;
	const struct sgn_entry *entry;

	draft->joined = command;
	draft->row.command = command;
	command->get = command->get == SIGNAGE_NO_CODE ? draft->command.get : command->get;
	command->set = command->set == SIGNAGE_NO_CODE ? draft->command.set : command->set;
	command->layout_error = command->layout_error ?: draft->command.layout_error;
	if (!joint->lines[SGN_KEY_KEEP])
		command->kept |= draft->command.kept;
	if (draft->base && !joint->lines[SGN_KEY_SIZE])
		command->size = signage_later(command->size, draft->command.size);
	if (draft->base && !joint->inherited)
		keys_inherit(joint, &draft->command);
	if (draft->base)
		joint->inherited |= sgn_first_bytes(draft->command.size);
	field_add(joint, draft);

	sgn_for_each_entry(entry, draft->section)
		if (entry->key >= SGN_FIRST_COMMAND_KEY && entry_take(loader, joint, entry))
			return -EINVAL;
	return 0;
}

/* A Set is as long as its report, though many a display reports more than it takes. */
static int growth_check(struct sgn_loader *loader, const struct joint *joint)
{
	if (joint->command->set == SIGNAGE_NO_CODE || joint->lines[SGN_KEY_SIZE] ||
	    joint->fields_end <= signage_later(joint->set_end, joint->lists_end))
		return 0;
	sgn_section_value(loader, joint->last->section, SGN_KEY_BYTE);
	return sgn_refuse(loader,
			  "%.60s is only read, but would lengthen the Set 0x%02x; give size = %u if that has so many bytes too",
			  joint->last->row.name, joint->command->set, joint->fields_end);
}

/* What is inherited shrinks with the size. What the file itself gives has to fit. */
static int size_settle(struct sgn_loader *loader, const struct joint *joint)
{
	struct sgn_command *command = joint->command;
	unsigned int least = signage_later(joint->lists_end, command->size ? joint->fields_end : 0);
	u32 all;

	if (!joint->lines[SGN_KEY_SIZE])
		command->size = signage_later(command->size, least);
	loader->line = joint->lines[SGN_KEY_SIZE];
	if (command->size < least)
		return sgn_refuse(loader,
				  "the command's fields or fill take %u bytes; give that size, or remove what lies beyond",
				  least);
	all = sgn_first_bytes(command->size);
	/* Beside a field there are likely to be others, which the file has no use for. */
	if (joint->has_fields && command->get != SIGNAGE_NO_CODE && !joint->lines[SGN_KEY_KEEP] &&
	    !joint->lines[SGN_KEY_FILL])
		command->kept |= ~joint->inherited;
	command->kept &= all;
	command->tied &= all;
	command->hidden &= all;
	return 0;
}

static int command_make(struct sgn_loader *loader, struct sgn_draft *first)
{
	struct joint joint = { 0 };
	struct sgn_draft *draft;
	int err;

	joint.command = sgn_arena_alloc(&loader->file->arena, sizeof(*joint.command));
	if (!joint.command)
		return sgn_fail_memory(loader->problem);
	*joint.command = first->command;
	err = row_join(loader, &joint, first);

	for (draft = first + 1; !err && draft < loader->drafts + loader->num_drafts; draft++) {
		if (draft->joined || is_view(first) || is_view(draft) ||
		    !belongs(&draft->command, joint.command))
			continue;
		loader->line = draft->section->line ?: first->section->line ?: loader->head.line;
		if (draft->command.pack != first->command.pack)
			return sgn_refuse(loader,
					  "%s has the codes of %s, but another layout; remove one",
					  draft->row.name, first->row.name);
		err = row_join(loader, &joint, draft);
	}
	return err ?: growth_check(loader, &joint) ?: size_settle(loader, &joint);
}

static int view_check(struct sgn_loader *loader, const struct sgn_draft *view)
{
	const struct sgn_draft *draft;

	sgn_for_each_draft(draft, loader) {
		if (!draft->base || !sgn_command_same(draft->base->command, view->base->command) ||
		    (codes_agree(draft->command.get, view->command.get) &&
		     codes_agree(draft->command.set, view->command.set)))
			continue;
		loader->line = draft->section->lines[SGN_KEY_SET] ?:
			       draft->section->lines[SGN_KEY_GET] ?: view->section->line;
		return sgn_refuse(loader,
				  "%s is a view of %s; give both the same codes, or remove one",
				  view->row.name, draft->row.name);
	}
	return 0;
}

int sgn_commands_join(struct sgn_loader *loader)
{
	struct sgn_draft *draft;
	int err = 0;

	sgn_for_each_draft(draft, loader) {
		if (!err && draft->base && is_view(draft))
			err = view_check(loader, draft);
		if (!err && !draft->joined)
			err = command_make(loader, draft);
	}
	return err;
}
