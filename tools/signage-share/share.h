/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A share is a chain of displays, and the terms on which other programs may use it. */
#ifndef SHARE_SHARE_H
#define SHARE_SHARE_H

#include "note.h"
#include "options.h"
#include "util/prefix.h"

struct share {
	const struct sgn_chain *chain;
	struct words links, addresses;
	struct sgn_prefix *allowed;	/* with none, everyone is */
	size_t num_allowed;
	uint64_t wait_ns;		/* how long a frame may wait for the line */

	struct lane *common;		/* the lane of all clients, where there is no module */
	uint64_t reopen_ns;
	bool unreachable;		/* and that has been logged */
	bool silent[256];		/* by the low byte of an ID: its last request timed out */
	struct limiter limiter;
};

struct shares {
	struct signage_rig rig;
	struct share *each;
	size_t count;
};

/* Finds what is to be shared, and opens nothing. Start @shares zeroed, and always free it. */
int shares_find(struct shares *shares, const struct options *options, struct sgn_problem *problem);
void shares_free(struct shares *shares);

#endif
