// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The life of a request on the wire: its attempts, its fences and its end.
 * Documentation/device.rst states the rules.
 *
 * Nothing here decides whose a reply is: the ledger does. Fences and longer waits
 * only bring about a reply that it can vouch for.
 */

#include "exchange.h"

/* How long past its wire time a request may stay in the driver */
#define STUCK_MS	1000
/* How long a request keeps the bus once its caller has left */
#define ABANDONED_MS	500
/* The most timeouts that are added up into one wait */
#define WINDOW_MAX	3
/* A display that refuses fences pays one debt with each. That must not keep the bus for long. */
#define FENCING_MS	3000
#define FENCES_SENT_MAX	SIGNAGE_DEBTS_MAX

static u64 bus_after(const struct signage_bus *bus, u32 ms)
{
	return bus->now + signage_ms_to_ns(ms);
}

static u64 bus_wire_ns(const struct signage_bus *bus, size_t bytes)
{
	return (u64)bus->char_ns * bytes;
}

static void bus_begin_gap(struct signage_bus *bus)
{
	bus->free_ns = bus_after(bus, signage_later(bus->config.gap_ms, bus->least.gap_ms));
}

/* Start a record about @frame, if any. @of_open ties it to the open request. */
void signage_exchange_record(const struct signage_bus *bus, struct signage_record *record,
			     enum signage_record_type type, const struct signage_frame *frame,
			     bool of_open)
{
	memset(record, 0, sizeof(*record));
	record->type = type;
	record->time_ns = bus->now;
	if (frame)
		signage_frame_to_record(frame, record);
	if (!of_open)
		return;

	record->sent_ns = bus->open.sent_ns;
	record->attempts = bus->open.attempts;
	if (frame && frame->kind != SIGNAGE_KIND_REQUEST)
		record->flags |= SIGNAGE_FLAG_REPLY;
}

static void exchange_announce(struct signage_bus *bus, enum signage_record_type type)
{
	struct signage_record record;

	signage_exchange_record(bus, &record, type, signage_exchange_frame(bus), true);
	if (bus->open.fencing)
		record.attempts = 1;
	bus->ops->record(bus, &record, NULL);
}

/* Timeouts */

/* Displays that share a bit only share the length of their timeouts. */
static void display_set_slow(struct signage_bus *bus, u8 id, bool slow)
{
	bus->slow[id / 8] = (bus->slow[id / 8] & ~(1U << id % 8)) | slow << id % 8;
}

static bool display_is_slow(const struct signage_bus *bus, u8 id)
{
	return bus->slow[id / 8] & 1U << id % 8;
}

static u32 exchange_plain_timeout_ms(const struct signage_bus *bus)
{
	const struct signage_req *req = bus->open.req;

	if (req->expect == SIGNAGE_EXPECT_NOTHING)
		return 0;
	return req->timeout_ms ?: bus->config.reply_timeout_ms;
}

/* How late a reply the caller is prepared to take */
static u32 exchange_window_ms(const struct signage_bus *bus)
{
	return exchange_plain_timeout_ms(bus) *
	       signage_sooner(bus->open.req->retries + 1, WINDOW_MAX);
}

/* The time in which a display that is not slow answers */
static u32 exchange_prompt_ms(const struct signage_bus *bus)
{
	return signage_sooner(exchange_plain_timeout_ms(bus), bus->config.reply_timeout_ms);
}

static u32 exchange_quiet_ms(const struct signage_bus *bus)
{
	return bus->open.req->quiet_ms ?: 2 * signage_bus_byte_timeout_ms(bus);
}

/* A retry would only give a slow display more to do. A timeout that was named stands. */
static u32 exchange_timeout_ms(const struct signage_bus *bus)
{
	if (bus->open.req->expect == SIGNAGE_EXPECT_NOTHING)
		return bus->open.req->flags & SIGNAGE_REQUEST_LINGER ? exchange_quiet_ms(bus) : 0;
	if (display_is_slow(bus, bus->open.req->frame.id))
		return bus->open.req->timeout_ms ?: WINDOW_MAX * bus->config.reply_timeout_ms;
	return bus->open.fencing ? exchange_prompt_ms(bus) : exchange_plain_timeout_ms(bus);
}

