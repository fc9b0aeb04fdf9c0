/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Where a port's host is now. A name may move to another address at any time. */
#ifndef SGN_HOST_H
#define SGN_HOST_H

#include "lookup.h"
#include "port.h"

struct sgn_host {
	struct sgn_address address;
	struct addrinfo *found;		/* by the latest look-up that succeeded */
	struct signage_lookup *lookup;	/* at most one, however long the resolver takes */
	u64 deadline_ns;		/* of the wait for it */
	u64 answered_ns;		/* the latest look-up */
	u64 fresh_ns;			/* until when a new connection may rely on the status */
	int status;
	bool numeric;
	bool waiting, asked_again;	/* in sgn_host_find() */
};

/* Blocks for a first look-up if @wait. Fails as signage_port_open() does. */
int sgn_host_init(struct sgn_host *host, const char *text, const char *default_port, bool wait);
void sgn_host_free(struct sgn_host *host);
/* Gives up any look-up that is under way. */
void sgn_host_cancel(struct sgn_host *host);

/*
 * These two may return -EINPROGRESS: call again when the look-up's descriptor is
 * readable, or at the deadline. Any call may close that descriptor.
 */

/* Brings the addresses up to date for a new connection. Fails as a look-up does. */
int sgn_host_find(struct sgn_host *host);
/* -ESTALE if the name has been found to have left @peer, else 0. */
int sgn_host_check(struct sgn_host *host, const struct sockaddr_storage *peer);

/* An answer serves one connection. */
static inline void sgn_host_expire(struct sgn_host *host)
{
	host->fresh_ns = 0;
}

#endif /* SGN_HOST_H */
