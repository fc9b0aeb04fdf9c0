// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The keys of one property, but for its choices and its command. */

#include <strings.h>

#include "loader.h"
#include "util/name.h"

#define SCALE_MAX	10000

static const struct sgn_form *const forms[] = {
	&sgn_form_byte, &sgn_form_nibble, &sgn_form_ordinal, &sgn_form_word, &sgn_form_whole,
	&sgn_form_decimal, &sgn_form_label, &sgn_form_hex,
};

static int form_parse(struct sgn_loader *loader, const char *text, struct signage_property *row)
{
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		if (sgn_name_equal(text, forms[i]->name)) {
			row->form = forms[i] == &sgn_form_byte ? NULL : forms[i];
			return 0;
		}
	}
	return sgn_refuse(loader,
			  "unknown form \"%.40s\"; the forms are byte, nibble, ordinal, word, whole, decimal, label and hex",
			  text);
}

static int flag_parse(struct sgn_loader *loader, const char *word,
		      const struct sgn_flag_word *words, unsigned int *flags)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text known = sgn_text_start(buf, sizeof(buf));

	for (; words->name; words++) {
		if (sgn_name_equal(word, words->name)) {
			*flags |= words->flag;
			return 0;
		}
		sgn_text_add(&known, "%s%s", known.len ? ", " : "", words->name);
	}
	return sgn_refuse(loader, "unknown word \"%.40s\"; give any of %s", word, buf);
}

static int access_parse(struct sgn_loader *loader, char *list, struct sgn_draft *draft)
{
	const char *word;

	while ((word = sgn_list_next(&list, ", \t")))
		if (flag_parse(loader, word, sgn_access_words, &draft->access))
			return -EINVAL;
	return 0;
}

static int flags_parse(struct sgn_loader *loader, char *list, struct sgn_draft *draft)
{
	const char *word;

	while ((word = sgn_list_next(&list, ", \t"))) {
		bool off = !strncasecmp(word, SGN_FLAG_OFF, strlen(SGN_FLAG_OFF));

		if (flag_parse(loader, word + off * strlen(SGN_FLAG_OFF), sgn_flag_words,
			       off ? &draft->flags_off : &draft->flags_on))
			return -EINVAL;
	}
	if (draft->flags_on & draft->flags_off)
		return sgn_refuse(loader, "a flag is both given and taken away; keep one");
	return 0;
}

static bool take_dash(const char **at)
{
	size_t len = **at == '-' ? 1 : 2;

	if (len == 2 && strncasecmp(*at, "to", len) && strncmp(*at, "..", len))
		return false;
	*at += len;
	return true;
}

static int range_parse(struct sgn_loader *loader, const char *text, struct signage_property *row)
{
	const char *at = text;

	if (sgn_take_integer(&at, &row->min) && take_dash(&at) &&
	    sgn_take_integer(&at, &row->max) && !*at)
		return 0;
	return sgn_refuse(loader, "bad range \"%.40s\"; write it like 0-100 or -50 to 50", text);
}

static int number_parse(struct sgn_loader *loader, const struct sgn_entry *entry, int min, int max,
			int *number)
{
	return sgn_parse_integer(entry->value, sgn_key_names[entry->key], min, max, number,
				 loader->problem);
}

static int small_parse(struct sgn_loader *loader, const struct sgn_entry *entry, int max, u8 *small)
{
	int number = 0, err = number_parse(loader, entry, 0, max, &number);

	*small = number;
	return err;
}

static int code_parse(struct sgn_loader *loader, const struct sgn_entry *entry, int *code)
{
	*code = SIGNAGE_NO_CODE;
	return sgn_is_none(entry->value) ? 0 : number_parse(loader, entry, 0, UINT16_MAX, code);
}

static int selector_parse(struct sgn_loader *loader, const struct sgn_entry *entry,
			  struct sgn_command *command)
{
	bool repeats = entry->key == SGN_KEY_SUB_CODE;

	command->family = command->family ?: "the selected value";
	command->pack = repeats ? sgn_subcode_pack : NULL;
	command->unpack = repeats ? sgn_subcode_unpack : NULL;
	return small_parse(loader, entry, UINT8_MAX, &command->selector);
}

