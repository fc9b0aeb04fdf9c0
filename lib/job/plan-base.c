// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a Set makes of the report that it read first. */

#include "job.h"

static void step_resolve(struct sgn_item *item, const struct sgn_payload *report)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text cause = sgn_text_start(buf, sizeof(buf));
	struct signage_value present;

	if (sgn_value_report(&present, item->value.property, report)) {
		sgn_value_end(&item->value, present.status, present.error);
	} else if (sgn_property_move(present.property, &present.datum, item->step)) {
		/* For good: a job that is run again to confirm it must not step again. */
		item->relative = false;
		sgn_value_assign(&item->value, &present.datum);
	} else {
		sgn_text_add(&cause, "it is %s, which is no number to step from", present.text);
		sgn_value_end(&item->value, -EINVAL, buf);
	}
}

/* Names the fields that the report hides and the Set lacks. Returns whether it has any other. */
static bool hidden_find(const struct signage_job *job, const struct sgn_task *task,
			struct sgn_text *lacking)
{
	const struct signage_property *property;
	bool has_any = false;

	sgn_for_each_property(property, job->head.model) {
		if (property->command != task->command || !sgn_field_hidden(property, &task->base))
			continue;
		if (sgn_task_has(task, property))
			has_any = true;
		else
			sgn_text_add(lacking, "%s%s", lacking->len ? ", " : "", property->name);
	}
	return has_any;
}

/* Hidden fields can only be written back as 0. */
static int hidden_check(const struct signage_job *job, struct sgn_task *task,
			struct sgn_text *cause)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text lacking = sgn_text_start(buf, sizeof(buf));
	bool has_any = hidden_find(job, task, &lacking);

	if (!lacking.len)
		return 0;
	if (!has_any) {
		task->items->value.warning = task->command->hidden_warning;
		return 0;
	}
	sgn_text_add(cause, "not set, since the display reports 0 for its neighbours whatever they are; also give %s",
		     buf);
	return -EINVAL;
}

/* Ends the values that cannot be set. A failure keeps the whole command from being sent. */
static int base_check(const struct signage_job *job, struct sgn_task *task, struct sgn_text *cause)
{
	const char *layout_error = sgn_command_layout_error(task->command, &task->base);
	struct sgn_item *item;

	if (layout_error) {
		sgn_text_add(cause, "%s", layout_error);
		return -EBADMSG;
	}

	for (item = task->items; item; item = item->next) {
		if (!sgn_field_fits(item->value.property, &task->base)) {
			sgn_value_end(&item->value, -ENODATA,
				      "this display's report has no such field, so it is not set");
		} else if (item->relative) {
			step_resolve(item, &task->base);
			if (item->relative) {
				sgn_text_add(cause, "not set, since the step of %s failed",
					     item->value.property->name);
				return item->value.status;
			}
		}
	}
	return hidden_check(job, task, cause);
}

void sgn_base_give(struct signage_job *job, struct sgn_task *task, const struct sgn_payload *report)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text cause = sgn_text_start(buf, sizeof(buf));
	struct sgn_item *item;
	int err;

	task->base = *report;
	task->has_base = true;
	task->heard = true;
	task->done = true;

	err = base_check(job, task, &cause);
	for (item = task->items; item; item = item->next) {
		if (item->value.status != SIGNAGE_PENDING)
			continue;
		if (err)
			sgn_value_end(&item->value, err, buf);
		else
			task->done = false;
	}
}
