// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What a running job sends next, and when it gives up. plan-reply.c takes the
 * replies. A task goes through up to three phases: read, write, confirm.
 * plan-silence.c takes the timeouts.
 */

#include <stdio.h>

#include "core/ledger.h"
#include "job.h"

#define PAUSE_FIRST_MS	125
#define PAUSE_MAX_MS	1000
#define PROOF_MS	(SIGNAGE_LATENCY_MS + 200)

/* From the worst down */
static const int severity[] = {
	-ENODEV, -ENOTCONN, -EIO, -EPROTONOSUPPORT, -EBUSY, -ETIMEDOUT, -EBADMSG, -ETIME,
	-EREMOTEIO, -EINVAL, -ENODATA, SIGNAGE_SENT, 0,
};

size_t sgn_status_order(int status)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(severity); i++)
		if (severity[i] == status)
			return i + 1;
	return 0;
}

/* Whether a failure is about the line, and would therefore hit every other value too */
static bool ends_job(int err)
{
	return sgn_status_order(err) <= sgn_status_order(-ETIMEDOUT);
}

int sgn_plan_begin(struct signage_job *job)
{
	struct sgn_task *task;
	struct sgn_item *item;
	int err = signage_job_check(job);

	if (err)
		return err;

	sgn_job_truncate(job, job->num_given);
	for (task = job->tasks; task; task = task->next) {
		task->done = false;
		task->has_base = false;
		task->heard = false;
		task->deferred = false;
		for (item = task->items; item; item = item->next) {
			sgn_value_end(&item->value, SIGNAGE_PENDING, NULL);
			if (task->verb == SGN_GET) {
				item->value.text[0] = '\0';
				item->value.is_number = false;
			}
		}
	}

	job->progress = (struct sgn_progress) { .id = job->head.id };
	job->error[0] = '\0';
	job->status = SIGNAGE_PENDING;
	job->running = true;
	return 0;
}

/* A Set of every field needs it too, or it could land inside another program's read and write. */
bool sgn_plan_needs_lock(const struct signage_job *job)
{
	const struct signage_property *property;
	const struct sgn_task *task;

	for (task = job->tasks; task; task = task->next) {
		if (task->verb != SGN_SET || !(task->flags & SIGNAGE_PROPERTY_READ))
			continue;
		if (sgn_task_relative(task) || task->command->kept)
			return true;
		sgn_for_each_property(property, job->head.model)
			if (property->command == task->command &&
			    property != task->items->value.property &&
			    (property->flags & SIGNAGE_PROPERTY_WRITE))
				return true;
	}
	return false;
}

static void job_end(struct signage_job *job)
{
	const struct signage_value *worst = &job->items[0]->value;
	size_t i;

	for (i = 1; i < job->num_items; i++)
		if (sgn_status_order(job->items[i]->value.status) < sgn_status_order(worst->status))
			worst = &job->items[i]->value;

	job->running = false;
	job->status = worst->status;
	if (job->status >= 0)
		return;
	if (ends_job(job->status))
		sgn_job_fail(job, 0, "%s", worst->error);
	else
		sgn_job_fail(job, 0, "%s: %s", worst->property->name, worst->error);
}

static void task_end(struct sgn_task *task, int status, const char *cause)
{
	struct sgn_item *item;

	for (item = task->items; item; item = item->next)
		if (item->value.status == SIGNAGE_PENDING)
			sgn_value_end(&item->value, status, cause);
	task->done = true;
}

void sgn_plan_task_end(struct signage_job *job, int status, const char *cause)
{
	task_end(job->progress.task, status, cause);
	job->progress.task = NULL;
}

void sgn_plan_abort(struct signage_job *job, int err, const char *cause)
{
	char untried[SGN_ERROR_MAX];
	struct sgn_task *task;

	if (!job->running)
		return;

	snprintf(untried, sizeof(untried), "%s%s",
		 job->progress.task && err == -ETIMEDOUT ? "not tried, after: " : "", cause);
	for (task = job->tasks; task; task = task->next)
		task_end(task, err, task == job->progress.task ? cause : untried);
	job->progress.task = NULL;
	job_end(job);
	if (job->status == err && ends_job(err))
		sgn_job_fail(job, 0, "%s", cause);
}

