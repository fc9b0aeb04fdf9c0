/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Holds a bus to the rules of Documentation/device.rst, by keeping books of its own. */
#ifndef FUZZ_REFEREE_H
#define FUZZ_REFEREE_H

#include "core/bus.h"
#include "fuzz.h"

#define TICKETS_MAX	160
#define HOLDS_MAX	64

/* A request that was accepted. It is freed when it ends, so ASan sees any later use. */
struct ticket {
	struct signage_req req;
	struct signage_queue *queue;
	unsigned int retries;		/* as first asked for */
	unsigned int attempts, timeouts, parts;
	struct signage_record latest;	/* attempt or fence */
	bool fencing, abandoned;
	size_t written;			/* of the latest */
	u64 mark;			/* bytes received before the first attempt */
	u64 timeout_ns;			/* the earliest at which the latest may time out */
};

/* A display that may still answer */
struct hold {
	struct signage_frame request;
	u64 until_ns;
};

struct referee {
	struct signage_bus bus;
	u64 now;
	u64 unsent_until_ns;		/* the driver holds bytes until then */
	u64 progress;			/* callbacks and writes */

	struct ticket *tickets[TICKETS_MAX];	/* oldest first */
	size_t num_tickets;
	struct ticket *on_wire;
	struct signage_record credited;	/* the latest reply to it */
	u64 free_ns;
	struct hold holds[HOLDS_MAX];
	size_t num_holds;
	u64 received, reported;		/* bytes */
	struct signage_stats stats;
};

void referee_start(struct referee *referee);
/* Queues the request, unless the bus finds it invalid or too many are waiting. */
void referee_submit(struct referee *referee, struct signage_queue *queue,
		    const struct signage_request *request);
/* As closing a file does: one that waits is taken back, and one on the wire loses its retries. */
void referee_withdraw(struct referee *referee, struct ticket *ticket);
void referee_receive(struct referee *referee, const u8 *data, size_t len);
/* Does what a bus's owner does after any event. The driver takes @room bytes, or fails. */
void referee_serve(struct referee *referee, long room);
/* Requires that everything has ended, and that the counters agree. */
void referee_finish(const struct referee *referee);

#endif
