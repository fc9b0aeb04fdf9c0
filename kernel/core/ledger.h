/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The ledger lists the replies that displays still owe, in the order of asking.
 *
 * A display answers in order, though it may be slow and any reply may be lost. So a
 * reply is to the oldest debt that it fits, or to a later one, and nothing older will
 * be answered after it. It is surely the open request's only if it fits no other debt.
 */
#ifndef SIGNAGE_CORE_LEDGER_H
#define SIGNAGE_CORE_LEDGER_H

#include "request.h"

/* So many keep a port of the module within an allocation of 8 KiB. */
#define SIGNAGE_DEBTS_MAX	96
#define SIGNAGE_ROLL_MAX	64

/* The least time that a display is allowed for each reply */
#define SIGNAGE_LATENCY_MS	3000
/* A display that has been silent for so long is not working through a backlog. */
#define SIGNAGE_BACKLOG_MS	30000

enum signage_debt_flags {
	SIGNAGE_DEBT_OWN	= 0x01,	/* of an attempt of the open request */
	SIGNAGE_DEBT_BROADCAST	= 0x02,	/* any display may answer it */
	SIGNAGE_DEBT_SETTLED	= 0x04,	/* a broadcast that some display has answered */
	SIGNAGE_DEBT_SILENT	= 0x08,	/* its request ended, and nothing was heard since */
	SIGNAGE_DEBT_UNFENCED	= 0x10,	/* fences do not work, so all must wait for it */
	SIGNAGE_DEBT_UNSENT	= 0x20,	/* the request may still be in the driver */
	SIGNAGE_DEBT_CROWDED	= 0x40,	/* answered by a display beyond the roll */
	SIGNAGE_DEBT_BACKLOG	= 0x80,	/* its display is working through a backlog */
};

/**
 * struct signage_debt - a frame that was sent, and may yet be answered
 * @mark: stream position at its first write; earlier bytes cannot answer it
 * @sent_ns: when it left the wire
 * @due_ns: when it is written off
 * @answered_by: a bit for each display that has answered a broadcast, by its place in the roll
 * @allowance_ms: how long the display may take over it, once it is done with earlier ones
 * @code: of the frame
 * @id: likewise
 * @framing: of the frame
 * @shape: the enum signage_expect that the frame implies
 * @expect: the one that its caller gave, unless that was "nothing"
 * @flags: SIGNAGE_DEBT_*
 */
struct signage_debt {
	u64 mark;
	u64 sent_ns;
	u64 due_ns;
	u64 answered_by;
	u32 allowance_ms;
	int code;
	u16 id;
	u8 framing;
	u8 shape;
	u8 expect;
	u8 flags;
};

/**
 * struct signage_ledger - start it zeroed
 * @count: entries in @debts
 * @acks_gets: some display has acknowledged a Get ahead of its report
 * @roll_count: entries in @roll
 * @roll: the IDs that have answered broadcasts since none was last owed
 * @debts: oldest first
 */
struct signage_ledger {
	unsigned int count;
	bool acks_gets;
	u8 roll_count;
	u16 roll[SIGNAGE_ROLL_MAX];
	struct signage_debt debts[SIGNAGE_DEBTS_MAX];
};

/**
 * struct signage_claim - what the ledger makes of a frame
 * @owed: it fits a debt
 * @contested: it fits one that is not the open request's
 * @paid: the ledger has moved on because of it
 */
struct signage_claim {
	bool owed;
	bool contested;
	bool paid;
};

u64 signage_ledger_room_ns(const struct signage_ledger *ledger);
void signage_ledger_add(struct signage_ledger *ledger, const struct signage_frame *frame,
			const struct signage_debt *terms);
void signage_ledger_postpone(struct signage_ledger *ledger, const struct signage_frame *frame,
			     u64 now);
void signage_ledger_close(struct signage_ledger *ledger, const struct signage_frame *request,
			  u8 flags);
void signage_ledger_expire(struct signage_ledger *ledger, u64 now);
struct signage_claim signage_ledger_claim(struct signage_ledger *ledger,
					  const struct signage_frame *reply, u64 start,
					  bool first_part, u64 now);

bool signage_ledger_has(const struct signage_ledger *ledger, const struct signage_frame *frame,
			u8 flags);
u64 signage_ledger_wait_ns(const struct signage_ledger *ledger, const struct signage_req *req);
bool signage_ledger_needs_fence(const struct signage_ledger *ledger, const struct signage_req *req);
int signage_ledger_best_fence(const struct signage_ledger *ledger, const struct signage_req *req);

#endif /* SIGNAGE_CORE_LEDGER_H */
