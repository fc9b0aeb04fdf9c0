// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a reply means to a running job. */

#include "job.h"

static void refusal_take(struct signage_job *job, const struct sgn_packet *packet)
{
	const struct sgn_codec *codec = sgn_codec(job->head.model->framing);
	const struct sgn_refusal *refusal = sgn_codec_refusal(codec, packet->status);
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text cause = sgn_text_start(buf, sizeof(buf));

	if (job->progress.task->verb == SGN_SET && job->progress.phase == SGN_PHASE_READ)
		sgn_text_add(&cause, "not set, since reading it first was ");
	if (refusal)
		sgn_text_add(&cause, "refused: %s; %s", refusal->cause, refusal->advice);
	else
		sgn_text_add(&cause, "refused with status %02X, which the manual does not list",
			     packet->status);
	sgn_plan_exchange_failed(job, -EREMOTEIO, buf);
}

static void nonsense_take(struct signage_job *job, const struct signage_record *record)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text cause = sgn_text_start(buf, sizeof(buf));

	sgn_text_add(&cause, "the reply makes no sense; check the model. Its bytes are");
	sgn_text_hex(&cause, record->data, signage_sooner(record->len, sizeof(record->data)));
	sgn_plan_exchange_failed(job, -EBADMSG, buf);
}

int sgn_reply_compare(const struct signage_job *job, const struct sgn_payload *payload,
		      struct sgn_text *cause)
{
	const struct sgn_item *item;

	for (item = job->progress.task->items; item; item = item->next) {
		struct signage_value seen;
		int err;

		if (item->value.status != SIGNAGE_PENDING)
			continue;
		err = sgn_value_load(&seen, item->value.property, payload);
		if (err == -ENODATA && job->progress.phase != SGN_PHASE_CONFIRM)
			continue;
		if (err) {
			sgn_text_add(cause, "%s", seen.error);
			return err;
		}
		if (!strcmp(seen.text, item->value.text))
			continue;

		sgn_text_add(cause, "the display has %s %s, not %s; its mode or limits may forbid that",
			     seen.property->name, seen.text, item->value.text);
		return -EREMOTEIO;
	}
	return 0;
}

/* Whether @payload has another value than the task sets. If so, this is a failure. */
static bool differs(struct signage_job *job, const struct sgn_payload *payload)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text cause = sgn_text_start(buf, sizeof(buf));
	int err = sgn_reply_compare(job, payload, &cause);

	if (err)
		sgn_plan_exchange_failed(job, err, buf);
	return err;
}

static void write_succeed(struct signage_job *job)
{
	struct sgn_progress *progress = &job->progress;

	if ((progress->task->flags & SGN_ADDRESS) && progress->id != SIGNAGE_ID_ALL)
		progress->id = progress->task->items->value.number;
	sgn_plan_task_end(job, sgn_job_answered(job) ? 0 : SIGNAGE_SENT, NULL);
}

/* @echo is what the acknowledgement repeats of the value, or NULL. */
static void write_take(struct signage_job *job, const struct sgn_payload *echo)
{
	struct sgn_progress *progress = &job->progress;
	const struct sgn_task *task = progress->task;

	progress->accepted = false;
	if (echo && !task->command->members && differs(job, echo))
		return;
	if (++progress->member < sgn_task_frames(task))
		return;

	progress->switched_on = sgn_task_powers_on(task);
	if (!job->wait_ms || task->verb != SGN_SET) {
		write_succeed(job);
		return;
	}
	progress->member = 0;
	progress->accepted = true;
	progress->acknowledged = true;
	progress->silences = 0;
	progress->phase = SGN_PHASE_CONFIRM;
}

static void get_take(struct signage_job *job, const struct sgn_payload *report)
{
	struct sgn_task *task = job->progress.task, *later;
	struct sgn_item *item;

	for (item = task->items; item; item = item->next) {
		const char *warning = item->value.warning;

		if (!sgn_value_report(&item->value, item->value.property, report) &&
		    item->value.property->homonym)
			item->value.warning = warning;
	}

	for (later = task->next; later && later->verb != SGN_DO; later = later->next)
		if (!job->progress.written && later->command == task->command &&
		    sgn_task_reads_first(job, later))
			sgn_base_give(job, later, report);
	sgn_plan_task_end(job, 0, NULL);
}

/* If the Set was lost, it is a display that had the new ID all along that answers. */
static bool may_be_another(const struct sgn_progress *progress)
{
	return (progress->task->flags & SGN_ADDRESS) && !progress->acknowledged &&
	       progress->id != progress->task->items->value.number;
}

static void vacancy_take(struct signage_job *job, const struct signage_record *record)
{
	if (!sgn_silence_is_total(record))
		sgn_plan_abort(job, -ETIMEDOUT,
			       "no reply to the change, and both the old and the new ID answer; another display may have the new one");
	else if (++job->progress.silences == SGN_SILENCES)
		write_succeed(job);
}

