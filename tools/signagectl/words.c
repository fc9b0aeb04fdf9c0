// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#include "words.h"

#define VALUE_WORDS_MAX		16

static int job_problem(struct signage_job *job, int err, struct problem *problem)
{
	return err < 0 ? problem_set(problem, err, "%s", signage_job_error(job)) : 0;
}

int words_get(struct signage_job *job, const struct signage_model *model, char *const *words,
	      size_t count, struct problem *problem)
{
	int err = 0;

	for (size_t i = 0; i < count && !err; i++)
		err = job_problem(job, signage_job_get(job, words[i]), problem);
	return err;
}

static int try_value(struct signage_job *job, char *const *words, size_t count)
{
	char *value = join_words(words + 1, count);
	int err = signage_job_set(job, words[0], value);

	free(value);
	return err;
}

/* The most words after the property that could be its value. */
static size_t value_words(const struct signage_model *model, char *const *words, size_t count)
{
	const struct signage_property *property = signage_model_property_find(model, words[0]);
	bool is_text = property && signage_property_type(property) == SIGNAGE_TYPE_TEXT;
	size_t most = 1;

	for (; most + 1 < count && most < VALUE_WORDS_MAX; most++) {
		const char *next = words[most + 1];

		if (signage_model_property_find(model, next))
			break;
		/* "volume 1 0" is a mistake, not ten. */
		if (!is_text && isdigit((unsigned char)*words[most]) &&
		    isdigit((unsigned char)*next))
			break;
	}
	return most;
}

/* Returns how many words the property and its value took. The longest value that fits wins. */
static int take_pair(struct signage_job *job, const struct signage_model *model,
		     char *const *words, size_t count, struct problem *problem)
{
	size_t most;

	if (count == 1) {
		if (signage_model_property_find(model, words[0]))
			return problem_set(problem, -EINVAL,
					   "%s has no value; "
					   "\"signagectl -m %s properties %s\" shows what it takes",
					   words[0], signage_model_name(model), words[0]);
		return job_problem(job, signage_job_set(job, words[0], ""), problem);
	}
	most = value_words(model, words, count);
	for (size_t taken = most; taken; taken--)
		if (try_value(job, words, taken) >= 0)
			return taken + 1;
	return job_problem(job, try_value(job, words, most), problem);
}

int words_set(struct signage_job *job, const struct signage_model *model, char *const *words,
	      size_t count, struct problem *problem)
{
	int taken;

	for (size_t i = 0; i < count; i += taken) {
		if (i && isdigit((unsigned char)*words[i]) &&
		    !signage_model_property_find(model, words[i]))
			return problem_set(problem, -EINVAL,
					   "\"%.40s\" is left over after \"%.40s\"; "
					   "give PROPERTY VALUE pairs",
					   words[i], words[i - 1]);
		taken = take_pair(job, model, words + i, count - i, problem);
		if (taken < 0)
			return taken;
	}
	return 0;
}

int words_do(struct signage_job *job, const struct signage_model *model, char *const *words,
	     size_t count, struct problem *problem)
{
	char *argument = count > 1 ? join_words(words + 1, count - 1) : NULL;
	int err = signage_job_do(job, words[0], argument);

	free(argument);
	return job_problem(job, err, problem);
}

size_t add_readable(struct signage_job *job, const struct signage_model *model, unsigned int flags)
{
	const struct signage_property *property;
	size_t count = 0;

	flags |= SIGNAGE_PROPERTY_READ;
	for (size_t i = 0; (property = signage_model_property_at(model, i)); i++)
		if ((signage_property_flags(property) & flags) == flags)
			count += signage_job_get(job, signage_property_name(property)) >= 0;
	return count;
}

static bool any_can_read(const struct batch *batch, const char *name)
{
	for (size_t i = 0; i < batch->num_models; i++) {
		const struct signage_property *property;

		property = signage_model_property_find(batch->models[i], name);
		if (property && signage_property_flags(property) & SIGNAGE_PROPERTY_READ)
			return true;
	}
	return false;
}

int build_named_reads(struct task *task, const struct batch *batch, struct problem *problem)
{
	const struct signage_model *model = task->display->model;
	char *const *words = batch->options->args;

	for (size_t i = 0; i < batch->options->num_args; i++) {
		int err = words_get(task->job, model, words + i, 1, problem);

		if (!err)
			continue;
		if ((err != -ENOENT && err != -ENOTSUP) || !any_can_read(batch, words[i]))
			return err;
		problem_set(problem, err, "%s cannot report %s", signage_model_name(model),
			    words[i]);
		task_fail(task, -ENODATA, problem->text);
	}
	if (!signage_job_value_at(task->job, 0))
		task_drop_job(task);
	return 0;
}
