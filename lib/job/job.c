// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Building a job, and asking it what became of it. */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "job.h"
#include "util/name.h"

#define JOB_FLAGS	(SIGNAGE_JOB_FORCE | SIGNAGE_JOB_URGENT | SIGNAGE_JOB_BACKGROUND | \
			 SIGNAGE_JOB_HOLD | SIGNAGE_JOB_PERSIST)

static const unsigned int verb_flags[] = {
	[SGN_GET]	= SIGNAGE_PROPERTY_READ,
	[SGN_SET]	= SIGNAGE_PROPERTY_WRITE,
	[SGN_DO]	= SIGNAGE_PROPERTY_ACTION,
};

int signage_job_new(struct signage_job **job, const struct signage_model *model, int id)
{
	*job = NULL;
	if (!model)
		return -EINVAL;
	if (!sgn_model_has_id(model, id))
		return -ERANGE;

	*job = malloc(sizeof(**job));
	if (!*job)
		return -ENOMEM;
	**job = (struct signage_job) {
		.head = {
			.model = sgn_model_hold(model), .id = id, .timeout_ms = model->timeout_ms,
			.retries = SGN_DEFAULT_RETRIES,
		},
		.status = SIGNAGE_PENDING,
	};
	return 0;
}

void signage_job_free(struct signage_job *job)
{
	if (!job)
		return;
	if (job->head.run)
		sgn_run_forget(job->head.run);
	signage_lookup_free(job->head.wake_host);

	while (job->tasks) {
		struct sgn_task *task = job->tasks;

		job->tasks = task->next;
		free(task);
	}
	sgn_job_truncate(job, 0);
	signage_model_free(job->head.model);
	free(job->items);
	free(job);
}

struct sgn_job_head *sgn_job_head(struct signage_job *job)
{
	return &job->head;
}

int sgn_job_fail(struct signage_job *job, int err, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(job->error, sizeof(job->error), format, args);
	va_end(args);
	return err;
}

struct sgn_item *sgn_job_append(struct signage_job *job)
{
	struct sgn_item **items = reallocarray(job->items, job->num_items + 1, sizeof(*items));

	if (!items)
		return NULL;
	job->items = items;
	items[job->num_items] = calloc(1, sizeof(**items));
	return items[job->num_items] ? items[job->num_items++] : NULL;
}

void sgn_job_truncate(struct signage_job *job, size_t count)
{
	while (job->num_items > count) {
		struct sgn_item *item = job->items[--job->num_items];

		free(item->extra);
		free(item);
	}
}

static int job_idle(struct signage_job *job)
{
	if (job->head.run || job->running)
		return sgn_job_fail(job, -EBUSY, "the job is running; wait until it has finished");
	return 0;
}

static bool known_elsewhere(const char *name)
{
	const struct signage_model *model;
	size_t i;

	for (i = 0; (model = signage_model_at(i)); i++)
		if (signage_model_property_find(model, name))
			return true;
	return false;
}

/* Lists the properties of the command that the manual calls @title. */
static bool carried_add(const struct signage_model *model, const char *title,
			struct sgn_text *text)
{
	const struct signage_property *property;
	bool any = false;

	sgn_for_each_property(property, model) {
		if (!sgn_name_among(title, property->command->titles))
			continue;
		sgn_text_add(text, "%s%s", any ? ", " : "; that is the manual's command for ",
			     property->name);
		any = true;
	}
	return any;
}

static int name_unknown(struct signage_job *job, enum sgn_verb verb, const char *name)
{
	struct sgn_text error = sgn_text_start(job->error, sizeof(job->error));
	struct sgn_nearest nearest = { .typed = name };
	const struct signage_property *property;

	sgn_text_add(&error, "%s has no %s ", job->head.model->name,
		     verb == SGN_DO ? "action" : "property");
	sgn_text_quote(&error, name);
	if (carried_add(job->head.model, name, &error))
		return -ENOENT;

	sgn_for_each_property(property, job->head.model)
		if (property->flags & verb_flags[verb])
			sgn_nearest_offer(&nearest, property->name, property->synonyms);
	if (known_elsewhere(name))
		sgn_text_add(&error, ", though other models do");
	else if (nearest.name)
		sgn_text_add(&error, "; did you mean %s?", nearest.name);
	return -ENOENT;
}

static const char *verb_advice(const struct signage_property *property, enum sgn_verb verb)
{
	if (property->flags & SIGNAGE_PROPERTY_ACTION)
		return "is an action; use \"do\"";
	if (property->flags & SIGNAGE_PROPERTY_EVENT)
		return "is only ever sent by the display; watch for it";
	if (verb == SGN_DO)
		return "is not an action; use \"get\" or \"set\"";
	return verb == SGN_GET ? "cannot be read on this model, only set" : "is read-only";
}