/* Wait for @unsent bytes to leave the wire, and then for any reply. */
static void exchange_wait(struct signage_bus *bus, size_t unsent)
{
	bus->open.phase = SIGNAGE_PHASE_WAITING;
	bus->open.deadline_ns = bus_after(bus, exchange_timeout_ms(bus)) + bus_wire_ns(bus, unsent);
}

/* Enters the reply to the latest frame in the ledger. */
static void exchange_owe(struct signage_bus *bus, u64 sent_ns)
{
	const struct signage_frame *frame = signage_exchange_frame(bus);
	const struct signage_exchange *open = &bus->open;
	bool heeded = !open->fencing && open->req->expect != SIGNAGE_EXPECT_NOTHING;
	const struct signage_debt terms = {
		.mark = open->frame_mark,
		.sent_ns = sent_ns,
		.allowance_ms = signage_later(exchange_window_ms(bus), SIGNAGE_LATENCY_MS) +
				bus->config.guard_ms,
		.expect = heeded ? open->req->expect : frame->expect,
		.flags = heeded ? SIGNAGE_DEBT_OWN : 0,
	};

	if (bus->config.guard_ms && terms.expect != SIGNAGE_EXPECT_NOTHING)
		signage_ledger_add(&bus->sched.ledger, frame, &terms);
}

/* Ending */

static bool exchange_may_try(const struct signage_exchange *open)
{
	return !open->abandoned && open->attempts <= open->req->retries;
}

static bool exchange_needs_guard(const struct signage_exchange *open, enum signage_outcome outcome)
{
	if (outcome == SIGNAGE_OUTCOME_SENT)
		return open->req->frame.expect != SIGNAGE_EXPECT_NOTHING;
	if (outcome == SIGNAGE_OUTCOME_ANSWERED || outcome == SIGNAGE_OUTCOME_REFUSED)
		return open->attempts > 1 || open->timed_out || open->contested;
	return open->attempts || open->fences;
}

/* Leaves behind what the next request for this display has to know. */
static void exchange_close(struct signage_bus *bus, enum signage_outcome outcome)
{
	const struct signage_exchange *open = &bus->open;
	const struct signage_frame *frame = &open->req->frame;
	u8 flags = 0;

	if (exchange_needs_guard(open, outcome)) {
		/* If this reply was an earlier attempt's, the last attempt's is still due. */
		u64 from = open->timed_out ? signage_later(bus->now, open->deadline_ns) : bus->now;

		signage_sched_guard(&bus->sched, frame,
				    from + signage_ms_to_ns(bus->config.guard_ms));
	}

	/* The first of several replies stood for them all, but the rest were not waited for. */
	if (open->abandoned && open->replies)
		exchange_owe(bus, bus->now);

	if (outcome == SIGNAGE_OUTCOME_SEND_FAILED && open->written) {
		flags = SIGNAGE_DEBT_UNSENT;
	} else if (outcome == SIGNAGE_OUTCOME_TIMEOUT && open->unfenced) {
		flags = SIGNAGE_DEBT_UNFENCED;
	} else if (outcome == SIGNAGE_OUTCOME_TIMEOUT && !open->patience_ns) {
		flags = SIGNAGE_DEBT_SILENT;
		display_set_slow(bus, frame->id, false);
	}
	signage_ledger_close(&bus->sched.ledger, frame, flags);
}

static void exchange_explain(const struct signage_exchange *open, struct signage_record *result)
{
	result->kind = open->stray.kind;
	result->reason = open->stray.reason;
	result->flags |= open->stray.flags & SIGNAGE_FLAG_LATE;
	result->len = open->stray.len;
	memcpy(result->data, open->stray.data, open->stray.len);
}

void signage_exchange_finish(struct signage_bus *bus, enum signage_outcome outcome,
			     const struct signage_frame *reply)
{
	struct signage_exchange *open = &bus->open;
	struct signage_req *req = open->req;
	struct signage_record result;

	signage_exchange_record(bus, &result, SIGNAGE_RECORD_RESULT, reply, true);
	result.cookie = req->cookie;
	result.outcome = outcome;
	result.replies = open->replies;
	if (!reply) {
		result.id = req->frame.id;
		result.flags = req->frame.flags & (SIGNAGE_FLAG_HAS_ID | SIGNAGE_FLAG_BROADCAST);
		result.framing = req->frame.framing;
	}
	if (outcome == SIGNAGE_OUTCOME_TIMEOUT && (req->flags & SIGNAGE_REQUEST_EXPLAIN))
		exchange_explain(open, &result);
	exchange_close(bus, outcome);

	bus->stats.refused += outcome == SIGNAGE_OUTCOME_REFUSED;
	bus->stats.send_errors += outcome == SIGNAGE_OUTCOME_SEND_FAILED;
	bus_begin_gap(bus);
	bus->parser.ctx.open = NULL;
	memset(open, 0, sizeof(*open));
	bus->ops->done(bus, &result, req);
}

