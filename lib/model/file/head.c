// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The keys of the model itself. */

#include "loader.h"
#include "util/name.h"
#include "util/number.h"

#define USUAL_BAUD		9600
/* Fewer milliseconds than this are no likely start-up time. */
#define STARTUP_DOUBT_MS	1000

static int framing_parse(struct sgn_loader *loader, const char *name, enum signage_framing *framing)
{
	struct sgn_guess guess = { .typed = name };

	*framing = sgn_framing_find(name);
	if (*framing)
		return 0;
	for (int i = SIGNAGE_FRAMING_NONE + 1; signage_framing_ops(i); i++)
		sgn_guess_offer(&guess, signage_framing_ops(i)->name);
	sgn_fail_unknown(&guess, "framing", "\"signagectl models\" shows each model's",
			 loader->problem);
	return -EINVAL;
}

static int framings_parse(struct sgn_loader *loader, char *list, u32 *framings)
{
	enum signage_framing framing;
	const char *name;

	*framings = 0;
	if (sgn_is_none(list))
		return 0;
	while ((name = sgn_list_next(&list, ", \t"))) {
		if (framing_parse(loader, name, &framing))
			return -EINVAL;
		*framings |= SIGNAGE_FRAMING_BIT(framing);
	}
	return 0;
}

/* Nobody may see a warning, so a number that was likely meant as seconds is refused. */
static int time_parse(struct sgn_loader *loader, const struct sgn_entry *entry,
		      unsigned int doubt_ms, unsigned int *ms)
{
	const char *what = sgn_key_names[entry->key];

	if (sgn_duration_is_doubtful(entry->value, what, doubt_ms, loader->problem) ||
	    sgn_parse_duration(entry->value, what, 0, UINT_MAX, ms, loader->problem))
		return -EINVAL;
	return 0;
}

static int word_parse(struct sgn_loader *loader, const struct sgn_entry *entry, int *number)
{
	return sgn_parse_integer(entry->value, sgn_key_names[entry->key], 0, UINT16_MAX, number,
				 loader->problem);
}

static int line_key_take(struct sgn_loader *loader, const struct sgn_entry *entry)
{
	struct signage_model *model = &loader->file->model;

	switch (entry->key) {
	case SGN_KEY_OTHER_FRAMINGS:
		return framings_parse(loader, entry->value, &model->other_framings);
	case SGN_KEY_BAUD:
		return sgn_parse_baud(entry->value, &model->baud, loader->problem);
	case SGN_KEY_TCP_PORT:
		return word_parse(loader, entry, (int *)&model->tcp_port);
	case SGN_KEY_DEFAULT_ID:
		return word_parse(loader, entry, &model->default_id);
	case SGN_KEY_BROADCAST_ID:
		return word_parse(loader, entry, &model->broadcast_id);
	case SGN_KEY_TIMEOUT:
		return time_parse(loader, entry, SGN_LINE_DOUBT_MS, &model->timeout_ms);
	case SGN_KEY_GAP:
		return time_parse(loader, entry, SGN_LINE_DOUBT_MS, &model->gap_ms);
	case SGN_KEY_BROADCAST_GAP:
		return time_parse(loader, entry, SGN_LINE_DOUBT_MS, &model->broadcast_gap_ms);
	case SGN_KEY_START_UP:
		return time_parse(loader, entry, STARTUP_DOUBT_MS, &model->startup_ms);
	default:
		return 0;
	}
}

static void text_key_take(struct signage_model *model, const struct sgn_entry *entry)
{
	char *text = sgn_is_none(entry->value) ? NULL : entry->value;

	if (entry->key == SGN_KEY_NAME)
		model->name = sgn_name_tidy(entry->value);
	else if (entry->key == SGN_KEY_DESCRIPTION)
		model->description = entry->value;
	else if (entry->key == SGN_KEY_CABLE)
		model->cable = text ? sgn_name_tidy(text) : NULL;
	else if (entry->key == SGN_KEY_ADVICE)
		model->silence_advice = text;
	else if (entry->key == SGN_KEY_VARIANT_ADVICE)
		model->variant_advice = text;
}

static void model_begin(struct sgn_model_file *file)
{
	const struct signage_model usual = {
		.description = "",
		.baud = USUAL_BAUD,
		.tcp_port = sgn_model_tcp_port(NULL),
		.default_id = sgn_model_default_id(NULL),
	};

	file->model = file->parent ? *file->parent : usual;
	file->model.roles = 0;
	file->model.file = file;
}

/* What goes with the parent's framing does not go with another. */
static int framing_take(struct sgn_loader *loader)
{
	const char *name = sgn_section_value(loader, &loader->head, SGN_KEY_FRAMING);
	struct signage_model *model = &loader->file->model;
	enum signage_framing framing = model->framing;

	if (name && framing_parse(loader, name, &framing))
		return -EINVAL;
	if (!framing)
		return sgn_refuse(loader, "give extends = MODEL, or framing for a new family");
	if (framing != model->framing) {
		model->framing = framing;
		model->other_framings = 0;
		model->broadcast_id = sgn_codec(framing)->broadcast;
	}
	return 0;
}

int sgn_head_take(struct sgn_loader *loader)
{
	const struct sgn_entry *entry;

	model_begin(loader->file);
	if (!sgn_section_value(loader, &loader->head, SGN_KEY_NAME))
		return sgn_refuse(loader, "the model has no name; give name = NAME");
	if (framing_take(loader))
		return -EINVAL;

	sgn_for_each_entry(entry, &loader->head) {
		loader->line = entry->line;
		text_key_take(&loader->file->model, entry);
		if (line_key_take(loader, entry))
			return -EINVAL;
	}
	return 0;
}
