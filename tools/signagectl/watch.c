// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* watch */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "common/cycle.h"
#include "dialogue.h"
#include "print/print.h"
#include "words.h"

#define INTERVAL_DEFAULT_MS	5000

struct known_value {
	const struct signage_property *property;
	char *text;		/* NULL while the display has no value for it */
};

struct watched {
	struct task *task;	/* NULL if the display was not chosen */
	struct cycle_poll poll;
	bool has_status;
	bool missed;
	int status;
	struct known_value *values;
	size_t count;
};

struct watch {
	struct batch batch;
	struct hub *hub;
	struct cycle cycle;
	struct watched *displays;	/* one for each of the rig */
};

static int build_poll(struct task *task, const struct batch *batch, struct problem *problem)
{
	/* A request keeps the bus through its retries, and the next poll is a retry anyway. */
	if (!task->display->timing.has_retries)
		signage_job_set_retries(task->job, 0);
	if (batch->options->num_args)
		return build_named_reads(task, batch, problem);
	if (!add_readable(task->job, task->display->model, SIGNAGE_PROPERTY_HEALTH))
		task_drop_job(task);
	return 0;
}

/* Returns whether the value is news. */
static bool remember(struct watched *watched, const struct signage_value *value)
{
	const struct signage_property *property = signage_value_property(value);
	const char *text = signage_value_status(value) < 0 ? NULL : signage_value_text(value);
	struct known_value *known = NULL;

	for (size_t i = 0; i < watched->count; i++)
		if (watched->values[i].property == property)
			known = &watched->values[i];
	if (known && (known->text && text ? !strcmp(known->text, text) : known->text == text))
		return false;
	if (!known) {
		watched->values = xgrow(watched->values, watched->count, sizeof(*known));
		known = &watched->values[watched->count++];
		*known = (struct known_value){ .property = property };
	}
	free(known->text);
	known->text = xstrdup(text);
	return true;
}

static void set_status(struct watched *watched, int status, const char *error)
{
	if (!watched->has_status || watched->status != status)
		print_watch_status(watched->task->display, status, error);
	watched->has_status = true;
	watched->status = status;
}

static void poll_failed(struct watch *watch, struct watched *watched, int status, const char *error)
{
	/* One lost frame is no news. */
	bool forgiven = status == -ETIMEDOUT && !watched->missed;

	watched->missed = true;
	cycle_end(&watch->cycle, &watched->poll, forgiven);
	if (!forgiven)
		set_status(watched, status, error);
}

static bool is_answer(const struct signage_value *value)
{
	return !signage_value_status(value) || status_is_absence(signage_value_status(value));
}

static void poll_ended(struct signage_job *job, void *data)
{
	const struct task *task = signage_job_data(job);
	struct watch *watch = data;
	struct watched *watched = &watch->displays[task->display->index];
	const struct signage_value *value;
	bool answered = false;

	for (size_t i = 0; (value = signage_job_value_at(job, i)); i++)
		answered |= is_answer(value);
	if (!answered) {
		poll_failed(watch, watched, signage_job_status(job), signage_job_error(job));
		return;
	}

	watched->missed = false;
	cycle_end(&watch->cycle, &watched->poll, true);
	set_status(watched, 0, NULL);
	for (size_t i = 0; (value = signage_job_value_at(job, i)); i++)
		if (is_answer(value) && remember(watched, value))
			print_watch_value(task->display, "change", value);
}

static void notify(struct watched *watched, const struct signage_message *message)
{
	const struct rig_display *display = watched->task->display;
	const struct signage_value *value;

	cycle_revive(&watched->poll);
	if (!signage_message_value_at(message, 0))
		print_watch_text(display, signage_message_text(message));
	for (size_t i = 0; (value = signage_message_value_at(message, i)); i++) {
		unsigned int flags = signage_property_flags(signage_value_property(value));

		/* A key that is pressed twice is news twice. */
		if (!(flags & SIGNAGE_PROPERTY_READ) || remember(watched, value))
			print_watch_value(display, "notification", value);
	}
}

