// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Rules that hold for every row of every table, and each value there and back. */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "model/model.h"
#include "script.h"

typedef void row_fn(const struct signage_model *model, const struct signage_property *property);
typedef void value_fn(const struct signage_model *model, const struct signage_property *property,
		      const char *value);

static void each_row(row_fn *fn)
{
	const struct signage_property *property;
	const struct signage_model *model;
	size_t i, j;

	for (i = 0; (model = signage_model_at(i)); i++) {
		for (j = 0; (property = signage_model_property_at(model, j)); j++) {
			unit_context("%s %s", model->name, property->name);
			fn(model, property);
		}
	}
	CHECK_INT(i, 10);
}

static void each_value(const struct signage_model *model, const struct signage_property *property,
		       value_fn *fn)
{
	int min, max, step, number;
	const char *choice;
	char text[16];
	size_t i;

	for (i = 0; (choice = signage_property_choice_at(property, i)); i++)
		fn(model, property, choice);
	if (property->type == SIGNAGE_TYPE_NONE)
		fn(model, property, NULL);
	if (!strncmp(property->name, "schedule", 8)) {
		fn(model, property, "on 06:30-xx:15 browser tue,thu-sat once tag2");
		fn(model, property, "off");
	}
	if (!strcmp(property->name, "clock"))
		fn(model, property, "2099-12-31 23:59");

	if (signage_property_range(property, &min, &max, &step))
		return;
	for (number = min; number <= max; number += step) {
		snprintf(text, sizeof(text), "%d", number);
		fn(model, property, text);
	}
}

static void names_check(const struct signage_model *model, const struct signage_property *property)
{
	char typed[64] = "";

	for (size_t i = 0; property->name[i]; i++)
		typed[i] = property->name[i] == '-' ? '_' : property->name[i];
	CHECK(signage_model_property_find(model, typed) == property);
	CHECK(signage_property_values(property, NULL, 0) < SIGNAGE_TEXT_MAX);
}

TEST(every_name_is_found_and_its_values_fit_a_text)
{
	each_row(names_check);
}

static void flags_check(const struct signage_model *model, const struct signage_property *property)
{
	static const char *const uncopied[] = {
		"id", "power", "clock", "wall", "wall-columns", "wall-rows", "wall-column",
		"wall-row",
	};
	unsigned int flags = signage_property_flags(property);
	size_t i;

	if (strstr(property->name, "reset") || !strcmp(property->name, "id"))
		CHECK(flags & SIGNAGE_PROPERTY_DESTRUCTIVE);

	if (!(flags & SIGNAGE_PROPERTY_SETTING))
		return;
	for (i = 0; i < ARRAY_SIZE(uncopied); i++)
		CHECK(strcmp(property->name, uncopied[i]));
}

TEST(resets_need_force_and_what_belongs_to_one_display_is_no_setting)
{
	each_row(flags_check);
}

/* An independent check on codes that are illegible in the manual */
static void planar_check(const struct signage_model *model, const struct signage_property *property)
{
	const struct sgn_command *command = property->command;

	if (model->framing == SIGNAGE_FRAMING_ASCII && command->get != SIGNAGE_NO_CODE &&
	    command->set >= 0x81 && command->set <= 0xab)
		CHECK_INT(command->get, command->set + 0x30);
}

TEST(planar_get_codes_follow_their_set_codes)
{
	each_row(planar_check);
}

/* The other fields of a command get values that go with any value of this one. */
static const char *companion(const struct signage_property *property)
{
	if (!strcmp(property->name, "wall-columns"))
		return "15";
	if (!strcmp(property->name, "wall-rows"))
		return "17";
	if (!strcmp(property->name, "volume-max"))
		return "100";
	/* Three offsets of 0 are what a display that hides them reports. */
	if (strstr(property->name, "-offset"))
		return "1";
	return signage_property_choice_at(property, 0) ?: property->min ? "1" : "0";
}

