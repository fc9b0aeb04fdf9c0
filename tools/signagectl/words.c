// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#include "common/util.h"
#include "words.h"

#define NAME_WORDS_MAX		8
#define VALUE_WORDS_MAX		16

/* The words that are still to be read */
struct phrase {
	struct signage_job *job;
	const struct signage_model *model;
	char *const *words;
	size_t count;
};

static int job_problem(struct signage_job *job, int err, struct sgn_problem *problem)
{
	return err < 0 ? sgn_fail(problem, err, "%s", signage_job_error(job)) : 0;
}

static void advance(struct phrase *phrase, size_t count)
{
	phrase->words += count;
	phrase->count -= count;
}

/* The property that @len words from @at name, or NULL */
static const struct signage_property *named(const struct phrase *phrase, size_t at, size_t len)
{
	char *name = join_words(phrase->words + at, len);
	const struct signage_property *property = signage_model_property_find(phrase->model, name);

	free(name);
	return property;
}

/* The length of the next name at @at that is longer than @len words and has any of @flags, or 0 */
static size_t next_name(const struct phrase *phrase, size_t at, size_t len, unsigned int flags)
{
	while (++len <= NAME_WORDS_MAX && at + len <= phrase->count) {
		const struct signage_property *property = named(phrase, at, len);

		if (property && signage_property_flags(property) & flags)
			return len;
	}
	return 0;
}

#define for_each_name(len, phrase, flags) \
	for (size_t len = 0; (len = next_name(phrase, 0, len, flags));)

static size_t longest_name(const struct phrase *phrase)
{
	size_t longest = 1;

	for_each_name(len, phrase, ~0U)
		longest = len;
	return longest;
}

/* Whether the words end at @at, or go on with a property that has any of @flags */
static bool breaks_at(const struct phrase *phrase, size_t at, unsigned int flags)
{
	return at == phrase->count || next_name(phrase, at, 0, flags);
}

/* The shortest name wins: "volume mute" is two properties, and "power status" one. */
static size_t read_name(const struct phrase *phrase)
{
	for_each_name(len, phrase, SIGNAGE_PROPERTY_READ)
		if (breaks_at(phrase, len, SIGNAGE_PROPERTY_READ))
			return len;
	return longest_name(phrase);
}

static int get_one(const struct phrase *phrase, size_t len, struct sgn_problem *problem)
{
	char *name = join_words(phrase->words, len);
	int err = signage_job_get(phrase->job, name);

	free(name);
	return job_problem(phrase->job, err, problem);
}

int words_get(struct signage_job *job, const struct signage_model *model, char *const *words,
	      size_t count, struct sgn_problem *problem)
{
	struct phrase phrase = { job, model, words, count };
	int err = 0;

	for (size_t len; phrase.count && !err; advance(&phrase, len)) {
		len = read_name(&phrase);
		err = get_one(&phrase, len, problem);
	}
	return err;
}

typedef int change_fn(struct signage_job *job, const char *name, const char *value);

static int try_change(const struct phrase *phrase, change_fn *change, size_t name_len,
		      size_t value_len)
{
	char *name = join_words(phrase->words, name_len);
	char *value = value_len ? join_words(phrase->words + name_len, value_len) : NULL;
	int err = change(phrase->job, name, value);

	free(name);
	free(value);
	return err;
}

/* The most words after the name that could be its value. "volume 1 0" is a mistake, not ten. */
static size_t value_words(const struct phrase *phrase, size_t name_len)
{
	const struct signage_property *property = named(phrase, 0, name_len);
	bool is_text = property && signage_property_type(property) == SIGNAGE_TYPE_TEXT;
	char *const *value = phrase->words + name_len;
	size_t most = 0;

	while (name_len + most < phrase->count && most < VALUE_WORDS_MAX &&
	       (is_text || !most || !isdigit((unsigned char)*value[most - 1]) ||
		!isdigit((unsigned char)*value[most])))
		most++;
	return most;
}

/* Gives the words in a pair's name and value. The longest value that fits wins. */
static bool try_pairs(const struct phrase *phrase, bool needs_break, size_t cuts[2])
{
	for_each_name(len, phrase, SIGNAGE_PROPERTY_WRITE) {
		for (size_t taken = value_words(phrase, len); taken; taken--) {
			if ((needs_break && !breaks_at(phrase, len + taken, ~0U)) ||
			    try_change(phrase, signage_job_set, len, taken) < 0)
				continue;
			cuts[0] = len;
			cuts[1] = taken;
			return true;
		}
	}
	return false;
}

