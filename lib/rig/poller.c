// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "cycle.h"
#include "job/plan.h"
#include "model/value.h"
#include "pool.h"
#include "updates.h"

/* Few, so that a fast poll never waits long behind them. */
#define SLOW_PER_JOB	8

enum pace { PACE_NEVER, PACE_FAST, PACE_SLOW };

struct entry {
	const struct signage_property *property;
	enum pace pace;
	char *text;		/* as last told; "" for no value, NULL before the first */
	bool wanted;		/* by the next read that has room */
	bool silent;		/* it got no reply when it was last asked */
	bool asked;		/* by the running read, and nothing newer is known */
};

struct polled {
	const struct signage_display *display;	/* NULL unless it is followed */
	struct entry *entries;
	size_t count;
	struct sgn_backoff backoff;
	struct signage_job *job;
	bool read_fast;		/* in the latest job */
	bool missed;		/* one poll, so far */
	bool insists;		/* the next fast job has retries */
	int status;		/* SIGNAGE_PENDING at first */
	char *error;
};

struct signage_poller {
	struct sgn_listener listener;
	struct signage_rig *rig;
	struct sgn_cycle fast, slow;
	struct sgn_updates updates;
	struct polled displays[];
};

/* What is known */

static struct entry *entry_find(const struct polled *polled,
				const struct signage_property *property)
{
	for (size_t i = 0; i < polled->count; i++)
		if (polled->entries[i].property == property)
			return &polled->entries[i];
	return NULL;
}

static struct entry *entry_add(struct polled *polled, const struct signage_property *property)
{
	struct entry *entries = reallocarray(polled->entries, polled->count + 1, sizeof(*entries));

	if (!entries)
		return NULL;
	polled->entries = entries;
	entries[polled->count] = (struct entry){ .property = property };
	return &entries[polled->count++];
}

/* The entry that shows whether the display is online, or NULL */
static struct entry *first_fast(const struct polled *polled)
{
	struct entry *first = NULL;

	for (struct entry *entry = polled->entries; entry < polled->entries + polled->count;
	     entry++)
		if (entry->pace == PACE_FAST && (!first || (entry->property->flags & SGN_POWER)))
			first = entry;
	return first;
}

static bool in_standby(const struct polled *polled)
{
	const struct entry *power = first_fast(polled);

	return power && (power->property->flags & SGN_POWER) && !strcmp(power->text ?: "", "off");
}

static void want(struct polled *polled, enum pace pace, bool wanted)
{
	for (size_t i = 0; i < polled->count; i++)
		if (polled->entries[i].pace == pace)
			polled->entries[i].wanted = wanted;
}

/* Tells @update unless @known is already @text. */
static void tell_news(struct signage_poller *poller, const struct sgn_update *update, char **known,
		      const char *text)
{
	if ((*known && !strcmp(*known, text)) || !sgn_updates_put(&poller->updates, update))
		return;
	free(*known);
	*known = strdup(text);
}

static void set_status(struct signage_poller *poller, struct polled *polled, int status,
		       const char *error)
{
	const struct sgn_update update = {
		.base = { SIGNAGE_UPDATE_STATUS, status, polled->display },
		.chain = polled->display->chain, .detail = status ? error : "online",
	};

	if (!status && polled->status)
		want(polled, PACE_SLOW, true);
	polled->status = status;
	/* The text of a timeout varies with the number of tries, which is no news. */
	tell_news(poller, &update, &polled->error, status == -ETIMEDOUT ? "" : update.detail);
}

static void set_value(struct signage_poller *poller, struct polled *polled,
		      enum signage_update_type type, const struct signage_value *value)
{
	const struct sgn_update update = {
		.base = { type, 0, polled->display, value }, .chain = polled->display->chain,
	};
	struct entry *entry = entry_find(polled, value->property) ?:
				      entry_add(polled, value->property);
	bool slept = in_standby(polled);

	if (!entry)
		return;
	entry->asked = false;
	entry->silent = false;
	tell_news(poller, &update, &entry->text, value->status < 0 ? "" : value->text);
	/* Many displays tell little in standby. */
	if (slept && !in_standby(polled))
		want(polled, PACE_SLOW, true);
}

/* Reading */

static bool is_answer(int status)
{
	return !status || status == -EREMOTEIO || status == -ENODATA;
}

