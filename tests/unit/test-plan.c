// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which frames a job sends, and what it makes of the replies. The replies are synthetic. */

#include "model/model.h"
#include "script.h"

#define IIYAMA		"iiyama-lh54"
#define COMPLETED	"21 01 00 00 04 01 00 00 25"
#define CANCELLED	"21 01 00 00 04 01 00 03 26"
#define GET_POWER	"A6 01 00 00 00 03 01 19 BC"
#define POWER_ON	"A6 01 00 00 00 04 01 18 02 B8"
#define POWER_OFF	"A6 01 00 00 00 04 01 18 01 BB"
#define IS_ON		"21 01 00 00 04 01 19 02 3E"
#define IS_OFF		"21 01 00 00 04 01 19 01 3D"
#define GET_INPUT	"A6 01 00 00 00 03 01 AD 08"
#define SET_HDMI1	"A6 01 00 00 00 07 01 AC 0D 00 00 00 00"
#define GET_VOLUME	"A6 01 00 00 00 03 01 45 E0"
#define BOTH_77		"21 01 00 00 05 01 45 4D 4D 61"
#define SET_10_77	"A6 01 00 00 00 05 01 44 0A 4D A0"
#define GET_VIDEO	"A6 01 00 00 00 03 01 33 96"
#define FIVE_VALUES	"21 01 00 00 08 01 33 01 02 03 04 05 1B"
#define ACK		"06 01 01 00 06 00"
#define GET_TILING	"05 01 00 23 27"

static void start(const char *model, int id, const char *text)
{
	script(model, id, text);
	begin();
}

static void start_waiting(const char *model, const char *text, unsigned int wait_ms)
{
	script(model, 1, text);
	CHECK_INT(signage_job_set_wait(job, wait_ms), 0);
	begin();
}

static const char *checked(const char *model, int id, const char *text)
{
	script(model, id, text);
	CHECK_INT(signage_job_check(job), -EINVAL);
	return signage_job_error(job);
}

TEST(one_get_serves_every_field_of_its_command)
{
	start(IIYAMA, 1, "get volume; get power; get audio-out-volume");
	reads(GET_VOLUME);
	replies("21 01 00 00 05 01 45 0A 4D 26");
	reads(GET_POWER);
	replies(IS_ON);
	ends(0);
	CHECK_STR(text_of(0), "10");
	CHECK_STR(text_of(1), "on");
	CHECK_STR(text_of(2), "77");
}

TEST(a_packed_set_reads_before_any_write_and_keeps_the_other_fields)
{
	start(IIYAMA, 1, "set input hdmi1; set volume 10");
	CHECK(sgn_plan_needs_lock(job));
	reads(GET_VOLUME);
	replies(BOTH_77);
	writes(SET_HDMI1);
	replies(COMPLETED);
	writes(SET_10_77);
	replies(COMPLETED);
	ends(0);
}

TEST(a_set_of_every_field_reads_nothing_but_still_takes_the_lock)
{
	start(IIYAMA, 1, "set audio-out-volume 77; set volume 10");
	CHECK(sgn_plan_needs_lock(job));
	writes(SET_10_77);
	start(IIYAMA, 1, "set input hdmi1; get volume");
	CHECK(!sgn_plan_needs_lock(job));
}

TEST(a_get_keeps_its_place_among_the_writes)
{
	start(IIYAMA, 1, "get volume; set volume 10; get volume");
	reads(GET_VOLUME);
	replies(BOTH_77);
	writes(SET_10_77);
	replies(COMPLETED);
	reads(GET_VOLUME);
}

TEST(a_set_behind_an_action_reads_after_it)
{
	start("hitachi-ds", 1, "do volume-up; set volume 10");
	writes("A6 01 00 00 00 05 01 41 01 00 E3");
	CHECK_INT(request.retries, 0);
	replies(COMPLETED);
	reads(GET_VOLUME);
}

TEST(power_on_goes_first_and_power_off_last)
{
	start(IIYAMA, 1, "set input hdmi1; set power on");
	writes(POWER_ON);
	start(IIYAMA, 1, "set power off; set input hdmi1; get power");
	writes(SET_HDMI1);
	replies(COMPLETED);
	writes(POWER_OFF);
	replies(COMPLETED);
	reads(GET_POWER);
}

