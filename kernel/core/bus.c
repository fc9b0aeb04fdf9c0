// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What happens to a bus: bytes come in, the driver takes some, and time passes. */

#include "exchange.h"

/* Receiving */

/* Whether @frame looks like a reply to the open request */
static bool bus_fits(const struct signage_bus *bus, const struct signage_frame *frame, u64 start)
{
	const struct signage_exchange *open = &bus->open;

	return open->attempts && open->req->expect != SIGNAGE_EXPECT_NOTHING &&
	       open->phase != SIGNAGE_PHASE_WRITING && start >= open->mark &&
	       signage_frame_answers(&open->req->frame, frame);
}

/* Whether the frame that has just been entered in the ledger was the reply to the fence */
static bool bus_fence_is_paid(const struct signage_bus *bus, const struct signage_frame *frame)
{
	const struct signage_exchange *open = &bus->open;

	return open->fencing && open->phase != SIGNAGE_PHASE_WRITING &&
	       signage_frame_answers(&open->fence, frame) &&
	       !signage_ledger_has(&bus->sched.ledger, &open->fence, 0);
}

static bool bus_is_late(const struct signage_bus *bus, const struct signage_frame *frame, bool owed)
{
	return frame->kind != SIGNAGE_KIND_REQUEST && frame->kind != SIGNAGE_KIND_EVENT &&
	       (owed || bus->now < signage_sched_guarded_until(&bus->sched, frame));
}

static void bus_on_frame(struct signage_parser *parser, struct signage_frame *frame, u64 start)
{
	struct signage_bus *bus = container_of(parser, struct signage_bus, parser);
	struct signage_req *req = bus->open.req;
	struct signage_record record;
	struct signage_claim claim;
	bool reply, heeded;

	signage_echo_recognise(&bus->echoes, frame);
	reply = bus_fits(bus, frame, start);

	signage_ledger_expire(&bus->sched.ledger, bus->now);
	claim = signage_ledger_claim(&bus->sched.ledger, frame, start,
				     reply && req->expect == SIGNAGE_EXPECT_SEVERAL &&
				     !bus->open.replies, bus->now);
	if (claim.paid)
		bus->sched.due_ns = 0;
	reply = reply && (!claim.contested || req->unattended);
	heeded = reply || (claim.paid && bus_fence_is_paid(bus, frame));

	bus->stats.rx_frames++;
	if (!heeded && bus_is_late(bus, frame, claim.owed)) {
		frame->flags |= SIGNAGE_FLAG_LATE;
		bus->stats.late++;
	}
	signage_exchange_record(bus, &record, SIGNAGE_RECORD_RECEIVED, frame, heeded);
	bus->ops->record(bus, &record, heeded ? req : NULL);
	if (!heeded)
		signage_exchange_note(bus, &record);

	/* An echo comes ahead of the reply, if at all. */
	if (reply && !claim.contested && bus->open.attempts == 1)
		bus->echoes.count = 0;

	if (reply)
		signage_exchange_take(bus, frame);
	else if (claim.owed)
		signage_exchange_take_late(bus, frame, claim.paid);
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

	signage_exchange_record(bus, &record, SIGNAGE_RECORD_REJECTED, NULL, false);
	record.reason = reason;
	record.len = len;
	memcpy(record.data, data, len);
	bus->ops->record(bus, &record, NULL);
	signage_exchange_note(bus, &record);
}

static const struct signage_parser_ops bus_parser_ops = {
	.frame	= bus_on_frame,
	.reject	= bus_on_reject,
};

void signage_bus_receive(struct signage_bus *bus, const u8 *data, size_t len, u64 now)
{
	bus->now = now;
	bus->received_ns = now;
	bus->spared = false;
	bus->stats.rx_bytes += len;
	signage_parser_feed(&bus->parser, data, len);
}

/* A byte that came with a break, or a framing, parity or overrun error */
void signage_bus_receive_error(struct signage_bus *bus, u8 byte, u64 now)
{
	bus->now = now;
	bus->received_ns = now;
	bus->spared = false;
	bus->stats.rx_bytes++;
	bus->stats.uart_errors++;
	signage_parser_feed_error(&bus->parser, byte);
}

/* Sending, and the passing of time */

