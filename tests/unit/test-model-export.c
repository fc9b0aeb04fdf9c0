// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Each built-in model, exported and loaded again, is the same model and sends the same frames. */

#include <stdio.h>
#include <stdlib.h>

#include "model-text.h"
#include "model/model.h"

#define REQUESTS_MAX	8
#define SAME(field)	CHECK_INT(copy->field, own->field)
#define SAME_TEXT(field)	CHECK_STR(copy->field ?: "(none)", own->field ?: "(none)")

typedef void row_fn(const struct signage_model *model, const struct signage_property *own);

static char text[1 << 16];
static int frames;

static void copy_load(const struct signage_model *model)
{
	CHECK(sgn_model_export(model, text, sizeof(text)) < sizeof(text));
	model_is(text);
	unit_context("%s", model->name);
}

static void each_row(row_fn *fn)
{
	const struct signage_model *model;

	for (size_t i = 0; (model = signage_model_at(i)); i++) {
		const struct signage_property *own;
		size_t count = 0;

		copy_load(model);
		sgn_for_each_property(own, model) {
			unit_context("%s %s", model->name, own->name);
			CHECK(signage_model_property_at(loaded, count));
			CHECK_STR(signage_model_property_at(loaded, count++)->name, own->name);
			fn(model, own);
		}
		CHECK(!signage_model_property_at(loaded, count));
	}
}

TEST(the_head_is_the_same)
{
	const struct signage_model *own, *copy;

	for (size_t i = 0; (own = signage_model_at(i)); i++) {
		copy_load(own);
		copy = loaded;
		CHECK(!strstr(text, "extends"));
		SAME(framing);
		SAME(other_framings);
		SAME(baud);
		SAME(tcp_port);
		SAME(default_id);
		SAME(broadcast_id);
		SAME(timeout_ms);
		SAME(startup_ms);
		SAME(gap_ms);
		SAME(broadcast_gap_ms);
		SAME_TEXT(description);
		SAME_TEXT(cable);
		SAME_TEXT(silence_advice);
		SAME_TEXT(variant_advice);
	}
}

static void command_compare(const struct sgn_command *own, const struct sgn_command *copy)
{
	CHECK(sgn_command_same(own, copy) && !memcmp(own->fill, copy->fill, sizeof(own->fill)));
	CHECK(own->pack == copy->pack && own->unpack == copy->unpack &&
	      own->layout_error == copy->layout_error && own->members == copy->members);
	SAME(size);
	SAME(kept);
	SAME(tied);
	SAME(hidden);
	SAME_TEXT(hidden_warning);
	SAME_TEXT(titles);
	SAME_TEXT(family);
}

static void choices_compare(const struct sgn_choice *own, const struct sgn_choice *copy)
{
	CHECK(!own == !copy);
	for (; own && (own->name || copy->name); own++, copy++) {
		SAME_TEXT(name);
		SAME_TEXT(synonyms);
		SAME(code);
		SAME(unlisted);
	}
}

static void row_compare(const struct signage_model *model, const struct signage_property *own)
{
	const struct signage_property *copy = sgn_model_row(loaded, own->name), *other;

	SAME(flags);
	SAME(type);
	SAME(min);
	SAME(max);
	SAME(scale);
	SAME(offset);
	SAME(group);
	SAME_TEXT(description);
	SAME_TEXT(unit);
	SAME_TEXT(synonyms);
	CHECK(own->form == copy->form || !own->command->size);
	CHECK(!own->homonym == !copy->homonym);
	choices_compare(own->choices, copy->choices);
	command_compare(own->command, copy->command);
	sgn_for_each_property(other, model) {
		CHECK_INT(sgn_model_row(loaded, other->name)->command == copy->command,
			  other->command == own->command);
	}
}

TEST(every_row_is_the_same)
{
	each_row(row_compare);
}

/* A value that goes with any value of the other fields */
static const char *companion(const struct signage_property *row, const char *value)
{
	if (!strcmp(row->name, "wall-columns"))
		return "15";
	if (!strcmp(row->name, "wall-rows"))
		return "17";
	if (!strcmp(row->name, "volume-min"))
		return "0";
	if (!strcmp(row->name, "volume-max"))
		return "100";
	if (!strcmp(row->name, "volume-switch-on"))
		return value;
	return signage_property_choice_at(row, 0) ?: "1";
}

static int encode(const struct signage_model *model, const char *name, bool gets, const char *value,
		  struct signage_request *requests)
{
	const struct signage_property *row = sgn_model_row(model, name), *other;

	signage_job_free(job);
	CHECK_INT(signage_job_new(&job, model, 1), 0);
	signage_job_set_flags(job, SIGNAGE_JOB_FORCE);
	if (gets) {
		CHECK_INT(signage_job_get(job, name), 0);
	} else if (row->flags & SIGNAGE_PROPERTY_ACTION) {
		CHECK_INT(signage_job_do(job, name, value), 0);
	} else {
		CHECK_INT(signage_job_set(job, name, value), 0);
		sgn_for_each_property(other, model)
			if (other != row && other->command == row->command)
				signage_job_set(job, other->name, companion(other, value));
	}
	return signage_job_encode(job, requests, REQUESTS_MAX);
}

static void sends_alike(const struct signage_model *model, const char *name, bool gets,
			const char *value)
{
	struct signage_request own[REQUESTS_MAX], copy[REQUESTS_MAX];
	int count = encode(model, name, gets, value, own);

	CHECK(count > 0);
	CHECK_INT(encode(loaded, name, gets, value, copy), count);
	CHECK(!memcmp(own, copy, count * sizeof(*own)));
	frames += count;
}

static void frames_compare(const struct signage_model *model, const struct signage_property *row)
{
	int min, max, step;
	char number[16];

	if (row->flags & SIGNAGE_PROPERTY_READ)
		sends_alike(model, row->name, true, NULL);
	if (!(row->flags & SGN_SENDS))
		return;

	for (const struct sgn_choice *choice = row->choices; choice && choice->name; choice++)
		sends_alike(model, row->name, false, choice->name);
	if (row->type == SIGNAGE_TYPE_NONE)
		sends_alike(model, row->name, false, NULL);
	if (row->type == SIGNAGE_TYPE_TEXT)
		sends_alike(model, row->name, false,
			    row->command->members ? "2031-12-30 23:59" : "on 06:30-22:00 vga mon");
	if (signage_property_range(row, &min, &max, &step))
		return;
	for (int value = min; value <= max; value += step) {
		snprintf(number, sizeof(number), "%d", value);
		sends_alike(model, row->name, false, number);
	}
}

TEST(every_value_of_every_row_gives_the_same_frames)
{
	each_row(frames_compare);
	printf("# %d frames\n", frames);
}
