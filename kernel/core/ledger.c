// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What displays still owe, and so which request a reply can belong to. */

#include "ledger.h"

/* Whether @debt has the ID that @frame goes to or comes from */
static bool debt_is_of(const struct signage_debt *debt, const struct signage_frame *frame)
{
	return debt->framing == frame->framing && debt->id == frame->id;
}

/* The bit of @id in a debt's answered_by, or 0 if it is not on the roll */
static u64 roll_bit(const struct signage_ledger *ledger, u16 id)
{
	unsigned int i;

	for (i = 0; i < ledger->roll_count; i++)
		if (ledger->roll[i] == id)
			return (u64)1 << i;
	return 0;
}

/* Whether every display that is known to answer broadcasts has answered this one */
static bool debt_is_answered_by_all(const struct signage_ledger *ledger,
				    const struct signage_debt *debt)
{
	return debt->answered_by && !(debt->flags & SIGNAGE_DEBT_CROWDED) &&
	       debt->answered_by == ~(u64)0 >> (SIGNAGE_ROLL_MAX - ledger->roll_count);
}

/* Whether the display of @frame may still answer @debt */
static bool debt_binds(const struct signage_ledger *ledger, const struct signage_debt *debt,
		       const struct signage_frame *frame)
{
	if (!(debt->flags & SIGNAGE_DEBT_BROADCAST))
		return debt_is_of(debt, frame);
	return debt->framing == frame->framing &&
	       !(debt->answered_by & roll_bit(ledger, frame->id));
}

/* Whether a display that @frame reaches may have to finish @debt first */
static bool debt_delays(const struct signage_ledger *ledger, const struct signage_debt *debt,
			const struct signage_frame *frame)
{
	if (frame->flags & SIGNAGE_FLAG_BROADCAST)
		return debt->framing == frame->framing && !debt_is_answered_by_all(ledger, debt);
	return debt_binds(ledger, debt, frame);
}

static bool debt_is_about(const struct signage_debt *debt, const struct signage_frame *reply)
{
	const struct signage_frame request = {
		.code = debt->code, .id = reply->id, .framing = debt->framing,
		.expect = debt->shape,
	};

	return signage_frame_answers(&request, reply);
}

static bool debt_fits(const struct signage_ledger *ledger, const struct signage_debt *debt,
		      const struct signage_frame *reply)
{
	return debt_binds(ledger, debt, reply) && debt_is_about(debt, reply) &&
	       (ledger->acks_gets || !signage_precedes_report(debt->expect, reply));
}

/* The passing of time */

/* A display that works on one request at a time starts on @debt at @start_ns. */
static u64 debt_due_ns(const struct signage_debt *debt, u64 start_ns, u64 from_ns)
{
	start_ns = signage_sooner(start_ns, from_ns + signage_ms_to_ns(SIGNAGE_BACKLOG_MS));
	return signage_later(start_ns, from_ns) + signage_ms_to_ns(debt->allowance_ms);
}

static void debt_schedule(struct signage_debt *debt, u64 start_ns, u64 now)
{
	u64 due_ns = debt_due_ns(debt, start_ns, signage_later(now, debt->sent_ns));

	/* Another display may be further behind. */
	if (!(debt->flags & SIGNAGE_DEBT_BROADCAST) || due_ns > debt->due_ns)
		debt->due_ns = due_ns;
}

/* The display of @frame starts on what it owes no later than @now. */
void signage_ledger_postpone(struct signage_ledger *ledger, const struct signage_frame *frame,
			     u64 now)
{
	struct signage_debt *debt;
	u64 start_ns = now;

	for (debt = ledger->debts; debt < ledger->debts + ledger->count; debt++) {
		if (!debt_binds(ledger, debt, frame) || (debt->flags & SIGNAGE_DEBT_CROWDED))
			continue;
		debt_schedule(debt, start_ns, now);
		if (debt_delays(ledger, debt, frame))
			start_ns = debt->due_ns;
	}
}

