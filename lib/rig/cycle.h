/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * When to poll. Ticks fall on whole periods from the start, so they never drift,
 * and one that is missed is left out. A display that does not answer is polled on
 * every 2nd tick, then every 4th and so on, but at least once in SGN_BACKOFF_MAX_NS.
 *
 *	if (sgn_cycle_tick(&cycle, sgn_now()))
 *		for each display:
 *			if (sgn_cycle_begin(&cycle, &display->backoff))
 *				start its job, and call sgn_cycle_end() when that ends
 *	sleep until sgn_cycle_deadline(&cycle)
 */
#ifndef SGN_CYCLE_H
#define SGN_CYCLE_H

#include <stdbool.h>

#include "util/base.h"

#define SGN_BACKOFF_MAX_NS	(60 * NS_PER_S)

struct sgn_cycle {
	uint64_t start_ns;
	uint64_t period_ns;
	uint64_t ticks;		/* that have passed */
};

/* One display's place in the cycle. Zeroed, it is due. */
struct sgn_backoff {
	uint64_t due_tick;
	uint64_t backoff;	/* in ticks; 0 while the display answers */
	bool running;
};

/* The first tick is at @now. */
void sgn_cycle_init(struct sgn_cycle *cycle, uint64_t period_ns, uint64_t now);
/* The time of the next tick. */
uint64_t sgn_cycle_deadline(const struct sgn_cycle *cycle);
/* Whether a tick has come since the last call. */
bool sgn_cycle_tick(struct sgn_cycle *cycle, uint64_t now);

/* Whether the display is due, and its last poll over. If so, it now counts as running. */
bool sgn_cycle_begin(const struct sgn_cycle *cycle, struct sgn_backoff *poll);
void sgn_cycle_end(const struct sgn_cycle *cycle, struct sgn_backoff *poll, bool answered);
/* Ends the back-off of a display that has shown a sign of life. */
void sgn_cycle_revive(struct sgn_backoff *poll);

#endif