static int wire_key_take(struct sgn_loader *loader, struct sgn_draft *draft,
			 const struct sgn_entry *entry)
{
	struct signage_property *row = &draft->row;

	switch (entry->key) {
	case SGN_KEY_VALUE:
		return number_parse(loader, entry, -SGN_NUMBER_MAX, SGN_NUMBER_MAX, &row->min);
	case SGN_KEY_SCALE:
		return number_parse(loader, entry, 1, SCALE_MAX, &row->scale);
	case SGN_KEY_FORM:
		return form_parse(loader, entry->value, row);
	case SGN_KEY_BYTE:
		return small_parse(loader, entry, SGN_BYTES_MAX - 1, &row->offset);
	case SGN_KEY_GET:
		return code_parse(loader, entry, &draft->command.get);
	case SGN_KEY_SET:
		return code_parse(loader, entry, &draft->command.set);
	case SGN_KEY_SELECTOR:
	case SGN_KEY_SUB_CODE:
		return selector_parse(loader, entry, &draft->command);
	default:
		return 0;
	}
}

static int key_take(struct sgn_loader *loader, struct sgn_draft *draft,
		    const struct sgn_entry *entry)
{
	struct signage_property *row = &draft->row;

	switch (entry->key) {
	case SGN_KEY_DESCRIPTION:
		row->description = entry->value;
		return 0;
	case SGN_KEY_SYNONYMS:
		row->synonyms = sgn_is_none(entry->value) ? NULL : sgn_names_tidy(entry->value);
		return 0;
	case SGN_KEY_UNIT:
		row->unit = sgn_is_none(entry->value) ? NULL : entry->value;
		return 0;
	case SGN_KEY_ACCESS:
		return access_parse(loader, entry->value, draft);
	case SGN_KEY_FLAGS:
		return flags_parse(loader, entry->value, draft);
	case SGN_KEY_GROUP:
		return small_parse(loader, entry, UINT8_MAX, &row->group);
	case SGN_KEY_RANGE:
		return range_parse(loader, entry->value, row);
	default:
		return wire_key_take(loader, draft, entry);
	}
}

static int homonym_take(struct sgn_loader *loader, struct sgn_draft *draft)
{
	const struct sgn_homonym given = {
		sgn_section_value(loader, draft->section, SGN_KEY_HOMONYM),
		sgn_section_value(loader, draft->section, SGN_KEY_HOMONYM_WARNING),
	};
	struct sgn_homonym *homonym;

	if (!given.spelling && !given.warning)
		return 0;
	homonym = sgn_arena_alloc(&loader->file->arena, sizeof(*homonym));
	if (!homonym)
		return sgn_fail_memory(loader->problem);
	*homonym = given;
	draft->row.homonym = homonym;
	return 0;
}

/* The library's code for a row relies on its layout, and on the limits of its numbers. */
static bool breaks_code(const struct sgn_draft *draft, enum sgn_key key)
{
	const struct signage_property *base = draft->base;

	if (!base || !sgn_row_needs_code(base))
		return false;
	if (key == SGN_KEY_RANGE)
		return base->type != SIGNAGE_TYPE_NUMBER || draft->row.min < base->min ||
		       draft->row.max > base->max;
	if (key == SGN_KEY_CHOICES || key == SGN_KEY_UNLISTED)
		return base->type != SIGNAGE_TYPE_CHOICE;
	return key >= SGN_FIRST_WIRE_KEY;
}

static int rivals_check(struct sgn_loader *loader, const struct sgn_draft *draft, enum sgn_key a,
			enum sgn_key b)
{
	if (!sgn_draft_has(draft, a) || !sgn_section_value(loader, draft->section, b))
		return 0;
	return sgn_refuse(loader, "give either %s or %s", sgn_key_names[a], sgn_key_names[b]);
}

int sgn_row_take(struct sgn_loader *loader, struct sgn_draft *draft)
{
	const struct sgn_entry *entry;

	sgn_for_each_entry(entry, draft->section) {
		loader->line = entry->line;
		if (key_take(loader, draft, entry))
			return -EINVAL;
		if (breaks_code(draft, entry->key))
			return sgn_refuse(loader,
					  "%s is laid out by the library's code, which cannot take this %s; list it under remove to describe it anew",
					  draft->row.name, sgn_key_names[entry->key]);
	}
	return rivals_check(loader, draft, SGN_KEY_RANGE, SGN_KEY_VALUE) ?:
	       rivals_check(loader, draft, SGN_KEY_SELECTOR, SGN_KEY_SUB_CODE) ?:
	       homonym_take(loader, draft);
}