static int item_parse(struct signage_job *job, struct sgn_item *item, const char *typed)
{
	struct signage_value *value = &item->value;
	char buf[SGN_ERROR_MAX];
	struct sgn_text error = sgn_text_start(buf, sizeof(buf));
	int ret = sgn_property_parse_step(value->property, typed, &item->step, &error);
	struct sgn_datum datum;

	if (ret > 0) {
		item->relative = true;
		snprintf(value->text, sizeof(value->text), "%d%c", abs(item->step),
			 item->step < 0 ? '-' : '+');
		return 0;
	}
	if (!ret)
		ret = sgn_property_parse(value->property, typed, &datum, &error);
	if (ret)
		return sgn_job_fail(job, ret, "%s", buf);
	sgn_value_assign(value, &datum);
	return 0;
}

static int job_add(struct signage_job *job, enum sgn_verb verb, const char *name, const char *typed)
{
	const struct signage_property *property;
	struct sgn_item given = { .value.status = SIGNAGE_PENDING }, *item;
	int err = job_idle(job);

	if (err)
		return err;
	property = sgn_model_lookup(job->head.model, name, verb_flags[verb]);
	if (!property)
		return name_unknown(job, verb, name ?: "");
	if (!(property->flags & verb_flags[verb]))
		return sgn_job_fail(job, -ENOTSUP, "%s %s", property->name,
				    verb_advice(property, verb));

	given.value.property = property;
	given.value.warning = sgn_property_warning(property, name, typed);
	err = verb == SGN_GET ? 0 : item_parse(job, &given, typed);
	if (err)
		return err;

	sgn_job_truncate(job, job->num_given);
	item = sgn_job_append(job);
	if (item)
		*item = given;
	if (!item || sgn_task_add(job, item, verb)) {
		sgn_job_truncate(job, job->num_given);
		return sgn_job_fail(job, -ENOMEM, "out of memory");
	}

	job->status = SIGNAGE_PENDING;
	return job->num_given++;
}

int signage_job_get(struct signage_job *job, const char *property)
{
	return job_add(job, SGN_GET, property, NULL);
}

int signage_job_set(struct signage_job *job, const char *property, const char *value)
{
	return job_add(job, SGN_SET, property, value);
}

int signage_job_do(struct signage_job *job, const char *action, const char *argument)
{
	return job_add(job, SGN_DO, action, argument);
}

static int option_set(struct signage_job *job, unsigned int *option, unsigned int value)
{
	int err = job_idle(job);

	if (!err)
		*option = value;
	return err;
}

int signage_job_set_flags(struct signage_job *job, unsigned int flags)
{
	if (flags & ~JOB_FLAGS)
		return sgn_job_fail(job, -EINVAL, "unknown job flags %#x", flags & ~JOB_FLAGS);
	if ((flags & SIGNAGE_JOB_URGENT) && (flags & SIGNAGE_JOB_BACKGROUND))
		return sgn_job_fail(job, -EINVAL, "a job is urgent or background, not both");
	return option_set(job, &job->head.flags, flags);
}

int signage_job_set_timeout(struct signage_job *job, unsigned int timeout_ms)
{
	if (timeout_ms > SIGNAGE_TIME_MAX_MS)
		return sgn_job_fail(job, -ERANGE, "the timeout can be at most %d ms",
				    SIGNAGE_TIME_MAX_MS);
	return option_set(job, &job->head.timeout_ms, timeout_ms ?: job->head.model->timeout_ms);
}

int signage_job_set_retries(struct signage_job *job, unsigned int retries)
{
	if (retries > SIGNAGE_RETRIES_MAX)
		return sgn_job_fail(job, -ERANGE, "there can be at most %d retries",
				    SIGNAGE_RETRIES_MAX);
	return option_set(job, &job->head.retries, retries);
}

int signage_job_set_wait(struct signage_job *job, unsigned int wait_ms)
{
	return option_set(job, &job->wait_ms, wait_ms);
}

void signage_job_set_data(struct signage_job *job, void *data)
{
	job->data = data;
}

void *signage_job_data(const struct signage_job *job)
{
	return job->data;
}

int signage_job_id(const struct signage_job *job)
{
	return job->head.id;
}

const struct signage_display *signage_job_display(const struct signage_job *job)
{
	return job->head.display;
}

int signage_job_status(const struct signage_job *job)
{
	return job->status == SIGNAGE_PENDING && job->head.held ? SIGNAGE_HELD : job->status;
}

const char *signage_job_error(const struct signage_job *job)
{
	return job->error;
}

const struct signage_value *signage_job_value_at(const struct signage_job *job, size_t index)
{
	return index < job->num_items ? &job->items[index]->value : NULL;
}
