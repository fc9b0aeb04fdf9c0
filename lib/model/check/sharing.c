// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Rows agree with each other, so that setting one never changes another. */

#include "check.h"

#define READ		SIGNAGE_PROPERTY_READ
#define WRITE		SIGNAGE_PROPERTY_WRITE
#define ACTION		SIGNAGE_PROPERTY_ACTION
/* The most that a row with members puts in one of them */
#define MEMBER_MAX	99

static size_t rows_count(const struct signage_model *model, const struct sgn_command *command,
			 unsigned int flags)
{
	const struct signage_property *row;
	size_t count = 0;

	sgn_for_each_property(row, model) {
		count += row->command == command && (row->flags & flags);
	}
	return count;
}

static int check_fields(struct sgn_check *check, const struct signage_property *row,
			const struct signage_property *other)
{
	unsigned int either = row->flags | other->flags, both = row->flags & other->flags;
	u32 own = sgn_field_bytes(row), its = sgn_field_bytes(other);

	if (!(either & ACTION) && (own & its))
		return sgn_object(check, SGN_KEY_BYTE,
				  "it has the same codes and byte as %s; give it another byte, or flags = view",
				  other->name);
	if ((either & ACTION) && (either & WRITE) && own != its)
		return sgn_object(check, SGN_KEY_SET,
				  "it shares its Set with %s, and the action would overwrite the other",
				  other->name);
	if ((both & WRITE) && (either & (SGN_POWER | SGN_ADDRESS)))
		return sgn_object(check, SGN_KEY_SET,
				  "it shares its Set with %s, but power and id need their own",
				  other->name);
	if ((both & WRITE) && (either & ~both & READ))
		return sgn_object(check, SGN_KEY_GET,
				  "it shares its Set with %s, so both need the Get, or neither",
				  other->name);
	return 0;
}

static int check_view(struct sgn_check *check, const struct signage_property *row,
		      const struct signage_property *other)
{
	const struct sgn_command *own = row->command, *its = other->command;

	if (rows_count(check->model, own, ~0U) == 1 && rows_count(check->model, its, ~0U) == 1 &&
	    own->size == its->size && own->kept == its->kept && own->pack == its->pack &&
	    row->offset == other->offset && row->form == other->form)
		return 0;
	return sgn_object(check, SGN_KEY_FLAGS,
			  "as a view of %s it needs the same form and size, and no other fields",
			  other->name);
}

static bool is_same_code(int a, int b)
{
	return a == b && a != SIGNAGE_NO_CODE;
}

static int check_commands(struct sgn_check *check, const struct signage_property *row,
			  const struct signage_property *other)
{
	const struct sgn_command *own = row->command, *its = other->command;
	bool same_get = is_same_code(own->get, its->get);
	bool same_set = is_same_code(own->set, its->set);
	bool selected = own->family && its->family && own->selector != its->selector;

	if (row->flags & other->flags & SIGNAGE_PROPERTY_EVENT)
		return sgn_object(check, SGN_KEY_ACCESS, "%s is already the event", other->name);
	if ((same_get || same_set) && ((row->flags | other->flags) & SGN_VIEW) &&
	    sgn_command_same(own, its))
		return check_view(check, row, other);
	if (same_get && !selected)
		return sgn_object(check, SGN_KEY_GET,
				  "get 0x%02x is also that of %s; give both the same set, or each a selector",
				  own->get, other->name);
	if (same_set && !(selected && own->unpack && its->unpack))
		return sgn_object(check, SGN_KEY_SET,
				  "set 0x%02x is also that of %s; give both the same get, or each a sub-code",
				  own->set, other->name);
	return 0;
}

static int check_direction(struct sgn_check *check, const struct signage_property *row,
			   const struct signage_property *other)
{
	if (!check->codec->symmetric || !is_same_code(row->command->get, other->command->set))
		return 0;
	return sgn_object(check, SGN_KEY_GET,
			  "get 0x%02x is the set of %s, so on this framing a report would pass for a Set",
			  row->command->get, other->name);
}

static int check_kept(struct sgn_check *check, const struct signage_property *row)
{
	const struct sgn_command *command = row->command;

	if (!command->kept || !(row->flags & SGN_SENDS))
		return 0;
	if (!(row->flags & READ) || (row->flags & SGN_ADDRESS))
		return sgn_object(check, SGN_KEY_KEEP,
				  "its Set has a byte that no property gives and that cannot be read first; remove all of the command's properties, or give keep = none");
	if (command->kept & command->hidden)
		return sgn_object(check, SGN_KEY_KEEP,
				  "its Set has a byte that no property gives and that the display reports as 0; give keep = none to send 0");
	return 0;
}

static bool can_be_member(const struct signage_model *model, const struct signage_property *row,
			  const struct signage_property *member)
{
	unsigned int needs = (row->flags & READ) | (row->flags & SGN_SENDS ? WRITE : 0);
	int low, high;

	if (!member || member->type != SIGNAGE_TYPE_NUMBER || member->scale ||
	    (~member->flags & needs) || member->command->kept || member->command->pack ||
	    rows_count(model, member->command, ~0U) > 1)
		return false;
	sgn_field_form(member)->limits(member, &low, &high);
	return low <= 0 && high >= MEMBER_MAX;
}

static int check_members(struct sgn_check *check, const struct signage_property *row)
{
	const struct sgn_command *command = row->command;

	for (size_t i = 0; command->members && i < command->size; i++) {
		check->flaw.other = sgn_model_row(check->model, command->members[i]);
		if (!can_be_member(check->model, row, check->flaw.other))
			return sgn_object(check, SGN_KEY_FROM,
					  "it needs %s as a plain number with the same access; keep that, or remove both",
					  command->members[i]);
	}
	return 0;
}

int sgn_check_sharing(struct sgn_check *check, const struct signage_property *row)
{
	const struct signage_property *other;
	bool is_earlier = true;

	if (rows_count(check->model, row->command, READ | WRITE) > SGN_FIELDS_MAX)
		return sgn_object(check, SGN_KEY_BYTE, "its command has more than %d fields",
				  SGN_FIELDS_MAX);
	sgn_for_each_property(other, check->model) {
		check->flaw.other = other;
		is_earlier &= other != row;
		if (check_direction(check, row, other) ||
		    (is_earlier && (other->command == row->command ?
				    check_fields(check, row, other) :
				    check_commands(check, row, other))))
			return -EINVAL;
	}
	check->flaw.other = NULL;
	return check_kept(check, row) ?: check_members(check, row);
}