TEST(a_read_that_standby_refuses_is_repeated_after_power_on)
{
	start(IIYAMA, 1, "set power on; set volume 10");
	reads(GET_VOLUME);
	replies(CANCELLED);
	writes(POWER_ON);
	replies(COMPLETED);
	reads(GET_VOLUME);
	replies(BOTH_77);
	writes(SET_10_77);
	replies(COMPLETED);
	ends(0);
}

TEST(a_one_byte_volume_is_written_back_as_one_byte)
{
	start(IIYAMA, 2, "set volume 30");
	reads("A6 02 00 00 00 03 01 45 E3");
	replies("21 02 00 00 04 01 45 19 7A");
	writes("A6 02 00 00 00 04 01 44 1E FB");
}

TEST(a_field_that_a_short_report_lacks_is_unavailable)
{
	start(IIYAMA, 1, "get tint; get black-level");
	reads(GET_VIDEO);
	replies(FIVE_VALUES);
	ends(-ENODATA);
	CHECK_STR(text_of(0), "5");
	CHECK_INT(status_of(0), 0);
	CHECK_STR(text_of(1), "(none)");

	start(IIYAMA, 1, "set gamma 2.2");
	reads(GET_VIDEO);
	replies(FIVE_VALUES);
	ends(-ENODATA);
}

TEST(a_long_report_is_written_back_whole)
{
	start(IIYAMA, 1, "set volume 10");
	reads(GET_VOLUME);
	replies("21 01 00 00 06 01 45 4D 4D 07 65");
	writes("A6 01 00 00 00 06 01 44 0A 4D 07 A4");
}

TEST(status_03_does_not_claim_that_a_command_is_unsupported)
{
	start(IIYAMA, 1, "get input; get power");
	reads(GET_INPUT);
	replies(CANCELLED);
	reads(GET_POWER);
	replies(IS_OFF);
	ends(-EREMOTEIO);
	CHECK_HAS(signage_job_error(job), "input: refused: command cancelled");
	CHECK_HAS(signage_job_error(job), "standby");
	CHECK_STR(text_of(1), "off");
}

TEST(a_refused_read_writes_nothing)
{
	start(IIYAMA, 1, "set volume 10");
	reads(GET_VOLUME);
	replies(CANCELLED);
	ends(-EREMOTEIO);
}

TEST(hdmi1_is_0d_and_an_unknown_input_is_a_number)
{
	int number;

	start(IIYAMA, 1, "get input");
	reads(GET_INPUT);
	replies("21 01 00 00 07 01 AD 0D 00 01 00 87");
	ends(0);
	CHECK_STR(text_of(0), "hdmi1");
	CHECK_INT(signage_value_number(signage_job_value_at(job, 0), &number), -ENOTSUP);

	begin();
	reads(GET_INPUT);
	replies("21 01 00 00 07 01 AD 42 00 01 00 C8");
	ends(0);
	CHECK_STR(text_of(0), "66");
}

TEST(id_0_waits_for_a_reply_and_a_broadcast_does_not)
{
	start(IIYAMA, 0, "get power");
	reads("A6 00 00 00 00 03 01 19 BD");
	CHECK_INT(request.expect, SIGNAGE_EXPECT_REPORT);

	start(IIYAMA, SIGNAGE_ID_ALL, "set power on");
	writes("A6 00 00 00 00 04 01 18 02 B9");
	goes_out();
	ends(SIGNAGE_SENT);

	start("popai", SIGNAGE_ID_ALL, "set power on");
	writes("02 00 00 01 00 01 01 01 03");
	CHECK_INT(request.expect, SIGNAGE_EXPECT_SEVERAL);
}

TEST(what_cannot_be_read_first_needs_every_field)
{
	CHECK_HAS(checked(IIYAMA, SIGNAGE_ID_ALL, "set volume 5"), "also give audio-out-volume");
	CHECK_HAS(checked("hitachi-ds", 1, "set volume-max 80"), "volume-min, volume-switch-on");
	CHECK_HAS(checked("po-5502", SIGNAGE_ID_ALL, "set fan-2 low"), "also give fan-1");

	script(IIYAMA, 1, "set volume 5");
	CHECK_INT(signage_job_encode(job, NULL, 0), -EINVAL);
}

