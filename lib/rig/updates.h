/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The poller's news, until it is taken. */
#ifndef SGN_UPDATES_H
#define SGN_UPDATES_H

#include "poller.h"

/* Beyond so many, notifications are lost and polls pause. */
#define SGN_UPDATES_MAX	4096

/* Zeroed, it is empty. */
struct sgn_updates {
	struct sgn_update_entry *first, *last, *taken;
	size_t count;
	unsigned int lost;			/* notifications, not yet told of */
	const struct sgn_chain *lost_on;
};

/* Queues a copy of @update, with its value and detail. False if memory is lacking. */
bool sgn_updates_put(struct sgn_updates *updates, const struct sgn_update *update);
/* The oldest, which lasts until the next call; or NULL. */
const struct signage_update *sgn_updates_take(struct sgn_updates *updates);

#endif /* SGN_UPDATES_H */
