// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How values group into commands, the order of those, and their frames. */

#include <stdlib.h>

#include "job.h"

/* Within a rank, tasks keep the caller's order. A Get stays behind the writes before it. */
enum {
	RANK_FIRST_GETS,
	RANK_POWER_ON,
	RANK_USUAL,
	RANK_POWER_OFF,
	RANK_ADDRESS,
};

static int write_rank(const struct signage_value *value)
{
	if (value->property->flags & SGN_POWER)
		return strcmp(value->text, "on") ? RANK_POWER_OFF : RANK_POWER_ON;
	return value->property->flags & SGN_ADDRESS ? RANK_ADDRESS : RANK_USUAL;
}

bool sgn_task_writes(const struct sgn_task *task)
{
	return task->verb != SGN_GET && !(task->flags & SGN_HARMLESS);
}

bool sgn_task_powers_on(const struct sgn_task *task)
{
	return task->verb == SGN_SET && task->rank == RANK_POWER_ON;
}

/* A Get joins no earlier Get across a write, and a Set no earlier Set across an action. */
static struct sgn_task *task_to_join(const struct signage_job *job,
				     const struct sgn_command *command, enum sgn_verb verb,
				     int rank)
{
	struct sgn_task *task, *found = NULL;

	for (task = job->tasks; task && verb != SGN_DO; task = task->next) {
		if (task->verb == verb && task->command == command)
			found = task;
		else if (sgn_task_writes(task) && task->rank <= rank &&
			 (verb == SGN_GET || task->verb == SGN_DO))
			found = NULL;
	}
	return found;
}

int sgn_task_add(struct signage_job *job, struct sgn_item *item, enum sgn_verb verb)
{
	const struct signage_property *property = item->value.property;
	int rank = verb == SGN_GET ? job->get_rank : write_rank(&item->value);
	struct sgn_task *task = task_to_join(job, property->command, verb, rank), **at;
	struct sgn_item **last;

	if (!task) {
		task = malloc(sizeof(*task));
		if (!task)
			return -ENOMEM;
		for (at = &job->tasks; *at && (*at)->rank <= rank; at = &(*at)->next)
			;
		*task = (struct sgn_task) {
			.verb = verb, .command = property->command, .rank = rank, .next = *at,
		};
		*at = task;
	}

	for (last = &task->items; *last; last = &(*last)->next)
		;
	*last = item;
	item->task = task;
	task->flags |= property->flags;
	if (rank > job->get_rank)
		job->get_rank = rank;
	return 0;
}

bool sgn_task_has(const struct sgn_task *task, const struct signage_property *property)
{
	const struct sgn_item *item;

	for (item = task->items; item; item = item->next)
		if (item->value.property == property)
			return true;
	return false;
}

unsigned int sgn_task_missing(const struct signage_job *job, const struct sgn_task *task,
			      unsigned int except, struct sgn_text *names)
{
	const struct signage_property *property;
	unsigned int count = 0;

	if (task->verb != SGN_SET)
		return 0;

	sgn_for_each_property(property, job->head.model) {
		if (property->command != task->command || (property->flags & except) ||
		    !(property->flags & SIGNAGE_PROPERTY_WRITE) || sgn_task_has(task, property))
			continue;
		if (names)
			sgn_text_add(names, "%s%s", count ? ", " : "", property->name);
		count++;
	}
	return count + !!task->command->kept;
}

bool sgn_job_answered(const struct signage_job *job)
{
	return job->head.id != SIGNAGE_ID_ALL ||
	       sgn_codec(job->head.model->framing)->broadcast_answered;
}

const struct sgn_item *sgn_task_relative(const struct sgn_task *task)
{
	const struct sgn_item *item = task->items;

	while (item && !item->relative)
		item = item->next;
	return item;
}

bool sgn_task_gathers(const struct signage_job *job, const struct sgn_task *task)
{
	return (task->flags & SGN_SEVERAL) ||
	       (job->head.id == SIGNAGE_ID_ALL && sgn_job_answered(job) &&
		sgn_codec(job->head.model->framing)->last_id);
}