static void exchange_go_on(struct signage_bus *bus, bool fence)
{
	bus->open.phase = SIGNAGE_PHASE_READY;
	bus->open.fence_due = fence;
	bus_begin_gap(bus);
}

static void exchange_retry_or_finish(struct signage_bus *bus, enum signage_outcome outcome,
				     const struct signage_frame *reply)
{
	if (exchange_may_try(&bus->open))
		exchange_go_on(bus, false);
	else
		signage_exchange_finish(bus, outcome, reply);
}

/*
 * The caller of the open request has left. It is not sent again, and its display gets a
 * moment to answer on a quiet line. With no ledger, only keeping the bus protects others.
 */
void signage_bus_abandon(struct signage_bus *bus)
{
	struct signage_exchange *open = &bus->open;
	struct signage_req *req = open->req;
	u64 limit_ns;

	open->abandoned = true;
	req->retries = 0;
	if (!bus->config.guard_ms)
		return;

	req->timeout_ms = signage_sooner(exchange_plain_timeout_ms(bus), ABANDONED_MS);
	req->quiet_ms = signage_sooner(req->quiet_ms, ABANDONED_MS);
	limit_ns = open->sent_ns + bus_wire_ns(bus, open->written) + signage_ms_to_ns(ABANDONED_MS);
	if (open->phase == SIGNAGE_PHASE_WAITING)
		open->deadline_ns = signage_sooner(open->deadline_ns, limit_ns);
}

/* Sending */

/* Whether a fence is worth its while, now that the latest frame's reply is in doubt */
static bool exchange_wants_fence(const struct signage_bus *bus)
{
	const struct signage_ledger *ledger = &bus->sched.ledger;
	const struct signage_exchange *open = &bus->open;

	/* Once the request is out, a fence may cost it its reply, so it has to be repeatable. */
	if (!open->req->fences[0] || (open->attempts && !open->req->retries))
		return false;
	return signage_ledger_needs_fence(ledger, open->req) ||
	       signage_ledger_has(ledger, &open->req->frame,
				  open->refusal_doubted ? 0 : SIGNAGE_DEBT_OWN);
}

/* Makes a fence the next frame, if that can help. */
static bool exchange_fence(struct signage_bus *bus)
{
	struct signage_exchange *open = &bus->open;

	if (!exchange_wants_fence(bus))
		return false;
	if (open->fences && (open->fences == FENCES_SENT_MAX || bus->now >= open->fencing_ns)) {
		open->fences_fail = true;
		return false;
	}
	exchange_go_on(bus, true);
	return true;
}

static void exchange_start(struct signage_bus *bus)
{
	const struct signage_ledger *ledger = &bus->sched.ledger;
	struct signage_exchange *open = &bus->open;
	const struct signage_req *req = open->req;

	open->was_silent = signage_ledger_has(ledger, &req->frame, SIGNAGE_DEBT_SILENT);
	/* To a display that is taken for dead, a request that can be repeated goes first. */
	open->fence_due = req->expect != SIGNAGE_EXPECT_NOTHING &&
			  !(open->was_silent && req->retries) &&
			  signage_ledger_needs_fence(ledger, req);
}

/* The exchange is ready. Begins its next frame, or ends it. */
void signage_exchange_next(struct signage_bus *bus)
{
	struct signage_exchange *open = &bus->open;
	struct signage_req *req = open->req;

	if (!open->attempts && !open->fences)
		exchange_start(bus);
	open->fencing = open->fence_due && !open->abandoned;

	if (open->fencing) {
		signage_frame_query(&open->fence, &req->frame,
				    signage_ledger_best_fence(&bus->sched.ledger, req));
		if (!open->fences++)
			open->fencing_ns = bus_after(bus, FENCING_MS);
	} else if (!exchange_may_try(open)) {
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_TIMEOUT, NULL);
		return;
	} else if (open->attempts++) {
		bus->stats.retries++;
	}

	bus->parser.ctx.open = signage_exchange_frame(bus);
	open->phase = SIGNAGE_PHASE_WRITING;
	open->written = 0;
	open->doubtful = false;
	open->sent_ns = bus->now;
	open->stuck_ns = bus_after(bus, STUCK_MS) + bus_wire_ns(bus, bus->parser.ctx.open->len);
	open->deadline_ns = open->stuck_ns;

	bus->stats.tx_frames++;
	exchange_announce(bus, SIGNAGE_RECORD_SENT);
}