TEST(a_job_that_cannot_work_is_refused_whole)
{
	CHECK_HAS(checked(IIYAMA, SIGNAGE_ID_ALL, "get power"), "no display answers a broadcast");
	CHECK_HAS(checked(IIYAMA, 1, "set power on; set power off"), "twice");
	CHECK_HAS(checked("hitachi-ds", 1,
			  "set volume-min 20; set volume-max 80; set volume-switch-on 10"), "between");

	script("planar-ps-noid", 1, "set power on");
	signage_job_set_wait(job, 1000);
	CHECK_INT(signage_job_check(job), -EINVAL);
}

TEST(resets_and_id_changes_need_force)
{
	CHECK_INT(script_try("popai", 1, "do reset"), 0);
	CHECK_INT(sgn_plan_begin(job), -EPERM);
	CHECK_INT(script_try("po-5502", 1, "set id 2"), 0);
	CHECK_INT(signage_job_check(job), -EPERM);
	CHECK_INT(script_try("po-5502", 1, "get id"), 0);
	CHECK_INT(signage_job_check(job), 0);
}

TEST(an_id_changes_last_and_what_follows_uses_it)
{
	start("planar-ps", 1, "set id 7; set mute on; get id");
	reads("801gu000\r");
	replies("801ru001\r");
	writes("801s6001\r");
	replies("401+\r");
	writes("801s=007\r");
	CHECK_INT(request.retries, 0);
	replies("401+\r");
	reads("807gu000\r");
}

TEST(requests_carry_the_options_of_their_job)
{
	script("hitachi-ds", 1, "get hours");
	signage_job_set_flags(job, SIGNAGE_JOB_BACKGROUND);
	signage_job_set_timeout(job, 250);
	signage_job_set_retries(job, 5);
	begin();
	reads("A6 01 00 00 00 04 01 0F 02 AF");
	CHECK_INT(request.expect, SIGNAGE_EXPECT_REPORT);
	CHECK_INT(request.priority, SIGNAGE_PRIORITY_BACKGROUND);
	CHECK_INT(request.timeout_ms, 250);
	CHECK_INT(request.retries, 5);
	CHECK_INT(signage_job_get(job, "power"), -EBUSY);
}

TEST(an_acknowledgement_of_another_value_confirms_nothing)
{
	start("popai", 1, "set volume 50");
	writes("02 00 01 01 00 08 01 32 03");
	replies("02 00 01 02 00 08 01 28 03");
	ends(-EREMOTEIO);
	CHECK_HAS(signage_job_error(job), "volume 40, not 50");

	start("po-5502", 1, "set input hdmi1");
	writes("f01 S04 0004 14\r");
	replies("f01 A04 0104 FF\r");
	ends(0);
	begin();
	writes("f01 S04 0004 14\r");
	replies("f01 A04 0000 FF\r");
	ends(-EREMOTEIO);
}

TEST(silence_or_a_lost_link_fails_the_remaining_values)
{
	start(IIYAMA, 1, "get power; get input; get volume");
	reads(GET_POWER);
	replies(IS_ON);
	reads(GET_INPUT);
	times_out();
	ends(-ETIMEDOUT);
	CHECK_HAS(signage_job_error(job), "no reply after 3 tries, though it answered before");
	CHECK_INT(status_of(0), 0);
	CHECK_INT(status_of(2), -ETIMEDOUT);

	begin();
	reads(GET_POWER);
	sgn_plan_lost(job, -ENODEV, "unplugged");
	ends(-ENODEV);
	CHECK_STR(text_of(0), "(none)");
	CHECK_STR(signage_job_error(job), "unplugged");
}

TEST(a_report_that_is_no_number_makes_no_sense)
{
	start("planar-ps", 1, "get brightness");
	reads("801gb000\r");
	replies("801rbx7z\r");
	ends(-EBADMSG);
}