static void ledger_remove(struct signage_ledger *ledger, struct signage_debt *debt)
{
	memmove(debt, debt + 1, (ledger->debts + --ledger->count - debt) * sizeof(*debt));
}

void signage_ledger_expire(struct signage_ledger *ledger, u64 now)
{
	unsigned int i;

	for (i = ledger->count; i--;)
		if (ledger->debts[i].due_ns <= now &&
		    !(ledger->debts[i].flags & SIGNAGE_DEBT_UNSENT))
			ledger_remove(ledger, &ledger->debts[i]);
}

/* Sending */

/* When the reply would have come, but for a backlog of which there is no sign */
static u64 debt_overdue_ns(const struct signage_debt *debt)
{
	if (debt->flags & SIGNAGE_DEBT_BACKLOG)
		return debt->due_ns;
	return debt->sent_ns + signage_ms_to_ns(debt->allowance_ms);
}

static unsigned int ledger_most_overdue(const struct signage_ledger *ledger)
{
	unsigned int most = 0, i;

	for (i = 1; i < ledger->count; i++)
		if (debt_overdue_ns(&ledger->debts[i]) < debt_overdue_ns(&ledger->debts[most]))
			most = i;
	return most;
}

/* From when another frame may be sent */
u64 signage_ledger_room_ns(const struct signage_ledger *ledger)
{
	if (ledger->count < SIGNAGE_DEBTS_MAX)
		return 0;
	return debt_overdue_ns(&ledger->debts[ledger_most_overdue(ledger)]);
}

/* @terms gives the mark, the time of sending, the allowance, the expectation and flags. */
void signage_ledger_add(struct signage_ledger *ledger, const struct signage_frame *frame,
			const struct signage_debt *terms)
{
	struct signage_debt *debt;
	u64 start_ns = 0, answered_by = 0;

	if (ledger->count == SIGNAGE_DEBTS_MAX)
		ledger_remove(ledger, &ledger->debts[ledger_most_overdue(ledger)]);

	for (debt = ledger->debts; debt < ledger->debts + ledger->count; debt++) {
		/* What was stuck in the driver has left it by now, if it ever does. */
		if (debt->flags & SIGNAGE_DEBT_UNSENT) {
			debt->flags &= ~SIGNAGE_DEBT_UNSENT;
			debt->sent_ns = terms->sent_ns;
			debt_schedule(debt, debt->due_ns, 0);
		}
		if (debt_delays(ledger, debt, frame))
			start_ns = signage_later(start_ns, debt->due_ns);
		answered_by |= debt->answered_by;
	}
	if (!answered_by)
		ledger->roll_count = 0;

	ledger->count++;
	*debt = *terms;
	debt->code = frame->code;
	debt->id = frame->id;
	debt->framing = frame->framing;
	debt->shape = frame->expect;
	if (frame->flags & SIGNAGE_FLAG_BROADCAST)
		debt->flags |= SIGNAGE_DEBT_BROADCAST;
	debt_schedule(debt, start_ns, 0);
}

/* The open request has ended. What its display still owes gains @flags. */
void signage_ledger_close(struct signage_ledger *ledger, const struct signage_frame *request,
			  u8 flags)
{
	struct signage_debt *debt;

	for (debt = ledger->debts; debt < ledger->debts + ledger->count; debt++)
		if (debt_is_of(debt, request))
			debt->flags = (debt->flags & ~SIGNAGE_DEBT_OWN) | flags;
}

/* Receiving */

/* Notes that @id will not answer the broadcast again. Returns whether it could. */
static bool debt_settle(struct signage_ledger *ledger, struct signage_debt *debt, u16 id)
{
	u64 bit;

	if (!roll_bit(ledger, id) && ledger->roll_count < SIGNAGE_ROLL_MAX)
		ledger->roll[ledger->roll_count++] = id;
	bit = roll_bit(ledger, id);
	debt->answered_by |= bit;
	debt->flags &= ~SIGNAGE_DEBT_SILENT;
	debt->flags |= bit ? SIGNAGE_DEBT_SETTLED : SIGNAGE_DEBT_CROWDED;
	return bit;
}

