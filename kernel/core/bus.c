// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The life of a request on the wire. Documentation/device.rst states the rules. */

#include "bus.h"

/* How long past its wire time a request may stay in the driver */
#define BUS_STUCK_MS	1000

static u64 bus_after(const struct signage_bus *bus, u32 ms)
{
	return bus->now + signage_ms_to_ns(ms);
}

static u64 bus_wire_ns(const struct signage_bus *bus, size_t bytes)
{
	return (u64)bus->char_ns * bytes;
}

static u64 bus_stall_ns(const struct signage_bus *bus)
{
	if (!signage_parser_busy(&bus->parser))
		return SIGNAGE_NEVER;
	return bus->received_ns + signage_ms_to_ns(bus->config.byte_timeout_ms);
}

/* Start a record about @frame, if any. @of_open ties it to the open request. */
static void bus_record(const struct signage_bus *bus, struct signage_record *record,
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

static void bus_announce(struct signage_bus *bus, enum signage_record_type type)
{
	struct signage_record record;

	bus_record(bus, &record, type, &bus->open.req->frame, true);
	bus->ops->record(bus, &record, NULL);
}

/* Ending a request */

static bool bus_may_still_answer(const struct signage_exchange *open, enum signage_outcome outcome)
{
	if (outcome == SIGNAGE_OUTCOME_SENT)
		return open->req->frame.expect != SIGNAGE_EXPECT_NOTHING;
	if (outcome == SIGNAGE_OUTCOME_ANSWERED || outcome == SIGNAGE_OUTCOME_REFUSED)
		return open->attempts > 1 || open->timed_out || open->contested;
	return open->attempts;
}

static void bus_finish(struct signage_bus *bus, enum signage_outcome outcome,
		       const struct signage_frame *reply)
{
	struct signage_exchange *open = &bus->open;
	struct signage_req *req = open->req;
	struct signage_record result;

	bus_record(bus, &result, SIGNAGE_RECORD_RESULT, reply, true);
	result.cookie = req->cookie;
	result.outcome = outcome;
	result.replies = open->replies;
	if (!reply) {
		result.id = req->frame.id;
		result.flags = req->frame.flags & (SIGNAGE_FLAG_HAS_ID | SIGNAGE_FLAG_BROADCAST);
		result.framing = req->frame.framing;
	}

	if (bus_may_still_answer(open, outcome)) {
		/* If this reply was an earlier attempt's, the last attempt's is still due. */
		u64 from = open->timed_out ? signage_later(bus->now, open->deadline_ns) : bus->now;

		signage_sched_guard(&bus->sched, &req->frame,
				    from + signage_ms_to_ns(bus->config.guard_ms));
	}

	bus->stats.refused += outcome == SIGNAGE_OUTCOME_REFUSED;
	bus->stats.send_errors += outcome == SIGNAGE_OUTCOME_SEND_FAILED;
	bus->free_ns = bus_after(bus, bus->config.gap_ms);
	bus->parser.ctx.open = NULL;
	memset(open, 0, sizeof(*open));
	bus->ops->done(bus, &result, req);
}

static void bus_retry_or_finish(struct signage_bus *bus, enum signage_outcome outcome,
				const struct signage_frame *reply)
{
	if (bus->open.attempts > bus->open.req->retries) {
		bus_finish(bus, outcome, reply);
		return;
	}

	bus->open.phase = SIGNAGE_PHASE_READY;
	bus->free_ns = bus_after(bus, bus->config.gap_ms);
}

/* Receiving */

static bool bus_matches(const struct signage_bus *bus, const struct signage_frame *frame, u64 start)
{
	const struct signage_exchange *open = &bus->open;

	return open->req && open->req->expect != SIGNAGE_EXPECT_NOTHING &&
	       open->phase != SIGNAGE_PHASE_WRITING && start >= open->mark &&
	       signage_frame_answers(&open->req->frame, frame);
}

static void bus_take_part(struct signage_bus *bus, const struct signage_frame *frame)
{
	struct signage_exchange *open = &bus->open;
	struct signage_record part;

	bus_record(bus, &part, SIGNAGE_RECORD_PART, frame, true);
	part.cookie = open->req->cookie;
	bus->ops->part(bus, &part, open->req);

	open->phase = SIGNAGE_PHASE_WAITING;
	open->deadline_ns = bus_after(bus, open->req->quiet_ms ?: 2 * bus->config.byte_timeout_ms);
	if (++open->replies == SIGNAGE_REPLIES_MAX) {
		open->contested = true;
		bus_finish(bus, SIGNAGE_OUTCOME_ANSWERED, NULL);
	}
}

static void bus_take_reply(struct signage_bus *bus, const struct signage_frame *frame)
{
	struct signage_exchange *open = &bus->open;
	const struct signage_req *req = open->req;
	bool refusal = frame->kind == SIGNAGE_KIND_REFUSAL;

	if (frame->id != req->frame.id)
		open->contested = true;

	if (req->expect == SIGNAGE_EXPECT_SEVERAL && (open->replies || !refusal))
		bus_take_part(bus, frame);
	else if (frame->garbled)
		bus_retry_or_finish(bus, SIGNAGE_OUTCOME_REFUSED, frame);
	else if (refusal)
		bus_finish(bus, SIGNAGE_OUTCOME_REFUSED, frame);
	else if (frame->kind != SIGNAGE_KIND_ACK || req->expect != SIGNAGE_EXPECT_REPORT)
		bus_finish(bus, SIGNAGE_OUTCOME_ANSWERED, frame);
}

static bool bus_is_late(const struct signage_bus *bus, const struct signage_frame *frame)
{
	return frame->kind != SIGNAGE_KIND_REQUEST && frame->kind != SIGNAGE_KIND_EVENT &&
	       bus->now < signage_sched_guarded_until(&bus->sched, frame);
}

static void bus_on_frame(struct signage_parser *parser, struct signage_frame *frame, u64 start)
{
	struct signage_bus *bus = container_of(parser, struct signage_bus, parser);
	bool reply = bus_matches(bus, frame, start);
	struct signage_record record;

	bus->stats.rx_frames++;
	if (!reply && bus_is_late(bus, frame)) {
		frame->flags |= SIGNAGE_FLAG_LATE;
		bus->stats.late++;
	}

	bus_record(bus, &record, SIGNAGE_RECORD_RECEIVED, frame, reply);
	bus->ops->record(bus, &record, reply ? bus->open.req : NULL);
	if (reply)
		bus_take_reply(bus, frame);
}

static void bus_on_reject(struct signage_parser *parser, const u8 *data, size_t len,
			  enum signage_reason reason)
{
	struct signage_bus *bus = container_of(parser, struct signage_bus, parser);
	struct signage_record record;

	bus->stats.rejected_bytes += len;
	bus->stats.checksum_errors += reason == SIGNAGE_REASON_CHECKSUM;
	bus->stats.malformed += reason == SIGNAGE_REASON_MALFORMED;
	bus->stats.stalled += reason == SIGNAGE_REASON_STALLED;

	bus_record(bus, &record, SIGNAGE_RECORD_REJECTED, NULL, false);
	record.reason = reason;
	record.len = len;
	memcpy(record.data, data, len);
	bus->ops->record(bus, &record, NULL);
}

static const struct signage_parser_ops bus_parser_ops = {
	.frame	= bus_on_frame,
	.reject	= bus_on_reject,
};

void signage_bus_receive(struct signage_bus *bus, const u8 *data, size_t len, u64 now)
{
	bus->now = now;
	bus->received_ns = now;
	bus->stats.rx_bytes += len;
	signage_parser_feed(&bus->parser, data, len);
}

/* A byte that came with a break, or a framing, parity or overrun error */
void signage_bus_receive_error(struct signage_bus *bus, u8 byte, u64 now)
{
	bus->now = now;
	bus->received_ns = now;
	bus->stats.rx_bytes++;
	bus->stats.uart_errors++;
	signage_parser_feed_error(&bus->parser, byte);
}

/* Sending, and the passing of time */

/* Wait for @unsent bytes to leave the wire, and then for any reply. */
static void bus_wait(struct signage_bus *bus, size_t unsent)
{
	const struct signage_req *req = bus->open.req;
	u32 timeout_ms = req->timeout_ms ?: bus->config.reply_timeout_ms;

	if (req->expect == SIGNAGE_EXPECT_NOTHING)
		timeout_ms = 0;

	bus->open.phase = SIGNAGE_PHASE_WAITING;
	bus->open.deadline_ns = bus_after(bus, timeout_ms) + bus_wire_ns(bus, unsent);
}

/* No driver says when the last byte has left, but most say that it has not. */
static bool bus_still_sending(struct signage_bus *bus)
{
	size_t unsent = bus->ops->unsent ? bus->ops->unsent(bus) : 0;

	if (!unsent)
		return false;

	if (bus->now >= bus->open.stuck_ns) {
		bus_finish(bus, SIGNAGE_OUTCOME_SEND_FAILED, NULL);
		return true;
	}

	bus_wait(bus, signage_sooner(unsent, bus->open.written));
	bus->open.deadline_ns = signage_later(bus->open.deadline_ns, bus_after(bus, 1));
	return true;
}

static void bus_expire(struct signage_bus *bus)
{
	struct signage_exchange *open = &bus->open;

	if (open->phase == SIGNAGE_PHASE_WRITING) {
		bus_finish(bus, SIGNAGE_OUTCOME_SEND_FAILED, NULL);
		return;
	}
	if (!open->replies && bus_still_sending(bus))
		return;

	if (open->req->expect == SIGNAGE_EXPECT_NOTHING) {
		bus_finish(bus, SIGNAGE_OUTCOME_SENT, NULL);
	} else if (open->phase == SIGNAGE_PHASE_WAITING && bus->parser.len) {
		/* The reply may be arriving, or be held up behind a false start. */
		open->phase = SIGNAGE_PHASE_GRACE;
		open->deadline_ns = bus_stall_ns(bus);
	} else if (open->replies) {
		bus_finish(bus, SIGNAGE_OUTCOME_ANSWERED, NULL);
	} else {
		open->timed_out = true;
		bus->stats.timeouts++;
		bus_announce(bus, SIGNAGE_RECORD_TIMEOUT);
		bus_retry_or_finish(bus, SIGNAGE_OUTCOME_TIMEOUT, NULL);
	}
}

static void bus_begin_attempt(struct signage_bus *bus)
{
	struct signage_exchange *open = &bus->open;

	if (open->attempts++)
		bus->stats.retries++;
	else
		open->mark = bus->parser.position;

	open->phase = SIGNAGE_PHASE_WRITING;
	open->written = 0;
	open->sent_ns = bus->now;
	open->stuck_ns = bus_after(bus, BUS_STUCK_MS) + bus_wire_ns(bus, open->req->frame.len);
	open->deadline_ns = open->stuck_ns;

	bus->parser.ctx.open = &open->req->frame;
	bus->stats.tx_frames++;
	bus_announce(bus, SIGNAGE_RECORD_SENT);
}

/* Acts on the deadlines that have passed. */
void signage_bus_tick(struct signage_bus *bus, u64 now)
{
	struct signage_exchange *open = &bus->open;

	bus->now = now;
	if (now >= bus_stall_ns(bus))
		signage_parser_flush(&bus->parser);
	if (open->phase == SIGNAGE_PHASE_GRACE && !bus->parser.len)
		open->deadline_ns = now;
	if (open->req && open->phase != SIGNAGE_PHASE_READY && now >= open->deadline_ns)
		bus_expire(bus);
}

/* Returns how many bytes at @data are to be written now. */
size_t signage_bus_poll(struct signage_bus *bus, u64 now, const u8 **data)
{
	struct signage_exchange *open = &bus->open;

	bus->now = now;

	/* The owner may have taken the retries away during the gap. */
	if (open->req && open->phase == SIGNAGE_PHASE_READY && open->attempts > open->req->retries)
		bus_finish(bus, SIGNAGE_OUTCOME_TIMEOUT, NULL);

	if (open->phase == SIGNAGE_PHASE_READY && now >= bus->free_ns) {
		if (!open->req)
			open->req = signage_sched_pick(&bus->sched, now);
		if (open->req)
			bus_begin_attempt(bus);
	}

	if (!signage_bus_blocked(bus))
		return 0;

	*data = open->req->frame.data + open->written;
	return open->req->frame.len - open->written;
}

/*
 * @count is what the driver took. It is negative for a failure, which may also be
 * told later, while the request is open. Returns whether to poll again.
 */
bool signage_bus_wrote(struct signage_bus *bus, long count, u64 now)
{
	struct signage_exchange *open = &bus->open;

	bus->now = now;
	if (count < 0 || count > open->req->frame.len - open->written) {
		bus_finish(bus, SIGNAGE_OUTCOME_SEND_FAILED, NULL);
		return true;
	}

	bus->stats.tx_bytes += count;
	open->written += count;
	if (open->written < open->req->frame.len)
		return count;

	bus_wait(bus, open->written);
	return false;
}

/* When to tick and poll again, if nothing else happens first */
u64 signage_bus_deadline(const struct signage_bus *bus)
{
	u64 deadline;

	if (!bus->open.req)
		deadline = signage_later(bus->free_ns, signage_sched_deadline(&bus->sched));
	else if (bus->open.phase == SIGNAGE_PHASE_READY)
		deadline = bus->free_ns;
	else
		deadline = bus->open.deadline_ns;

	return signage_sooner(deadline, bus_stall_ns(bus));
}

/* Ends the open request and every waiting one, because the line is gone. */
void signage_bus_abort(struct signage_bus *bus, u64 now)
{
	bus->now = now;
	signage_parser_flush(&bus->parser);

	if (bus->open.req)
		bus_finish(bus, SIGNAGE_OUTCOME_ABORTED, NULL);

	while (bus->sched.turns) {
		bus->open.req = bus->sched.turns->head;
		signage_sched_remove(&bus->sched, bus->sched.turns, bus->open.req);
		bus_finish(bus, SIGNAGE_OUTCOME_ABORTED, NULL);
	}
}

int signage_bus_configure(struct signage_bus *bus, const struct signage_config *config, u64 now)
{
	struct signage_context *ctx = &bus->parser.ctx;
	bool strict = config->flags & SIGNAGE_CONFIG_STRICT;
	int err = signage_config_check(config);

	if (err)
		return err;

	bus->now = now;
	if (config->framings != ctx->framings || strict != ctx->strict)
		signage_parser_flush(&bus->parser);

	bus->config = *config;
	ctx->framings = config->framings;
	ctx->strict = strict;
	return 0;
}

void signage_bus_init(struct signage_bus *bus, const struct signage_bus_ops *ops)
{
	memset(bus, 0, sizeof(*bus));
	bus->ops = ops;
	signage_config_init(&bus->config);
	bus->parser.ops = &bus_parser_ops;
	bus->parser.ctx.framings = bus->config.framings;
}
