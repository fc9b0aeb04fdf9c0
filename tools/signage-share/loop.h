/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Waiting for descriptors. */
#ifndef SHARE_LOOP_H
#define SHARE_LOOP_H

#include <sys/epoll.h>

#include "common/log.h"

/*
 * Sources that are ready together are served in this order. Who has a pty open decides whose
 * its bytes are, and what a client has just done decides whether it still gets a reply.
 */
enum source_rank {
	RANK_OPENERS,
	RANK_CLIENTS,
	RANK_PORTS,
	NUM_RANKS
};

/* No source may be freed from within loop_wait(). */
struct source {
	int fd;
	enum source_rank rank;
	void (*ready)(void *data, uint32_t events);
	void *data;
	bool watched;
	uint32_t events;
};

/* These end the program if the kernel lacks the resources. */
void loop_open(void);
void source_watch(struct source *source, uint32_t events);

void source_forget(struct source *source);
/* Also closes the descriptor, if there is one. */
void source_close(struct source *source);
void loop_wait(uint64_t deadline_ns);

#endif