static void confirmation_take(struct signage_job *job, const struct sgn_payload *report)
{
	struct sgn_task *task = job->progress.task;
	const char *layout_error = sgn_command_layout_error(task->command, report);
	struct sgn_item *item;

	/* No wait will make a short report longer, or change its layout. */
	for (item = task->items; item; item = item->next) {
		const struct signage_property *property = item->value.property;

		if (item->value.status != SIGNAGE_PENDING)
			continue;
		if (layout_error)
			sgn_value_end(&item->value, -EBADMSG, layout_error);
		else if (!sgn_field_fits(property, report) || sgn_field_hidden(property, report))
			sgn_value_end(&item->value, -ENODATA,
				      "it was sent, but this display's report cannot confirm it");
	}

	if (task->has_base && report->len)
		task->base = *report;
	job->progress.accepted = false;
	if (differs(job, report))
		return;
	job->progress.switched_on = sgn_task_powers_on(task) && !job->progress.acknowledged;
	if (may_be_another(&job->progress))
		job->progress.phase = SGN_PHASE_VACATE;
	else
		write_succeed(job);
}

/* Gathers one member in the task's base. Returns 1 when they are all there. */
static int member_take(struct signage_job *job, const struct sgn_payload *payload)
{
	struct sgn_progress *progress = &job->progress;
	struct sgn_task *task = progress->task;
	const char *name = task->command->members[progress->member];
	struct signage_value member;

	if (sgn_value_load(&member, sgn_model_row(job->head.model, name), payload) ||
	    member.datum.code < 0 || member.datum.code > UINT8_MAX)
		return -EBADMSG;

	task->base.data[progress->member++] = member.datum.code;
	task->base.len = progress->member;
	if (progress->member < sgn_task_frames(task))
		return 0;

	/* If the last member is 0, it may have carried into those that were read before it. */
	progress->member = 0;
	progress->reread = !member.datum.code && !progress->reread;
	return !progress->reread;
}

static int report_take(struct signage_job *job, struct sgn_payload *report)
{
	struct sgn_progress *progress = &job->progress;
	struct sgn_task *task = progress->task;

	if (task->command->members) {
		int ret = member_take(job, report);

		if (ret <= 0)
			return ret;
		*report = task->base;
	}
	if (task->command->unpack && !task->command->unpack(task->command, SGN_OP_REPORT, report))
		return -EBADMSG;

	if (task->verb == SGN_GET) {
		get_take(job, report);
	} else if (progress->phase == SGN_PHASE_CONFIRM) {
		confirmation_take(job, report);
	} else {
		sgn_base_give(job, task, report);
		progress->task = NULL;
	}
	return 0;
}

static bool record_parse(const struct signage_job *job, const struct signage_record *record,
			 struct sgn_packet *packet)
{
	const struct signage_context ctx = {
		.framings = SIGNAGE_FRAMING_BIT(job->head.model->framing),
		.final = true,
	};
	struct signage_frame frame;

	if (!record->len || record->len > sizeof(record->data) ||
	    signage_frame_scan(&frame, record->data, record->len, &ctx) != SIGNAGE_SCAN_COMPLETE)
		return false;
	sgn_packet_parse(packet, &frame);
	return true;
}

static void reply_take(struct signage_job *job, const struct signage_record *record)
{
	const struct sgn_task *task = job->progress.task;
	struct sgn_packet packet;
	bool valid = record_parse(job, record, &packet);

	if (!record->len && sgn_task_gathers(job, task)) {
		if (sgn_gather_objects(job))
			return;
		valid = job->progress.gathering.has_first;
		packet = job->progress.gathering.first;
		if (record->replies == SIGNAGE_REPLIES_MAX)
			task->items->value.warning =
				"there may be more replies than one request can take";
	}

	if (valid && packet.op == SGN_OP_REFUSAL) {
		refusal_take(job, &packet);
	} else if (task->flags & SGN_SEVERAL) {
		if (valid && record->len)
			sgn_gather_take(job, &packet);
		write_succeed(job);
	} else if (valid && job->progress.phase == SGN_PHASE_WRITE) {
		bool echoes = packet.payload.len && !task->command->unpack;

		write_take(job, echoes ? &packet.payload : NULL);
	} else if (!valid || packet.op == SGN_OP_ACK || report_take(job, &packet.payload)) {
		nonsense_take(job, record);
	}
}

void sgn_plan_feed(struct signage_job *job, const struct signage_record *record,
		   const char *advice)
{
	struct sgn_packet packet;

	if (!job->running || !job->progress.task)
		return;

	if (record->type == SIGNAGE_RECORD_PART) {
		if (record_parse(job, record, &packet))
			sgn_gather_take(job, &packet);
	} else if (job->progress.phase == SGN_PHASE_VACATE) {
		vacancy_take(job, record);
	} else if (record->outcome == SIGNAGE_OUTCOME_TIMEOUT) {
		sgn_silence_take(job, record, advice);
	} else if (job->progress.phase == SGN_PHASE_CHECK) {
		sgn_silence_disproved(job);
	} else if (record->outcome == SIGNAGE_OUTCOME_SENT && !sgn_job_answered(job)) {
		write_take(job, NULL);
	} else {
		job->progress.heard = true;
		job->progress.ignored = 0;
		reply_take(job, record);
	}
}
