/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * When to poll. Ticks fall on whole periods from the start, so they never drift,
 * and one that is missed is left out. A display that does not answer is polled on
 * every 2nd tick, then every 4th and so on, but at least once in CYCLE_BACKOFF_MAX_NS.
 *
 *	if (cycle_tick(&cycle, now_ns()))
 *		for each display:
 *			if (cycle_begin(&cycle, &display->poll))
 *				start its job, and call cycle_end() when that ends
 *	hub_run(hub, cycle_deadline(&cycle));
 */
#ifndef TOOLS_CYCLE_H
#define TOOLS_CYCLE_H

#include <stdbool.h>

#include "util.h"

#define CYCLE_BACKOFF_MAX_NS	(60 * NS_PER_S)

struct cycle {
	uint64_t start_ns;
	uint64_t period_ns;
	uint64_t ticks;		/* that have passed */
};

/* One display's part in the cycle. Zeroed, it is due. */
struct cycle_poll {
	uint64_t due_tick;
	uint64_t backoff;	/* in ticks; 0 while the display answers */
	bool running;
};

/* The first tick is at @now. */
void cycle_init(struct cycle *cycle, uint64_t period_ns, uint64_t now);
/* The time of the next tick. */
uint64_t cycle_deadline(const struct cycle *cycle);
/* Whether a tick has come since the last call. */
bool cycle_tick(struct cycle *cycle, uint64_t now);

/* Whether the display is due, and its last poll over. If so, it now counts as running. */
bool cycle_begin(const struct cycle *cycle, struct cycle_poll *poll);
void cycle_end(const struct cycle *cycle, struct cycle_poll *poll, bool answered);
/* Ends the back-off of a display that has shown a sign of life. */
void cycle_revive(struct cycle_poll *poll);

#endif