/* What a poll shows of its display: 0 if it answers and makes sense, or else the first failure */
static int poll_status(const struct signage_job *job)
{
	int first = signage_job_value_at(job, 0)->status;
	const struct signage_value *value;

	for (size_t i = 0; (value = signage_job_value_at(job, i)); i++)
		if (is_answer(value->status))
			return 0;
	return first;
}

static void end_poll(struct signage_poller *poller, struct polled *polled, int status,
		     const char *error)
{
	/* One lost frame is no news. */
	polled->missed = status == -ETIMEDOUT && polled->status != status && !polled->missed;
	if (polled->missed) {
		polled->insists = true;
		want(polled, PACE_FAST, true);
		return;
	}
	/* Looking for a missing adapter costs the wire nothing, so it needs no back-off. */
	sgn_cycle_end(&poller->fast, &polled->backoff, !status || status == -ENODEV);
	set_status(poller, polled, status, error);
}

/* Returns how many it added. */
static size_t ask(struct polled *polled, struct entry *entry)
{
	if (!entry->wanted)
		return 0;
	entry->wanted = false;
	entry->asked = true;
	polled->job = polled->job ?: sgn_display_job(polled->display, polled->display->id);
	return polled->job && signage_job_get(polled->job, entry->property->name) >= 0;
}

static size_t ask_all(struct polled *polled, enum pace pace, size_t most)
{
	size_t count = 0;

	for (size_t i = 0; count < most && i < polled->count; i++)
		if (polled->entries[i].pace == pace)
			count += ask(polled, &polled->entries[i]);
	return count;
}

static void read_next(struct signage_poller *poller, struct polled *polled)
{
	struct entry *first = first_fast(polled);
	struct sgn_problem problem;
	bool is_poll;
	int err;

	if (polled->job || !first || (polled->status && !first->wanted))
		return;

	/* On a line too slow for the cycle, the fast ones would leave no turn for the others. */
	is_poll = first->wanted;
	if (!polled->status && polled->read_fast && !polled->missed &&
	    ask_all(polled, PACE_SLOW, SLOW_PER_JOB))
		polled->read_fast = false;
	else if (ask(polled, first) + ask_all(polled, PACE_FAST, SIZE_MAX))
		polled->read_fast = true;
	else if (ask_all(polled, PACE_SLOW, SLOW_PER_JOB))
		polled->read_fast = false;
	is_poll &= !first->wanted;
	if (!polled->job && !is_poll)
		return;

	err = polled->job ? 0 : sgn_fail_memory(&problem);
	if (!err) {
		/* A request keeps the bus through its retries. */
		if (polled->read_fast && !polled->insists && !polled->display->timing.has_retries)
			signage_job_set_retries(polled->job, 0);
		polled->insists &= !polled->read_fast;
		signage_job_set_flags(polled->job, SIGNAGE_JOB_BACKGROUND);
		sgn_job_head(polled->job)->polls = true;
		err = sgn_pool_start(poller->rig->pool, polled->job, &problem);
	}
	if (!err)
		return;
	signage_job_free(polled->job);
	polled->job = NULL;
	if (is_poll)
		end_poll(poller, polled, err, problem.text);
}

/*
 * A job ends at its first silence. What it did not try is wanted again, so that one
 * property which a display ignores does not hide the rest.
 */
static void take_silence(struct polled *polled, struct entry *entry, bool was_tried)
{
	if (in_standby(polled)) {
		if (entry->pace == PACE_SLOW)
			want(polled, PACE_SLOW, false);
		return;
	}
	if (!was_tried || (entry->pace == PACE_FAST && !entry->silent)) {
		entry->wanted = true;
		polled->insists |= was_tried;
	}
	entry->silent |= was_tried;
}

