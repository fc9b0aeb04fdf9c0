// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Replies that are still owed, in the cases that the sweep of test-latency.c does not make. */

#include <stdio.h>

#include "wire.h"

#define FENCED(...)	WITH(.fences = { 0x19, 0x45 }, __VA_ARGS__)
#define GATHERED	WITH(.expect = SIGNAGE_EXPECT_SEVERAL)

/* POPAI */
#define ALL_ON		"02 00 00 01 00 01 01 01 03"
#define ON_DONE(id)	"02 " id " 02 00 01 01 01 03"
#define ON_REFUSED(id)	"02 " id " 03 03 02 00 01 03"
#define VOLUME_DONE_1	"02 00 01 02 00 08 01 05 03"

TEST(an_acknowledgment_after_the_guard_time_confirms_nothing)
{
	wire_start();
	wire_send(SET_POWER_1, PLAIN);
	wire_queue(1, SET_POWER_1, PLAIN);
	wire_run_to(1200);
	wire_receive(COMPLETED_1);
	CHECK_OUTCOME(1, NONE);
	wire_run_to(1300);
	wire_receive(CANCELLED_1);
	CHECK_OUTCOME(1, REFUSED);
}

TEST(a_request_that_waits_for_a_debt_is_not_passed_by_its_own_partys)
{
	wire_start();
	wire_send(SET_POWER_1, PLAIN);
	wire_send(SET_POWER_1, PLAIN);
	wire_send(GET_POWER_1, PLAIN);
	wire_run_to(3000);
	CHECK_INT(wire.num_sent, 1);
	wire_run_to(3300);
	CHECK_INT(wire.sent[1], 1);
	CHECK_INT(wire.sent_ms[1], 10 + 3000 + 250);
}

TEST(a_report_that_only_a_later_request_fits_ends_older_debts)
{
	wire_start();
	wire_send(SET_POWER_1, PLAIN);
	wire_send(GET_POWER_1, PLAIN);
	wire_send(SET_POWER_1, PLAIN);
	wire_run_to(780);
	wire_receive(POWER_IS_ON_1);
	wire_receive(COMPLETED_1);
	CHECK_OUTCOME(1, ANSWERED);
	CHECK_OUTCOME(2, ANSWERED);
}

TEST(a_request_that_was_stuck_in_the_driver_may_be_answered_long_after)
{
	wire_start();
	wire.unsent = 10;
	wire_send(SET_POWER_1, PLAIN);
	wire_run_to(60000);
	CHECK_OUTCOME(0, SEND_FAILED);

	wire.unsent = 0;
	wire_send(SET_POWER_1, PLAIN);
	wire_receive(COMPLETED_1);
	CHECK_OUTCOME(1, NONE);
	wire_receive(CANCELLED_1);
	CHECK_OUTCOME(1, REFUSED);
}

TEST(a_second_displays_late_reply_to_a_broadcast_is_not_credited)
{
	wire_start();
	wire_send("02 00 00 01 00 01 01 01 03", PLAIN);
	wire_receive("02 00 01 02 00 01 01 01 03");
	CHECK_OUTCOME(0, ANSWERED);

	wire_send("02 00 01 01 00 01 01 00 03", PLAIN);
	wire_send("02 00 02 01 00 01 01 00 03", PLAIN);
	wire_run_to(260);
	wire_receive("02 00 01 02 00 01 01 00 03");
	CHECK_OUTCOME(1, ANSWERED);
	wire_run_to(700);
	wire_receive("02 00 02 02 00 01 01 01 03");
	CHECK_OUTCOME(2, NONE);
}

TEST(the_replies_to_a_bulk_querys_retry_answer_no_later_query)
{
	wire_start();
	wire_send(BULK_QUERY, WITH(.retries = 1));
	wire_send("02 00 01 01 FE 00 02 00 08 03", PLAIN);
	wire_run_to(700);
	wire_receive(VOLUME_IS_50 "02 00 01 02 FE 00 03 00 09 00 03");
	wire_run_to(1400);
	CHECK_OUTCOME(0, ANSWERED);
	wire_receive(VOLUME_IS_50);
	CHECK_OUTCOME(1, NONE);
}

TEST(a_full_ledger_forgets_no_reply_that_is_not_overdue)
{
	int i;

	wire_start();
	wire.bus.config.guard_ms = 1;
	for (i = 0; i <= SIGNAGE_DEBTS_MAX; i++)
		wire_send(SET_POWER_1, WITH(.expect = SIGNAGE_EXPECT_NOTHING));
	wire_run_to(10000);
	CHECK_INT(wire.sent_ms[SIGNAGE_DEBTS_MAX - 1], 11 * (SIGNAGE_DEBTS_MAX - 1));
	CHECK_INT(wire.sent_ms[SIGNAGE_DEBTS_MAX], 10 + 3000 + 1);
}

static void two_displays_take_a_broadcast(const char *second)
{
	wire_start();
	wire_send(ALL_ON, GATHERED);
	wire_run_to(20);
	wire_receive(ON_DONE("00 01"));
	wire_receive(second);
}

TEST(every_display_is_heard_after_a_second_broadcast)
{
	two_displays_take_a_broadcast(ON_DONE("00 02"));
	wire_send(ALL_ON, GATHERED);
	wire_run_to(500);
	wire_receive(ON_DONE("00 01") ON_REFUSED("00 02"));
	wire_run_to(1000);
	CHECK_INT(wire.results[1].replies, 2);
}

