// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The life of one request. By default the reply timeout is 500 ms and the guard time 250 ms. */

#include "wire.h"

TEST(a_reply_ends_the_request_and_leaves_no_deadline)
{
	wire_start();
	wire_send(GET_POWER_1, PLAIN);
	wire_run_to(20);
	wire_receive(POWER_IS_ON_1);
	CHECK_OUTCOME(0, ANSWERED);
	CHECK_HEX(wire.results[0].data, wire.results[0].len, POWER_IS_ON_1);
	CHECK_INT(wire.results[0].time_ns - wire.results[0].sent_ns, MS(20));
	CHECK(signage_bus_deadline(&wire.bus) == SIGNAGE_NEVER);
}

TEST(the_timeout_starts_when_the_request_has_left_the_wire)
{
	wire_start();
	wire_send(GET_POWER_1, PLAIN);
	wire_run_to(508);
	CHECK_OUTCOME(0, NONE);
	wire_run_to(509);
	CHECK_OUTCOME(0, TIMEOUT);
	CHECK_INT(wire.bus.stats.timeouts, 1);
}

TEST(synthetic_echo_events_and_other_displays_end_nothing)
{
	wire_start();
	wire_send(GET_POWER_1, PLAIN);
	wire_receive(GET_POWER_1 POWER_IS_ON_2 "21 01 00 00 04 01 1D 01 39 34 30 31 2D 0D");
	wire_receive("33 32 45 0D");
	CHECK_INT(wire.bus.stats.rx_frames, 5);
	CHECK_OUTCOME(0, NONE);
}

TEST(a_frame_that_began_before_the_request_does_not_end_it)
{
	wire_start();
	wire_receive("21");
	wire_send(GET_POWER_1, PLAIN);
	wire_receive("01 00 00 04 01 19 02 3E");
	CHECK_INT(wire.bus.stats.rx_frames, 1);
	CHECK_OUTCOME(0, NONE);
}

TEST(synthetic_completed_does_not_answer_a_get_but_a_refusal_does)
{
	wire_start();
	wire_send(GET_POWER_1, PLAIN);
	wire_send("A6 01 00 00 00 04 01 0F 02 AF", WITH(.expect = SIGNAGE_EXPECT_REPORT));
	wire_receive(COMPLETED_1);
	CHECK_OUTCOME(0, NONE);
	wire_receive(POWER_IS_ON_1);
	CHECK_OUTCOME(0, ANSWERED);
	wire_receive(COMPLETED_1);
	CHECK_OUTCOME(1, NONE);
	wire_receive("21 01 00 00 04 01 00 03 26");
	CHECK_OUTCOME(1, REFUSED);
}

TEST(a_classic_echo_is_not_taken_for_the_report)
{
	struct signage_config config;

	wire_start();
	config = wire.bus.config;
	config.framings = SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC);
	CHECK_INT(signage_bus_configure(&wire.bus, &config, 0), 0);
	wire_send("06 01 00 0F 02 0A", WITH(.expect = SIGNAGE_EXPECT_REPORT));
	wire_receive("06 01 00 0F 02 0A");
	CHECK_OUTCOME(0, NONE);
	wire_receive("07 01 01 0F 4D 00 45");
	CHECK_OUTCOME(0, ANSWERED);
}

TEST(a_late_echo_of_a_classic_set_confirms_no_later_one)
{
	struct signage_config config;

	wire_start();
	config = wire.bus.config;
	config.framings = SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC);
	CHECK_INT(signage_bus_configure(&wire.bus, &config, 0), 0);
	wire_send("06 01 02 18 02 1F", PLAIN);
	wire_send("06 01 03 18 02 1E", PLAIN);
	wire_send("06 01 00 18 01 1E", PLAIN);
	wire_run_to(17);
	CHECK_INT(wire.num_sent, 3);
	wire_receive("06 01 02 18 02 1F 06 01 03 18 02 1E");
	CHECK_INT(wire.received.kind, SIGNAGE_KIND_REQUEST);
	wire_run_to(1000);
	CHECK_OUTCOME(2, TIMEOUT);
}