static void on_job(struct sgn_listener *listener, struct signage_job *job)
{
	struct signage_poller *poller = container_of(listener, struct signage_poller, listener);
	struct polled *polled = &poller->displays[signage_job_display(job)->index];
	const struct signage_value *value = signage_job_value_at(job, 0);
	bool silent = false;

	if (value->property == first_fast(polled)->property)
		end_poll(poller, polled, poll_status(job), value->error);
	for (size_t i = 0; !polled->missed && (value = signage_job_value_at(job, i)); i++) {
		struct entry *entry = entry_find(polled, value->property);

		if (!entry || polled->status)
			continue;
		if (value->status == -ETIMEDOUT)
			take_silence(polled, entry, !silent);
		else if (entry->asked && (is_answer(value->status) || value->status == -EBADMSG))
			set_value(poller, polled, SIGNAGE_UPDATE_CHANGE, value);
		silent |= value->status == -ETIMEDOUT;
	}
	signage_job_free(job);
	polled->job = NULL;
	read_next(poller, polled);
}

/* Of a display that cannot be asked anything, only the port is known. */
static void check_port(struct signage_poller *poller, struct polled *polled)
{
	const struct sgn_chain *chain = polled->display->chain;
	struct sgn_problem problem;
	int err = sgn_pool_open(poller->rig->pool, chain, &problem);
	struct signage_port *port = sgn_pool_port(poller->rig->pool, chain);

	if (!err && signage_port_transport(port) != SIGNAGE_TRANSPORT_TCP &&
	    signage_port_get_info(port, &(struct signage_info){ 0 }))
		err = sgn_fail(&problem, -ENODEV, "%s", signage_port_error(port));
	set_status(poller, polled, err, problem.text);
}

static void arm(struct signage_poller *poller, uint64_t at)
{
	timerfd_settime(poller->listener.fd, TFD_TIMER_ABSTIME,
			&(struct itimerspec){ .it_value = { at / NS_PER_S, at % NS_PER_S } }, NULL);
}

static void on_tick(struct sgn_listener *listener)
{
	struct signage_poller *poller = container_of(listener, struct signage_poller, listener);
	bool slow = poller->slow.period_ns && sgn_cycle_tick(&poller->slow, sgn_now());
	bool fast = sgn_cycle_tick(&poller->fast, sgn_now()) &&
		    poller->updates.count < SGN_UPDATES_MAX;

	for (size_t i = 0; i < poller->rig->all.count; i++) {
		struct polled *polled = &poller->displays[i];

		if (slow)
			want(polled, PACE_SLOW, true);
		if (fast && polled->display && !first_fast(polled))
			check_port(poller, polled);
		else if (fast && polled->display &&
			 sgn_cycle_begin(&poller->fast, &polled->backoff))
			want(polled, PACE_FAST, true);
		read_next(poller, polled);
	}
	arm(poller,
	    signage_sooner(sgn_cycle_deadline(&poller->fast),
			   poller->slow.period_ns ? sgn_cycle_deadline(&poller->slow) : NEVER));
}

/* Listening */

static void take_message(struct signage_poller *poller, struct sgn_update *update,
			 const struct signage_message *message)
{
	const struct signage_display *display = update->base.display;
	const struct signage_value *value;

	update->detail = signage_message_text(message);
	if (!signage_message_value_at(message, 0))
		sgn_updates_put(&poller->updates, update);
	for (size_t i = 0; (value = signage_message_value_at(message, i)); i++) {
		update->base.value = value;
		/* A key that is pressed twice is news twice. */
		if (display && (value->property->flags & SIGNAGE_PROPERTY_READ))
			set_value(poller, &poller->displays[display->index], update->base.type,
				  value);
		else
			sgn_updates_put(&poller->updates, update);
	}
	if (display) {
		sgn_poller_heard(poller, display);
		read_next(poller, &poller->displays[display->index]);
	}
}

static void on_record(struct sgn_listener *listener, const struct sgn_chain *chain,
		      const struct signage_record *record, unsigned int lost)
{
	struct signage_poller *poller = container_of(listener, struct signage_poller, listener);
	const struct signage_display *display = sgn_rig_find_sender(poller->rig, chain, record);
	struct sgn_update update = {
		.base.type = SIGNAGE_UPDATE_NOTIFICATION, .chain = chain,
		.has_id = record->flags & SIGNAGE_FLAG_HAS_ID,
	};
	bool is_nobodys = !update.has_id ||
			  record->id == sgn_framing_traits(record->framing).broadcast;
	struct signage_message *message = NULL;

	/* A remote key may carry no ID, and a notification the broadcast one. */
	if (!display && is_nobodys && chain->members.count == 1)
		display = chain->members.displays[0];
	update.base.display = display;

	if (record->kind == SIGNAGE_KIND_EVENT &&
	    (display ? !!poller->displays[display->index].display : is_nobodys)) {
		if (poller->updates.count < SGN_UPDATES_MAX &&
		    !signage_message_decode(&message, display ? display->model : chain->model,
					    record->data, record->len, NULL))
			take_message(poller, &update, message);
		lost += !message;
		signage_message_free(message);
	}
	poller->updates.lost += lost;
	if (lost)
		poller->updates.lost_on = chain;
}