/* When to give up on an unfinished frame */
static u64 bus_stall_ns(const struct signage_bus *bus)
{
	u64 stall_ns = bus->received_ns + signage_ms_to_ns(signage_bus_byte_timeout_ms(bus));

	if (!signage_parser_busy(&bus->parser))
		return SIGNAGE_NEVER;
	if (bus->spared && bus->open.phase == SIGNAGE_PHASE_WAITING)
		return signage_later(stall_ns, bus->open.deadline_ns);
	return stall_ns;
}

/* A network may cut a reply in two. Its second half has as long as the whole would. */
static bool bus_reply_is_arriving(const struct signage_bus *bus)
{
	const struct signage_exchange *open = &bus->open;

	return open->phase == SIGNAGE_PHASE_WAITING &&
	       open->req->expect != SIGNAGE_EXPECT_NOTHING &&
	       bus->parser.position - bus->parser.len >= open->mark &&
	       signage_parser_awaits(&bus->parser, open->req->frame.framing);
}

/* Acts on the deadlines that have passed. */
void signage_bus_tick(struct signage_bus *bus, u64 now)
{
	struct signage_exchange *open = &bus->open;

	bus->now = now;
	if (now >= bus_stall_ns(bus))
		bus->spared = bus_reply_is_arriving(bus);
	if (now >= bus_stall_ns(bus))
		signage_parser_flush(&bus->parser);
	if (open->phase == SIGNAGE_PHASE_GRACE && !bus->parser.len)
		open->deadline_ns = now;
	if (open->req && open->phase != SIGNAGE_PHASE_READY && now >= open->deadline_ns)
		signage_exchange_expire(bus);
}

/* From when the next frame may be sent */
static u64 bus_free_ns(const struct signage_bus *bus)
{
	return signage_later(bus->free_ns, signage_ledger_room_ns(&bus->sched.ledger));
}

/* Returns how many bytes at @data are to be written now. */
size_t signage_bus_poll(struct signage_bus *bus, u64 now, const u8 **data)
{
	struct signage_exchange *open = &bus->open;

	bus->now = now;
	while (open->phase == SIGNAGE_PHASE_READY && now >= bus_free_ns(bus)) {
		signage_ledger_expire(&bus->sched.ledger, now);
		if (!open->req)
			open->req = signage_sched_pick(&bus->sched, now);
		if (!open->req)
			break;
		signage_exchange_next(bus);
	}

	if (!signage_bus_blocked(bus))
		return 0;

	*data = signage_exchange_frame(bus)->data + open->written;
	return signage_exchange_frame(bus)->len - open->written;
}

/*
 * @count is what the driver took. It is negative for a failure, which may also be
 * told later, while the request is open. Returns whether to poll again.
 */
bool signage_bus_wrote(struct signage_bus *bus, long count, u64 now)
{
	const struct signage_frame *frame = signage_exchange_frame(bus);
	struct signage_exchange *open = &bus->open;

	bus->now = now;
	if (count < 0 || count > frame->len - open->written) {
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_SEND_FAILED, NULL);
		return true;
	}

	if (!open->written)
		open->frame_mark = bus->parser.position;
	if (!open->attempts || (open->attempts == 1 && !open->fencing))
		open->mark = open->frame_mark;

	bus->stats.tx_bytes += count;
	open->written += count;
	if (open->written < frame->len)
		return count;

	signage_exchange_written(bus);
	return false;
}

/* When to tick and poll again, if nothing else happens first */
u64 signage_bus_deadline(const struct signage_bus *bus)
{
	u64 deadline;

	if (!bus->open.req)
		deadline = signage_later(bus_free_ns(bus), signage_sched_deadline(&bus->sched));
	else if (bus->open.phase == SIGNAGE_PHASE_READY)
		deadline = bus_free_ns(bus);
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
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_ABORTED, NULL);

	while (bus->sched.turns) {
		bus->open.req = bus->sched.turns->head;
		signage_sched_remove(&bus->sched, bus->sched.turns, bus->open.req);
		signage_exchange_finish(bus, SIGNAGE_OUTCOME_ABORTED, NULL);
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

	if (!config->guard_ms) {
		bus->sched.ledger.count = 0;
		bus->sched.due_ns = 0;
	}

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
