// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "referee.h"

static struct referee *called(struct signage_bus *bus, const struct signage_record *record)
{
	struct referee *referee = container_of(bus, struct referee, bus);

	REQUIRE(record->time_ns == referee->now && record->len <= SIGNAGE_FRAME_MAX);
	REQUIRE(signage_is_zero(record->data + record->len, SIGNAGE_FRAME_MAX - record->len));
	referee->progress++;
	return referee;
}

static bool holds_bytes(const struct signage_record *record, const u8 *data, size_t len)
{
	return record->len == len && !memcmp(record->data, data, len);
}

static bool same_display(const struct signage_frame *a, const struct signage_frame *b)
{
	return a->framing == b->framing &&
	       (a->id == b->id || ((a->flags | b->flags) & SIGNAGE_FLAG_BROADCAST));
}

static void ticket_free(struct referee *referee, struct ticket *ticket)
{
	size_t i = 0;

	while (i < referee->num_tickets && referee->tickets[i] != ticket)
		i++;
	REQUIRE(i < referee->num_tickets);
	memmove(&referee->tickets[i], &referee->tickets[i + 1],
		(--referee->num_tickets - i) * sizeof(ticket));
	free(ticket);
}

static void check_turn(struct referee *referee, const struct ticket *ticket)
{
	const struct signage_req *req = &ticket->req;
	size_t i;

	REQUIRE(!referee->on_wire);
	REQUIRE(referee->now >= req->not_before_ns);

	for (i = referee->num_holds; i--;) {
		if (referee->now < referee->holds[i].until_ns)
			REQUIRE(!same_display(&referee->holds[i].request, &req->frame));
		else
			referee->holds[i] = referee->holds[--referee->num_holds];
	}

	/* One party's requests for one display keep their order within a class. */
	for (i = 0; referee->tickets[i] != ticket; i++) {
		const struct signage_req *older = &referee->tickets[i]->req;

		REQUIRE(referee->tickets[i]->queue != ticket->queue ||
			older->priority != req->priority || older->not_before_ns > referee->now ||
			older->frame.framing != req->frame.framing ||
			older->frame.id != req->frame.id);
	}
}

static bool is_fence(const struct ticket *ticket, const struct signage_record *record)
{
	const struct signage_context ctx = {
		.framings = SIGNAGE_FRAMING_BIT(ticket->req.frame.framing), .outgoing = true,
	};
	struct signage_frame get;
	size_t i = 0;

	REQUIRE(signage_frame_scan(&get, record->data, record->len, &ctx) == SIGNAGE_SCAN_COMPLETE);
	while (i < SIGNAGE_FENCES_MAX && (!get.code || ticket->req.fences[i] != get.code))
		i++;
	return i < SIGNAGE_FENCES_MAX && get.id == ticket->req.frame.id &&
	       get.kind == SIGNAGE_KIND_REQUEST;
}

static void on_sent(struct referee *referee, const struct signage_record *record)
{
	struct ticket *ticket = container_of(referee->bus.open.req, struct ticket, req);

	if (ticket->latest.len) {
		REQUIRE(ticket == referee->on_wire && ticket->written == ticket->latest.len);
		REQUIRE(ticket->req.expect != SIGNAGE_EXPECT_NOTHING);
	} else {
		check_turn(referee, ticket);
	}
	REQUIRE(referee->now >= referee->free_ns && !ticket->abandoned);

	ticket->fencing = referee->bus.open.fencing;
	if (ticket->fencing) {
		REQUIRE(is_fence(ticket, record) && ticket->req.expect != SIGNAGE_EXPECT_NOTHING);
	} else {
		if (ticket->attempts)
			referee->stats.retries++;
		else
			ticket->mark = referee->received;
		REQUIRE(ticket->attempts++ <= ticket->retries);
		REQUIRE(record->attempts == ticket->attempts);
		REQUIRE(holds_bytes(record, ticket->req.frame.data, ticket->req.frame.len));
	}

	ticket->latest = *record;
	ticket->written = 0;
	ticket->timeout_ns = SIGNAGE_NEVER;
	referee->on_wire = ticket;
	referee->stats.tx_frames++;
}

