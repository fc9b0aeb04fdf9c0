// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* signagectl's command line, as far as the job that its words make. */

#include "programs.h"
#include "signagectl/words.h"

static struct sgn_problem problem;

/* The words have to make from @least to @most values. */
static void try_words(const struct options *options, words_fn *add, size_t least, size_t most)
{
	const struct signage_value *value;
	struct signage_job *job;
	size_t count;

	REQUIRE(!signage_job_new(&job, options->model, 1));
	if (accepted(add(job, options->model, options->args, options->num_args, &problem),
		     &problem)) {
		for (count = 0; (value = signage_job_value_at(job, count)); count++)
			check_value(value);
		REQUIRE(count >= least && count <= most);
	}
	signage_job_free(job);
}

static void check_options(const struct options *options)
{
	size_t count = options->num_args;

	REQUIRE(!options->model == !(options->given & OPT(MODEL)));
	REQUIRE(!options->ids.count == !(options->given & OPT(IDS)));
	REQUIRE(options->timing.timeout_ms <= SIGNAGE_TIME_MAX_MS);
	REQUIRE(options->timing.retries <= SIGNAGE_RETRIES_MAX);
	if (!options->model || !count)
		return;

	if (!strcmp(options->command, "get"))
		try_words(options, words_get, 1, count);
	else if (!strcmp(options->command, "set"))
		try_words(options, words_set, 1, count / 2);
	else if (!strcmp(options->command, "do"))
		try_words(options, words_do, 1, 1);
}

void try_command_line(struct input *input)
{
	struct options options;
	struct arguments args;

	take_arguments(input, &args, "+");
	if (accepted(options_parse(&options, args.count, args.vector, &problem), &problem)) {
		REQUIRE(options.num_args < (size_t)args.count);
		check_options(&options);
	}
	options_free(&options);
	arguments_free(&args);
}
