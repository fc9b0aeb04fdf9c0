// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* When a stream waits for its line, when it lets go, and what it tells the next program. */

#include <poll.h>
#include <stdio.h>

#include "stream.h"

/* A program that is asked for the line goes on sending for so long, since reopening is not free. */
#define SLICE_MS	250
/* One that keeps running its port keeps an idle line for so long, unless it is asked. */
#define LINGER_MS	2000
/* With no queue to wait in. For a program that only listens, it doubles. */
#define RETRY_MS	5
#define RETRY_MAX_MS	1000

#define NOTE_VERSION	1
#define DUE_MAX_MS	(SIGNAGE_BACKLOG_MS + 3 * SIGNAGE_TIME_MAX_MS)

/*
 * The replies that are still owed would pass for the next program's. Another layout of this
 * takes another version, which older programs ignore.
 */
struct note {
	u32 version;
	u32 count;
	u64 free_ns;
	struct signage_debt debts[SIGNAGE_DEBTS_MAX];
};

static_assert(sizeof(struct signage_debt) == 48, "the layout of a note has changed");

static size_t note_size(size_t count)
{
	return offsetof(struct note, debts) + count * sizeof(struct signage_debt);
}

/* Any program can have written it. A debt too many only costs a fence. */
static void debt_adopt(struct signage_ledger *ledger, const struct signage_debt *debt, u64 now)
{
	struct signage_debt *at = ledger->debts, *end = at + ledger->count;

	if (!signage_framing_ops(debt->framing) ||
	    debt->due_ns > now + signage_ms_to_ns(DUE_MAX_MS) || debt->sent_ns > debt->due_ns ||
	    debt->allowance_ms > DUE_MAX_MS)
		return;

	while (at < end && at->sent_ns < debt->sent_ns)
		at++;
	/* It is known from an earlier turn, but its display may have fallen behind since. */
	if (at < end && at->sent_ns == debt->sent_ns) {
		at->due_ns = signage_later(at->due_ns, debt->due_ns);
		return;
	}
	if (ledger->count == SIGNAGE_DEBTS_MAX)
		return;

	memmove(at + 1, at, (end - at) * sizeof(*at));
	ledger->count++;
	*at = *debt;
	at->mark = 0;
	at->answered_by = 0;
	at->flags &= SIGNAGE_DEBT_BROADCAST | SIGNAGE_DEBT_SILENT | SIGNAGE_DEBT_UNFENCED;
}

static void note_read(struct signage_bus *bus, const struct note *note, size_t size)
{
	u64 now = sgn_now();

	if (size < note_size(0) || note->version != NOTE_VERSION ||
	    note->count > SIGNAGE_DEBTS_MAX || size != note_size(note->count))
		return;
	if (note->free_ns < now + signage_ms_to_ns(SIGNAGE_TIME_MAX_MS))
		bus->free_ns = signage_later(bus->free_ns, note->free_ns);
	signage_ledger_expire(&bus->sched.ledger, now);
	for (size_t i = 0; bus->config.guard_ms && i < note->count; i++)
		debt_adopt(&bus->sched.ledger, &note->debts[i], now);
}

void sgn_stream_leave(struct sgn_stream *stream)
{
	const struct signage_ledger *ledger = &stream->bus.sched.ledger;
	struct note note = { NOTE_VERSION, ledger->count, stream->bus.free_ns, {} };
	struct sgn_tenure *tenure = &stream->tenure;

	stream->ops->leave(stream);
	signage_parser_flush(&stream->bus.parser);
	memcpy(note.debts, ledger->debts, ledger->count * sizeof(*note.debts));
	sgn_loop_set_turn_fd(stream->port, -1);
	sgn_turn_give(&tenure->turn, &note, note_size(note.count));
	tenure->give_up_ns = 0;
	tenure->retry_ms = 0;
	tenure->ready_ns = 0;
	tenure->idle_ns = 0;
	tenure->asked_ns = 0;
}

/* Sets the port's deadline, or gives up. */
static int stream_wait(struct sgn_stream *stream, bool has_work)
{
	struct sgn_tenure *tenure = &stream->tenure;
	u64 now = sgn_now();

	if (!has_work)
		tenure->give_up_ns = 0;
	else if (!tenure->give_up_ns)
		tenure->give_up_ns = now + signage_ms_to_ns(SGN_TURN_WAIT_MS);
	if (has_work && now >= tenure->give_up_ns) {
		sgn_stream_leave(stream);
		return -EBUSY;
	}

	if (has_work || now >= tenure->retry_ns) {
		tenure->retry_ms = has_work ? RETRY_MS :
				   signage_sooner(2 * tenure->retry_ms ?: RETRY_MS, RETRY_MAX_MS);
		tenure->retry_ns = now + signage_ms_to_ns(tenure->retry_ms);
	}
	stream->port->deadline_ns = tenure->turn.fd < 0 ? tenure->retry_ns :
							  tenure->give_up_ns ?: SIGNAGE_NEVER;
	return -EINPROGRESS;
}

