// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Requests that any number of replies answer: a bulk query, and a broadcast that is answered. */

#include <stdio.h>
#include <stdlib.h>

#include "job.h"

/* No reply says that it is the last, so each such request costs this much silence. */
#define QUIET_MIN_MS	500
#define QUIET_MAX_MS	3000

#define COUNT_ROOM	sizeof("; and 255 more")

static const struct sgn_command unknown_command = {
	.get = SIGNAGE_NO_CODE, .set = SIGNAGE_NO_CODE,
};

static const struct signage_property unknown_property = {
	.name		= "code",
	.description	= "A code that the model's table lacks",
	.type		= SIGNAGE_TYPE_TEXT,
	.command	= &unknown_command,
	.form		= &sgn_form_hex,
};

unsigned int sgn_gather_quiet_ms(unsigned int timeout_ms)
{
	return signage_sooner(signage_later(timeout_ms, QUIET_MIN_MS), QUIET_MAX_MS);
}

void sgn_gather_begin(struct signage_job *job, struct signage_request *request)
{
	if (request->expect != SIGNAGE_EXPECT_SEVERAL)
		return;
	job->progress.gathering = (struct sgn_gathering) { 0 };
	request->quiet_ms = sgn_gather_quiet_ms(job->head.timeout_ms);
}

static const struct signage_property *row_of(const struct signage_model *model,
					     struct sgn_packet *packet)
{
	const struct sgn_command *command = sgn_model_resolve(model, packet, NULL);
	const struct signage_property *property;

	sgn_for_each_property(property, model)
		if (property->command == command && (property->flags & SIGNAGE_PROPERTY_READ))
			return property;
	return &unknown_property;
}

static const struct signage_value *extra_find(const struct signage_job *job, const char *name)
{
	size_t i;

	for (i = job->num_given; i < job->num_items; i++)
		if (!strcmp(job->items[i]->value.property->name, name))
			return &job->items[i]->value;
	return NULL;
}

/* NULL if memory ran out */
static struct sgn_item *extra_add(struct signage_job *job, const struct signage_property *row,
				  const char *name)
{
	struct sgn_item *item;

	item = sgn_job_append(job);
	if (!item)
		return NULL;
	item->value.property = row;
	if (!strcmp(row->name, name))
		return item;

	item->extra = malloc(sizeof(*item->extra));
	if (!item->extra) {
		sgn_job_truncate(job, job->num_items - 1);
		return NULL;
	}
	item->extra->property = *row;
	item->extra->property.name = strcpy(item->extra->name, name);
	item->value.property = &item->extra->property;
	return item;
}

/*
 * Adds a value: volume, code-0071, or volume@2 from any display but the first to answer.
 * Displays may share an address, so one that differs from an earlier one is volume.2.
 * Names count from @nth.
 */
static void extra_take(struct signage_job *job, struct sgn_packet *packet, unsigned int nth)
{
	const struct signage_property *row = row_of(job->head.model, packet);
	char buf[sizeof(((struct sgn_extra *)NULL)->name)];
	struct sgn_text name = sgn_text_start(buf, sizeof(buf));
	const struct signage_value *earlier;
	struct signage_value seen;
	struct sgn_item *item;

	sgn_text_add(&name, "%s", row->name);
	if (row == &unknown_property)
		sgn_text_add(&name, "-%04x", packet->code);
	if (packet->id != job->progress.gathering.first.id)
		sgn_text_add(&name, "@%d", packet->id);

	sgn_value_load(&seen, row, &packet->payload);
	do {
		struct sgn_text numbered = name;

		if (nth > 1)
			sgn_text_add(&numbered, ".%u", nth);
		nth++;
		earlier = extra_find(job, buf);
	} while (earlier && strcmp(earlier->text, seen.text));
	if (earlier)
		return;

	item = extra_add(job, row, buf);
	if (item)
		sgn_value_report(&item->value, item->value.property, &packet->payload);
	else
		sgn_value_end(&job->progress.task->items->value, -ENOMEM, "out of memory");
}

static void objection_note(struct sgn_gathering *gathering, int id, const char *cause)
{
	size_t len = strlen(gathering->text);
	struct sgn_text text = { gathering->text, sizeof(gathering->text) - COUNT_ROOM, len };

	sgn_text_add(&text, "%sdisplay %d: %s", len ? "; " : "", id, cause);
	gathering->objections++;
	if (!len || text.len < text.size)
		gathering->named++;
	else
		gathering->text[len] = '\0';
}

/* Whether the reply is a refusal, or shows that a display has not taken what was set */
static bool objects(const struct signage_job *job, const struct sgn_packet *packet,
		    struct sgn_text *cause)
{
	const struct sgn_codec *codec = sgn_codec(job->head.model->framing);
	const struct sgn_refusal *refusal = sgn_codec_refusal(codec, packet->status);

	if (packet->op != SGN_OP_REFUSAL)
		return job->progress.task->verb == SGN_SET &&
		       sgn_reply_compare(job, &packet->payload, cause);

	if (refusal)
		sgn_text_add(cause, "refused: %s", refusal->cause);
	else
		sgn_text_add(cause, "refused with status %02X", packet->status);
	if (packet->code != SIGNAGE_NO_CODE && packet->code != job->progress.task->command->set)
		sgn_text_add(cause, " (code %04X)", packet->code);
	return true;
}

void sgn_gather_take(struct signage_job *job, struct sgn_packet *packet)
{
	struct sgn_gathering *gathering = &job->progress.gathering;
	const struct sgn_task *task = job->progress.task;
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text cause = sgn_text_start(buf, sizeof(buf));

	if (objects(job, packet, &cause)) {
		objection_note(gathering, packet->id, buf);
		return;
	}
	if (!gathering->has_first) {
		gathering->has_first = true;
		gathering->first = *packet;
	}
	if (packet->op == SGN_OP_ACK)
		return;
	if ((task->flags & SGN_SEVERAL) ||
	    (task->verb == SGN_GET && packet->id != gathering->first.id))
		extra_take(job, packet, 1);
	else if (task->verb == SGN_GET &&
		 !sgn_payload_equal(&packet->payload, &gathering->first.payload))
		extra_take(job, packet, 2);
}

bool sgn_gather_objects(struct signage_job *job)
{
	struct sgn_gathering *gathering = &job->progress.gathering;
	size_t len = strlen(gathering->text);

	if (!gathering->objections)
		return false;
	if (gathering->objections > gathering->named)
		snprintf(gathering->text + len, sizeof(gathering->text) - len, "; and %u more",
			 gathering->objections - gathering->named);
	job->progress.accepted = false;
	sgn_plan_exchange_failed(job, -EREMOTEIO, gathering->text);
	return true;
}
