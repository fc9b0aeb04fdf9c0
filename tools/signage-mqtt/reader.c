// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>

#include "link.h"
#include "reader.h"

/* Few, so that a health poll never waits long behind them. */
#define SETTINGS_PER_JOB	8

static bool is_health(const struct item *item)
{
	return signage_property_flags(item->property) & SIGNAGE_PROPERTY_HEALTH;
}

static void want(struct display *display, bool health, bool wanted)
{
	for (size_t i = 0; i < display->num_items; i++) {
		struct item *item = &display->items[i];

		if (item->state && item != display->power && is_health(item) == health)
			item->wanted = wanted;
	}
}

static bool was_answered(int status)
{
	return !status || status == -EREMOTEIO || status == -ENODATA || status == -EBADMSG;
}

static void end_probe(struct display *display, int status, const char *error)
{
	bool answered = was_answered(status);

	/* Looking for a missing adapter costs the wire nothing, so it needs no back-off. */
	cycle_end(&display->bridge->health, &display->poll, answered || status == -ENODEV);
	display_set_status(display, answered ? NULL : error);
}

/*
 * A job ends at its first silence. What it did not try is wanted again, so that one
 * property which a display ignores does not hide the rest.
 */
static void take_values(struct display *display, const struct signage_job *job)
{
	const struct signage_value *value;
	bool silent = false;

	for (size_t i = 0; (value = signage_job_value_at(job, i)); i++) {
		struct item *item = display_item(display, signage_value_property(value));

		if (item->asked)
			display_take_value(display, value);
		if (signage_value_status(value) != -ETIMEDOUT)
			continue;
		if (display_in_standby(display))
			want(display, is_health(item), false);
		else if (silent)
			item->wanted = true;
		silent = true;
	}
}

static void read_ended(struct job_owner *owner)
{
	struct display *display = (struct display *)owner;
	struct signage_job *job = display->reading;
	const struct signage_value *first = signage_job_value_at(job, 0);

	if (signage_value_property(first) == display->power->property)
		end_probe(display, signage_value_status(first), signage_value_error(first));
	take_values(display, job);
	signage_job_free(job);
	display->reading = NULL;
	reader_continue(display);
}

static void add_item(struct display *display, struct item *item)
{
	if (!display->reading) {
		if (signage_job_new(&display->reading, display->rig->model, display->rig->id))
			must(NULL);
		timing_give_job(&display->rig->timing, display->reading);
		display->reader.done = read_ended;
		signage_job_set_data(display->reading, &display->reader);
		signage_job_set_flags(display->reading, SIGNAGE_JOB_BACKGROUND);
	}
	if (signage_job_get(display->reading, signage_property_name(item->property)) < 0)
		must(NULL);
	item->wanted = false;
	item->asked = true;
}

static void add_wanted(struct display *display, bool health, size_t most)
{
	for (size_t i = 0; most && i < display->num_items; i++) {
		if (display->items[i].wanted && is_health(&display->items[i]) == health) {
			add_item(display, &display->items[i]);
			most--;
		}
	}
}

void reader_continue(struct display *display)
{
	bool probe = display->power && display->power->wanted;
	struct problem problem;
	int err;

	if (display->reading || !display->power || !(probe || display->online))
		return;

	/* On a line too slow for the cycle, health would leave no turn for the settings. */
	if (display->online && display->read_health)
		add_wanted(display, false, SETTINGS_PER_JOB);
	display->read_health = !display->reading;
	probe &= display->read_health;
	if (probe)
		add_item(display, display->power);
	if (display->read_health)
		add_wanted(display, true, SIZE_MAX);
	if (!display->reading)
		add_wanted(display, false, SETTINGS_PER_JOB);
	if (!display->reading)
		return;

	err = link_start(display->link, display->reading, &problem);
	if (!err)
		return;
	signage_job_free(display->reading);
	display->reading = NULL;
	if (probe)
		end_probe(display, err, problem.text);
}

void reader_tick(struct display *display)
{
	struct problem problem;

	/* Of a display that cannot be asked anything, only the port is known. */
	if (!display->power) {
		display_set_status(display,
				   link_check(display->link, &problem) ? problem.text : NULL);
		return;
	}
	if (cycle_begin(&display->bridge->health, &display->poll)) {
		want(display, true, true);
		display->power->wanted = true;
	}
	reader_continue(display);
}

void reader_want_settings(struct display *display)
{
	want(display, false, true);
}