/* Strikes off what the sender of @reply owed before @end. Returns whether there was any. */
static bool ledger_strike(struct signage_ledger *ledger, const struct signage_frame *reply,
			  unsigned int end)
{
	bool struck = false;

	while (end--) {
		struct signage_debt *debt = &ledger->debts[end];

		if (debt_is_of(debt, reply)) {
			ledger_remove(ledger, debt);
			struck = true;
		} else if (debt_binds(ledger, debt, reply)) {
			struck |= debt_settle(ledger, debt, reply->id);
		}
	}
	return struck;
}

/* Whether no more can follow @reply for the same debt */
static bool debt_ends_with(const struct signage_debt *debt, const struct signage_frame *reply)
{
	/* A broadcast has several replies even if each display sends one. */
	if (debt->expect == SIGNAGE_EXPECT_SEVERAL)
		return reply->kind == SIGNAGE_KIND_REFUSAL ||
		       (debt->shape != SIGNAGE_EXPECT_SEVERAL && reply->id != debt->id);
	return !signage_precedes_report(debt->expect, reply);
}

/**
 * signage_ledger_claim() - enter a frame that has come in
 * @ledger: the ledger
 * @reply: the frame
 * @start: the stream position at which it began
 * @first_part: the open request has had none of its several replies. Nothing marks
 *	their end, so the first one stands for them all.
 * @now: the time
 *
 * Return: whose the frame may be.
 */
struct signage_claim signage_ledger_claim(struct signage_ledger *ledger,
					  const struct signage_frame *reply, u64 start,
					  bool first_part, u64 now)
{
	struct signage_debt *debt, *oldest = NULL;
	struct signage_claim claim = { 0 };
	bool unexplained = false, ends;

	for (debt = ledger->debts; debt < ledger->debts + ledger->count; debt++) {
		if (start < debt->mark || !debt_binds(ledger, debt, reply) ||
		    !debt_is_about(debt, reply))
			continue;
		if (!debt_fits(ledger, debt, reply)) {
			unexplained = true;
			continue;
		}
		oldest = oldest ?: debt;
		claim.contested |= !(debt->flags & SIGNAGE_DEBT_OWN);
	}
	if (!oldest) {
		ledger->acks_gets |= unexplained;
		return claim;
	}

	/* Each further display that answers a broadcast has a first part of its own. */
	first_part |= oldest->expect == SIGNAGE_EXPECT_SEVERAL && oldest->answered_by;
	ends = debt_ends_with(oldest, reply) || (first_part && !claim.contested);
	claim.owed = true;
	claim.paid = ledger_strike(ledger, reply, oldest - ledger->debts + ends);
	if (!claim.paid) {
		/* One of several replies is a sign that more may follow. */
		if (oldest->expect == SIGNAGE_EXPECT_SEVERAL)
			oldest->due_ns = signage_later(oldest->due_ns,
						       debt_due_ns(oldest, now, oldest->sent_ns));
		return claim;
	}

	for (debt = ledger->debts; debt < ledger->debts + ledger->count; debt++)
		if (debt_is_of(debt, reply))
			debt->flags = (debt->flags & ~SIGNAGE_DEBT_SILENT) | SIGNAGE_DEBT_BACKLOG;
	signage_ledger_postpone(ledger, reply, now);
	return claim;
}

/* What stands in the way of a request */

/* Whether the display of @frame owes anything that has all of @flags */
bool signage_ledger_has(const struct signage_ledger *ledger, const struct signage_frame *frame,
			u8 flags)
{
	const struct signage_debt *debt;

	for (debt = ledger->debts; debt < ledger->debts + ledger->count; debt++)
		if (debt_is_of(debt, frame) && !(debt->flags & SIGNAGE_DEBT_SETTLED) &&
		    (debt->flags & flags) == flags)
			return true;
	return false;
}

