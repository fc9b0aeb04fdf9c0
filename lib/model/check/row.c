// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One row agrees with itself: its access, flags, values and field. */

#include "check.h"

#define READ		SIGNAGE_PROPERTY_READ
#define WRITE		SIGNAGE_PROPERTY_WRITE
#define ACTION		SIGNAGE_PROPERTY_ACTION
#define EVENT		SIGNAGE_PROPERTY_EVENT
#define ONCE		SIGNAGE_PROPERTY_ONCE
#define DESTRUCTIVE	SIGNAGE_PROPERTY_DESTRUCTIVE

static const struct {
	unsigned int flag;
	unsigned int needs;
	unsigned int excludes;
	const char *cause;
} flag_rules[] = {
	{ ACTION, 0, READ | WRITE, "an action can be neither read nor set; give that another name" },
	{ EVENT, 0, READ | SGN_SENDS, "an event has no other access" },
	{ SIGNAGE_PROPERTY_SETTING, READ | WRITE, ONCE,
	  "a setting can be read and set, and is safe to repeat" },
	{ SIGNAGE_PROPERTY_HEALTH, READ, 0, "health needs a Get" },
	{ DESTRUCTIVE, ONCE, 0, "what is destructive is also once" },
	{ SGN_OPTIONAL, WRITE, 0, "only a field that can be set is optional" },
	{ SGN_HARMLESS, ACTION, DESTRUCTIVE, "only an action that changes nothing is harmless" },
	{ SGN_SEVERAL, ACTION, 0, "only an action can have several replies" },
	{ SGN_POWER, 0, ACTION | EVENT, "it is read or set, as on every model" },
	{ SGN_ADDRESS, WRITE | DESTRUCTIVE, 0, "a change of ID is destructive" },
};

static int check_flags(struct sgn_check *check, const struct signage_property *row)
{
	for (size_t i = 0; i < ARRAY_SIZE(flag_rules); i++)
		if ((row->flags & flag_rules[i].flag) &&
		    ((~row->flags & flag_rules[i].needs) || (row->flags & flag_rules[i].excludes)))
			return sgn_object(check, flag_rules[i].flag & SGN_ACCESS ? SGN_KEY_ACCESS :
										   SGN_KEY_FLAGS,
					  "%s", flag_rules[i].cause);
	return 0;
}

static int check_codes(struct sgn_check *check, const struct signage_property *row)
{
	const struct sgn_command *command = row->command;

	if (!(row->flags & SGN_ACCESS))
		return sgn_object(check, SGN_KEY_GET, "it has no code; give get, set or both");
	if (row->group && (!(row->flags & READ) || command->members))
		return sgn_object(check, SGN_KEY_GROUP, "only what has a Get is in a group");
	if (command->members)
		return 0;
	if ((row->flags & READ) && command->get == SIGNAGE_NO_CODE)
		return sgn_object(check, SGN_KEY_ACCESS, "reading it needs a code; give get");
	if ((row->flags & SGN_SENDS) && command->set == SIGNAGE_NO_CODE)
		return sgn_object(check, SGN_KEY_ACCESS, "sending it needs a code; give set");
	return 0;
}

static int check_type(struct sgn_check *check, const struct signage_property *row)
{
	const struct sgn_form *form = sgn_field_form(row);
	bool is_number = row->type == SIGNAGE_TYPE_NUMBER, is_text = row->type == SIGNAGE_TYPE_TEXT;

	if (is_text != !!form->format)
		return sgn_object(check, SGN_KEY_FORM, "text has no range or value");
	if (is_text && (row->flags & SGN_SENDS) && !form->parse)
		return sgn_object(check, SGN_KEY_FORM, "text can only be read");
	if (row->type == SIGNAGE_TYPE_NONE && !(row->flags & ACTION))
		return sgn_object(check, SGN_KEY_VALUE, "only an action has a fixed value or none");
	if (row->choices && !is_number && row->type != SIGNAGE_TYPE_CHOICE)
		return sgn_object(check, SGN_KEY_CHOICES, "text or a fixed value has no choices");
	if (row->type == SIGNAGE_TYPE_CHOICE && !signage_property_choice_at(row, 0))
		return sgn_object(check, SGN_KEY_DROP_CHOICES, "it has no choice to offer");
	if (!is_number && (row->scale || row->unit))
		return sgn_object(check, row->scale ? SGN_KEY_SCALE : SGN_KEY_UNIT,
				  "only a range has a scale or a unit");
	return 0;
}