static void give_up(struct signage_job *job, int err, const char *cause)
{
	if (ends_job(err))
		sgn_plan_abort(job, err, cause);
	else
		sgn_plan_task_end(job, err, cause);
}

/* A display in standby may answer no Get. If the job will switch it on, read after that. */
static bool read_defer(struct signage_job *job)
{
	struct sgn_progress *progress = &job->progress;
	struct sgn_task *task;

	for (task = job->tasks; task; task = task->next)
		if (!task->done && sgn_task_powers_on(task))
			break;
	if (!task)
		return false;

	for (; task; task = task->next)
		task->deferred = true;
	progress->task = NULL;
	return true;
}

/* Whether a Set can do without the read that has just failed */
static bool read_excused(struct signage_job *job, int err)
{
	struct sgn_task *task = job->progress.task;

	if ((err == -ETIMEDOUT || err == -EREMOTEIO || job->wait_ms) && read_defer(job))
		return true;
	if (task->flags & SGN_ADDRESS) {
		task->heard = err == -EREMOTEIO || err == -EBADMSG;
		if (!task->heard && (err != -ETIMEDOUT || job->wait_ms))
			return false;
	} else if (err != -EREMOTEIO || job->wait_ms || sgn_task_relative(task) ||
		   sgn_task_missing(job, task, SGN_OPTIONAL, NULL)) {
		return false;
	}

	sgn_command_blank(task->command, &task->base);
	task->has_base = true;
	job->progress.task = NULL;
	return true;
}

static bool awaits_standby(const struct sgn_progress *progress)
{
	return (progress->task->flags & SGN_POWER) && !sgn_task_powers_on(progress->task) &&
	       progress->acknowledged && progress->phase == SGN_PHASE_CONFIRM;
}

/* In standby, many displays answer no Get, and some take no connection. */
static bool standby_explains(struct sgn_progress *progress, int err)
{
	if (awaits_standby(progress) &&
	    (err == -ENOTCONN || (err == -ETIMEDOUT && progress->silent)))
		return ++progress->silences == SGN_SILENCES;
	progress->silences = 0;
	return false;
}

void sgn_plan_exchange_failed(struct signage_job *job, int err, const char *cause)
{
	struct sgn_progress *progress = &job->progress;
	const struct sgn_task *task = progress->task;

	if (task->verb == SGN_SET && progress->phase == SGN_PHASE_READ && read_excused(job, err))
		return;
	if (standby_explains(progress, err)) {
		task->items->value.warning =
			"it was acknowledged, but the display cannot be read back in standby";
		sgn_plan_task_end(job, 0, NULL);
		return;
	}
	if (!job->wait_ms || (task->verb == SGN_DO && sgn_task_writes(task))) {
		give_up(job, err, cause);
		return;
	}

	progress->member = 0;
	progress->failure = err;
	snprintf(progress->cause, sizeof(progress->cause), "%s", cause);
	if (task->verb != SGN_SET)
		return;

	/* A write that was not acknowledged may have worked, so look before sending it again. */
	if (progress->phase == SGN_PHASE_WRITE)
		progress->phase = SGN_PHASE_CONFIRM;
	else if (progress->phase == SGN_PHASE_CONFIRM && !progress->accepted &&
		 !progress->silences &&
		 !(task->flags & SIGNAGE_PROPERTY_ONCE))
		progress->phase = SGN_PHASE_WRITE;
}

void sgn_plan_lost(struct signage_job *job, int err, const char *cause)
{
	if (job->running && job->progress.task)
		sgn_plan_exchange_failed(job, err, cause);
	else
		sgn_plan_abort(job, err, cause);
}

static bool lacks_base(const struct signage_job *job, const struct sgn_task *task)
{
	return !task->done && !task->has_base && sgn_task_reads_first(job, task);
}

/*
 * The reads that Sets need go ahead of the first write. Those behind an action
 * wait for their turn, since it may change what they read.
 */
static struct sgn_task *task_pick(const struct signage_job *job)
{
	struct sgn_task *first = job->tasks, *task;

	while (first && first->done)
		first = first->next;
	if (!first || !sgn_task_writes(first) || job->progress.written)
		return first;

	for (task = first; task && !(task->verb == SGN_DO && sgn_task_writes(task));
	     task = task->next)
		if (!task->deferred && lacks_base(job, task))
			return task;
	return first;
}

