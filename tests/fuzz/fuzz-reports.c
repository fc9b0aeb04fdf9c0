// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What a display says, as a message and as a reply to a job. Input: which of the
 * three below, a model, and the rest.
 */

#include "core/bus.h"
#include "fuzz.h"
#include "job/job.h"

#define STEPS_MAX	1000
#define STEPS_FROM	230	/* this number and those above stand for 0+, 1-, 2+ and so on */

/* Messages */

static void check_message(const struct signage_message *message, const u8 *data, size_t len)
{
	const struct signage_record *record = signage_message_record(message);
	const char *text = signage_message_text(message);
	const struct signage_value *value;

	REQUIRE(record->len && record->len <= len && record->len <= SIGNAGE_FRAME_MAX);
	REQUIRE(!memcmp(record->data, data, record->len));
	REQUIRE((record->kind == SIGNAGE_KIND_NONE) == (record->reason != SIGNAGE_REASON_NONE));
	REQUIRE(*text && is_printable(text));
	for (size_t i = 0; (value = signage_message_value_at(message, i)); i++) {
		REQUIRE(record->kind != SIGNAGE_KIND_NONE);
		check_value(value);
	}
}

/* Decodes one message, and keeps it in @request if it is one. Returns its length. */
static size_t decode(const struct signage_model *model, const u8 *data, size_t len,
		     struct signage_message **request)
{
	struct signage_message *message, *alone;
	const struct signage_record *record;

	REQUIRE(!signage_message_decode(&message, model, data, len, *request));
	check_message(message, data, len);
	record = signage_message_record(message);
	len = record->len;

	/* A frame's meaning does not depend on what follows it. */
	if (record->kind != SIGNAGE_KIND_NONE) {
		REQUIRE(!signage_message_decode(&alone, model, record->data, len, *request));
		REQUIRE_SAME(signage_message_text(alone), signage_message_text(message));
		signage_message_free(alone);
	}

	if (record->kind != SIGNAGE_KIND_REQUEST) {
		signage_message_free(message);
		return len;
	}
	signage_message_free(*request);
	*request = message;
	return len;
}

static void decode_bytes(struct input *input, const struct signage_model *model)
{
	struct signage_message *request = NULL;

	if (take_byte(input) & 1)
		model = NULL;
	for (int i = 0; i < 8 && input->left; i++) {
		size_t len = decode(model, input->at, input->left, &request);

		take_bytes(input, &len);
	}
	signage_message_free(request);
}

/* Valid frames with the codes of one property's command */
static void decode_packets(struct input *input, const struct signage_model *model)
{
	const struct sgn_command *command = property_of(model, take_byte(input))->command;
	struct signage_message *request = NULL;
	u8 frame[SIGNAGE_FRAME_MAX];

	for (int i = 0; i < 4 && input->left; i++) {
		u8 how = take_byte(input);
		struct sgn_packet packet = {
			.op = how % 8, .id = 1, .code = how & 8 ? command->set : command->get,
		};
		size_t len = take_frame(input, model->framing, &packet, frame);

		decode(how & 16 ? NULL : model, frame, len, &request);
	}
	signage_message_free(request);
}

/* Jobs. A real bus stands between, so that the plan gets just the records that a port would. */

static struct {
	struct signage_bus bus;
	struct signage_job *job;
	unsigned int replies;
	u64 now;
} line;

static void on_record(struct signage_bus *bus, const struct signage_record *record,
		      struct signage_req *req)
{
	line.replies += req && record->kind != SIGNAGE_KIND_REFUSAL;
}

static void on_result(struct signage_bus *bus, const struct signage_record *record,
		      struct signage_req *req)
{
	if (record->outcome == SIGNAGE_OUTCOME_ABORTED)
		sgn_plan_lost(line.job, -ENOTCONN, "the connection was lost");
	else
		sgn_plan_feed(line.job, record, NULL);
}

static void line_serve(void)
{
	const u8 *data;
	size_t len;

	signage_bus_tick(&line.bus, line.now);
	len = signage_bus_poll(&line.bus, line.now, &data);
	if (len)
		signage_bus_wrote(&line.bus, len, line.now);
}

static void line_sleep(void)
{
	line.now = signage_later(line.now + 1, signage_bus_deadline(&line.bus));
	line_serve();
}

static void reply(struct input *input, const struct signage_frame *request, u8 how)
{
	struct sgn_packet packet = { .op = how % 8, .id = request->id, .code = request->code };
	u8 frame[SIGNAGE_FRAME_MAX];

	if (how & 8)
		packet.code = property_of(line.job->head.model, take_byte(input))->command->get;
	signage_bus_receive(&line.bus, frame, take_frame(input, request->framing, &packet, frame),
			    line.now);
}

static void exchange(struct input *input, const struct signage_request *request)
{
	struct signage_queue queue = { 0 };
	struct signage_req req;

	REQUIRE(!signage_req_init(&req, request, &line.bus.config));
	signage_sched_add(&line.bus.sched, &queue, &req);
	while (!signage_bus_idle(&line.bus)) {
		u8 how = line.bus.open.req ? take_byte(input) : 0;

		if (how == UINT8_MAX)
			signage_bus_abort(&line.bus, line.now);
		else if (how % 8 >= SGN_OP_ACK)
			reply(input, &req.frame, how);
		else
			line_sleep();
	}
}

