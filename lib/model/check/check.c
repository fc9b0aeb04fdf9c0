// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rules for the model itself, and the order of the others. */

#include <stdarg.h>
#include <stdio.h>

#include "check.h"
#include "util/number.h"

int sgn_object(struct sgn_check *check, enum sgn_key key, const char *format, ...)
{
	struct sgn_problem cause;
	va_list args;

	va_start(args, format);
	vsnprintf(cause.text, sizeof(cause.text), format, args);
	va_end(args);
	check->flaw.key = key;
	if (!check->flaw.row)
		return sgn_fail(check->problem, -EINVAL, "%s", cause.text);
	return sgn_fail(check->problem, -EINVAL, "%.60s: %s", check->flaw.row->name, cause.text);
}

const struct sgn_choice *sgn_check_next_choice(struct sgn_check *check)
{
	struct sgn_flaw *flaw = &check->flaw;
	const struct sgn_choice *next = flaw->choice ? flaw->choice + 1 : flaw->row->choices;

	flaw->choice = next && next->name ? next : NULL;
	return flaw->choice;
}

static int check_texts(struct sgn_check *check)
{
	const struct signage_model *model = check->model;
	const struct signage_model *namesake = signage_model_find(model->name);

	if (namesake && namesake != model)
		return sgn_object(check, SGN_KEY_NAME,
				  "%s is the name of a built-in model; give this one another",
				  namesake->name);
	if (model->cable && strcmp(model->cable, "null-modem") && strcmp(model->cable, "straight"))
		return sgn_object(check, SGN_KEY_CABLE, "the cable is null-modem or straight");
	return sgn_check_name(check, SGN_KEY_NAME, model->name, "-.") ?:
	       sgn_check_sentence(check, SGN_KEY_DESCRIPTION, model->description) ?:
	       sgn_check_sentence(check, SGN_KEY_ADVICE, model->silence_advice) ?:
	       sgn_check_sentence(check, SGN_KEY_VARIANT_ADVICE, model->variant_advice);
}

static int check_time(struct sgn_check *check, enum sgn_key key, unsigned int ms, unsigned int max)
{
	return ms > max ? sgn_object(check, key, "that is too long; give up to %u s", max / 1000) :
			  0;
}

static int check_line(struct sgn_check *check)
{
	const struct signage_model *model = check->model;

	if (!signage_framings_valid(sgn_model_framings(model)))
		return sgn_object(check, SGN_KEY_OTHER_FRAMINGS,
				  "a framing with no start byte cannot go with another");
	if (!sgn_baud_to_speed(model->baud))
		return sgn_object(check, SGN_KEY_BAUD, "%u is no standard speed", model->baud);
	if (!model->tcp_port || model->tcp_port > UINT16_MAX)
		return sgn_object(check, SGN_KEY_TCP_PORT, "a TCP port is 1-%d", UINT16_MAX);
	return check_time(check, SGN_KEY_TIMEOUT, model->timeout_ms, SIGNAGE_TIME_MAX_MS) ?:
	       check_time(check, SGN_KEY_GAP, model->gap_ms, SIGNAGE_TIME_MAX_MS) ?:
	       check_time(check, SGN_KEY_BROADCAST_GAP, model->broadcast_gap_ms,
			  SIGNAGE_TIME_MAX_MS) ?:
	       check_time(check, SGN_KEY_START_UP, model->startup_ms, SGN_STARTUP_MAX_MS);
}

/* A port credits replies from other IDs only to the broadcast ID that it knows. */
static int check_broadcast(struct sgn_check *check)
{
	const char *framing = signage_framing_ops(check->model->framing)->name;
	const struct sgn_codec *codec = check->codec;
	int id = check->model->broadcast_id;

	if (id == codec->broadcast)
		return 0;
	if (codec->broadcast_answered)
		return sgn_object(check, SGN_KEY_BROADCAST_ID,
				  "the broadcast ID of the framing %s cannot change", framing);
	if (id < codec->first_id || id > codec->last_id)
		return sgn_object(check, SGN_KEY_BROADCAST_ID,
				  "the framing %s has no ID %d; give %d or %d-%d", framing, id,
				  codec->broadcast, codec->first_id, codec->last_id);
	return 0;
}

static int check_default_id(struct sgn_check *check)
{
	struct sgn_problem cause;

	if (sgn_model_check_id(check->model, check->model->default_id, &cause))
		return sgn_object(check, SGN_KEY_DEFAULT_ID, "bad default-id: %s", cause.text);
	return 0;
}

static int check_count(struct sgn_check *check)
{
	if (!check->model->tables[0])
		return sgn_object(check, SGN_KEY_REMOVE,
				  "the model has no properties; add a section such as [power]");
	check->flaw.row = signage_model_property_at(check->model, SGN_ROWS_MAX);
	if (check->flaw.row)
		return sgn_object(check, SGN_KEY_NAME, "more than %d properties", SGN_ROWS_MAX);
	return 0;
}

static int check_rows(struct sgn_check *check,
		      int (*rule)(struct sgn_check *check, const struct signage_property *row))
{
	sgn_for_each_property(check->flaw.row, check->model) {
		check->flaw.other = NULL;
		if (rule(check, check->flaw.row))
			return -EINVAL;
	}
	return 0;
}

int sgn_model_check(const struct signage_model *model, struct sgn_flaw *flaw,
		    struct sgn_problem *problem)
{
	struct sgn_check check = {
		.model = model, .codec = sgn_codec(model->framing), .problem = problem,
	};
	int err = check_texts(&check) ?: check_line(&check) ?: check_broadcast(&check) ?:
		  check_default_id(&check) ?: check_count(&check) ?:
		  check_rows(&check, sgn_check_words) ?: check_rows(&check, sgn_check_row) ?:
		  check_rows(&check, sgn_check_sharing) ?: check_rows(&check, sgn_check_wire);

	*flaw = check.flaw;
	return err;
}