static void task_start(struct signage_job *job, struct sgn_task *task)
{
	struct sgn_progress *progress = &job->progress;
	bool reads = task->verb == SGN_GET || lacks_base(job, task);

	*progress = (struct sgn_progress) {
		.task = task,
		.phase = reads ? SGN_PHASE_READ : SGN_PHASE_WRITE,
		.written = progress->written,
		.ignored = progress->ignored,
		.heard = progress->heard,
		.id = progress->id,
		.deadline_ns = progress->deadline_ns,
		.resume_ns = progress->resume_ns,
	};
}

/* Turns a failure into a pause, or into the end if the wait is over. */
static void pause_or_give_up(struct signage_job *job, u64 now_ns)
{
	struct sgn_progress *progress = &job->progress;
	int err = progress->failure;
	char cause[SGN_ERROR_MAX];

	progress->failure = 0;
	if (now_ns >= progress->deadline_ns) {
		snprintf(cause, sizeof(cause), "not confirmed within %g s: %s",
			 job->wait_ms / 1000.0, progress->cause);
		give_up(job, err, cause);
		return;
	}

	progress->pause_ms = signage_sooner(2 * progress->pause_ms ?: PAUSE_FIRST_MS, PAUSE_MAX_MS);
	progress->resume_ns = signage_sooner(now_ns + signage_ms_to_ns(progress->pause_ms),
					     progress->deadline_ns);
}

/* False if the task has ended instead */
static bool write_build(struct signage_job *job, struct signage_request *request)
{
	struct sgn_progress *progress = &job->progress;
	const struct sgn_task *task = progress->task;
	struct sgn_payload payload;
	const char *reason = sgn_task_payload(task, task->has_base ? &task->base : NULL, &payload);

	if (reason) {
		sgn_plan_task_end(job, -EINVAL, reason);
		return false;
	}
	sgn_task_request(job, task, progress->id, &payload, progress->member, request);
	progress->written |= sgn_task_writes(task);
	return true;
}

/* An ID is read back from where it should now be. */
static int read_id(const struct sgn_progress *progress)
{
	if (progress->phase == SGN_PHASE_CONFIRM && (progress->task->flags & SGN_ADDRESS))
		return progress->task->items->value.number;
	return progress->id;
}

static void read_build(struct signage_job *job, struct signage_request *request)
{
	const struct sgn_progress *progress = &job->progress;

	sgn_task_request(job, progress->task, read_id(progress), NULL, progress->member, request);
	sgn_gather_begin(job, request);

	/*
	 * Silence proves something only if the slowest display would have answered. A retry
	 * could lose that answer, since on TCP it takes a new connection.
	 */
	if (progress->phase == SGN_PHASE_VACATE || awaits_standby(progress)) {
		request->timeout_ms = signage_later(request->timeout_ms, PROOF_MS);
		request->retries = 0;
	}
}

enum sgn_step sgn_plan_next(struct signage_job *job, uint64_t now_ns,
			    struct signage_request *request)
{
	struct sgn_progress *progress = &job->progress;

	if (!progress->deadline_ns)
		progress->deadline_ns = now_ns + signage_ms_to_ns(job->wait_ms);
	if (progress->switched_on)
		progress->resume_ns = now_ns + signage_ms_to_ns(job->head.model->startup_ms);
	progress->switched_on = false;

	while (job->running) {
		if (!progress->task) {
			struct sgn_task *task = task_pick(job);

			if (task)
				task_start(job, task);
			else
				job_end(job);
		} else if (progress->failure) {
			pause_or_give_up(job, now_ns);
		} else if (now_ns < progress->resume_ns) {
			*request = (struct signage_request) { 0 };
			request->not_before_ns = progress->resume_ns;
			return SGN_STEP_PAUSE;
		} else if (progress->phase == SGN_PHASE_CHECK) {
			sgn_silence_check(job, request);
			return SGN_STEP_READ;
		} else if (progress->phase != SGN_PHASE_WRITE) {
			read_build(job, request);
			return SGN_STEP_READ;
		} else if (write_build(job, request)) {
			sgn_gather_begin(job, request);
			return sgn_task_writes(progress->task) ? SGN_STEP_WRITE : SGN_STEP_READ;
		}
	}
	return SGN_STEP_DONE;
}
