// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a timeout means to a running job, and what to tell the user about it. */

#include <stdio.h>

#include "job.h"
#include "protocol/reject.h"

/* So many Gets in a row without a reply mean a display in standby, not a gap in its commands. */
#define IGNORED_MAX	3
#define SAMPLE_MAX	10

#define SERIAL_ADVICE	"check its ID, the cable and the line speed"
#define NETWORK_ADVICE \
	"check its ID, and that no other controller is connected, as it may serve only one; in standby it may need Wake-on-LAN (--mac)"

/*
 * A display that acts before it answers acknowledges a new ID under that ID, which
 * is no reply to the request. With the broadcast ID it answers nothing any more.
 */
static bool new_id_explains(struct signage_job *job)
{
	struct sgn_progress *progress = &job->progress;
	const struct sgn_task *task = progress->task;

	if (progress->phase != SGN_PHASE_WRITE || !(task->flags & SGN_ADDRESS))
		return false;
	if (sgn_model_is_broadcast(job->head.model, task->items->value.number)) {
		sgn_plan_task_end(job, SIGNAGE_SENT, NULL);
		return true;
	}
	if (task->heard && !job->wait_ms)
		progress->phase = SGN_PHASE_CONFIRM;
	return progress->phase == SGN_PHASE_CONFIRM;
}

/* Whether the display is there */

static const struct sgn_command *power_command(const struct signage_job *job)
{
	const struct signage_property *property;

	sgn_for_each_property(property, job->head.model)
		if ((property->flags & SGN_POWER) && (property->flags & SIGNAGE_PROPERTY_READ))
			return property->command;
	return NULL;
}

static bool may_check(const struct signage_job *job)
{
	const struct sgn_progress *progress = &job->progress;
	const struct sgn_command *power = power_command(job);

	return (job->head.flags & SIGNAGE_JOB_PERSIST) && !job->wait_ms && job->tasks->next &&
	       progress->task->verb == SGN_GET && progress->ignored < IGNORED_MAX &&
	       job->head.id != SIGNAGE_ID_ALL && power && power != progress->task->command;
}

/* A display that has not been heard yet is likely dead, and is worth one attempt only. */
void sgn_silence_check(const struct signage_job *job, struct signage_request *request)
{
	const struct sgn_task get_power = { .verb = SGN_GET, .command = power_command(job) };

	sgn_task_request(job, &get_power, job->progress.id, NULL, 0, request);
	if (!job->progress.heard)
		request->retries = 0;
}

bool sgn_plan_check(const struct signage_job *job, struct signage_request *request)
{
	const struct sgn_task get_power = { .verb = SGN_GET, .command = power_command(job) };

	if (!get_power.command || job->head.id == SIGNAGE_ID_ALL ||
	    sgn_task_powers_on(job->progress.task))
		return false;
	sgn_task_request(job, &get_power, job->progress.id, NULL, 0, request);
	return true;
}

void sgn_silence_disproved(struct signage_job *job)
{
	job->progress.heard = true;
	job->progress.ignored++;
	sgn_plan_task_end(job, -ETIME, job->progress.silent ?
			  "no reply, though the display reports its power; it may lack this, or be in standby" :
			  job->progress.cause);
}

/* The message */

static void rejected_explain(const struct signage_job *job, const struct signage_record *record,
			     struct sgn_text *text)
{
	const u8 *data = record->data;
	struct signage_record broken;
	size_t len = record->len;

	/* NUL and LF come between the frames of sound displays too. */
	for (; len > 1 && (!*data || *data == '\n'); len--)
		data++;

	sgn_text_add(text, "; what came was");
	sgn_text_hex(text, data, signage_sooner(len, SAMPLE_MAX));
	sgn_text_add(text, "%s (", len > SAMPLE_MAX ? " ..." : "");
	sgn_message_reject(data, len, SIGNAGE_FRAMING_BIT(job->head.model->framing), &broken, text);
	sgn_text_add(text, "); ");