TEST(retries_follow_timeouts_and_parse_errors_only)
{
	wire_start();
	wire_send(SET_POWER_1, WITH(.retries = 5));
	wire_run_to(520);
	wire_receive("21 01 00 00 04 01 00 04 21");
	wire_receive("21 01 00 00 04 01 00 01 24");
	CHECK_OUTCOME(0, REFUSED);
	CHECK_INT(wire.results[0].attempts, 3);
	CHECK_INT(wire.bus.stats.retries, 2);
	CHECK_INT(wire.sent_ms[1], 510);
}

TEST(after_a_timeout_the_display_is_held_and_others_go_on)
{
	wire_start();
	wire_send(SET_POWER_1, PLAIN);
	wire_send(SET_POWER_1, PLAIN);
	wire_send(GET_POWER_2, PLAIN);
	wire_run_to(600);
	wire_receive(COMPLETED_1);
	CHECK(wire.received.flags & SIGNAGE_FLAG_LATE);
	CHECK_INT(wire.bus.stats.late, 1);
	wire_receive(POWER_IS_ON_2);
	CHECK_OUTCOME(2, ANSWERED);
	wire_run_to(800);
	CHECK_OUTCOME(1, NONE);
	CHECK_INT(wire.sent[2], 1);
	CHECK_INT(wire.sent_ms[2], 510 + 250);
}

TEST(the_reply_to_a_retry_is_not_credited_to_the_next_request)
{
	wire_start();
	wire_send(SET_POWER_1, WITH(.retries = 1));
	wire_send(SET_POWER_1, PLAIN);

	/* The display takes 700 ms over each attempt. */
	wire_run_to(700);
	wire_receive(COMPLETED_1);
	CHECK_OUTCOME(0, ANSWERED);
	wire_run_to(510 + 700);
	wire_receive(COMPLETED_1);
	CHECK_OUTCOME(1, NONE);
	CHECK_INT(wire.bus.stats.late, 1);
}

TEST(a_reply_that_pauses_has_until_the_timeout)
{
	wire_start();
	wire_send(GET_POWER_1, PLAIN);
	wire_send(GET_POWER_1, PLAIN);
	wire_receive("21 01 00 00");
	wire_run_to(400);
	wire_receive("04 01 19 02 3E");
	CHECK_OUTCOME(0, ANSWERED);

	wire_receive("21 01 00 00");
	wire_run_to(400 + 509);
	CHECK_OUTCOME(1, TIMEOUT);
	CHECK_INT(wire.bus.stats.stalled, 1);
}

TEST(a_request_that_is_abandoned_keeps_the_bus_for_half_a_second)
{
	wire_start();
	wire_send(SET_POWER_1, WITH(.timeout_ms = 8000, .retries = 2));
	wire_queue(1, SET_POWER_1, PLAIN);
	wire_queue(2, GET_POWER_2, WITH(.timeout_ms = 9000));
	wire_run_to(100);
	signage_bus_abandon(&wire.bus);
	wire_run_to(7000);
	CHECK_INT(wire.sent[1], 2);
	CHECK_INT(wire.sent_ms[1], 510);
	wire_receive(POWER_IS_ON_2);
	CHECK_INT(wire.num_sent, 2);
	wire_receive(COMPLETED_1);
	CHECK_INT(wire.num_sent, 3);
	CHECK_OUTCOME(1, NONE);
}

TEST(a_broadcast_is_sent_once_it_has_left_the_wire)
{
	wire_start();
	wire_send(SET_POWER_ALL, WITH(.retries = 2));
	wire_send(GET_POWER_1, PLAIN);
	wire_run_to(100);
	CHECK_OUTCOME(0, SENT);
	CHECK_INT(wire.num_sent, 2);
	CHECK_INT(wire.sent_ms[1], 10);
}