TEST(one_lost_reply_does_not_hide_a_display_from_every_later_broadcast)
{
	two_displays_take_a_broadcast("");
	wire_send(ALL_ON, GATHERED);
	wire_run_to(500);
	wire_receive(ON_DONE("00 01") ON_DONE("01 02"));
	wire_send(ALL_ON, GATHERED);
	for (unsigned int ms = 500; wire.num_sent < 3; ms += 10)
		wire_run_to(ms);
	wire_receive(ON_DONE("00 01") ON_REFUSED("01 02"));
	wire_run_to(40000);
	CHECK_INT(wire.results[2].replies, 2);
}

/* Display 64 takes 2 s for each request, one at a time. */
TEST(a_slow_display_owes_each_of_two_gathered_broadcasts)
{
	two_displays_take_a_broadcast("");
	wire_run_to(500);
	wire_send(ALL_ON, GATHERED);
	wire_receive(ON_DONE("00 01"));
	wire_send("02 00 40 01 00 01 01 00 03", WITH(.retries = 2));
	wire_run_to(2010);
	wire_receive(ON_DONE("00 40"));
	wire_run_to(4010);
	wire_receive(ON_DONE("00 40"));
	CHECK_OUTCOME(2, NONE);
}

TEST(a_display_that_has_answered_a_broadcast_owes_nothing)
{
	two_displays_take_a_broadcast(ON_DONE("01 02"));
	wire_send("02 01 02 01 00 01 01 01 03", PLAIN);
	wire_run_to(500);
	wire_receive(ON_DONE("01 02"));
	CHECK_OUTCOME(1, ANSWERED);
}

/* Display 1 takes 1.4 s for each request, one at a time. */
TEST(a_broadcast_stands_behind_a_displays_backlog)
{
	wire_start();
	wire_send("02 00 01 01 00 08 01 05 03", WITH(.retries = 2));
	wire_send(ALL_ON, PLAIN);
	wire_run_to(1410);
	wire_receive(VOLUME_DONE_1);
	wire_run_to(1800);
	wire_receive(ON_DONE("00 02"));
	wire_send("02 00 01 01 00 01 01 00 03", WITH(.retries = 2));
	wire_run_to(2810);
	wire_receive(VOLUME_DONE_1);
	wire_run_to(4210);
	wire_receive(VOLUME_DONE_1);
	wire_run_to(5610);
	wire_receive(ON_DONE("00 01"));
	CHECK_OUTCOME(2, NONE);
}

TEST(the_rest_of_an_abandoned_bulk_query_answers_no_other)
{
	wire_start();
	wire_send(BULK_QUERY, WITH(.quiet_ms = 3000));
	wire_send("02 00 01 01 FE 00 02 00 09 03", PLAIN);
	wire_run_to(30);
	wire_receive(VOLUME_IS_50);
	signage_bus_abandon(&wire.bus);
	for (unsigned int ms = 730; ms < 5000; ms += 700) {
		wire_run_to(ms);
		wire_receive("02 00 01 02 FE 00 03 00 09 00 03");
		CHECK(wire.results[1].outcome != SIGNAGE_OUTCOME_ANSWERED);
	}
}

/* Display 1 takes 2.9 s for each request, one at a time. */
TEST(a_scan_of_absent_ids_does_not_push_out_a_backlog)
{
	char get[32];

	wire_start();
	wire_send(SET_POWER_1, FENCED(.retries = 2));
	wire_run_to(1600);
	for (int id = 2; id < 142; id++) {
		snprintf(get, sizeof(get), "A6 %02X 00 00 00 03 01 19 %02X", id, 0xbd ^ id);
		wire_queue(1, get, WITH(.timeout_ms = 10));
	}
	wire_run_to(2910);
	wire_receive(COMPLETED_1);
	wire_run_to(5810);
	wire_receive(COMPLETED_1);
	wire_run_to(8000);
	wire_send(SET_POWER_1, FENCED(.retries = 2));
	wire_run_to(8710);
	wire_receive(COMPLETED_1);
	CHECK_OUTCOME(141, NONE);
}

TEST(a_named_timeout_is_not_stretched_for_a_slow_display)
{
	wire_start();
	wire_send(GET_POWER_1, PLAIN);
	wire_run_to(800);
	wire_receive(POWER_IS_ON_1);
	wire_run_to(1000);
	wire_send(GET_POWER_1, WITH(.timeout_ms = 8000, .retries = 2));
	wire_run_to(25100);
	CHECK_OUTCOME(1, TIMEOUT);
}

TEST(a_late_reply_does_not_make_an_echo_pass_for_a_report)
{
	struct signage_config config;

	wire_start();
	config = wire.bus.config;
	config.framings = SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC);
	CHECK_INT(signage_bus_configure(&wire.bus, &config, 0), 0);
	wire.reqs[wire_queue(0, "06 01 00 18 01 1E", PLAIN)].unattended = true;
	wire.reqs[wire_queue(0, "06 01 00 18 02 1D", PLAIN)].unattended = true;
	wire_run_to(5);
	wire_receive("06 01 00 18 01 1E");
	wire_run_to(758);
	wire_receive("06 01 01 00 06 00");
	wire_run_to(763);
	wire_receive("06 01 00 18 02 1D");
	wire_run_to(1100);
	wire_send("06 01 00 44 02 41", FENCED());
	wire_run_to(1514);
	wire_receive("06 01 01 00 06 00");
	CHECK_OUTCOME(2, NONE);
}