TEST(a_bulk_query_adds_a_value_for_each_report)
{
	start("popai", 1, "do bulk-query audio");
	reads("02 00 01 01 FE 01 01 02 03");
	CHECK_INT(request.expect, SIGNAGE_EXPECT_SEVERAL);
	replies_in_part("02 00 01 02 FE 00 03 00 08 32 03");
	replies_in_part("02 00 01 04 00 09 01 01 03");
	replies_in_part("02 00 01 02 FE 00 03 77 77 01 03");
	replies(NULL);
	ends(0);
	CHECK_STR(text_of(1), "50");
	CHECK_STR(text_of(2), "on");
	CHECK_STR(text_of(3), "0x01");
	CHECK(!signage_job_value_at(job, 4));
	begin();
	CHECK(!signage_job_value_at(job, 1));
}

static void clock_answers(const char *hour, const char *minute)
{
	reads("801g\310000\r");
	replies("801r\310026\r");
	reads("801g\311000\r");
	replies("801r\311003\r");
	reads("801g\312000\r");
	replies("801r\312009\r");
	reads("801g\313000\r");
	replies(hour);
	reads("801g\314000\r");
	replies(minute);
}

TEST(a_clock_that_may_have_turned_the_hour_is_read_again)
{
	start("planar-ps", 1, "get clock");
	clock_answers("801r\313013\r", "801r\314000\r");
	clock_answers("801r\313014\r", "801r\314000\r");
	ends(0);
	CHECK_STR(text_of(0), "2026-03-09 14:00");
}

TEST(a_wider_philips_wall_keeps_the_column_and_row)
{
	/* Column 2 of row 2 is position 5 in a 3 by 2 wall, and 6 in a 4 by 2 one. */
	start("philips", 1, "set wall-columns 4");
	reads(GET_TILING);
	replies("09 01 01 23 01 00 05 12 3C");
	writes("09 01 00 22 01 00 06 13 3E");
	replies(ACK);
	ends(0);

	start("philips", 1, "set wall-columns 1");
	reads(GET_TILING);
	replies("09 01 01 23 01 00 05 12 3C");
	ends(-EINVAL);
	CHECK_HAS(signage_job_error(job), "outside the wall");
}

TEST(a_philips_that_was_never_tiled_has_no_position)
{
	start("philips", 1, "get wall-row; set wall-frame-compensation on");
	reads(GET_TILING);
	replies("09 01 01 23 00 00 00 00 2A");
	writes("09 01 00 22 00 01 00 00 2B");
	CHECK_INT(status_of(0), -ENODATA);
}

TEST(a_philips_input_keeps_its_label_if_that_can_be_read)
{
	start("philips", 1, "set input vga");
	reads("05 01 00 AD A9");
	replies("09 01 01 AD 0D 00 01 00 A8");
	writes("09 01 00 AC 05 00 01 00 A0");

	start("philips", 1, "set input vga");
	reads("05 01 00 AD A9");
	replies("06 01 01 00 18 1E");
	writes("09 01 00 AC 05 00 00 00 A1");
}

TEST(a_wait_rides_out_a_silent_minute_and_a_power_on_that_is_never_acknowledged)
{
	start_waiting(IIYAMA, "set power on", 90000);
	writes(POWER_ON);
	times_out();
	CHECK(pauses() < 1000);
	while (now_ms < 61000) {
		reads(GET_POWER);
		times_out();
		CHECK(pauses() <= 1000);
		writes(POWER_ON);
		times_out();
		pauses();
	}
	reads(GET_POWER);
	replies(IS_ON);
	ends(0);
}

TEST(a_wait_rides_out_a_refusal_and_a_closed_connection)
{
	start_waiting(IIYAMA, "set power on", 90000);
	writes(POWER_ON);
	replies(COMPLETED);
	reads(GET_POWER);
	sgn_plan_lost(job, -ENOTCONN, "closed");
	pauses();
	reads(GET_POWER);
	replies(CANCELLED);
	pauses();
	reads(GET_POWER);
	replies(IS_ON);
	ends(0);
}

TEST(a_wait_for_standby_ends_when_the_display_acknowledges_and_leaves)
{
	start_waiting(IIYAMA, "set power off", 90000);
	writes(POWER_OFF);
	replies(COMPLETED);
	for (int poll = 0; poll < 2; poll++) {
		if (poll)
			pauses();
		reads(GET_POWER);
		sgn_plan_lost(job, -ENOTCONN, "closed");
	}
	ends(0);
	CHECK_HAS(signage_value_warning(signage_job_value_at(job, 0)), "cannot be read back");
}