static void job_make(const struct signage_model *model, const struct signage_property *property,
		     const char *value)
{
	const struct signage_property *other;

	unit_context("%s %s %s", model->name, property->name, value ?: "");
	signage_job_free(job);
	CHECK_INT(signage_job_new(&job, model, 1), 0);
	signage_job_set_flags(job, SIGNAGE_JOB_FORCE);
	if (property->flags & SIGNAGE_PROPERTY_ACTION) {
		CHECK_INT(signage_job_do(job, property->name, value), 0);
		return;
	}

	CHECK_INT(signage_job_set(job, property->name, value), 0);
	CHECK_STR(text_of(0), value);
	sgn_for_each_property(other, model) {
		bool follows_min = !strcmp(property->name, "volume-min") &&
				   !strcmp(other->name, "volume-switch-on");

		if (other != property && other->command == property->command)
			signage_job_set(job, other->name, follows_min ? value : companion(other));
	}
}

static void decode_check(const struct signage_model *model, const struct signage_property *property,
			 const char *value)
{
	const struct signage_value *found;
	struct signage_message *message;
	size_t i = 0;

	job_make(model, property, value);
	CHECK_INT(signage_job_encode(job, &request, 1), 1);
	CHECK_INT(signage_message_decode(&message, model, request.data, request.len, NULL), 0);
	CHECK_INT(signage_message_record(message)->kind, SIGNAGE_KIND_REQUEST);
	CHECK_INT(signage_message_record(message)->len, request.len);
	do {
		found = signage_message_value_at(message, i++);
		CHECK(found);
	} while (signage_value_property(found) != property);
	CHECK_STR(signage_value_text(found) ?: "", value ?: "");
	signage_message_free(message);
}

static void row_decode(const struct signage_model *model, const struct signage_property *property)
{
	/* Planar's clock and its second views of a command decode as the rows behind them. */
	if (property->command->members || strstr(property->name, "-function") ||
	    (!strncmp(model->name, "planar", 6) && !strcmp(property->name, "remote-lock")))
		return;
	if (property->flags & (SIGNAGE_PROPERTY_WRITE | SIGNAGE_PROPERTY_ACTION))
		each_value(model, property, decode_check);
}

TEST(every_value_decodes_from_its_own_request)
{
	each_row(row_decode);
}

static struct signage_port *port;

static pid_t sim_start(const char *model)
{
	static const struct signage_filter frames = { .receive = SIGNAGE_RECEIVE_FRAMES };
	char device[64] = "";
	int fds[2];
	pid_t pid;

	CHECK(!pipe(fds));
	pid = fork();
	if (!pid) {
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		dup2(fds[1], STDOUT_FILENO);
		execlp("signage-sim", "signage-sim", "-m", model, "--tcp", "0", NULL);
		_exit(1);
	}
	close(fds[1]);
	CHECK(read(fds[0], device, sizeof(device) - 1) > 0);
	close(fds[0]);
	device[strcspn(device, "\n")] = '\0';
	CHECK_INT(signage_port_open(&port, device, model), 0);
	/* A port that listens keeps its connection from job to job. */
	CHECK_INT(signage_port_set_filter(port, &frames), 0);
	return pid;
}

static void read_back(const struct signage_model *model, const struct signage_property *property,
		      const char *value)
{
	bool readable = property->flags & SIGNAGE_PROPERTY_READ;
	int index;

	/* The model's gap between requests would make this take minutes. */
	if (model->gap_ms && property->type == SIGNAGE_TYPE_NUMBER && atoi(value) % 50)
		return;

	job_make(model, property, value);
	index = readable ? signage_job_get(job, property->name) : 0;
	signage_job_set_timeout(job, 30000);
	CHECK_INT(signage_job_run(job, port), 0);
	if (readable)
		CHECK_STR(text_of(index), value);
}

TEST(every_value_is_taken_by_a_simulated_display_and_read_back)
{
	const struct signage_property *property;
	const struct signage_model *model;
	size_t i;

	for (i = 0; (model = signage_model_at(i)); i++) {
		pid_t pid = sim_start(model->name);
		int status;

		sgn_for_each_property(property, model) {
			if (!(property->flags &
			      (SIGNAGE_PROPERTY_WRITE | SIGNAGE_PROPERTY_ACTION)) ||
			    (property->flags & SGN_ADDRESS))
				continue;
			each_value(model, property, read_back);
			if (property->flags & SGN_POWER)
				read_back(model, property, "on");
		}

		signage_port_close(port);
		kill(pid, SIGTERM);
		CHECK(waitpid(pid, &status, 0) == pid && !status);
	}
}
