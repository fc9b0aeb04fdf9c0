/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A lane is an open port that carries requests of clients.
 *
 * Through the module each client has its own, and so takes turns like any other program.
 * Elsewhere they have one in common, because only one account of late replies can be right.
 */
#ifndef SHARE_LANE_H
#define SHARE_LANE_H

#include "loop.h"
#include "share.h"

struct lane {
	struct lane *next;
	struct share *share;
	struct signage_port *port;	/* NULL once it is lost; its users then leave */
	struct source source;
	unsigned int users;
	bool has_work;
	struct signage_record sent;	/* the frame on the wire, whoever sent it, or none */
	struct signage_record ack;	/* the acknowledgment of that, if its length is not 0 */
};

/* NULL if the device cannot be opened before the share's reopen_ns. */
struct lane *lane_join(struct share *share);
void lane_leave(struct lane *lane);

/* The result goes to client_take_record(), unless the lane is lost first. */
int lane_submit(struct lane *lane, const struct signage_record *frame, void *client);
/* The lane may be lost by this. */
void lane_withdraw(struct lane *lane, void *client);
/* Whether the frame on the wire is like @frame, and began after @since_ns */
bool lane_carries(const struct lane *lane, const struct signage_record *frame, uint64_t since_ns);

/* Sends what was submitted, and frees unused lanes. Returns whether clients may have news. */
bool lanes_advance(void);
void lanes_close(void);

#endif
