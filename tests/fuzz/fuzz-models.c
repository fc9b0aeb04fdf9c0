// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The input is model files, with a form feed between them: "0", which is loaded, and then "1"
 * and so on. The rows of a model that loads are encoded, decoded, and run against the simulator.
 */

#include "common/util.h"
#include "core/request.h"
#include "fuzz.h"
#include "job/job.h"
#include "model/fence.h"
#include "model/file/loader.h"
#include "signage-sim/sim.h"
#include "util/file.h"

#define FILES_MAX	10
#define STEPS_MAX	100
#define VALUES_MAX	4

static struct input files[FILES_MAX];

typeof(sgn_file_load) __wrap_sgn_file_load;
int __wrap_sgn_file_load(const char *path, char **text, struct sgn_problem *problem)
{
	const struct input *file = &files[*path - '0'];
	int err = sgn_file_decode(file->at, file->left, text, problem);

	return err ? sgn_fail_at(problem, err, "%s:1", path) : 0;
}

static void files_cut(struct input *input)
{
	for (num_model_files = 0; num_model_files < FILES_MAX; num_model_files++) {
		const u8 *end = memchr(input->at, '\f', input->left);
		size_t len = end ? (size_t)(end - input->at) : input->left;

		files[num_model_files].at = take_bytes(input, &len);
		files[num_model_files].left = len;
		take_byte(input);
	}
}

static void check_refusal(const struct sgn_problem *problem)
{
	unsigned int file, line, lines = 1;

	REQUIRE(sscanf(problem->text, "%u:%u: ", &file, &line) == 2 && file < FILES_MAX);
	for (size_t i = 0; i < files[file].left; i++)
		lines += files[file].at[i] == '\n' || files[file].at[i] == '\r';
	REQUIRE(line >= 1 && line <= lines);
}

static void check_frame(const struct signage_model *model, const u8 *data, size_t len,
			struct signage_message **message, const struct signage_message *asked)
{
	const struct signage_value *value;

	REQUIRE(!signage_message_decode(message, model, data, len, asked));
	REQUIRE(*signage_message_text(*message));
	for (size_t i = 0; (value = signage_message_value_at(*message, i)); i++)
		check_value(value);
}

/* A port takes the request, with its fences. */
static void check_request(const struct signage_model *model, struct signage_request *request)
{
	struct signage_config config;
	struct signage_req req;

	signage_config_init(&config);
	signage_model_configure(model, &config);
	REQUIRE(!signage_config_check(&config));
	sgn_model_fences(model, request->fences);
	REQUIRE(!signage_req_init(&req, request, &config));
}

/* Gives the job the simulator's first reply, or else a timeout. */
static void exchange(struct line *line, struct signage_job *job, struct signage_request *request)
{
	struct signage_record result = {
		.type = SIGNAGE_RECORD_RESULT,
		.outcome = sgn_job_answered(job) ? SIGNAGE_OUTCOME_TIMEOUT : SIGNAGE_OUTCOME_SENT,
	};
	const struct signage_model *model = line->sim->model;
	struct signage_message *asked, *answer;

	check_request(model, request);
	check_frame(model, request->data, request->len, &asked, NULL);
	REQUIRE(signage_message_record(asked)->kind == SIGNAGE_KIND_REQUEST);
	REQUIRE(signage_message_record(asked)->len == request->len);
	signage_parser_feed(&line->parser, request->data, request->len);

	for (struct chunk *chunk; (chunk = line->queue); line->queued--, free(chunk)) {
		check_frame(model, chunk->data, chunk->len, &answer, asked);
		signage_message_free(answer);
		if (!result.len) {
			result.outcome = SIGNAGE_OUTCOME_ANSWERED;
			result.len = chunk->len;
			memcpy(result.data, chunk->data, chunk->len);
		}
		line->queue = chunk->next;
	}
	signage_message_free(asked);
	sgn_plan_feed(job, &result, NULL);
}

/* Returns the job's status. */
static int job_run(struct line *line, struct signage_job *job)
{
	struct signage_request request;
	enum sgn_step step;
	u64 now = 1;

	if (sgn_plan_begin(job))
		return -EINVAL;
	for (int i = 0; (step = sgn_plan_next(job, now, &request)) != SGN_STEP_DONE; i++) {
		REQUIRE(i < STEPS_MAX);
		if (step == SGN_STEP_PAUSE)
			now = request.not_before_ns;
		else
			exchange(line, job, &request);
	}
	REQUIRE(!strstr(signage_job_error(job), "(null)") || memchr(files->at, '(', files->left));
	return signage_job_status(job);
}

static struct signage_job *job_new(const struct signage_model *model, int id)
{
	struct signage_job *job;

	REQUIRE(!signage_job_new(&job, model, id));
	signage_job_set_flags(job, SIGNAGE_JOB_FORCE);
	return job;
}

/* Reads a row and the other fields of its command. */
static struct signage_job *fields_read(struct line *line, const struct signage_property *row)
{
	const struct signage_model *model = line->sim->model;
	struct signage_job *job = job_new(model, model->default_id);
	const struct signage_property *other;