static void check_reply(const struct referee *referee, const struct signage_record *record)
{
	const struct ticket *ticket = referee->on_wire;
	const struct signage_frame *request = &ticket->req.frame;
	const struct signage_context ctx = {
		.framings = SIGNAGE_FRAMING_BIT(request->framing),
		.final = true,
	};
	struct signage_frame reply;

	REQUIRE(ticket->written == ticket->latest.len);
	REQUIRE(ticket->req.expect != SIGNAGE_EXPECT_NOTHING);
	REQUIRE(record->framing == request->framing && record->kind != SIGNAGE_KIND_REQUEST);
	REQUIRE(record->id == request->id || (request->flags & SIGNAGE_FLAG_BROADCAST));
	REQUIRE(record->kind != SIGNAGE_KIND_EVENT || request->framing == SIGNAGE_FRAMING_POPAI);
	REQUIRE(signage_frame_scan(&reply, record->data, record->len, &ctx) ==
		SIGNAGE_SCAN_COMPLETE);

	/* A fence's own reply is marked as one too, and ends nothing. */
	if (ticket->fencing)
		return;
	REQUIRE(referee->reported >= ticket->mark);

	/* A bulk query takes any property, and a NAK may name the query instead of its subject. */
	if (request->framing == SIGNAGE_FRAMING_POPAI &&
	    (request->expect == SIGNAGE_EXPECT_SEVERAL ||
	     (request->expect == SIGNAGE_EXPECT_REPORT && reply.kind == SIGNAGE_KIND_REFUSAL)))
		return;
	REQUIRE(reply.code == SIGNAGE_NO_CODE || reply.code == request->code);
}

static void on_record(struct signage_bus *bus, const struct signage_record *record,
		      struct signage_req *req)
{
	struct referee *referee = called(bus, record);
	struct ticket *ticket = referee->on_wire;

	switch (record->type) {
	case SIGNAGE_RECORD_SENT:
		on_sent(referee, record);
		return;
	case SIGNAGE_RECORD_TIMEOUT:
		REQUIRE(ticket && (ticket->abandoned || referee->now >= ticket->timeout_ns));
		ticket->timeouts++;
		referee->stats.timeouts++;
		return;
	case SIGNAGE_RECORD_REJECTED:
		referee->stats.rejected_bytes += record->len;
		break;
	default:
		REQUIRE(record->type == SIGNAGE_RECORD_RECEIVED);
		REQUIRE(!req == !(record->flags & SIGNAGE_FLAG_REPLY));
		referee->stats.rx_frames++;
		referee->stats.late += !!(record->flags & SIGNAGE_FLAG_LATE);
	}

	if (req) {
		REQUIRE(ticket && req == &ticket->req && !(record->flags & SIGNAGE_FLAG_LATE));
		check_reply(referee, record);
		referee->credited = *record;
	}
	referee->reported += record->len;
}

static void on_part(struct signage_bus *bus, const struct signage_record *part,
		    struct signage_req *req)
{
	struct referee *referee = called(bus, part);

	REQUIRE(referee->on_wire && req == &referee->on_wire->req && part->cookie == req->cookie);
	REQUIRE(req->expect == SIGNAGE_EXPECT_SEVERAL);
	REQUIRE(part->len && holds_bytes(part, referee->credited.data, referee->credited.len));
	referee->credited.len = 0;
	referee->on_wire->parts++;
}

static void check_outcome(const struct ticket *ticket, const struct signage_record *result)
{
	const struct signage_req *req = &ticket->req;

	switch (result->outcome) {
	case SIGNAGE_OUTCOME_ANSWERED:
		REQUIRE(req->expect == SIGNAGE_EXPECT_SEVERAL ? ticket->parts : result->len);
		REQUIRE(result->kind != SIGNAGE_KIND_REFUSAL);
		REQUIRE(result->kind != SIGNAGE_KIND_ACK || req->expect != SIGNAGE_EXPECT_REPORT);
		break;
	case SIGNAGE_OUTCOME_REFUSED:
		REQUIRE(result->len && result->kind == SIGNAGE_KIND_REFUSAL);
		break;
	case SIGNAGE_OUTCOME_SENT:
		REQUIRE(req->expect == SIGNAGE_EXPECT_NOTHING && ticket->written == req->frame.len);
		break;
	case SIGNAGE_OUTCOME_TIMEOUT:
		REQUIRE(!ticket->parts && !result->len);
		REQUIRE(ticket->abandoned || ticket->attempts > req->retries);
		break;
	default:
		REQUIRE(result->outcome == SIGNAGE_OUTCOME_SEND_FAILED ||
			result->outcome == SIGNAGE_OUTCOME_ABORTED);
	}
}

static void on_done(struct signage_bus *bus, const struct signage_record *result,
		    struct signage_req *req)
{
	struct referee *referee = called(bus, result);
	struct ticket *ticket = container_of(req, struct ticket, req);
	bool failed = result->outcome == SIGNAGE_OUTCOME_SEND_FAILED;
	bool unheeded = result->outcome == SIGNAGE_OUTCOME_SENT &&
			req->frame.expect != SIGNAGE_EXPECT_NOTHING;

	REQUIRE(result->type == SIGNAGE_RECORD_RESULT && result->cookie == req->cookie);
	REQUIRE(result->attempts == ticket->attempts && result->replies == ticket->parts);
	REQUIRE(ticket == referee->on_wire ||
		(!ticket->attempts && result->outcome == SIGNAGE_OUTCOME_ABORTED));
	REQUIRE(!result->len || holds_bytes(result, referee->credited.data, referee->credited.len));
	check_outcome(ticket, result);