static const char *take_value(struct input *input, const struct signage_property *property,
			      char *buf, size_t size)
{
	static const char *const texts[] = {
		"off", "on 08:00-18:30 hdmi1 mon-fri", "2028-02-29 07:05",
	};
	u8 number = take_byte(input);

	switch (property->type) {
	case SIGNAGE_TYPE_NONE:
		return NULL;
	case SIGNAGE_TYPE_TEXT:
		return texts[number % ARRAY_SIZE(texts)];
	case SIGNAGE_TYPE_CHOICE:
		return signage_property_choice_at(property, number % 32) ?:
		       signage_property_choice_at(property, 0);
	default:
		if (number >= STEPS_FROM)
			snprintf(buf, size, "%d%c", number - STEPS_FROM, "+-"[number % 2]);
		else
			snprintf(buf, size, "%d", property->min + number);
		return buf;
	}
}

/* Returns whether the job may now change something. */
static bool add_value(struct input *input, struct signage_job *job, bool change)
{
	const struct signage_property *property = property_of(job->head.model, take_byte(input));
	const char *value;
	char buf[16];

	if (!change) {
		signage_job_get(job, property->name);
		return false;
	}
	value = take_value(input, property, buf, sizeof(buf));
	if (property->flags & SIGNAGE_PROPERTY_ACTION)
		return signage_job_do(job, property->name, value) >= 0;
	return signage_job_set(job, property->name, value) >= 0;
}

static bool changes_id(const struct signage_job *job)
{
	const struct sgn_task *task = job->tasks;

	while (task && !(task->verb == SGN_SET && (task->flags & SGN_ADDRESS)))
		task = task->next;
	return task;
}

static void check_end(const struct signage_job *job)
{
	int status = signage_job_status(job);
	const struct signage_value *value;
	bool some_value_has_it = false;

	REQUIRE(!status || status == SIGNAGE_SENT || status == -ENOTCONN || status == -ETIMEDOUT ||
		status == -EBADMSG || status == -EREMOTEIO || status == -ENODATA ||
		status == -EINVAL);
	REQUIRE(status != SIGNAGE_SENT || job->head.id == SIGNAGE_ID_ALL || changes_id(job));
	REQUIRE(is_printable(signage_job_error(job)));
	REQUIRE((status < 0) == (*signage_job_error(job) != '\0'));

	for (size_t i = 0; (value = signage_job_value_at(job, i)); i++) {
		check_value(value);
		REQUIRE(value->status <= SIGNAGE_SENT);
		/* Nothing is confirmed unless the display said something other than no. */
		REQUIRE(value->status || line.replies);
		REQUIRE(i >= job->num_given || value->status >= 0 || status < 0);
		some_value_has_it |= value->status == status;
	}
	REQUIRE(some_value_has_it);
}

static void run_plan(struct input *input, struct signage_job *job, bool changes)
{
	struct signage_request request;
	enum sgn_step step;

	line.replies = 0;
	for (int i = 0; (step = sgn_plan_next(job, line.now, &request)) != SGN_STEP_DONE; i++) {
		REQUIRE(i < STEPS_MAX && signage_job_status(job) == SIGNAGE_PENDING);
		if (step == SGN_STEP_PAUSE) {
			REQUIRE(job->wait_ms || job->head.model->startup_ms);
			REQUIRE(request.not_before_ns > line.now);
			line.now = request.not_before_ns;
			continue;
		}
		if (step == SGN_STEP_WRITE) {
			REQUIRE(changes);
			REQUIRE(!request.retries ||
				!(job->progress.task->flags & SIGNAGE_PROPERTY_ONCE));
		}
		exchange(input, &request);
	}
	check_end(job);
}

static void run_job(struct input *input, const struct signage_model *model)
{
	static const struct signage_bus_ops ops = {
		.record = on_record, .part = on_result, .done = on_result,
	};
	u8 how = take_byte(input), verbs = take_byte(input);
	struct signage_config config;
	bool changes = false;

	REQUIRE(!signage_job_new(&line.job, model, how & 1 ? SIGNAGE_ID_ALL : 1));
	signage_job_set_flags(line.job, SIGNAGE_JOB_FORCE);
	signage_job_set_wait(line.job, how & 2 ? 3000 : 0);
	for (int i = 0; i <= how / 32; i++)
		changes |= add_value(input, line.job, verbs >> i & 1);

	line.now = 1;
	signage_bus_init(&line.bus, &ops);
	signage_config_init(&config);
	signage_model_configure(model, &config);
	REQUIRE(!signage_bus_configure(&line.bus, &config, line.now));

	/* A finished job can run again. */
	for (int runs = how & 4 ? 2 : 1; runs && !sgn_plan_begin(line.job); runs--)
		run_plan(input, line.job, changes);
	signage_job_free(line.job);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static void (*const modes[])(struct input *input, const struct signage_model *model) = {
		decode_bytes, decode_packets, run_job,
	};
	struct input input = { data, size };
	u8 mode = take_byte(&input) % ARRAY_SIZE(modes);

	modes[mode](&input, model_of(take_byte(&input)));
	return 0;
}
