// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Whether a job as a whole can run, and what it would send. */

#include "job.h"

static int conflicts_check(struct signage_job *job, const struct sgn_task *task)
{
	const struct sgn_item *a, *b;

	for (a = task->items; a; a = a->next)
		for (b = a->next; b; b = b->next)
			if (a->value.property == b->value.property &&
			    (a->relative || strcmp(a->value.text, b->value.text)))
				return sgn_job_fail(job, -EINVAL,
						    "%s is given twice, as %s and as %s; choose one",
						    a->value.property->name, a->value.text,
						    b->value.text);
	return 0;
}

/* Why the fields that a Set lacks cannot be read, or NULL */
static const char *unreadable_because(const struct signage_job *job, const struct sgn_task *task,
				      bool offline)
{
	if (!(task->flags & SIGNAGE_PROPERTY_READ))
		return "the display cannot report them";
	if (!sgn_job_answered(job))
		return "a broadcast cannot read them first";
	return offline ? "there is no display to read them from" : NULL;
}

static int step_check(struct signage_job *job, const struct sgn_task *task, bool offline)
{
	const struct sgn_item *item = sgn_task_relative(task);
	const char *reason;

	if (!item)
		return 0;
	if (!(task->flags & SIGNAGE_PROPERTY_READ))
		reason = "the display cannot report it";
	else if (job->head.id == SIGNAGE_ID_ALL)
		reason = "a broadcast cannot read each display's";
	else if (offline)
		reason = "there is no display to read it from";
	else
		return 0;
	return sgn_job_fail(job, -EINVAL,
			    "%s %s steps from the present value, and %s; give a number",
			    item->value.property->name, item->value.text, reason);
}

static int fields_check(struct signage_job *job, const struct sgn_task *task, bool offline)
{
	const char *reason = unreadable_because(job, task, offline);
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text names = sgn_text_start(buf, sizeof(buf));
	struct sgn_payload payload;

	if (reason && task->command->kept)
		return sgn_job_fail(job, -EINVAL,
				    "%s shares its command with a byte that the model keeps as it is, and %s; see keep in signage-model(5)",
				    task->items->value.property->name,
				    offline ? "there is no display to read it from" :
					      "a broadcast cannot read it first");
	if (sgn_task_missing(job, task, SGN_OPTIONAL, &names)) {
		if (!reason)
			return 0;
		return sgn_job_fail(job, -EINVAL,
				    "%s shares its command with other fields, and %s; also give %s",
				    task->items->value.property->name, reason, buf);
	}

	reason = sgn_task_relative(task) ? NULL : sgn_task_payload(task, NULL, &payload);
	return reason ? sgn_job_fail(job, -EINVAL, "%s", reason) : 0;
}

static int confirmation_check(struct signage_job *job, const struct sgn_task *task)
{
	const struct signage_value *value = &task->items->value;

	if (!sgn_job_answered(job))
		return sgn_job_fail(job, -EINVAL,
				    "a broadcast cannot be confirmed; name the displays, or do not wait");
	if (!(task->flags & SIGNAGE_PROPERTY_READ) ||
	    ((task->flags & SGN_ADDRESS) && sgn_model_is_broadcast(job->head.model, value->number)))
		return sgn_job_fail(job, -EINVAL, "%s %s cannot be read back; do not wait for it",
				    value->property->name, value->text);
	return 0;
}

static int task_check(struct signage_job *job, const struct sgn_task *task, bool offline)
{
	const char *name = task->items->value.property->name;

	if (task->verb == SGN_GET) {
		if (sgn_job_answered(job))
			return 0;
		return sgn_job_fail(job, -EINVAL,
				    "no display answers a broadcast, so %s cannot be read; name the displays",
				    name);
	}

	if ((task->flags & SIGNAGE_PROPERTY_DESTRUCTIVE) && !(job->head.flags & SIGNAGE_JOB_FORCE))
		return sgn_job_fail(job, -EPERM, "%s%s is destructive, and has to be forced",
				    task->verb == SGN_SET ? "changing " : "", name);
	if (task->verb == SGN_DO)
		return 0;
	if (conflicts_check(job, task) || step_check(job, task, offline) ||
	    fields_check(job, task, offline))
		return -EINVAL;
	return job->wait_ms && !offline ? confirmation_check(job, task) : 0;
}

static int job_check(struct signage_job *job, bool offline)
{
	const struct sgn_task *task;
	int err = 0;

	if (!job->tasks)
		return sgn_job_fail(job, -EINVAL, "there is nothing to get, set or do");
	for (task = job->tasks; task && !err; task = task->next)
		err = task_check(job, task, offline);
	return err;
}

int signage_job_check(struct signage_job *job)
{
	return job_check(job, false);
}

int signage_job_encode(struct signage_job *job, struct signage_request *requests, size_t count)
{
	const struct sgn_task *task;
	int err = job_check(job, true);
	int id = job->head.id;
	size_t total = 0;

	if (err)
		return err;

	for (task = job->tasks; task; task = task->next) {
		struct sgn_payload payload;
		unsigned int member;

		if (task->verb != SGN_GET)
			sgn_task_payload(task, NULL, &payload);
		for (member = 0; member < sgn_task_frames(task); member++, total++)
			if (total < count)
				sgn_task_request(job, task, id,
						 task->verb == SGN_GET ? NULL : &payload, member,
						 &requests[total]);
		if (task->verb == SGN_SET && (task->flags & SGN_ADDRESS) && id != SIGNAGE_ID_ALL)
			id = task->items->value.number;
	}
	return total;
}