/* The driver has taken the whole frame. */
void signage_exchange_written(struct signage_bus *bus)
{
	const struct signage_frame *frame = signage_exchange_frame(bus);

	exchange_owe(bus, bus->now + bus_wire_ns(bus, frame->len));
	signage_echo_expect(&bus->echoes, frame);
	exchange_wait(bus, frame->len);
}

/* No driver says when the last byte has left, but most say that it has not. */
static bool exchange_still_sending(struct signage_bus *bus)
{
	size_t unsent = bus->ops->unsent ? bus->ops->unsent(bus) : 0;

	if (!unsent)
		return false;

	if (bus->now >= bus->open.stuck_ns) {
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_SEND_FAILED, NULL);
		return true;
	}

	signage_ledger_postpone(&bus->sched.ledger, &bus->open.req->frame, bus->now);
	exchange_wait(bus, signage_sooner(unsent, bus->open.written));
	bus->open.deadline_ns = signage_later(bus->open.deadline_ns, bus_after(bus, 1));
	return true;
}

/* The deadline of the phase has passed. */
void signage_exchange_expire(struct signage_bus *bus)
{
	struct signage_exchange *open = &bus->open;

	if (open->phase == SIGNAGE_PHASE_WRITING) {
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_SEND_FAILED, NULL);
		return;
	}
	if (!open->replies && exchange_still_sending(bus))
		return;

	if (open->req->expect == SIGNAGE_EXPECT_NOTHING) {
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_SENT, NULL);
	} else if (open->phase == SIGNAGE_PHASE_WAITING && bus->parser.len) {
		/* The reply may be arriving, or be held up behind a false start. */
		open->phase = SIGNAGE_PHASE_GRACE;
		open->deadline_ns = bus->received_ns +
				    signage_ms_to_ns(signage_bus_byte_timeout_ms(bus));
	} else if (open->replies) {
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_ANSWERED, NULL);
	} else if (!exchange_may_try(open) && !open->abandoned && bus->now < open->patience_ns) {
		open->phase = SIGNAGE_PHASE_WAITING;
		open->deadline_ns = open->patience_ns;
	} else {
		open->timed_out = true;
		open->fences_fail |= open->fencing && open->patience_ns && !open->doubtful;
		bus->stats.timeouts++;
		exchange_announce(bus, SIGNAGE_RECORD_TIMEOUT);
		if (!open->doubtful || open->fencing || !exchange_fence(bus))
			exchange_retry_or_finish(bus, SIGNAGE_OUTCOME_TIMEOUT, NULL);
	}
}

/* Receiving */

/*
 * Keeps what may explain a timeout: the rejected bytes of one attempt, since a broken
 * frame can be rejected in pieces, or better a frame that a display meant as a reply.
 */
void signage_exchange_note(struct signage_bus *bus, const struct signage_record *stray)
{
	struct signage_record *kept = &bus->open.stray;
	const struct signage_req *req = bus->open.req;
	size_t len = signage_sooner(stray->len, sizeof(kept->data) - kept->len);

	if (!req || (kept->kind && kept->kind != SIGNAGE_KIND_REQUEST) ||
	    stray->kind == SIGNAGE_KIND_EVENT)
		return;

	if (stray->kind == SIGNAGE_KIND_REQUEST) {
		if (!kept->len)
			*kept = *stray;
	} else if (stray->kind) {
		if (stray->id == req->frame.id || !(stray->flags & SIGNAGE_FLAG_LATE))
			*kept = *stray;
	} else if (!kept->reason) {
		*kept = *stray;
		kept->sent_ns = bus->open.sent_ns;
	} else if (kept->sent_ns == bus->open.sent_ns) {
		memcpy(kept->data + kept->len, stray->data, len);
		kept->len += len;
	}
}

