// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Who gets the wire next: by class, then in turns, passing over displays that are held. */

#include "sched.h"

/* A whole batch goes ahead of a lower class, but an endless stream does not. */
#define SCHED_STREAK_MAX	SIGNAGE_REQUESTS_MAX

static const u8 sched_classes[] = {
	SIGNAGE_PRIORITY_URGENT, SIGNAGE_PRIORITY_NORMAL, SIGNAGE_PRIORITY_BACKGROUND,
};

/* A signal withdraws a waiting request and restarts it, which must not cost its place. */
static void turn_join(struct signage_sched *sched, struct signage_queue *queue)
{
	struct signage_queue **link = &sched->turns;

	if (!queue->ticket)
		queue->ticket = ++sched->tickets;
	while (*link && (*link)->ticket < queue->ticket)
		link = &(*link)->next;
	queue->next = *link;
	*link = queue;
}

static void turn_leave(struct signage_sched *sched, const struct signage_queue *queue)
{
	struct signage_queue **link = &sched->turns;

	while (*link != queue)
		link = &(*link)->next;
	*link = queue->next;
}

static struct signage_req **queue_link(struct signage_queue *queue, const struct signage_req *req)
{
	struct signage_req **link = &queue->head;

	while (*link != req)
		link = &(*link)->next;
	return link;
}

void signage_sched_add(struct signage_sched *sched, struct signage_queue *queue,
		       struct signage_req *req)
{
	if (!queue->head) {
		turn_join(sched, queue);
		queue->tail = &queue->head;
	}
	req->next = NULL;
	*queue->tail = req;
	queue->tail = &req->next;
	queue->waiting[req->priority]++;
	sched->due_ns = 0;
}

/* @req must be in @queue. */
void signage_sched_remove(struct signage_sched *sched, struct signage_queue *queue,
			  struct signage_req *req)
{
	struct signage_req **link = queue_link(queue, req);

	*link = req->next;
	if (!req->next)
		queue->tail = link;
	queue->waiting[req->priority]--;
	if (!queue->head)
		turn_leave(sched, queue);
	sched->due_ns = 0;
}

static struct signage_guard *guard_oldest(struct signage_sched *sched)
{
	struct signage_guard *oldest = sched->guards;
	size_t i;

	for (i = 1; i < SIGNAGE_GUARDS_MAX; i++)
		if (sched->guards[i].until_ns < oldest->until_ns)
			oldest = &sched->guards[i];
	return oldest;
}

/* Hold the displays that @request addressed. Its pick made sure of a free slot. */
void signage_sched_guard(struct signage_sched *sched, const struct signage_frame *request,
			 u64 until_ns)
{
	*guard_oldest(sched) = (struct signage_guard) {
		.until_ns = until_ns,
		.id = request->id,
		.framing = request->framing,
		.broadcast = request->flags & SIGNAGE_FLAG_BROADCAST,
	};
}

/* When the last guard ends on the displays that @frame goes to or comes from */
u64 signage_sched_guarded_until(const struct signage_sched *sched,
				const struct signage_frame *frame)
{
	bool broadcast = frame->flags & SIGNAGE_FLAG_BROADCAST;
	u64 until = 0;
	size_t i;

	for (i = 0; i < SIGNAGE_GUARDS_MAX; i++) {
		const struct signage_guard *guard = &sched->guards[i];

		if (guard->framing == frame->framing &&
		    (guard->id == frame->id || guard->broadcast || broadcast))
			until = signage_later(until, guard->until_ns);
	}
	return until;
}

/* Until when @req waits for what is owed. What others add meanwhile does not count. */
static u64 req_wait_ns(const struct signage_sched *sched, struct signage_req *req, u64 now)
{
	u64 until = signage_ledger_wait_ns(&sched->ledger, req);

	if (until > now && !req->wait_until_ns)
		req->wait_until_ns = until;
	return signage_sooner(until, req->wait_until_ns);
}

/* Whether @req would pass one that is waiting for its display, from @ahead on */
static bool req_is_behind(const struct signage_req *ahead, const struct signage_req *req, u64 now)
{
	for (; ahead && ahead != req; ahead = ahead->next)
		if (ahead->priority == req->priority && ahead->not_before_ns <= now &&
		    ahead->frame.framing == req->frame.framing &&
		    (ahead->frame.id == req->frame.id ||
		     ((ahead->frame.flags | req->frame.flags) & SIGNAGE_FLAG_BROADCAST)))
			return true;
	return false;
}

/* The first request of a class that may go now. Lowers due_ns for those that may not. */
static struct signage_req *queue_find(struct signage_sched *sched,
				      const struct signage_queue *queue, u8 priority, u64 now)
{
	struct signage_req *req, *waiting = NULL;

	if (!queue->waiting[priority])
		return NULL;

	for (req = queue->head; req; req = req->next) {
		u64 due = req->not_before_ns;

		if (req->priority != priority)
			continue;
		if (due <= now) {
			due = signage_sched_guarded_until(sched, &req->frame);
			/* What passed a held broadcast could time out and hold it for ever. */
			sched->draining = due > now && (req->frame.flags & SIGNAGE_FLAG_BROADCAST);
		}
		if (due <= now) {
			if (req_is_behind(waiting, req, now))
				continue;
			due = req_wait_ns(sched, req, now);
			waiting = waiting ?: req;
		}
		if (due <= now)
			return req;

		sched->due_ns = signage_sooner(sched->due_ns, due);
		if (sched->draining)
			break;
	}
	return NULL;
}

static struct signage_req *class_take(struct signage_sched *sched, u8 priority, u64 now)
{
	struct signage_queue *queue;

	for (queue = sched->turns; queue && !sched->draining; queue = queue->next) {
		struct signage_req *req = queue_find(sched, queue, priority, now);

		if (!req)
			continue;

		signage_sched_remove(sched, queue, req);
		queue->ticket = 0;
		if (queue->head) {
			turn_leave(sched, queue);
			turn_join(sched, queue);
		}
		return req;
	}
	return NULL;
}

/* Take from the highest class that has a request ready and has not used up its streak. */
static struct signage_req *sched_take(struct signage_sched *sched, u64 now)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(sched_classes); i++) {
		struct signage_req *req;

		if (sched->streak[i] == SCHED_STREAK_MAX)
			continue;

		req = class_take(sched, sched_classes[i], now);
		if (req) {
			sched->streak[i]++;
			memset(sched->streak, 0, i * sizeof(sched->streak[0]));
			return req;
		}
	}
	return NULL;
}

/* Takes the next request out of its queue. NULL if none may go now. */
struct signage_req *signage_sched_pick(struct signage_sched *sched, u64 now)
{
	struct signage_req *req;

	if (!sched->turns || now < sched->due_ns)
		return NULL;

	/* Any request may end in a guard, and no guard is ever cut short. */
	sched->due_ns = guard_oldest(sched)->until_ns;
	if (now < sched->due_ns)
		return NULL;

	sched->due_ns = SIGNAGE_NEVER;
	sched->draining = false;
	req = sched_take(sched, now);
	if (req || sched->draining)
		return req;

	/* No lower class wants the turn that a streak may have left to it. */
	memset(sched->streak, 0, sizeof(sched->streak));
	return sched_take(sched, now);
}

/* When signage_sched_pick() is worth calling again */
u64 signage_sched_deadline(const struct signage_sched *sched)
{
	return sched->turns ? sched->due_ns : SIGNAGE_NEVER;
}