static int explain_pair(const struct phrase *phrase, struct sgn_problem *problem)
{
	size_t len = longest_name(phrase), most = value_words(phrase, len), taken = !!most;
	const struct signage_property *property = named(phrase, 0, len);

	if (property && !most)
		return sgn_fail(problem, -EINVAL,
				"%s has no value; "
				"\"signagectl -m %s properties %s\" shows what it takes",
				signage_property_name(property),
				sgn_model_reference(phrase->model),
				signage_property_name(property));
	while (taken < most && !breaks_at(phrase, len + taken, ~0U))
		taken++;
	return job_problem(phrase->job, try_change(phrase, signage_job_set, len, taken), problem);
}

int words_set_cutting(struct signage_job *job, const struct signage_model *model,
		      char *const *words, size_t count, size_t *cuts, struct sgn_problem *problem)
{
	struct phrase phrase = { job, model, words, count };

	for (; phrase.count; cuts += 2) {
		if (phrase.words != words && isdigit((unsigned char)**phrase.words) &&
		    !breaks_at(&phrase, 0, ~0U))
			return sgn_fail(problem, -EINVAL,
					"\"%.40s\" is left over after \"%.40s\"; "
					"give PROPERTY VALUE pairs",
					phrase.words[0], phrase.words[-1]);
		/* Without a break, the mistake is in the words behind the pair. */
		if (!try_pairs(&phrase, true, cuts) && !try_pairs(&phrase, false, cuts))
			return explain_pair(&phrase, problem);
		advance(&phrase, cuts[0] + cuts[1]);
	}
	return 0;
}

int words_set_as_cut(struct signage_job *job, char *const *words, size_t count, const size_t *cuts,
		     struct sgn_problem *problem)
{
	struct phrase phrase = { job, NULL, words, count };
	int err = 0;

	for (; phrase.count && err >= 0; cuts += 2) {
		err = try_change(&phrase, signage_job_set, cuts[0], cuts[1]);
		advance(&phrase, cuts[0] + cuts[1]);
	}
	return job_problem(job, err, problem);
}

int words_set(struct signage_job *job, const struct signage_model *model, char *const *words,
	      size_t count, struct sgn_problem *problem)
{
	size_t *cuts = xcalloc(count, sizeof(*cuts));
	int err = words_set_cutting(job, model, words, count, cuts, problem);

	free(cuts);
	return err;
}

int words_do(struct signage_job *job, const struct signage_model *model, char *const *words,
	     size_t count, struct sgn_problem *problem)
{
	const struct phrase phrase = { job, model, words, count };
	size_t longest = longest_name(&phrase);
	int err = -ENOENT;

	for_each_name(len, &phrase, ~0U)
		if (err < 0 && len < longest)
			err = try_change(&phrase, signage_job_do, len, count - len);
	if (err < 0)
		err = try_change(&phrase, signage_job_do, longest, count - longest);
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

/* The length of the name that the words start with, if any model in the batch can read it; or 0 */
static size_t readable_name(const struct batch *batch, struct phrase phrase)
{
	size_t longest = 0;

	for (size_t i = 0; i < batch->num_models; i++) {
		const struct signage_property *property;
		size_t len;

		phrase.model = batch->models[i];
		len = read_name(&phrase);
		property = named(&phrase, 0, len);
		if (len > longest && property &&
		    signage_property_flags(property) & SIGNAGE_PROPERTY_READ)
			longest = len;
	}
	return longest;
}

int build_named_reads(struct target *target, const struct batch *batch, struct sgn_problem *problem)
{
	const struct options *options = batch->options;
	struct phrase phrase = {
		target->job, target->display->model, options->args, options->num_args,
	};

	for (size_t len; phrase.count; advance(&phrase, len)) {
		char *name;
		int err;

		len = readable_name(batch, phrase);
		err = get_one(&phrase, len ?: read_name(&phrase), problem);
		if (!len || (err && err != -ENOENT && err != -ENOTSUP))
			return err;
		if (!err)
			continue;
		name = join_words(phrase.words, len);
		sgn_fail(problem, err, "%s cannot report %s", signage_model_name(phrase.model),
			 name);
		free(name);
		target_fail(target, -ENODATA, problem->text);
	}
	if (!signage_job_value_at(target->job, 0))
		target_drop_job(target);
	return 0;
}