/*
 * A new ID may have to be confirmed by asking for it. The answer could be another
 * display's, unless this one is known to have been there.
 */
bool sgn_task_reads_first(const struct signage_job *job, const struct sgn_task *task)
{
	if (task->verb != SGN_SET || !sgn_job_answered(job) ||
	    !(task->flags & SIGNAGE_PROPERTY_READ))
		return false;
	if (task->flags & SGN_ADDRESS)
		return !sgn_model_is_broadcast(job->head.model, task->items->value.number);
	return sgn_task_missing(job, task, 0, NULL) || sgn_task_relative(task);
}

/* A new input starts without the last one's playlist. */
static void tied_reset(const struct sgn_task *task, struct sgn_payload *payload)
{
	const struct sgn_command *command = task->command;
	const struct sgn_item *item = task->items;
	size_t i;

	while (item && item->value.property->offset)
		item = item->next;
	if (!item || item->value.datum.code == payload->data[0])
		return;
	for (i = 0; i < sizeof(command->fill); i++)
		if (command->tied >> i & 1)
			payload->data[i] = command->fill[i];
}

/* A field that the display's report lacks is left out. */
const char *sgn_task_payload(const struct sgn_task *task, const struct sgn_payload *base,
			     struct sgn_payload *payload)
{
	const struct sgn_command *command = task->command;
	const struct sgn_item *item;

	if (base)
		*payload = *base;
	else
		sgn_command_blank(command, payload);
	tied_reset(task, payload);

	for (item = task->items; item; item = item->next)
		sgn_field_store(item->value.property, &item->value.datum, payload);
	return command->pack ? command->pack(command, SGN_OP_SET, payload) : NULL;
}

unsigned int sgn_task_frames(const struct sgn_task *task)
{
	return task->command->members ? task->command->size : 1;
}

static void packet_build(const struct signage_model *model, const struct sgn_command *command,
			 const struct sgn_payload *payload, unsigned int member,
			 struct sgn_packet *packet)
{
	const struct signage_property *row = NULL;

	if (command->members) {
		row = sgn_model_row(model, command->members[member]);
		command = row->command;
	}
	if (!payload) {
		sgn_command_ask(command, sgn_codec(model->framing), packet);
		return;
	}

	packet->op = SGN_OP_SET;
	packet->code = command->set;
	packet->payload = *payload;
	if (row) {
		const struct sgn_datum datum = { .code = payload->data[member] };

		sgn_command_blank(command, &packet->payload);
		sgn_field_store(row, &datum, &packet->payload);
	}
}

static enum signage_expect task_expect(const struct signage_job *job, const struct sgn_task *task,
				       bool set)
{
	if (!sgn_job_answered(job))
		return SIGNAGE_EXPECT_NOTHING;
	if (sgn_task_gathers(job, task))
		return SIGNAGE_EXPECT_SEVERAL;
	return set ? SIGNAGE_EXPECT_ACK : SIGNAGE_EXPECT_REPORT;
}

void sgn_task_request(const struct signage_job *job, const struct sgn_task *task, int id,
		      const struct sgn_payload *payload, unsigned int member,
		      struct signage_request *request)
{
	const struct signage_model *model = job->head.model;
	struct sgn_packet packet = { .id = id == SIGNAGE_ID_ALL ? model->broadcast_id : id };
	bool once = payload && (task->flags & SIGNAGE_PROPERTY_ONCE);
	u8 frame[SIGNAGE_FRAME_MAX];

	packet_build(model, task->command, payload, member, &packet);
	*request = (struct signage_request) {
		.timeout_ms = job->head.timeout_ms,
		.expect = task_expect(job, task, payload),
		.retries = once || !sgn_job_answered(job) ? 0 : job->head.retries,
		.len = sgn_codec(model->framing)->build(&packet, frame),
	};
	memcpy(request->data, frame, request->len);

	if (job->head.flags & SIGNAGE_JOB_URGENT)
		request->priority = SIGNAGE_PRIORITY_URGENT;
	else if (job->head.flags & SIGNAGE_JOB_BACKGROUND)
		request->priority = SIGNAGE_PRIORITY_BACKGROUND;
}
