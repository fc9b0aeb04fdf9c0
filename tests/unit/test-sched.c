// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The order in which requests get the wire. */

#include <stdio.h>

#include "wire.h"

#define URGENT		WITH(.priority = SIGNAGE_PRIORITY_URGENT)
#define BACKGROUND	WITH(.priority = SIGNAGE_PRIORITY_BACKGROUND)

/* @order has a digit for the cookie of each attempt. */
static void check_order(const char *order)
{
	char got[WIRE_MAX + 1] = "";
	size_t i;

	wire_run_to(10000);
	for (i = 0; i < wire.num_sent; i++)
		got[i] = '0' + wire.sent[i];
	CHECK_STR(got, order);
}

TEST(queues_take_turns)
{
	int i;

	wire_start();
	for (i = 0; i < 6; i++)
		wire_queue(i < 3 ? 0 : i < 5 ? 1 : 2, SET_POWER_ALL, PLAIN);
	check_order("035142");
}

TEST(an_urgent_request_waits_only_for_the_one_in_flight)
{
	wire_start();
	wire_send(SET_POWER_ALL, BACKGROUND);
	wire_send(SET_POWER_ALL, BACKGROUND);
	wire_send(SET_POWER_ALL, PLAIN);
	wire_send(SET_POWER_ALL, URGENT);
	check_order("0321");
}

TEST(a_flood_in_a_higher_class_starves_nobody)
{
	u64 poll;
	int i;

	wire_start();
	for (i = 0; i < 200; i++)
		wire_queue(0, SET_POWER_ALL, URGENT);
	poll = wire_queue(1, SET_POWER_ALL, BACKGROUND);
	wire_run_to(10000);
	CHECK_INT(wire.sent[64], poll);
	CHECK_INT(wire.num_sent, 201);
	CHECK_INT(wire.sent_ms[200], 2000);
}

TEST(a_request_for_later_goes_on_time_and_blocks_nothing)
{
	wire_start();
	wire_send(SET_POWER_ALL, WITH(.not_before_ns = MS(300)));
	wire_send(SET_POWER_ALL, PLAIN);
	check_order("10");
	CHECK_INT(wire.sent_ms[1], 300);
}

TEST(a_broadcast_keeps_its_place_among_held_requests)
{
	wire_start();
	wire_send(SET_POWER_1, PLAIN);
	wire_send(SET_POWER_1, PLAIN);
	wire_send(SET_POWER_ALL, PLAIN);
	wire_send(GET_POWER_2, PLAIN);
	check_order("0123");
}

TEST(polls_of_silent_displays_do_not_starve_a_broadcast)
{
	u64 broadcast;
	int i;

	wire_start();
	for (i = 0; i < 20; i++)
		wire_queue(0, i % 2 ? GET_POWER_1 : GET_POWER_2, BACKGROUND);
	wire_run_to(600);
	broadcast = wire_queue(1, SET_POWER_ALL, PLAIN);
	wire_run_to(60000);
	CHECK_INT(wire.sent[2], broadcast);
	CHECK_INT(wire.num_sent, 21);
}

TEST(no_guard_is_cut_short_when_many_displays_are_silent)
{
	char frame[40];
	int id;

	wire_start();
	wire.bus.config.guard_ms = 5000;
	for (id = 1; id <= SIGNAGE_GUARDS_MAX + 8; id++) {
		snprintf(frame, sizeof(frame), "A6 %02X 00 00 00 03 01 19 %02X", id, 0xbd ^ id);
		wire_queue(0, frame, WITH(.timeout_ms = 1));
	}
	wire_queue(0, GET_POWER_1, PLAIN);
	wire_run_to(5009);
	CHECK_INT(wire.num_sent, SIGNAGE_GUARDS_MAX);
	wire_run_to(20000);
	CHECK_INT(wire.num_sent, wire.num_reqs);
}

TEST(a_withdrawn_request_is_not_sent_and_leaves_no_deadline)
{
	wire_start();
	wire_send(GET_POWER_1, WITH(.not_before_ns = MS(300)));
	signage_sched_remove(&wire.bus.sched, &wire.queues[0], &wire.reqs[0]);
	CHECK(signage_bus_deadline(&wire.bus) == SIGNAGE_NEVER);
	check_order("");
}