TEST(a_broadcast_that_lingers_keeps_the_line_quiet)
{
	wire_start();
	wire_send(SET_POWER_ALL, WITH(.flags = SIGNAGE_REQUEST_LINGER, .quiet_ms = 500));
	wire_send(SET_POWER_ALL, WITH(.quiet_ms = 500));
	wire_send(GET_POWER_1, PLAIN);
	wire_run_to(600);
	CHECK_OUTCOME(0, SENT);
	CHECK_INT(wire.sent_ms[1], 510);
	CHECK_INT(wire.sent_ms[2], 520);
}

TEST(a_timeout_holds_what_came_instead_only_on_request)
{
	wire_start();
	wire_send(GET_POWER_1, WITH(.flags = SIGNAGE_REQUEST_EXPLAIN, .retries = 1));
	wire_receive("FF 21 01 00 00 04 01 19 02 00");
	wire_run_to(600);
	wire_receive("FE");
	wire_run_to(1100);
	CHECK_OUTCOME(0, TIMEOUT);
	CHECK_HEX(wire.results[0].data, wire.results[0].len, "FF 21 01 00 00 04 01 19 02 00");

	wire_send(GET_POWER_2, PLAIN);
	wire_receive("FF");
	wire_run_to(2000);
	CHECK_OUTCOME(1, TIMEOUT);
	CHECK_INT(wire.results[1].len, 0);
}

TEST(another_displays_late_reply_explains_no_timeout)
{
	wire_start();
	wire_send(GET_POWER_2, PLAIN);
	wire_send(GET_POWER_1, WITH(.flags = SIGNAGE_REQUEST_EXPLAIN));
	wire_run_to(600);
	wire_receive(POWER_IS_ON_2);
	wire_run_to(1100);
	CHECK_OUTCOME(1, TIMEOUT);
	CHECK_INT(wire.results[1].len, 0);
}

TEST(a_reply_can_be_expected_from_the_broadcast_id)
{
	wire_start();
	wire_send("A6 00 00 00 00 03 01 19 BD", WITH(.expect = SIGNAGE_EXPECT_REPORT));
	wire_run_to(100);
	wire_receive("21 00 00 00 04 01 19 02 3F");
	CHECK_OUTCOME(0, ANSWERED);
}

TEST(an_unwanted_reply_is_not_credited_to_the_next_request)
{
	wire_start();
	wire_send(SET_POWER_1, WITH(.expect = SIGNAGE_EXPECT_NOTHING));
	wire_send(SET_POWER_1, PLAIN);
	wire_run_to(30);
	wire_receive(COMPLETED_1);
	CHECK_OUTCOME(0, SENT);
	CHECK_OUTCOME(1, NONE);
}

TEST(several_replies_end_with_the_quiet_time)
{
	wire_start();
	wire_send(BULK_QUERY, WITH(.quiet_ms = 50));
	wire_run_to(400);
	wire_receive(VOLUME_IS_50);
	wire_run_to(449);
	wire_receive("02 00 01 04 00 09 01 00 03");
	wire_run_to(498);
	CHECK_OUTCOME(0, NONE);
	wire_run_to(499);
	CHECK_OUTCOME(0, ANSWERED);
	CHECK_INT(wire.results[0].replies, 2);
	CHECK_INT(wire.num_parts, 2);
}

TEST(a_refusal_that_comes_first_does_not_end_the_replies_to_a_broadcast)
{
	wire_start();
	wire_send("02 00 00 01 00 01 01 01 03", WITH(.expect = SIGNAGE_EXPECT_SEVERAL));
	wire_receive("02 00 01 03 03 02 00 01 03");
	wire_receive("02 00 02 02 00 01 01 01 03");
	wire_run_to(1000);
	CHECK_OUTCOME(0, ANSWERED);
	CHECK_INT(wire.num_parts, 2);
}