	/* A fence's report shows that the timeouts before it will draw no reply. */
	if ((ticket->timeouts && !ticket->req.fences[0]) || ticket->attempts > 1 || failed ||
	    unheeded) {
		REQUIRE(referee->num_holds < HOLDS_MAX);
		referee->holds[referee->num_holds++] = (struct hold) {
			req->frame, referee->now + signage_ms_to_ns(bus->config.guard_ms),
		};
	}
	referee->stats.refused += result->outcome == SIGNAGE_OUTCOME_REFUSED;
	referee->stats.send_errors += failed;
	referee->free_ns = referee->now + signage_ms_to_ns(bus->config.gap_ms);
	referee->on_wire = NULL;
	referee->credited.len = 0;
	ticket_free(referee, ticket);
}

static size_t on_unsent(struct signage_bus *bus)
{
	const struct referee *referee = container_of(bus, struct referee, bus);

	return referee->now < referee->unsent_until_ns ? 3 : 0;
}

void referee_start(struct referee *referee)
{
	static const struct signage_bus_ops ops = {
		.record = on_record, .part = on_part, .done = on_done, .unsent = on_unsent,
	};

	memset(referee, 0, sizeof(*referee));
	referee->now = 1;
	signage_bus_init(&referee->bus, &ops);
}

void referee_submit(struct referee *referee, struct signage_queue *queue,
		    const struct signage_request *request)
{
	struct ticket ticket = { .queue = queue, .retries = request->retries }, *kept;

	if (referee->num_tickets == TICKETS_MAX ||
	    signage_req_init(&ticket.req, request, &referee->bus.config))
		return;
	kept = xcalloc(1, sizeof(*kept));
	*kept = ticket;
	referee->tickets[referee->num_tickets++] = kept;
	signage_sched_add(&referee->bus.sched, queue, &kept->req);
}

void referee_withdraw(struct referee *referee, struct ticket *ticket)
{
	if (ticket == referee->on_wire) {
		ticket->abandoned = true;
		signage_bus_abandon(&referee->bus);
		return;
	}
	signage_sched_remove(&referee->bus.sched, ticket->queue, &ticket->req);
	ticket_free(referee, ticket);
}

void referee_receive(struct referee *referee, const u8 *data, size_t len)
{
	referee->received += len;
	signage_bus_receive(&referee->bus, data, len, referee->now);
}

static void note_write(struct referee *referee, size_t count)
{
	struct ticket *ticket = referee->on_wire;
	u32 timeout_ms = ticket->req.timeout_ms ?: referee->bus.config.reply_timeout_ms;

	if (ticket->fencing)
		timeout_ms = signage_sooner(timeout_ms, referee->bus.config.reply_timeout_ms);
	ticket->written += count;
	referee->stats.tx_bytes += count;
	referee->progress += count;
	if (ticket->written == ticket->latest.len)
		ticket->timeout_ns = referee->now + signage_ms_to_ns(timeout_ms) +
				     (u64)referee->bus.char_ns * ticket->written;
}

static void serve_once(struct referee *referee, long *room)
{
	struct signage_bus *bus = &referee->bus;
	const u8 *data;
	size_t len;

	signage_bus_tick(bus, referee->now);
	while ((len = signage_bus_poll(bus, referee->now, &data))) {
		const struct ticket *ticket = referee->on_wire;
		long count = *room < (long)len ? *room : (long)len;

		REQUIRE(ticket && len == ticket->latest.len - ticket->written);
		REQUIRE(!memcmp(data, ticket->latest.data + ticket->written, len));
		if (count > 0) {
			*room -= count;
			note_write(referee, count);
		}
		if (!signage_bus_wrote(bus, count, referee->now))
			break;
	}
}

void referee_serve(struct referee *referee, long room)
{
	u64 before, deadline;

	/* A deadline that has already passed is a busy loop, unless something came of the last. */
	do {
		before = referee->progress;
		serve_once(referee, &room);
		deadline = signage_bus_deadline(&referee->bus);
		REQUIRE(deadline > referee->now || referee->progress != before);
	} while (deadline <= referee->now);

	REQUIRE(signage_bus_idle(&referee->bus) == !referee->num_tickets);
	REQUIRE((deadline == SIGNAGE_NEVER) ==
		(!referee->num_tickets && referee->reported == referee->received));
}

void referee_finish(const struct referee *referee)
{
	const struct signage_stats *has = &referee->bus.stats, *seen = &referee->stats;

	REQUIRE(!referee->num_tickets && referee->reported == referee->received);
	REQUIRE(has->tx_frames == seen->tx_frames && has->tx_bytes == seen->tx_bytes);
	REQUIRE(has->rx_frames == seen->rx_frames && has->rx_bytes == referee->received);
	REQUIRE(has->rejected_bytes == seen->rejected_bytes && has->late == seen->late);
	REQUIRE(has->timeouts == seen->timeouts && has->retries == seen->retries);
	REQUIRE(has->refused == seen->refused && has->send_errors == seen->send_errors);
}