/* For the caller */

int signage_poller_new(struct signage_poller **result, struct signage_rig *rig,
		       unsigned int interval_ms)
{
	struct signage_poller *poller;
	int err;

	*result = NULL;
	if (rig->poller)
		return sgn_fail(&rig->problem, -EBUSY, "the rig already has a poller");
	if (!interval_ms)
		return sgn_fail(&rig->problem, -EINVAL, "the interval is 0; give at least 1 ms");
	poller = calloc(1, sizeof(*poller) + rig->all.count * sizeof(poller->displays[0]));
	if (!poller)
		return sgn_fail_memory(&rig->problem);

	poller->rig = rig;
	poller->listener = (struct sgn_listener) {
		timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC), on_tick, on_job, on_record,
	};
	err = poller->listener.fd < 0 ? -errno : sgn_pool_listen(rig->pool, &poller->listener);
	if (err) {
		signage_poller_free(poller);
		return sgn_fail(&rig->problem, err, "cannot make a timer: %s", strerror(-err));
	}
	sgn_cycle_init(&poller->fast, interval_ms * NS_PER_MS, sgn_now());
	arm(poller, 1);
	*result = rig->poller = poller;
	return 0;
}

void signage_poller_free(struct signage_poller *poller)
{
	if (!poller)
		return;
	for (size_t i = 0; i < poller->rig->all.count; i++) {
		struct polled *polled = &poller->displays[i];

		signage_job_free(polled->job);
		while (polled->count)
			free(polled->entries[--polled->count].text);
		free(polled->entries);
		free(polled->error);
	}
	while (sgn_updates_take(&poller->updates))
		;
	sgn_pool_listen(poller->rig->pool, NULL);
	if (poller->listener.fd >= 0)
		close(poller->listener.fd);
	poller->rig->poller = NULL;
	free(poller);
}

int sgn_poller_add(struct signage_poller *poller, const struct signage_display *display,
		   const struct signage_property *property, bool slow)
{
	struct polled *polled = &poller->displays[display->index];
	struct entry *entry;

	if (!polled->display)
		*polled = (struct polled){ .display = display, .status = SIGNAGE_PENDING };
	if (!property)
		return 0;
	entry = entry_find(polled, property) ?: entry_add(polled, property);
	if (!entry)
		return -ENOMEM;
	entry->pace = slow ? PACE_SLOW : PACE_FAST;
	if (!slow) {
		entry->wanted = true;
		arm(poller, 1);
	}
	return 0;
}

void sgn_poller_set_slow(struct signage_poller *poller, unsigned int interval_ms)
{
	sgn_cycle_init(&poller->slow, interval_ms * NS_PER_MS, sgn_now());
}

const struct signage_update *signage_poller_next(struct signage_poller *poller)
{
	return sgn_updates_take(&poller->updates);
}

struct signage_rig *sgn_poller_rig(const struct signage_poller *poller)
{
	return poller->rig;
}

bool sgn_poller_has_updates(const struct signage_poller *poller)
{
	return poller->updates.count || poller->updates.lost;
}

void sgn_poller_learn(struct signage_poller *poller, const struct signage_display *display,
		      const struct signage_value *value)
{
	if (!value->status && value->text[0] && (value->property->flags & SIGNAGE_PROPERTY_READ))
		set_value(poller, &poller->displays[display->index], SIGNAGE_UPDATE_CHANGE, value);
}

void sgn_poller_heard(struct signage_poller *poller, const struct signage_display *display)
{
	sgn_cycle_revive(&poller->displays[display->index].backoff);
}

void sgn_poller_refresh(struct signage_poller *poller, const struct signage_display *display)
{
	want(&poller->displays[display->index], PACE_SLOW, true);
	read_next(poller, &poller->displays[display->index]);
}
