// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A built-in model as a file that extends nothing. */

#include <stdarg.h>
#include <stdio.h>

#include "syntax.h"

#define COLUMNS		100

struct export {
	const struct signage_model *model;
	const struct sgn_codec *codec;
	struct sgn_text text;
};

static void PRINTF(3, 4) key_put(struct export *export, enum sgn_key key, const char *format, ...)
{
	char value[2 * SIGNAGE_TEXT_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(value, sizeof(value), format, args);
	va_end(args);
	if (*value)
		sgn_text_add(&export->text, "%s = %s\n", sgn_key_names[key], value);
}

static void text_put(struct export *export, enum sgn_key key, const char *text)
{
	if (text)
		key_put(export, key, "%s", text);
}

static void time_put(struct export *export, enum sgn_key key, unsigned int ms)
{
	if (ms)
		key_put(export, key, "%ums", ms);
}

static const char *comma(const struct sgn_text *list)
{
	return list->len ? ", " : "";
}

static void head_put(struct export *export)
{
	const struct signage_model *model = export->model;

	sgn_text_add(&export->text, "# The built-in model %s. See signage-model(5).\n[%s]\n",
		     model->name, SGN_MODEL_HEAD);
	key_put(export, SGN_KEY_VERSION, "%d", SGN_MODEL_VERSION);
	key_put(export, SGN_KEY_NAME, "%s-copy", model->name);
	text_put(export, SGN_KEY_DESCRIPTION, model->description);
	text_put(export, SGN_KEY_FRAMING, signage_framing_ops(model->framing)->name);
	key_put(export, SGN_KEY_BAUD, "%u", model->baud);
	key_put(export, SGN_KEY_TCP_PORT, "%u", model->tcp_port);
	if (sgn_model_has_ids(model)) {
		key_put(export, SGN_KEY_DEFAULT_ID, "%d", model->default_id);
		key_put(export, SGN_KEY_BROADCAST_ID, "%d", model->broadcast_id);
	}
	time_put(export, SGN_KEY_TIMEOUT, model->timeout_ms);
	time_put(export, SGN_KEY_GAP, model->gap_ms);
	time_put(export, SGN_KEY_BROADCAST_GAP, model->broadcast_gap_ms);
	time_put(export, SGN_KEY_START_UP, model->startup_ms);
	text_put(export, SGN_KEY_CABLE, model->cable);
	text_put(export, SGN_KEY_ADVICE, model->silence_advice);
	text_put(export, SGN_KEY_VARIANT_ADVICE, model->variant_advice);
}

static void framings_put(struct export *export)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text list = sgn_text_start(buf, sizeof(buf));

	for (int i = SIGNAGE_FRAMING_NONE + 1; signage_framing_ops(i); i++)
		if (export->model->other_framings & SIGNAGE_FRAMING_BIT(i))
			sgn_text_add(&list, "%s%s", comma(&list), signage_framing_ops(i)->name);
	text_put(export, SGN_KEY_OTHER_FRAMINGS, buf);
}

static void flags_put(struct export *export, enum sgn_key key, const struct sgn_flag_word *words,
		      unsigned int flags, unsigned int usual)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text list = sgn_text_start(buf, sizeof(buf));

	for (; words->name; words++)
		if ((flags ^ usual) & words->flag)
			sgn_text_add(&list, "%s%s%s", comma(&list),
				     flags & words->flag ? "" : SGN_FLAG_OFF, words->name);
	text_put(export, key, buf);
}

static void bytes_put(struct export *export, enum sgn_key key, u32 bytes)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text list = sgn_text_start(buf, sizeof(buf));

	for (int i = 0; i < SGN_BYTES_MAX; i++)
		if (bytes >> i & 1)
			sgn_text_add(&list, "%s%d", comma(&list), i);
	text_put(export, key, buf);
}

static void command_put(struct export *export, const struct sgn_command *command)
{
	u32 sent = sgn_model_bytes(export->model, command, SGN_SENDS);
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text fill = sgn_text_start(buf, sizeof(buf));

	if (command->size != sgn_usual_size(export->codec))
		key_put(export, SGN_KEY_SIZE, "%u", command->size);
	for (int i = 0; !signage_is_zero(command->fill, command->size) && i < command->size; i++)
		sgn_text_add(&fill, "%s0x%02x", comma(&fill), command->fill[i]);
	text_put(export, SGN_KEY_FILL, buf);
	if (command->kept)
		bytes_put(export, SGN_KEY_KEEP, command->kept);
	else if (command->get != SIGNAGE_NO_CODE && sent && sent != sgn_first_bytes(command->size))
		text_put(export, SGN_KEY_KEEP, "none");
	bytes_put(export, SGN_KEY_TIED, command->tied);
	bytes_put(export, SGN_KEY_HIDDEN, command->hidden);
	text_put(export, SGN_KEY_HIDDEN_WARNING, command->hidden_warning);
	text_put(export, SGN_KEY_TITLES, command->titles);
	text_put(export, SGN_KEY_FAMILY, command->family);
}