int sgn_stream_take_turn(struct sgn_stream *stream, const char *place)
{
	struct sgn_tenure *tenure = &stream->tenure;
	bool has_work = sgn_stream_has_work(stream);
	struct note note;
	int ret;

	if (stream->port->sharing == SGN_SHARES_NEVER)
		return 0;
	if (strcmp(place, tenure->place)) {
		if (tenure->turn.fd >= 0)
			sgn_stream_leave(stream);
		snprintf(tenure->place, sizeof(tenure->place), "%s", place);
	}
	if (tenure->turn.held)
		return 0;

	/* Listeners would hand the line to and fro if they queued. */
	sgn_loop_set_turn_fd(stream->port, -1);
	ret = sgn_turn_take(&tenure->turn, place, has_work, &note, sizeof(note));
	sgn_loop_set_turn_fd(stream->port, tenure->turn.fd);
	if (ret == -EINPROGRESS)
		return stream_wait(stream, has_work);
	if (ret > 0)
		note_read(&stream->bus, &note, ret);
	/* A sandbox may allow no such sockets. */
	return ret < 0 && ret != -EAFNOSUPPORT ? ret : 0;
}

static bool stream_is_asked(struct sgn_stream *stream)
{
	struct sgn_tenure *tenure = &stream->tenure;

	if (!tenure->asked_ns && tenure->turn.held && sgn_turn_is_asked(&tenure->turn)) {
		tenure->asked_ns = sgn_now();
		sgn_loop_set_turn_fd(stream->port, -1);
	}
	return tenure->asked_ns && !stream->port->keeps_line;
}

/* One held job after another must not keep a program waiting for ever. */
static u64 reserve_end_ns(const struct sgn_stream *stream)
{
	return signage_sooner(stream->port->reserved_ns,
			      stream->tenure.asked_ns + signage_ms_to_ns(SGN_RESERVE_MS));
}

static u64 slice_end_ns(const struct sgn_stream *stream)
{
	return signage_later(stream->tenure.ready_ns + signage_ms_to_ns(SLICE_MS),
			     reserve_end_ns(stream));
}

bool sgn_stream_yields(struct sgn_stream *stream)
{
	struct sgn_tenure *tenure = &stream->tenure;

	if (!tenure->ready_ns)
		tenure->ready_ns = signage_later(sgn_now(), stream->bus.free_ns);
	if (stream->bus.open.req || !stream_is_asked(stream) || sgn_now() < slice_end_ns(stream))
		return false;
	sgn_stream_leave(stream);
	return true;
}

/* The only call is on the wire, and nobody waits for it. */
static bool has_only_abandoned(const struct sgn_stream *stream)
{
	const struct signage_port *port = stream->port;

	return port->num_calls == 1 && !port->num_runs && stream->bus.open.req &&
	       container_of(stream->bus.open.req, struct sgn_call, req)->origin == SGN_ABANDONED;
}

/* A reply that is still owed is best taken by whoever asked. */
static u64 linger_end_ns(const struct sgn_stream *stream)
{
	const struct signage_ledger *ledger = &stream->bus.sched.ledger;
	u64 end = stream->tenure.idle_ns + signage_ms_to_ns(LINGER_MS);

	for (size_t i = 0; i < ledger->count; i++)
		end = signage_later(end, ledger->debts[i].due_ns);
	return end;
}

/* After all the work that can be done now. The program may not come back for long. */
void sgn_stream_rest(struct signage_port *port)
{
	struct sgn_stream *stream = port->state;
	struct sgn_tenure *tenure = &stream->tenure;
	bool listens = port->filter.receive != SIGNAGE_RECEIVE_NOTHING;
	bool asked = stream_is_asked(stream);
	u64 until = SIGNAGE_NEVER;

	if (port->sharing == SGN_SHARES_NEVER || port->keeps_line)
		return;
	if (!listens && !port->lingers && has_only_abandoned(stream))
		signage_bus_abort(&stream->bus, sgn_now());
	stream->wanted &= port->num_runs > 0;

	if (sgn_stream_has_work(stream) || port->num_runs)
		tenure->idle_ns = 0;
	else if (!tenure->idle_ns)
		tenure->idle_ns = sgn_now();

	if (sgn_stream_has_work(stream)) {
		if (asked && tenure->ready_ns && sgn_now() < slice_end_ns(stream))
			port->deadline_ns = signage_sooner(port->deadline_ns, slice_end_ns(stream));
		return;
	}
	if (asked)
		until = port->num_runs ? reserve_end_ns(stream) : 0;
	else if (tenure->turn.fd >= 0 && !tenure->turn.held)
		until = 0;
	else if (tenure->idle_ns && !listens)
		until = port->lingers && tenure->turn.held ? linger_end_ns(stream) : 0;

	if (sgn_now() < until) {
		port->deadline_ns = signage_sooner(port->deadline_ns, until);
		return;
	}
	sgn_stream_leave(stream);
	port->deadline_ns = listens ? 0 : SIGNAGE_NEVER;
}
