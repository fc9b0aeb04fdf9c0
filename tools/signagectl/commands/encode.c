// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* encode */

#include <errno.h>
#include <stdlib.h>

#include "capture/dialogue.h"
#include "command.h"
#include "model/catalog.h"
#include "print/print.h"
#include "util/name.h"
#include "words.h"

static const struct verb {
	const char *name;
	words_fn *add;
} verbs[] = {
	{ "get", words_get },
	{ "set", words_set },
	{ "do", words_do },
};

static int print_requests(struct signage_job *job, const struct signage_model *model,
			  struct sgn_problem *problem)
{
	struct signage_request *requests;
	int count = signage_job_encode(job, NULL, 0);

	if (count <= 0)
		return sgn_fail(problem, count, "%s", signage_job_error(job));
	requests = xcalloc(count, sizeof(*requests));
	signage_job_encode(job, requests, count);
	for (int i = 0; i < count; i++) {
		struct signage_message *message;

		message = decode_message(model, requests[i].data, requests[i].len, NULL);
		print_encoded(message);
		signage_message_free(message);
	}
	free(requests);
	return 0;
}

static int encode_for(int id, bool warns, const struct verb *verb, const struct options *options,
		      struct sgn_problem *problem)
{
	struct signage_job *job;
	int err;

	if (signage_job_new(&job, options->model, id))
		must(NULL);
	/* Nothing is sent, so nothing needs forcing. */
	signage_job_set_flags(job, SIGNAGE_JOB_FORCE);
	err = verb->add(job, options->model, options->args + 1, options->num_args - 1, problem);
	if (!err)
		err = print_requests(job, options->model, problem);
	for (size_t i = 0; !err && warns && signage_job_value_at(job, i); i++)
		print_warning(NULL, signage_job_value_at(job, i));
	signage_job_free(job);
	return err;
}

static int run_encode(const struct options *options)
{
	int usual = sgn_model_default_id(options->model);
	const struct id_list ids = options->ids.count ? options->ids :
							(struct id_list){ &usual, 1 };
	const struct verb *verb = NULL;
	struct sgn_problem problem;

	for (size_t i = 0; i < ARRAY_SIZE(verbs); i++)
		if (sgn_name_equal(options->args[0], verbs[i].name))
			verb = &verbs[i];
	if (!verb)
		return fail(EXIT_USAGE, "cannot encode \"%.40s\"; start with get, set or do",
			    options->args[0]);
	if (!options->model)
		return fail(EXIT_USAGE,
			    "no model; give -m MODEL (\"signagectl models\" lists them)");

	for (size_t i = 0; i < ids.count; i++)
		if (sgn_model_check_id(options->model, ids.ids[i], &problem))
			return fail_with(EXIT_USAGE, &problem);
	for (size_t i = 0; i < ids.count; i++)
		if (encode_for(ids.ids[i], !i, verb, options, &problem))
			return fail_with(EXIT_USAGE, &problem);
	return EXIT_DONE;
}

const struct subcommand encode_command = {
	.name = "encode",
	.synopsis = "get|set|do WORD...",
	.summary = "print the frames that a command would send",
	.details = "Needs no device. Where one frame packs several properties, give them all.\n",
	.options = OPT(MODEL) | OPT(IDS) | OPT(FORCE),
	.min_args = 2,
	.max_args = ARGS_MAX,
	.run = run_encode,
};
