// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "cycle.h"

void cycle_init(struct cycle *cycle, uint64_t period_ns, uint64_t now)
{
	*cycle = (struct cycle){ .start_ns = now, .period_ns = period_ns };
}

uint64_t cycle_deadline(const struct cycle *cycle)
{
	return cycle->start_ns + cycle->ticks * cycle->period_ns;
}

bool cycle_tick(struct cycle *cycle, uint64_t now)
{
	if (now < cycle_deadline(cycle))
		return false;
	cycle->ticks = (now - cycle->start_ns) / cycle->period_ns + 1;
	return true;
}

bool cycle_begin(const struct cycle *cycle, struct cycle_poll *poll)
{
	if (poll->running || cycle->ticks < poll->due_tick)
		return false;
	poll->running = true;
	return true;
}

void cycle_end(const struct cycle *cycle, struct cycle_poll *poll, bool answered)
{
	uint64_t most = CYCLE_BACKOFF_MAX_NS / cycle->period_ns;

	poll->running = false;
	if (answered) {
		cycle_revive(poll);
		return;
	}
	poll->backoff = poll->backoff ? 2 * poll->backoff : 2;
	if (poll->backoff > most)
		poll->backoff = most;
	poll->due_tick = cycle->ticks + poll->backoff;
}

void cycle_revive(struct cycle_poll *poll)
{
	poll->backoff = 0;
	poll->due_tick = 0;
}