TEST(endless_replies_do_not_keep_the_bus)
{
	int i;

	wire_start();
	wire_send(BULK_QUERY, PLAIN);
	for (i = 0; i < 300; i++)
		wire_receive(VOLUME_IS_50);
	CHECK_OUTCOME(0, ANSWERED);
	CHECK_INT(wire.num_parts, SIGNAGE_REPLIES_MAX);
}

TEST(a_reply_behind_a_false_start_beats_the_timeout)
{
	wire_start();
	wire_send(GET_POWER_1, PLAIN);
	wire_run_to(480);
	wire_receive("21 01 00 00 20 01" POWER_IS_ON_1);
	wire_run_to(579);
	CHECK_OUTCOME(0, NONE);
	wire_run_to(580);
	CHECK_OUTCOME(0, ANSWERED);
	CHECK_INT(wire.bus.stats.stalled, 1);
}

TEST(endless_noise_delays_a_timeout_by_one_byte_timeout_at_most)
{
	unsigned int ms;

	wire_start();
	wire_send(GET_POWER_1, PLAIN);
	for (ms = 10; ms <= 610; ms += 10) {
		wire_run_to(ms);
		wire_receive("21");
	}
	CHECK_OUTCOME(0, TIMEOUT);
}

TEST(the_gap_separates_exchanges_and_retries)
{
	wire_start();
	wire.bus.config.gap_ms = 40;
	wire_send(GET_POWER_1, PLAIN);
	wire_send(GET_POWER_2, WITH(.timeout_ms = 100, .retries = 1));
	wire_run_to(20);
	wire_receive(POWER_IS_ON_1);
	wire_run_to(1000);
	CHECK_INT(wire.sent_ms[1], 60);
	CHECK_INT(wire.sent_ms[2], 60 + 9 + 100 + 40);
}

TEST(retries_that_are_taken_away_during_the_gap_are_not_sent)
{
	wire_start();
	wire.bus.config.gap_ms = 100;
	wire_send(SET_POWER_1, WITH(.retries = 2));
	wire_run_to(550);
	wire.reqs[0].retries = 0;
	wire_run_to(5000);
	CHECK_OUTCOME(0, TIMEOUT);
	CHECK_INT(wire.num_sent, 1);
}

TEST(a_short_write_is_finished_when_there_is_room)
{
	wire_start();
	wire.room = 4;
	wire_send(GET_POWER_1, PLAIN);
	CHECK(signage_bus_blocked(&wire.bus));
	wire_run_to(700);
	wire.room = 100;
	wire_run_to(710);
	wire_receive(POWER_IS_ON_1);
	CHECK_OUTCOME(0, ANSWERED);
	CHECK_INT(wire.bus.stats.tx_bytes, 9);
}

TEST(a_driver_that_fails_takes_nothing_or_sends_nothing_fails_the_request)
{
	static const long rooms[] = { -EIO, 0, 100 };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rooms); i++) {
		wire_start();
		wire.room = rooms[i];
		wire.unsent = 10;
		wire_send(SET_POWER_ALL, PLAIN);
		wire_run_to(1100);
		CHECK_OUTCOME(0, SEND_FAILED);
		CHECK_INT(wire.bus.stats.send_errors, 1);
	}
}

TEST(an_abort_gives_every_request_its_result)
{
	wire_start();
	wire_send(GET_POWER_1, PLAIN);
	wire_queue(1, GET_POWER_2, PLAIN);
	signage_bus_abort(&wire.bus, 0);
	CHECK_OUTCOME(0, ABORTED);
	CHECK_OUTCOME(1, ABORTED);
	CHECK_INT(wire.results[0].attempts, 1);
	CHECK_INT(wire.results[1].attempts, 0);
	CHECK(signage_bus_idle(&wire.bus));
}
