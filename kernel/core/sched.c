// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Who gets the wire next: by class, then in turns, passing over displays that are held. */

#include "sched.h"

/* A whole batch goes ahead of a lower class, but an endless stream does not. */
#define SCHED_STREAK_MAX	SIGNAGE_REQUESTS_MAX

static const u8 sched_classes[] = {
	SIGNAGE_PRIORITY_URGENT, SIGNAGE_PRIORITY_NORMAL, SIGNAGE_PRIORITY_BACKGROUND,
};

/* The link that points to @queue; for NULL, the end of the turn order */
static struct signage_queue **turn_link(struct signage_sched *sched,
					const struct signage_queue *queue)
{
	struct signage_queue **link = &sched->turns;

	while (*link != queue)
		link = &(*link)->next;
	return link;
}

static void turn_join(struct signage_sched *sched, struct signage_queue *queue)
{
	queue->next = NULL;
	*turn_link(sched, NULL) = queue;
}

static void turn_leave(struct signage_sched *sched, const struct signage_queue *queue)
{
	*turn_link(sched, queue) = queue->next;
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
	if (!queue->head)
		turn_join(sched, queue);
	req->next = NULL;
	*queue_link(queue, NULL) = req;
	sched->due_ns = 0;
}

/* @req must be in @queue. */
void signage_sched_remove(struct signage_sched *sched, struct signage_queue *queue,
			  struct signage_req *req)
{
	*queue_link(queue, req) = req->next;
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

/* The first request of a class that may go now. Lowers due_ns for those that may not. */
static struct signage_req *queue_find(struct signage_sched *sched,
				      const struct signage_queue *queue, u8 priority, u64 now)
{
	struct signage_req *req;

	for (req = queue->head; req; req = req->next) {
		u64 due = req->not_before_ns;

		if (req->priority != priority)
			continue;
		if (due <= now)
			due = signage_sched_guarded_until(sched, &req->frame);
		if (due <= now)
			return req;

		sched->due_ns = signage_sooner(sched->due_ns, due);

		/* Whatever passed a held broadcast could time out and hold it again, for ever. */
		if (req->not_before_ns <= now && (req->frame.flags & SIGNAGE_FLAG_BROADCAST)) {
			sched->draining = true;
			break;
		}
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