/* The header of a reply from the display of @req */
static struct signage_frame imagine_reply(const struct signage_req *req, enum signage_kind kind,
					  int code)
{
	if (kind == SIGNAGE_KIND_ACK && !signage_framing_ops(req->frame.framing)->named_ack)
		code = SIGNAGE_NO_CODE;
	return (struct signage_frame) {
		.code = code, .id = req->frame.id, .framing = req->frame.framing, .kind = kind,
	};
}

static bool debt_shares(const struct signage_ledger *ledger, const struct signage_debt *debt,
			const struct signage_req *req, enum signage_kind kind)
{
	const struct signage_frame reply = imagine_reply(req, kind, req->frame.code);

	return signage_frame_ends(&req->frame, req->expect, &reply) &&
	       debt_fits(ledger, debt, &reply);
}

/*
 * Whether the success of @req could pass for a reply to @debt. A refusal could more
 * often, but is rare enough to be dealt with when it comes.
 */
static bool debt_rivals(const struct signage_ledger *ledger, const struct signage_debt *debt,
			const struct signage_req *req)
{
	if (!debt_binds(ledger, debt, &req->frame) || (debt->flags & SIGNAGE_DEBT_OWN))
		return false;
	/* For one reply, it is enough that some display owes nothing. To gather, all must. */
	if ((req->frame.flags & SIGNAGE_FLAG_BROADCAST) &&
	    (req->expect == SIGNAGE_EXPECT_SEVERAL ? debt_is_answered_by_all(ledger, debt) :
						     debt->answered_by))
		return false;
	return req->expect == SIGNAGE_EXPECT_SEVERAL || (debt->flags & SIGNAGE_DEBT_UNFENCED) ||
	       debt_shares(ledger, debt, req, SIGNAGE_KIND_ACK) ||
	       debt_shares(ledger, debt, req, SIGNAGE_KIND_REPORT);
}

static bool debt_yields_to_fence(const struct signage_debt *debt, const struct signage_req *req)
{
	return req->fences[0] && debt->expect != SIGNAGE_EXPECT_SEVERAL &&
	       !(debt->flags & (SIGNAGE_DEBT_SETTLED | SIGNAGE_DEBT_UNFENCED));
}

/* Until when @req had better wait, for debts that only time or their replies will clear */
u64 signage_ledger_wait_ns(const struct signage_ledger *ledger, const struct signage_req *req)
{
	const struct signage_debt *debt;
	u64 until = 0;

	if (req->expect == SIGNAGE_EXPECT_NOTHING || req->unattended)
		return 0;

	for (debt = ledger->debts; debt < ledger->debts + ledger->count; debt++)
		if (debt_rivals(ledger, debt, req) && !debt_yields_to_fence(debt, req))
			until = signage_later(until, debt->due_ns);
	return until;
}

bool signage_ledger_needs_fence(const struct signage_ledger *ledger, const struct signage_req *req)
{
	const struct signage_debt *debt;

	for (debt = ledger->debts; debt < ledger->debts + ledger->count; debt++)
		if (debt_yields_to_fence(debt, req) && debt_rivals(ledger, debt, req))
			return true;
	return false;
}

/* The code among the fences of @req whose report would strike off the most */
int signage_ledger_best_fence(const struct signage_ledger *ledger, const struct signage_req *req)
{
	const struct signage_debt *debt, *furthest = NULL;
	int best = SIGNAGE_NO_CODE;
	size_t i;

	for (i = 0; i < SIGNAGE_FENCES_MAX && req->fences[i]; i++) {
		const struct signage_frame report =
			imagine_reply(req, SIGNAGE_KIND_REPORT, req->fences[i]);

		/* It would be a rival itself. */
		if (report.code == req->frame.code && signage_frame_answers(&req->frame, &report))
			continue;

		for (debt = ledger->debts; debt < ledger->debts + ledger->count; debt++)
			if (debt_fits(ledger, debt, &report))
				break;
		if (!furthest || debt > furthest) {
			furthest = debt;
			best = report.code;
		}
	}
	return best;
}