static void exchange_take_part(struct signage_bus *bus, const struct signage_frame *frame)
{
	struct signage_exchange *open = &bus->open;
	struct signage_record part;

	signage_exchange_record(bus, &part, SIGNAGE_RECORD_PART, frame, true);
	part.cookie = open->req->cookie;
	bus->ops->part(bus, &part, open->req);

	open->phase = SIGNAGE_PHASE_WAITING;
	open->deadline_ns = bus_after(bus, exchange_quiet_ms(bus));
	if (++open->replies == SIGNAGE_REPLIES_MAX) {
		open->contested = true;
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_ANSWERED, NULL);
	}
}

/* The display owes nothing more, so this was the reply to the latest frame. */
static void exchange_note_latency(struct signage_bus *bus)
{
	u64 prompt_ns = signage_ms_to_ns(exchange_prompt_ms(bus)) +
			bus_wire_ns(bus, bus->open.written);

	if (bus->now - bus->open.sent_ns < prompt_ns)
		display_set_slow(bus, bus->open.req->frame.id, false);
}

/* @reply is the open request's. */
void signage_exchange_take(struct signage_bus *bus, const struct signage_frame *reply)
{
	struct signage_exchange *open = &bus->open;
	const struct signage_req *req = open->req;
	bool refusal = reply->kind == SIGNAGE_KIND_REFUSAL;

	if (reply->id != req->frame.id)
		open->contested = true;
	if (!signage_ledger_has(&bus->sched.ledger, &req->frame, 0))
		exchange_note_latency(bus);

	/* One display's refusal says nothing of the others that a broadcast has reached. */
	if (req->expect == SIGNAGE_EXPECT_SEVERAL &&
	    (open->replies || !refusal ||
	     (!reply->garbled && (req->frame.flags & SIGNAGE_FLAG_BROADCAST))))
		exchange_take_part(bus, reply);
	else if (reply->garbled)
		exchange_retry_or_finish(bus, SIGNAGE_OUTCOME_REFUSED, reply);
	else if (refusal)
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_REFUSED, reply);
	else if (!signage_precedes_report(req->expect, reply))
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_ANSWERED, reply);
}

/* The display has answered what may be the latest frame. Returns whether to wait no more. */
static bool exchange_take_doubtful(struct signage_bus *bus, const struct signage_frame *frame)
{
	const struct signage_ledger *ledger = &bus->sched.ledger;
	struct signage_exchange *open = &bus->open;

	open->doubtful = true;
	if (!open->fencing) {
		open->refusal_doubted |= frame->kind == SIGNAGE_KIND_REFUSAL;
		open->unfenced |= open->fences_fail;
		/* One that answered its last request is more likely slow than deaf. */
		if (!open->was_silent)
			return false;
	}
	if (!signage_ledger_has(ledger, &open->req->frame, 0)) {
		open->timed_out = false;
		exchange_note_latency(bus);
	}

	if (!exchange_fence(bus) &&
	    !signage_ledger_has(ledger, &open->req->frame, SIGNAGE_DEBT_OWN))
		exchange_retry_or_finish(bus, SIGNAGE_OUTCOME_TIMEOUT, NULL);
	return true;
}

/* @frame is owed, but is not surely the reply to the open request, if there is one. */
void signage_exchange_take_late(struct signage_bus *bus, const struct signage_frame *frame,
				bool paid)
{
	struct signage_exchange *open = &bus->open;
	const struct signage_req *req = open->req;
	bool ours, doubtful;

	ours = req && req->expect != SIGNAGE_EXPECT_NOTHING && !open->replies &&
	       frame->framing == req->frame.framing &&
	       (frame->id == req->frame.id || (req->frame.flags & SIGNAGE_FLAG_BROADCAST));
	if (ours && paid)
		open->patience_ns = bus_after(bus, exchange_window_ms(bus));
	ours &= open->phase == SIGNAGE_PHASE_WAITING || open->phase == SIGNAGE_PHASE_GRACE;

	doubtful = ours && signage_frame_ends(signage_exchange_frame(bus),
					      open->fencing ? SIGNAGE_EXPECT_REPORT : req->expect,
					      frame);
	if ((doubtful && exchange_take_doubtful(bus, frame)) || !paid)
		return;

	/* It is working through older requests, and has yet to start on ours. */
	display_set_slow(bus, frame->id, true);
	if (ours && !open->abandoned)
		exchange_wait(bus, 0);
}
