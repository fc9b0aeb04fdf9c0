// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Seeded sweeps over how slow and how lossy displays are, in every framing, with the default
 * settings. site_run() itself fails on any wrong credit. $LATENCY_SEEDS asks for more seeds,
 * and $LATENCY_TRACE shows the wire.
 */

#include <stdio.h>
#include <stdlib.h>

#include "site.h"

#define TIMEOUT_MS	500
/* Three exchanges of a display that takes 20 ms, with their bytes */
#define RESYNC_MS	120

static const unsigned int latencies_ms[] = {
	20, 490, 520, 700, 800, 900, 1000, 1200, 1400, 1600, 1800, 2200, 2600, 3000,
};

/* Calls @check for every framing, seed and manner of being slow. */
static void sweep(struct site_plan plan, unsigned int most_ms,
		  void (*check)(const struct site_plan *plan))
{
	unsigned int seeds = atoi(getenv("LATENCY_SEEDS") ?: "1");

	for (unsigned int i = 0; i < seeds * SIGNAGE_FRAMING_LAST * 8; i++) {
		plan.varying = i & 1;
		plan.one_at_a_time = i & 2;
		plan.fences = i & 4;
		plan.framing = 1 + i / 8 % SIGNAGE_FRAMING_LAST;
		for (size_t j = 0; j < ARRAY_SIZE(latencies_ms) && latencies_ms[j] <= most_ms;
		     j++) {
			plan.latency_ms = latencies_ms[j];
			plan.seed++;
			check(&plan);
		}
	}
}

static struct site_totals all;

static void add_up(const struct site_plan *plan)
{
	struct site_totals totals = site_run(plan);

	all.right += totals.right;
	all.errors += totals.errors;
}

TEST(up_to_3_s_with_replies_lost_every_result_is_right_or_an_error)
{
	for (unsigned int loss = 0; loss <= 30; loss += 10)
		sweep((struct site_plan) { .loss = loss, .requests = 60, .seed = loss << 20 }, 3000,
		      add_up);
	printf("# %u right, %u errors\n", all.right, all.errors);
	CHECK(all.errors && all.right > 2 * all.errors);
}

TEST(that_holds_when_callers_are_killed)
{
	sweep((struct site_plan) { .loss = 10, .leavers = true, .requests = 60 }, 3000, add_up);
}

TEST(synthetic_that_holds_when_displays_acknowledge_gets)
{
	sweep((struct site_plan) { .loss = 10, .acks_gets = true, .requests = 60 }, 3000, add_up);
}

static void check_works(const struct site_plan *plan)
{
	CHECK_INT(site_run(plan).right, plan->requests);
}

TEST(up_to_1200_ms_every_request_gets_its_answer)
{
	sweep((struct site_plan) { .requests = 60 }, 1200, check_works);
}

static void check_frames(const struct site_plan *plan)
{
	unsigned int extra = site_run(plan).frames - plan->requests;

	if (plan->latency_ms < TIMEOUT_MS)
		CHECK_INT(extra, 0);
	else if (!plan->varying)
		CHECK(extra <= 10);
}

TEST(a_prompt_display_gets_no_extra_frame_and_a_slow_one_only_at_first)
{
	sweep((struct site_plan) { .requests = 60 }, 1200, check_frames);
}

/* Runs @plan in each framing that has a Get, for a display that returns at many moments. */
static void revive(struct site_plan plan, unsigned int first_ms, unsigned int last_error_ms)
{
	plan.latency_ms = 20;
	plan.requests = 120;
	for (plan.framing = 1; plan.framing <= SIGNAGE_FRAMING_LAST; plan.framing++) {
		if (plan.framing == SIGNAGE_FRAMING_ASCII_NOID)
			continue;
		for (plan.dead_ms = 1; plan.dead_ms < 90000;
		     plan.dead_ms += 97 + plan.dead_ms / 8) {
			struct site_totals totals;

			plan.seed++;
			totals = site_run(&plan);
			CHECK(totals.right && totals.first_right_ms <= plan.dead_ms + first_ms);
			CHECK(totals.last_error_ms <= plan.dead_ms + last_error_ms);
		}
	}
}

TEST(a_dead_display_that_comes_back_is_usable_within_two_timeouts)
{
	revive((struct site_plan) { .fences = true, .polls_only = true }, 2 * TIMEOUT_MS,
	       TIMEOUT_MS + RESYNC_MS);
	revive((struct site_plan) { .fences = true }, 2 * TIMEOUT_MS, 4 * TIMEOUT_MS);
}

TEST(one_that_refuses_fences_or_ignores_them_is_usable_in_the_end)
{
	revive((struct site_plan) { .fences = true, .polls_only = true, .standby_refuses = true },
	       4000, 4000);
	revive((struct site_plan) { .fences = true, .polls_only = true, .refuses_all = true },
	       45000, 45000);
	revive((struct site_plan) { .fences = true, .polls_only = true, .standby_ignores = true },
	       45000, 45000);
}

TEST(without_fences_it_takes_as_long_as_three_replies_may)
{
	revive((struct site_plan) { .polls_only = true }, 10000, 4 * TIMEOUT_MS);
}
