/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A client's requests, and the rules for when one is too old to send or to answer.
 * It does no I/O, and is told the time.
 */
#ifndef SHARE_QUEUE_H
#define SHARE_QUEUE_H

#include "util/base.h"

#define QUEUE_MAX	256

struct queued {
	struct signage_record frame;
	uint64_t asked_ns;
	uint64_t left_ns;	/* when its client went, or 0 */
	bool after_pause;	/* otherwise it is part of a burst, with the one before it */
};

/* Zeroed, it is empty. */
struct queue {
	struct queued entries[QUEUE_MAX];
	unsigned int first, count;
	uint64_t heard_ns;	/* when the client last wrote, for all that is known */
	uint64_t moved_on_ns;	/* when it last showed that it awaits no earlier reply */
	uint64_t served_ns;	/* when the last request that was sent ended */
	uint64_t cable_ns;	/* when the last reply would have come on a cable of its own */
	uint64_t start_ns;	/* when the first request would have been taken up there */
	bool paused;		/* since the last request */
};

/* The client has written something. */
void queue_hear(struct queue *queue, uint64_t now);
/* Returns whether there was room. */
bool queue_push(struct queue *queue, const struct signage_record *frame, uint64_t now);
/* The client has gone. Its requests stay, and nobody gets their replies. */
void queue_orphan(struct queue *queue, uint64_t now);

/* The rest are about the first request, which must be there. */
const struct queued *queue_first(const struct queue *queue);
/* When it is too late to send it */
uint64_t queue_deadline(const struct queue *queue, uint64_t wait_ns);
/* Whether the client is still to get this reply to it */
bool queue_takes_reply(struct queue *queue, const struct signage_record *reply, uint64_t wait_ns);
/* @served_ns is when it ended, or 0 if it was never sent. */
void queue_pop(struct queue *queue, uint64_t served_ns);

#endif