static void take_frame(const struct rig_port *port, const struct signage_record *record,
		       unsigned int lost, void *data)
{
	struct watch *watch = data;
	const struct rig_display *display;
	struct signage_message *message;

	if (lost)
		print_watch_loss(port->device, lost);
	if (record->kind != SIGNAGE_KIND_EVENT)
		return;

	display = rig_find_sender(&watch->batch.targets.rig, port, record);
	/* A remote key may carry no ID, and a notification the broadcast one. */
	if (!display && !record->id && port->members.count == 1)
		display = port->members.displays[0];
	if (display ? !watch->displays[display->index].task : record->id)
		return;

	message = decode_message(display ? display->model : port->model, record->data, record->len,
				 NULL);
	if (display)
		notify(&watch->displays[display->index], message);
	else
		print_watch_stray(port, message);
	signage_message_free(message);
}

static void start_poll(struct watch *watch, struct watched *watched)
{
	const struct task *task = watched->task;
	struct problem problem;
	int err;

	if (task->job)
		err = hub_start(watch->hub, task->display->port, task->job, &problem);
	else
		err = hub_open(watch->hub, task->display->port, &problem);
	if (err) {
		poll_failed(watch, watched, err, problem.text);
	} else if (!task->job) {
		cycle_end(&watch->cycle, &watched->poll, true);
		set_status(watched, STATUS_SKIPPED, NULL);
	}
}

static int poll_until_stopped(struct watch *watch, unsigned int interval_ms)
{
	int err = hub_set_stop_fd(watch->hub, stop_signals_open());

	cycle_init(&watch->cycle, interval_ms * NS_PER_MS, now_ns());
	while (!err) {
		size_t due = cycle_tick(&watch->cycle, now_ns()) ? watch->batch.count : 0;

		for (size_t i = 0; i < due; i++) {
			const struct rig_display *display = watch->batch.tasks[i].display;
			struct watched *watched = &watch->displays[display->index];

			if (cycle_begin(&watch->cycle, &watched->poll))
				start_poll(watch, watched);
		}
		if (!print_flush())
			return EXIT_FAILED;
		err = hub_run(watch->hub, cycle_deadline(&watch->cycle));
	}
	if (err == -ECANCELED)
		return EXIT_DONE;
	return fail(EXIT_FAILED, "cannot wait for the ports: %s", strerror(-err));
}

static int watch_displays(struct watch *watch, unsigned int interval_ms)
{
	static const struct hub_ops ops = { .job = poll_ended, .record = take_frame };
	const struct rig *rig = &watch->batch.targets.rig;
	struct problem problem;
	int code;

	if (hub_new(&watch->hub, rig, &ops, watch, &problem))
		return fail_with(EXIT_FAILED, &problem);
	watch->displays = xcalloc(rig->all.count, sizeof(*watch->displays));
	for (size_t i = 0; i < watch->batch.count; i++) {
		struct task *task = &watch->batch.tasks[i];

		watch->displays[task->display->index].task = task;
		if (task->status)
			print_display_message(task->display, task->error);
	}

	code = poll_until_stopped(watch, interval_ms);

	for (size_t i = 0; i < rig->all.count; i++) {
		for (size_t j = 0; j < watch->displays[i].count; j++)
			free(watch->displays[i].values[j].text);
		free(watch->displays[i].values);
	}
	free(watch->displays);
	hub_free(watch->hub);
	return code;
}

static int run_watch(const struct options *options)
{
	struct watch watch;
	int code;

	code = batch_init(&watch.batch, options);
	if (!code)
		code = batch_build_each(&watch.batch, SIGNAGE_JOB_BACKGROUND, build_poll);
	if (!code)
		code = watch_displays(&watch, options->interval_ms ? options->interval_ms :
								     INTERVAL_DEFAULT_MS);
	batch_free(&watch.batch);
	return code;
}

const struct command watch_command = {
	.name = "watch",
	.synopsis = "[PROPERTY]...",
	.summary = "poll, and print what changes, until interrupted",
	.details = "Polls power, input and the sensors unless told otherwise, behind every other\n"
		   "program. Also prints notifications and remote keys. A display that does not\n"
		   "answer is polled less and less often, down to once a minute.\n",
	.options = OPTS_DISPLAYS | OPT(INTERVAL),
	.max_args = ARGS_MAX,
	.run = run_watch,
};