static int check_field(struct sgn_check *check, const struct signage_property *row)
{
	const struct sgn_command *command = row->command;
	const struct sgn_form *form = sgn_field_form(row);
	unsigned int size = command->size, most = form->size_max ?: SGN_BYTES_MAX;

	if (size > most)
		return sgn_object(check, SGN_KEY_SIZE,
				  "its command can have up to %u bytes, not %u", most, size);
	if (!size && (row->type != SIGNAGE_TYPE_NONE || row->min))
		return sgn_object(check, SGN_KEY_SIZE, "a command of 0 bytes has no values");
	if (row->offset && (!form->width || !size))
		return sgn_object(check, SGN_KEY_BYTE,
				  "it takes the whole command; leave byte out, or give form = byte");
	if (size && row->offset + form->width > size)
		return sgn_object(check, SGN_KEY_BYTE,
				  "it does not fit at byte %u, counting from 0, in a size of %u",
				  row->offset, size);
	if ((command->kept | command->tied | command->hidden) & ~sgn_first_bytes(size))
		return sgn_object(check, SGN_KEY_SIZE,
				  "keep, tied or hidden names a byte beyond a size of %u", size);
	return 0;
}

static int check_code(struct sgn_check *check, const struct signage_property *row,
		      enum sgn_key key, int code)
{
	const struct sgn_form *form = sgn_field_form(row);
	int low, high;

	form->limits(row, &low, &high);
	if (code >= low && code <= high)
		return 0;
	return sgn_object(check, key, "%d does not fit the form %s, which here holds %d to %d",
			  code, form->name, low, high);
}

static int check_range(struct sgn_check *check, const struct signage_property *row)
{
	int scale = row->scale ?: 1;

	if (row->min > row->max)
		return sgn_object(check, SGN_KEY_RANGE, "the range runs backwards");
	if (row->min < -SGN_NUMBER_MAX || row->max > SGN_NUMBER_MAX)
		return sgn_object(check, SGN_KEY_RANGE, "give a range within %d of 0",
				  SGN_NUMBER_MAX);
	if (row->min % scale || row->max % scale)
		return sgn_object(check, SGN_KEY_RANGE,
				  "both ends of the range must be multiples of the scale, %d",
				  scale);
	return check_code(check, row, SGN_KEY_RANGE, row->min / scale) ?:
	       check_code(check, row, SGN_KEY_RANGE, row->max / scale);
}

static int check_values(struct sgn_check *check, const struct signage_property *row)
{
	for (const struct sgn_choice *choice; (choice = sgn_check_next_choice(check));)
		if (check_code(check, row, SGN_KEY_CHOICES, choice->code))
			return -EINVAL;
	if (row->type == SIGNAGE_TYPE_NONE && row->command->size)
		return check_code(check, row, SGN_KEY_VALUE, row->min);
	return row->type == SIGNAGE_TYPE_NUMBER ? check_range(check, row) : 0;
}

static bool has_choice(const struct signage_property *row, const char *name)
{
	const struct sgn_choice *choice = sgn_choice_by_name(row->choices, name);

	return choice && !strcmp(choice->name, name);
}

static int check_power(struct sgn_check *check, const struct signage_property *row)
{
	if (!(row->flags & SGN_POWER) != !!strcmp(row->name, "power"))
		return sgn_object(check, SGN_KEY_FLAGS, "the power state is the row called power");
	if ((row->flags & SGN_POWER) &&
	    (row->type != SIGNAGE_TYPE_CHOICE || !has_choice(row, "on") || !has_choice(row, "off")))
		return sgn_object(check, SGN_KEY_CHOICES,
				  "it needs choices called on and off, and no range");
	return 0;
}

static bool is_carried(const struct sgn_codec *codec, int id)
{
	return !codec->last_id || id == codec->broadcast ||
	       (id >= codec->first_id && id <= codec->last_id);
}

/* The rest of a job goes to the new ID. */
static int check_address(struct sgn_check *check, const struct signage_property *row)
{
	if (!(row->flags & SGN_ADDRESS) ||
	    (row->type == SIGNAGE_TYPE_NUMBER && !row->choices && !row->scale &&
	     is_carried(check->codec, row->min) && is_carried(check->codec, row->max)))
		return 0;
	return sgn_object(check, SGN_KEY_RANGE, "it needs a plain range within %d-%d",
			  check->codec->first_id, check->codec->last_id);
}

static int check_event(struct sgn_check *check, const struct signage_property *row)
{
	const struct sgn_command *command = row->command;

	if (!(row->flags & EVENT))
		return 0;
	if (!check->codec->keys)
		return sgn_object(check, SGN_KEY_ACCESS, "the framing %s carries no remote keys",
				  signage_framing_ops(check->model->framing)->name);
	if (row->type != SIGNAGE_TYPE_CHOICE || row->form || command->size != 1 ||
	    command->get != SIGNAGE_NO_CODE || command->set != SIGNAGE_NO_CODE || command->family)
		return sgn_object(check, SGN_KEY_ACCESS,
				  "an event has choices of one byte, and no get, set or selector");
	return 0;
}

int sgn_check_row(struct sgn_check *check, const struct signage_property *row)
{
	return check_codes(check, row) ?: check_flags(check, row) ?: check_type(check, row) ?:
	       check_field(check, row) ?: check_values(check, row) ?: check_power(check, row) ?:
	       check_address(check, row) ?: check_event(check, row);
}
