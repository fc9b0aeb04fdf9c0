// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <sys/param.h>

#include "queue.h"

/* Under the shortest timeout that programs commonly use, which is 100 ms */
#define PAUSE_NS	(80 * NS_PER_MS)
/* As long as a serial port goes on sending after close() */
#define CLOSING_NS	(30 * NS_PER_S)

static struct queued *queue_at(struct queue *queue, unsigned int index)
{
	return &queue->entries[(queue->first + index) % QUEUE_MAX];
}

void queue_hear(struct queue *queue, uint64_t now)
{
	if (now >= queue->heard_ns + PAUSE_NS) {
		queue->moved_on_ns = now;
		queue->paused = true;
	}
	queue->heard_ns = now;
}

bool queue_push(struct queue *queue, const struct signage_record *frame, uint64_t now)
{
	if (queue->count == QUEUE_MAX)
		return false;
	*queue_at(queue, queue->count++) = (struct queued) {
		.frame = *frame, .asked_ns = now, .after_pause = queue->paused,
	};
	queue->paused = false;
	return true;
}

void queue_orphan(struct queue *queue, uint64_t now)
{
	for (unsigned int i = 0; i < queue->count; i++)
		queue_at(queue, i)->left_ns = queue_at(queue, i)->left_ns ?: now;
	queue->heard_ns = 0;
}

const struct queued *queue_first(const struct queue *queue)
{
	return &queue->entries[queue->first];
}

/* A burst may be long, so each of its frames has the full wait once the one before is done. */
uint64_t queue_deadline(const struct queue *queue, uint64_t wait_ns)
{
	const struct queued *first = queue_first(queue);
	uint64_t from_ns = MAX(first->asked_ns, first->after_pause ? 0 : queue->served_ns);

	return MIN(from_ns + wait_ns, first->left_ns ? first->left_ns + CLOSING_NS : NEVER);
}

/*
 * Waiting for others makes a reply later than the display alone would. If the client has
 * moved on within that delay, it would take the reply for that of its next request.
 */
bool queue_takes_reply(struct queue *queue, const struct signage_record *reply, uint64_t wait_ns)
{
	const struct queued *first = queue_first(queue);

	if (first->left_ns)
		return false;
	queue->cable_ns = MAX(first->asked_ns, queue->start_ns) + reply->time_ns - reply->sent_ns;
	return queue->moved_on_ns <= queue->cable_ns &&
	       reply->sent_ns <= queue_deadline(queue, wait_ns);
}

void queue_pop(struct queue *queue, uint64_t served_ns)
{
	queue->first = (queue->first + 1) % QUEUE_MAX;
	queue->count--;
	queue->start_ns = queue->cable_ns;
	queue->served_ns = MAX(queue->served_ns, served_ns);
}