	sgn_for_each_property(other, model)
		if (other->command == row->command && (other->flags & SIGNAGE_PROPERTY_READ))
			REQUIRE(signage_job_get(job, other->name) >= 0);
	job_run(line, job);
	return job;
}

/* What was set reads back, and its neighbours are as they were. */
static void check_effect(const struct signage_value *set, const struct signage_job *before,
			 const struct signage_job *after)
{
	const struct sgn_command *command = set->property->command;
	const struct signage_value *value;

	for (size_t i = 0; (value = signage_job_value_at(after, i)); i++) {
		if (value->status || command->tied || command->hidden)
			continue;
		if (value->property == set->property)
			REQUIRE_SAME(value->text, set->text);
		else if (!(value->property->flags & SGN_OPTIONAL) &&
			 !signage_job_value_at(before, i)->status)
			REQUIRE_SAME(value->text, signage_job_value_at(before, i)->text);
	}
}

static void try_change(struct line *line, const struct signage_property *row, const char *text,
		       int id)
{
	const struct signage_model *model = line->sim->model;
	struct signage_job *job = job_new(model, id), *before = fields_read(line, row), *after;
	bool is_action = row->flags & SIGNAGE_PROPERTY_ACTION;
	struct signage_request requests[SGN_BYTES_MAX];
	int status, count;

	REQUIRE(!(is_action ? signage_job_do : signage_job_set)(job, row->name, text));
	REQUIRE_SAME(signage_job_value_at(job, 0)->text, text);
	count = signage_job_encode(job, requests, ARRAY_SIZE(requests));
	for (int i = 0; i < count; i++)
		check_request(model, &requests[i]);

	status = job_run(line, job);
	line->sim->displays->id = model->default_id;
	after = fields_read(line, row);
	/* An action may share the value, and then changes what it likes. */
	if (!status && !sgn_model_bytes(model, row->command, SIGNAGE_PROPERTY_ACTION) &&
	    !line->sim->quirks.short_reports && !line->sim->quirks.long_reports)
		check_effect(signage_job_value_at(job, 0), before, after);
	signage_job_free(job);
	signage_job_free(before);
	signage_job_free(after);
}

static void try_number(struct line *line, const struct signage_property *row, int number, int id)
{
	const struct sgn_choice *choice = sgn_choice_by_code(row->choices,
							     number / (row->scale ?: 1));
	char text[16];

	snprintf(text, sizeof(text), "%d", number);
	try_change(line, row, choice ? choice->name : text, id);
}

static void try_row(struct line *line, const struct signage_property *row)
{
	int id = line->sim->model->default_id;
	size_t count = 0;

	signage_job_free(fields_read(line, row));
	if (!(row->flags & SGN_SENDS))
		return;
	while (row->choices && row->choices[count].name)
		count++;
	for (size_t i = count; i && count - i < VALUES_MAX; i--)
		try_change(line, row, row->choices[i - 1].name, i > 1 ? id : SIGNAGE_ID_ALL);

	if (row->type == SIGNAGE_TYPE_NONE) {
		try_change(line, row, NULL, id);
	} else if (row->type == SIGNAGE_TYPE_TEXT) {
		try_change(line, row, row->command->members ? "2028-02-29 07:05" : "off", id);
	} else if (row->type == SIGNAGE_TYPE_NUMBER) {
		try_number(line, row, row->max, id);
		try_number(line, row, row->min, SIGNAGE_ID_ALL);
	}
}

/* A row that the file neither names nor touches is the other targets' business. */
static bool is_of_interest(const struct signage_model *model, const struct signage_property *row)
{
	const struct signage_model *parent = model->file->parent;
	const struct signage_property *base = parent ? sgn_model_row(parent, row->name) : NULL;

	return !base || parent->file || parent->framing != model->framing ||
	       base->command->kept != row->command->kept ||
	       base->command->size != row->command->size ||
	       memmem(files->at, files->left, row->name, strlen(row->name));
}

static void try_model(const struct signage_model *model)
{
	struct display display;
	struct sim sim = {
		.model = model, .codec = sgn_codec(model->framing),
		.displays = &display, .num_displays = 1,
		.quirks = {
			.short_reports = files->left % 8 == 1, .long_reports = files->left % 8 == 2,
		},
	};
	struct line line = { .sim = &sim, .parser.ops = &chain_parser_ops };
	const struct signage_property *row;

	line.parser.ctx.framings = SIGNAGE_FRAMING_BIT(model->framing);
	line.parser.ctx.outgoing = true;
	display_init(&display, model, model->default_id);
	sgn_for_each_property(row, model) {
		REQUIRE(signage_model_property_find(model, row->name) == row);
		if (is_of_interest(model, row))
			try_row(&line, row);
	}
	free(display.state);
	free(display.stored);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct sgn_problem problem = NO_PROBLEM;
	const struct signage_model *model;

	files_cut(&(struct input) { data, size });
	if (sgn_model_load(&model, "0", NULL, &problem))
		check_refusal(&problem);
	else
		try_model(model);
	signage_model_free(model);
	return 0;
}
