// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Prints the property reference, as reStructuredText, from the model tables. */

#include <stdio.h>

#include "model/model.h"

#define COLUMNS		100
#define CELL_INDENT	7

static const char introduction[] =
".. SPDX-License-"
"Identifier: GPL-2.0-only OR MIT\n"
".. Written by \"make reference\" from the tables in lib/model/builtin/. Do not edit.\n"
"\n"
"==================\n"
"Property reference\n"
"==================\n"
"\n"
"Every property and action of every model, in an order in which settings can be applied. Names and\n"
"values ignore case and separators. None of this has been tried on a real display.\n"
"\n"
"Other names for a property follow \"Also\". Values also go by the names in their manual.\n"
"\n"
"Codes are hexadecimal, except Planar's values. A value's code is in brackets. Properties with the\n"
"same codes are fields of one command, and *field* counts from the first byte after the code.\n"
"\n"
"inferred\n"
"    No manual confirms all of the entry. `protocols.rst <protocols.rst>`_ gives the reasons.\n"
"setting\n"
"    It makes sense to copy to another display, so ``signagectl save`` keeps it.\n"
"health\n"
"    It is worth polling.\n"
"once\n"
"    It is unsafe to repeat, so it is never retried.\n"
"destructive\n"
"    Changing it needs ``--force``.\n"
"\n"
".. contents::\n"
"   :local:\n";

static const struct {
	unsigned int flag;
	const char *word;
} flag_words[] = {
	{ SIGNAGE_PROPERTY_READ, "get" },
	{ SIGNAGE_PROPERTY_WRITE, "set" },
	{ SIGNAGE_PROPERTY_ACTION, "do" },
	{ SIGNAGE_PROPERTY_EVENT, "event" },
	{ SIGNAGE_PROPERTY_SETTING, "setting" },
	{ SIGNAGE_PROPERTY_HEALTH, "health" },
	{ SIGNAGE_PROPERTY_ONCE, "once" },
	{ SIGNAGE_PROPERTY_DESTRUCTIVE, "destructive" },
	{ SIGNAGE_PROPERTY_INFERRED, "**inferred**" },
};

static void cell_print(bool first, const char *text)
{
	printf("   %c -%s", first ? '*' : ' ', *text ? " " : "");
	while (strlen(text) > COLUMNS - CELL_INDENT) {
		const char *space = memrchr(text, ' ', COLUMNS - CELL_INDENT + 1);

		printf("%.*s\n%*s", (int)(space - text), text, CELL_INDENT, "");
		text = space + 1;
	}
	puts(text);
}

static const char *comma(const struct sgn_text *text)
{
	return text->len ? ", " : "";
}

static void values_add(const struct signage_model *model, const struct signage_property *property,
		       struct sgn_text *text)
{
	bool decimal = property->form == &sgn_form_decimal;
	const struct sgn_choice *choice;

	if (property->type == SIGNAGE_TYPE_TEXT && property->form->syntax)
		sgn_text_add(text, "``%s``", property->form->syntax);
	else if (property->type == SIGNAGE_TYPE_TEXT)
		sgn_text_add(text, "text");
	else if (property->type == SIGNAGE_TYPE_NUMBER)
		sgn_text_add(text, "%d to %d%s%s", property->min, property->max,
			     property->unit ? " " : "", property->unit ?: "");
	if (property->scale)
		sgn_text_add(text, " (sent in units of %d)", property->scale);

	for (choice = property->choices; choice && choice->name; choice++)
		sgn_text_add(text, decimal ? "%s%s (%03d%s)" : "%s%s (%02X%s)", comma(text),
			     choice->name, choice->code,
			     choice->unlisted ? ", not applicable" : "");
}

static void meaning_add(const struct signage_model *model, const struct signage_property *property,
			struct sgn_text *text)
{
	const char *at = property->synonyms;

	sgn_text_add(text, "%s%s", property->description, at ? ". Also " : "");
	for (; at && *at; at++)
		sgn_text_add(text, *at == '|' ? ", " : "%c", *at);
}

static void use_add(const struct signage_model *model, const struct signage_property *property,
		    struct sgn_text *text)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(flag_words); i++)
		if (property->flags & flag_words[i].flag)
			sgn_text_add(text, "%s%s", comma(text), flag_words[i].word);
}

static void wire_add(const struct signage_model *model, const struct signage_property *property,
		     struct sgn_text *text)
{
	const struct sgn_command *command = property->command;
	int digits = model->framing == SIGNAGE_FRAMING_POPAI ? 4 : 2;
	const struct signage_property *other;

	if (command->get != SIGNAGE_NO_CODE)
		sgn_text_add(text, "Get %0*X", digits, command->get);
	if (command->family)
		sgn_text_add(text, " %02X", command->selector);
	if (command->set != SIGNAGE_NO_CODE &&
	    (property->flags & (SIGNAGE_PROPERTY_WRITE | SIGNAGE_PROPERTY_ACTION)))
		sgn_text_add(text, "%sSet %0*X", comma(text), digits, command->set);

	sgn_for_each_property(other, model)
		if (other != property && other->command == command)
			break;
	if (other && property->form == &sgn_form_ordinal)
		sgn_text_add(text, ", from position and layout");
	else if (other)
		sgn_text_add(text, ", field %d", property->offset + 1);
	if (property->type == SIGNAGE_TYPE_NONE && command->size)
		sgn_text_add(text, ", value %02X", property->min);
}

static void row_print(const struct signage_model *model, const struct signage_property *property)
{
	static void (*const cells[])(const struct signage_model *model,
				     const struct signage_property *property,
				     struct sgn_text *text) = {
		meaning_add, values_add, use_add, wire_add,
	};
	char buf[2048];
	size_t i;

	snprintf(buf, sizeof(buf), "``%s``", property->name);
	cell_print(true, buf);
	for (i = 0; i < ARRAY_SIZE(cells); i++) {
		struct sgn_text text = sgn_text_start(buf, sizeof(buf));

		cells[i](model, property, &text);
		cell_print(false, buf);
	}
}

static void model_print(const struct signage_model *model)
{
	const struct sgn_codec *codec = sgn_codec(model->framing);
	const struct signage_property *property;
	const struct sgn_refusal *refusal;

	printf("\n%s\n%.*s\n\n%s.\nFraming ``%s``, %u baud", model->name, (int)strlen(model->name),
	       "================================", model->description,
	       signage_framing_ops(model->framing)->name, model->baud);
	if (codec->last_id)
		printf(", IDs %d to %d", codec->first_id, codec->last_id);
	printf(".%s\n\n", codec->refusals[1].cause ? " It refuses with these codes:" : "");
	for (refusal = codec->refusals; codec->refusals[1].cause && refusal->cause; refusal++)
		printf("- %02X: %s\n%s", refusal->status, refusal->cause,
		       refusal[1].cause ? "" : "\n");

	puts(".. list-table::\n   :header-rows: 1\n");
	puts("   * - Name\n     - Meaning\n     - Values\n     - Use\n     - Wire");
	sgn_for_each_property(property, model) {
		row_print(model, property);
	}
}

int main(void)
{
	const struct signage_model *model;
	size_t i;

	fputs(introduction, stdout);
	for (i = 0; (model = signage_model_at(i)); i++)
		model_print(model);
	return fflush(stdout) ? 1 : 0;
}