	if (broken.reason == SIGNAGE_REASON_CHECKSUM)
		sgn_text_add(text, "%s that no two displays have this ID",
			     job->head.networked ? "check" : "check the cable for noise, and");
	else if (broken.reason == SIGNAGE_REASON_STALLED)
		sgn_text_add(text, "try a longer timeout or byte timeout");
	else if (job->head.networked)
		sgn_text_add(text, "check the model, the TCP port and any serial server's speed");
	else
		sgn_text_add(text, "check the model and the line speed");
}

static void frame_explain(const struct signage_job *job, const struct signage_record *record,
			  struct sgn_text *text)
{
	struct signage_context ctx = {
		.framings = SIGNAGE_FRAMING_BIT(job->head.model->framing), .final = true,
	};
	struct signage_frame frame;

	if (record->kind == SIGNAGE_KIND_REQUEST) {
		sgn_text_add(text, "; only an echo came; check the ID, and look for a loopback");
		return;
	}
	if (record->flags & SIGNAGE_FLAG_LATE) {
		sgn_text_add(text, "; one came that may be to an earlier request; try a longer timeout");
		return;
	}

	if (signage_frame_scan(&frame, record->data, record->len, &ctx) == SIGNAGE_SCAN_COMPLETE &&
	    frame.id != record->id) {
		sgn_text_add(text, "; ID %u answered instead; check the ID in the display's menu",
			     frame.id);
		return;
	}
	sgn_text_add(text, "; another frame came:");
	sgn_text_hex(text, record->data, signage_sooner(record->len, SAMPLE_MAX));
	sgn_text_add(text, "%s; check the model", record->len > SAMPLE_MAX ? " ..." : "");
}

static void effect_explain(const struct sgn_progress *progress, struct sgn_text *text)
{
	unsigned int flags = progress->task->flags;

	if (progress->phase == SGN_PHASE_CONFIRM && (flags & SGN_ADDRESS))
		sgn_text_add(text, " under the new ID (the display may have either)");
	else if (progress->phase == SGN_PHASE_WRITE && (flags & SIGNAGE_PROPERTY_ONCE))
		sgn_text_add(text, " (it may have worked, and is unsafe to repeat)");
	else if (progress->phase == SGN_PHASE_WRITE && (flags & SGN_POWER))
		sgn_text_add(text, " (it may have worked: power changes can be silent)");
}

static void cause_explain(const struct signage_job *job, const struct signage_record *record,
			  const char *advice, struct sgn_text *text)
{
	const struct signage_model *model = job->head.model;

	if (advice) {
		sgn_text_add(text, "; %s", advice);
	} else if (record->len && record->reason) {
		rejected_explain(job, record, text);
	} else if (record->len) {
		frame_explain(job, record, text);
	} else if (job->progress.heard) {
		sgn_text_add(text, ", though it answered before; it may be in standby, or ignore this command");
	} else {
		sgn_text_add(text, "; %s", job->head.networked ? NETWORK_ADVICE :
					   model->silence_advice ?: SERIAL_ADVICE);
		if (model->variant_advice)
			sgn_text_add(text, "; %s", model->variant_advice);
	}
}

bool sgn_silence_is_total(const struct signage_record *record)
{
	return record->outcome == SIGNAGE_OUTCOME_TIMEOUT &&
	       (!record->len || record->kind == SIGNAGE_KIND_REQUEST);
}

void sgn_silence_take(struct signage_job *job, const struct signage_record *record,
		      const char *advice)
{
	struct sgn_progress *progress = &job->progress;
	unsigned int tries = record->attempts ?: 1;
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text cause = sgn_text_start(buf, sizeof(buf));

	if (progress->phase == SGN_PHASE_CHECK) {
		sgn_plan_abort(job, -ETIMEDOUT, progress->cause);
		return;
	}
	progress->silent = sgn_silence_is_total(record);
	if (new_id_explains(job))
		return;

	sgn_text_add(&cause, "no reply after %u %s", tries, tries == 1 ? "try" : "tries");
	effect_explain(progress, &cause);
	cause_explain(job, record, advice, &cause);
	if (!may_check(job)) {
		sgn_plan_exchange_failed(job, -ETIMEDOUT, buf);
		return;
	}

	snprintf(progress->cause, sizeof(progress->cause), "%s", buf);
	progress->phase = SGN_PHASE_CHECK;
}
