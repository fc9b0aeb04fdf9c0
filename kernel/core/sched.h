/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The scheduler holds the requests that wait for the wire, and picks the next. */
#ifndef SIGNAGE_CORE_SCHED_H
#define SIGNAGE_CORE_SCHED_H

#include "ledger.h"

#define SIGNAGE_GUARDS_MAX	32

/**
 * struct signage_queue - the waiting requests of one party; start it zeroed
 * @next: link in the scheduler's turn order, which lists the queues that are not empty
 * @head: oldest request
 * @tail: the link behind the newest, while there is one
 * @waiting: how many it has of each priority, so that a long queue is not searched in vain
 * @ticket: its place in that order, which it keeps until it has had its turn; or 0
 */
struct signage_queue {
	struct signage_queue *next;
	struct signage_req *head;
	struct signage_req **tail;
	unsigned int waiting[SIGNAGE_PRIORITY_BACKGROUND + 1];
	u64 ticket;
};

/**
 * struct signage_guard - a display that may still answer an earlier request
 * @until_ns: when it is given up on; the slot is free from then
 * @id: its ID
 * @framing: its framing
 * @broadcast: it stands for every display of @framing
 */
struct signage_guard {
	u64 until_ns;
	u16 id;
	u8 framing;
	bool broadcast;
};

/**
 * struct signage_sched - start it zeroed
 * @turns: the queue whose turn is next
 * @tickets: the last one handed out
 * @due_ns: no waiting request can go before this
 * @draining: the last pick reached a held broadcast, which nothing may pass
 * @streak: for each class from the top, its picks since a lower class had one
 * @guards: displays that are held
 * @ledger: the replies that are owed; set @due_ns to 0 when one is paid
 */
struct signage_sched {
	struct signage_queue *turns;
	u64 tickets;
	u64 due_ns;
	bool draining;
	unsigned int streak[3];
	struct signage_guard guards[SIGNAGE_GUARDS_MAX];
	struct signage_ledger ledger;
};

void signage_sched_add(struct signage_sched *sched, struct signage_queue *queue,
		       struct signage_req *req);
void signage_sched_remove(struct signage_sched *sched, struct signage_queue *queue,
			  struct signage_req *req);
struct signage_req *signage_sched_pick(struct signage_sched *sched, u64 now);
u64 signage_sched_deadline(const struct signage_sched *sched);

void signage_sched_guard(struct signage_sched *sched, const struct signage_frame *request,
			 u64 until_ns);
u64 signage_sched_guarded_until(const struct signage_sched *sched,
				const struct signage_frame *frame);

#endif /* SIGNAGE_CORE_SCHED_H */