TEST(a_wait_sends_again_and_succeeds_only_on_a_matching_read_back)
{
	int round;

	start_waiting(IIYAMA, "set power on", 2875);
	for (round = 0; round < 6; round++) {
		if (round)
			CHECK_INT(pauses(), round < 4 ? 125 << (round - 1) : 1000);
		writes(POWER_ON);
		replies(COMPLETED);
		reads(GET_POWER);
		replies(IS_OFF);
	}
	ends(-EREMOTEIO);
	CHECK_HAS(signage_job_error(job), "within 2.875 s: the display has power off, not on");
}

TEST(a_wait_never_repeats_what_is_unsafe)
{
	start_waiting("planar-ps", "set id 7", 9000);
	reads("801gu000\r");
	replies("801ru001\r");
	writes("801s=007\r");
	times_out();
	pauses();
	reads("807gu000\r");
	times_out();
	pauses();
	reads("807gu000\r");
	replies("807ru007\r");
	for (int i = 0; i < 2; i++) {
		reads("801gu000\r");
		times_out();
	}
	ends(0);

	start_waiting("planar-ps", "do key menu", 9000);
	writes("801sA002\r");
	times_out();
	ends(-ETIMEDOUT);
	CHECK_HAS(signage_job_error(job), "1 try (it may have worked");
}

/* A well-formed reply to the last request, with anything in it */
static void reply_at_random(const struct signage_model *model, uint64_t *seed)
{
	static const enum sgn_op ops[] = {
		SGN_OP_REPORT, SGN_OP_REPORT, SGN_OP_ACK, SGN_OP_REFUSAL,
	};
	struct signage_record record = { .type = SIGNAGE_RECORD_RESULT };
	struct sgn_packet packet = { .op = ops[unit_random(seed, 4)], .id = 1, .code = 0x41 };
	size_t i;

	packet.status = 1 + unit_random(seed, 5);
	packet.payload.len = unit_random(seed, unit_random(seed, 2) ? 10 : 27);
	for (i = 0; i < packet.payload.len; i++)
		packet.payload.data[i] = unit_random(seed, 2) ? '0' : unit_random(seed, 256);
	record.outcome = unit_random(seed, 16) ? SIGNAGE_OUTCOME_ANSWERED : SIGNAGE_OUTCOME_TIMEOUT;
	record.len = sgn_codec(model->framing)->build(&packet, record.data);
	sgn_plan_feed(job, &record, NULL);
}

static void job_at_random(const struct signage_model *model, uint64_t *seed)
{
	int tries;

	script(model->name, 1, "set power on");
	signage_job_set_wait(job, unit_random(seed, 2) * 3000);
	for (tries = 0; tries < 12; tries++) {
		const struct signage_property *property =
			signage_model_property_at(model, 1 + unit_random(seed, 70));

		if (!property)
			continue;
		if (unit_random(seed, 2))
			signage_job_get(job, property->name);
		else if (signage_job_do(job, property->name, NULL) < 0)
			signage_job_set(job, property->name,
					signage_property_choice_at(property, 0) ?: "2");
	}
}

TEST(whatever_the_replies_a_job_ends_with_every_value_settled)
{
	uint64_t seed = 7;
	int round, steps, ran = 0;
	size_t i;

	for (round = 0; round < 8000; round++) {
		const struct signage_model *model = signage_model_at(round % 10);
		enum sgn_step step;

		job_at_random(model, &seed);
		unit_context("round %d", round);
		if (sgn_plan_begin(job))
			continue;

		ran++;
		for (steps = 0; (step = sgn_plan_next(job, steps * 100000000ULL, &request)) !=
				SGN_STEP_DONE; steps++) {
			CHECK(steps < 500);
			if (step != SGN_STEP_PAUSE)
				reply_at_random(model, &seed);
		}
		for (i = 0; signage_job_value_at(job, i); i++) {
			CHECK(status_of(i) <= 0);
			CHECK(!status_of(i) || signage_job_status(job));
			CHECK(!status_of(i) || *signage_value_error(signage_job_value_at(job, i)));
		}
	}
	CHECK(ran > 4000);
}
