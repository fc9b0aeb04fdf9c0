// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdio.h>
#include <string.h>

#include "script.h"
#include "util/base.h"

struct signage_job *job;
struct signage_request request;
uint64_t now_ms;

/* NULL for NULL. It lasts until the next call. */
static const struct signage_model *model_named(const char *name)
{
	static const struct signage_model *model;

	signage_model_free(model);
	model = NULL;
	if (name)
		CHECK_INT(signage_model_load(&model, name, NULL, 0), 0);
	return model;
}

int script_try(const char *model, int id, const char *text)
{
	char copy[1024], *rest = copy;
	int ret;

	signage_job_free(job);
	ret = signage_job_new(&job, model_named(model), id);
	snprintf(copy, sizeof(copy), "%s", text);

	while (ret >= 0 && rest) {
		char *value = strsep(&rest, ";");
		const char *verb, *name;

		value += strspn(value, " ");
		verb = strsep(&value, " ");
		name = strsep(&value, " ");
		if (!strcmp(verb, "get"))
			ret = signage_job_get(job, name);
		else if (!strcmp(verb, "set"))
			ret = signage_job_set(job, name, value);
		else
			ret = signage_job_do(job, name, value);
	}
	return ret < 0 ? ret : 0;
}

void script(const char *model, int id, const char *text)
{
	if (script_try(model, id, text))
		unit_fail(__FILE__, __LINE__, "%s: %s", text, job ? signage_job_error(job) : "");
	CHECK_INT(signage_job_set_flags(job, SIGNAGE_JOB_FORCE), 0);
}

void begin(void)
{
	now_ms = 1000;
	CHECK_INT(sgn_plan_begin(job), 0);
}

struct bytes frame_bytes(const char *frame)
{
	struct bytes bytes = { .len = strlen(frame) };

	if (frame[bytes.len - 1] != '\r')
		return hex(frame);
	memcpy(bytes.data, frame, bytes.len);
	return bytes;
}

static void steps(enum sgn_step step, const char *frame)
{
	struct bytes bytes = frame_bytes(frame);
	char want[3 * SIGNAGE_FRAME_MAX + 1];
	size_t i;

	for (i = 0; i < bytes.len; i++)
		sprintf(want + 3 * i, "%02X ", bytes.data[i]);
	want[3 * bytes.len - 1] = '\0';

	unit_context("expecting %s", want);
	CHECK_INT(sgn_plan_next(job, now_ms * NS_PER_MS, &request), step);
	CHECK_HEX(request.data, request.len, want);
}

void reads(const char *frame)
{
	steps(SGN_STEP_READ, frame);
}

void writes(const char *frame)
{
	steps(SGN_STEP_WRITE, frame);
}

int pauses(void)
{
	uint64_t before = now_ms;

	CHECK_INT(sgn_plan_next(job, now_ms * NS_PER_MS, &request), SGN_STEP_PAUSE);
	now_ms = request.not_before_ns / NS_PER_MS;
	return now_ms - before;
}

void ends(int status)
{
	CHECK_INT(sgn_plan_next(job, now_ms * NS_PER_MS, &request), SGN_STEP_DONE);
	unit_context("%s", signage_job_error(job));
	CHECK_INT(signage_job_status(job), status);
}

static void feed(enum signage_record_type type, enum signage_outcome outcome, const char *frame)
{
	struct signage_record record = {
		.type = type, .outcome = outcome, .attempts = request.retries + 1,
	};

	if (frame) {
		struct bytes bytes = frame_bytes(frame);

		record.len = bytes.len;
		memcpy(record.data, bytes.data, bytes.len);
	}
	sgn_plan_feed(job, &record, NULL);
}

/* With no frame, the end of several replies */
void replies(const char *frame)
{
	feed(SIGNAGE_RECORD_RESULT, SIGNAGE_OUTCOME_ANSWERED, frame);
}

void replies_in_part(const char *frame)
{
	feed(SIGNAGE_RECORD_PART, SIGNAGE_OUTCOME_NONE, frame);
}

void times_out(void)
{
	now_ms += 500 * (request.retries + 1);
	feed(SIGNAGE_RECORD_RESULT, SIGNAGE_OUTCOME_TIMEOUT, NULL);
}

void goes_out(void)
{
	CHECK_INT(request.expect, SIGNAGE_EXPECT_NOTHING);
	feed(SIGNAGE_RECORD_RESULT, SIGNAGE_OUTCOME_SENT, NULL);
}

const char *text_of(size_t index)
{
	CHECK(signage_job_value_at(job, index));
	return signage_value_text(signage_job_value_at(job, index)) ?: "(none)";
}

int status_of(size_t index)
{
	return signage_value_status(signage_job_value_at(job, index));
}

static void decode(struct signage_message **message, const char *model, const char *frame,
		   const struct signage_message *asked)
{
	struct bytes bytes = frame_bytes(frame);

	signage_message_free(*message);
	CHECK_INT(signage_message_decode(message, model_named(model), bytes.data, bytes.len, asked),
		  0);
}

const struct signage_message *decoded(const char *model, const char *frame, const char *asked)
{
	static struct signage_message *question, *message;

	if (asked)
		decode(&question, model, asked, NULL);
	decode(&message, model, frame, asked ? question : NULL);
	return message;
}

const char *meaning(const char *model, const char *frame)
{
	return signage_message_text(decoded(model, frame, NULL));
}
