// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "cycle.h"

void sgn_cycle_init(struct sgn_cycle *cycle, uint64_t period_ns, uint64_t now)
{
	*cycle = (struct sgn_cycle){ .start_ns = now, .period_ns = period_ns };
}

uint64_t sgn_cycle_deadline(const struct sgn_cycle *cycle)
{
	return cycle->start_ns + cycle->ticks * cycle->period_ns;
}

bool sgn_cycle_tick(struct sgn_cycle *cycle, uint64_t now)
{
	if (now < sgn_cycle_deadline(cycle))
		return false;
	cycle->ticks = (now - cycle->start_ns) / cycle->period_ns + 1;
	return true;
}

bool sgn_cycle_begin(const struct sgn_cycle *cycle, struct sgn_backoff *poll)
{
	if (poll->running || cycle->ticks < poll->due_tick)
		return false;
	poll->running = true;
	return true;
}

void sgn_cycle_end(const struct sgn_cycle *cycle, struct sgn_backoff *poll, bool answered)
{
	uint64_t most = SGN_BACKOFF_MAX_NS / cycle->period_ns;

	poll->running = false;
	if (answered) {
		sgn_cycle_revive(poll);
		return;
	}
	poll->backoff = poll->backoff ? 2 * poll->backoff : 2;
	if (poll->backoff > most)
		poll->backoff = most;
	poll->due_tick = cycle->ticks + poll->backoff;
}

void sgn_cycle_revive(struct sgn_backoff *poll)
{
	poll->backoff = 0;
	poll->due_tick = 0;
}
