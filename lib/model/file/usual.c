// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a file need not say. The loader fills it in, and the exporter leaves it out. */

#include "model/builtin/table.h"
#include "syntax.h"
#include "util/name.h"

/* Their values belong to one display or one moment, so save leaves them out. */
#define UNCOPIED	"power|clock|wall|wall-columns|wall-rows|wall-column|wall-row"
#define POLLED		"power|input|signal|temperature|hours"

static const struct {
	const struct sgn_form *form;
	unsigned int size;
} numbers[] = {
	[SGN_NUMBERS_BYTE]	= { NULL, 1 },
	[SGN_NUMBERS_WORD]	= { &sgn_form_word, 2 },
	[SGN_NUMBERS_DIGITS]	= { &sgn_form_decimal, 3 },
	[SGN_NUMBERS_WHOLE]	= { &sgn_form_whole, 1 },
};

bool sgn_row_needs_code(const struct signage_property *row)
{
	const struct sgn_command *command = row->command;

	return (command->pack && command->pack != sgn_subcode_pack) || command->members ||
	       !sgn_field_form(row)->name;
}

static bool has_word(const char *name, const char *word)
{
	for (const char *at = name; (at = strstr(at, word)); at++)
		if ((at == name || at[-1] == '-') && strchr("-", at[strlen(word)]))
			return true;
	return false;
}

unsigned int sgn_usual_flags(const char *name, unsigned int access)
{
	unsigned int flags = strcmp(name, "power") ? 0 : SGN_POWER;

	if ((access & WO) && !strcmp(name, "id"))
		return ADDRESS;
	if ((access & SGN_SENDS) && has_word(name, "reset"))
		return SIGNAGE_PROPERTY_ONCE | SIGNAGE_PROPERTY_DESTRUCTIVE;
	if (access & ACTION)
		flags |= SIGNAGE_PROPERTY_ONCE;
	if ((access & RO) && sgn_name_among(name, POLLED))
		flags |= HEALTH;
	if (access == RW && !sgn_name_among(name, UNCOPIED))
		flags |= SIGNAGE_PROPERTY_SETTING;
	return flags;
}

const struct sgn_form *sgn_usual_form(const struct sgn_codec *codec, bool names_byte)
{
	return names_byte ? NULL : numbers[codec->numbers].form;
}

unsigned int sgn_usual_size(const struct sgn_codec *codec)
{
	return numbers[codec->numbers].size;
}

const char *sgn_usual_synonyms(const struct signage_property *row, const char *choice)
{
	if (row->type != SIGNAGE_TYPE_CHOICE)
		return NULL;
	if (!strcmp(choice, "on"))
		return ON_WORDS;
	return strcmp(choice, "off") ? NULL : OFF_WORDS;
}
