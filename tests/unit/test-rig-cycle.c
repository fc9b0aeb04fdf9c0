// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* When a rig's displays are polled. */

#include <string.h>

#include "rig/cycle.h"
#include "unit.h"

/* Runs @count ticks, and marks with an x each one that polls the display. */
static const char *polls(struct sgn_cycle *cycle, struct sgn_backoff *poll, size_t count,
			 bool answers)
{
	static char marks[64];

	memset(marks, 0, sizeof(marks));
	for (size_t i = 0; i < count; i++) {
		CHECK(sgn_cycle_tick(cycle, sgn_cycle_deadline(cycle)));
		marks[i] = sgn_cycle_begin(cycle, poll) ? 'x' : '.';
		if (marks[i] == 'x')
			sgn_cycle_end(cycle, poll, answers);
	}
	return marks;
}

TEST(late_ticks_do_not_move_later_ones)
{
	struct sgn_cycle cycle;

	sgn_cycle_init(&cycle, 100, 1000);
	CHECK(sgn_cycle_tick(&cycle, 1030));
	CHECK(!sgn_cycle_tick(&cycle, 1099));
	CHECK(sgn_cycle_tick(&cycle, 1170));
	CHECK_INT(sgn_cycle_deadline(&cycle), 1200);
}

TEST(missed_ticks_are_not_made_up)
{
	struct sgn_cycle cycle;

	sgn_cycle_init(&cycle, 100, 0);
	CHECK(sgn_cycle_tick(&cycle, 950));
	CHECK(!sgn_cycle_tick(&cycle, 951));
	CHECK_INT(sgn_cycle_deadline(&cycle), 1000);
}

TEST(a_dead_display_is_polled_less_but_once_a_minute_until_it_answers)
{
	struct sgn_backoff poll = { 0 };
	struct sgn_cycle cycle;

	sgn_cycle_init(&cycle, 10 * NS_PER_S, 0);
	CHECK_STR(polls(&cycle, &poll, 20, false), "x.x...x.....x.....x.");
	CHECK_STR(polls(&cycle, &poll, 7, true), "....xxx");
}

TEST(a_period_above_a_minute_never_backs_off)
{
	struct sgn_backoff poll = { 0 };
	struct sgn_cycle cycle;

	sgn_cycle_init(&cycle, 300 * NS_PER_S, 0);
	CHECK_STR(polls(&cycle, &poll, 3, false), "xxx");
}

TEST(a_sign_of_life_ends_the_back_off)
{
	struct sgn_backoff poll = { 0 };
	struct sgn_cycle cycle;

	sgn_cycle_init(&cycle, NS_PER_S, 0);
	CHECK_STR(polls(&cycle, &poll, 8, false), "x.x...x.");
	sgn_cycle_revive(&poll);
	CHECK_STR(polls(&cycle, &poll, 2, true), "xx");
}

TEST(a_poll_that_outlasts_its_period_is_not_started_twice)
{
	struct sgn_backoff poll = { 0 };
	struct sgn_cycle cycle;

	sgn_cycle_init(&cycle, 100, 0);
	CHECK(sgn_cycle_tick(&cycle, 0) && sgn_cycle_begin(&cycle, &poll));
	CHECK(sgn_cycle_tick(&cycle, 100) && !sgn_cycle_begin(&cycle, &poll));
}