static void wire_put(struct export *export, const struct signage_property *row)
{
	const struct sgn_command *command = row->command;
	const struct sgn_form *form = sgn_field_form(row);
	bool names_byte = form->width && command->size > form->width;
	const struct signage_property *first;

	if (row->flags & SIGNAGE_PROPERTY_READ)
		key_put(export, SGN_KEY_GET, "0x%02x", command->get);
	if (row->flags & SGN_SENDS)
		key_put(export, SGN_KEY_SET, "0x%02x", command->set);
	if (command->family)
		key_put(export, command->pack ? SGN_KEY_SUB_CODE : SGN_KEY_SELECTOR, "0x%02x",
			command->selector);
	if (command->size && row->form != sgn_usual_form(export->codec, names_byte))
		text_put(export, SGN_KEY_FORM, form->name);
	if (names_byte)
		key_put(export, SGN_KEY_BYTE, "%u", row->offset);

	sgn_for_each_property(first, export->model)
		if (first->command == command)
			break;
	if (first == row)
		command_put(export, command);
}

/* Codes that go out as digits are easier to find in a manual as such. */
static void code_add(struct sgn_text *text, const struct signage_property *row, int code)
{
	if (row->form == &sgn_form_decimal || code < 0)
		sgn_text_add(text, "%d", code);
	else
		sgn_text_add(text, "0x%02x", code);
}

static void choice_add(struct sgn_text *text, const struct signage_property *row,
		       const struct sgn_choice *choice)
{
	sgn_text_add(text, "%s", choice->name);
	if (choice->synonyms &&
	    strcmp(choice->synonyms, sgn_usual_synonyms(row, choice->name) ?: ""))
		sgn_text_add(text, "|%s", choice->synonyms);
	sgn_text_add(text, ":");
	code_add(text, row, choice->code);
}

static void choices_put(struct export *export, const struct signage_property *row)
{
	struct sgn_text *text = &export->text;
	size_t line = 0;

	for (const struct sgn_choice *choice = row->choices; choice && choice->name; choice++) {
		struct sgn_text trial = { .len = text->len + strlen(", ") };

		choice_add(&trial, row, choice);
		if (line && choice->unlisted == choice[-1].unlisted &&
		    trial.len - line <= COLUMNS) {
			sgn_text_add(text, ", ");
		} else {
			sgn_text_add(text, "%s", line ? "\n" : "");
			line = text->len;
			sgn_text_add(text, "%s = ", sgn_key_names[choice->unlisted ?
						    SGN_KEY_UNLISTED : SGN_KEY_CHOICES]);
		}
		choice_add(text, row, choice);
	}
	sgn_text_add(text, "%s", line ? "\n" : "");
}

static void values_put(struct export *export, const struct signage_property *row)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text value = sgn_text_start(buf, sizeof(buf));

	if (row->type == SIGNAGE_TYPE_NONE && row->command->size)
		code_add(&value, row, row->min);
	text_put(export, SGN_KEY_VALUE, buf);
	if (row->type == SIGNAGE_TYPE_NUMBER)
		key_put(export, SGN_KEY_RANGE, "%d%s%d", row->min, row->min < 0 ? " to " : "-",
			row->max);
	if (row->scale)
		key_put(export, SGN_KEY_SCALE, "%d", row->scale);
	text_put(export, SGN_KEY_UNIT, row->unit);
	choices_put(export, row);
}

static void row_put(struct export *export, const struct signage_property *row)
{
	unsigned int access = row->flags & SGN_ACCESS;

	sgn_text_add(&export->text, "\n[%s]\n", row->name);
	text_put(export, SGN_KEY_DESCRIPTION, row->description);
	text_put(export, SGN_KEY_SYNONYMS, row->synonyms);
	if (sgn_row_needs_code(row) || row->command->layout_error) {
		text_put(export, SGN_KEY_FROM, export->model->name);
		if (row->type == SIGNAGE_TYPE_CHOICE)
			choices_put(export, row);
		return;
	}

	if (row->homonym) {
		text_put(export, SGN_KEY_HOMONYM, row->homonym->spelling);
		text_put(export, SGN_KEY_HOMONYM_WARNING, row->homonym->warning);
	}
	if (access & (SIGNAGE_PROPERTY_ACTION | SIGNAGE_PROPERTY_EVENT))
		flags_put(export, SGN_KEY_ACCESS, sgn_access_words, access, 0);
	flags_put(export, SGN_KEY_FLAGS, sgn_flag_words, row->flags,
		  sgn_usual_flags(row->name, access));
	wire_put(export, row);
	values_put(export, row);
	if (row->group)
		key_put(export, SGN_KEY_GROUP, "%u", row->group);
}

size_t sgn_model_export(const struct signage_model *model, char *text, size_t size)
{
	struct export export = { model, sgn_codec(model->framing), sgn_text_start(text, size) };
	const struct signage_property *row;

	head_put(&export);
	framings_put(&export);
	sgn_for_each_property(row, model) {
		row_put(&export, row);
	}
	return export.text.len;
}
