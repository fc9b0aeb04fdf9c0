// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reports that are not what the table expects, and Sets that depend on one. All are synthetic. */

#include "script.h"

#define GET_HOURS	"A6 01 00 00 00 04 01 0F 02 AF"
#define GET_COLOR	"A6 01 00 00 00 03 01 37 92"
#define NO_OFFSETS	"21 01 00 00 09 01 37 FF FF FF 00 00 00 E0"
#define COMPLETED	"21 01 00 00 04 01 00 00 25"
#define GET_INPUT	"05 01 00 AD A9"
#define OLD_VIDEO	"09 01 00 AD FD 01 00 00 59"
#define OLD_0D		"07 01 01 AD FD 0D 5A"
#define PLAYLIST_5	"09 01 01 AD 16 05 01 00 B6"

static void start(const char *model, int id, const char *text)
{
	script(model, id, text);
	begin();
}

static void get_gives(const char *model, const char *text, const char *get, const char *report,
		      int status)
{
	start(model, 1, text);
	reads(get);
	replies(report);
	ends(status);
}

static const char *name_of(size_t index)
{
	CHECK(signage_job_value_at(job, index));
	return signage_property_name(signage_value_property(signage_job_value_at(job, index)));
}

static const char *warning_of(size_t index)
{
	return signage_value_warning(signage_job_value_at(job, index));
}

TEST(a_number_is_not_cut_out_of_a_longer_report)
{
	get_gives("hitachi-ds", "get hours", GET_HOURS, "21 01 00 00 06 01 0F 02 01 F4 DF",
		  -EBADMSG);
	CHECK_HAS(signage_job_error(job), "longer");
	CHECK_HAS(signage_job_error(job), "02 01 F4");
	get_gives("philips", "get switch-on-delay", "05 01 00 55 51", "07 01 01 55 00 0A 58",
		  -EBADMSG);
	get_gives("popai", "get volume", "02 00 01 01 FE 00 02 00 08 03",
		  "02 00 01 02 FE 00 04 00 08 32 00 03", -EBADMSG);
	get_gives("hitachi-ds", "get schedule-1", "A6 01 00 00 00 04 01 5B 01 F8",
		  "21 01 00 00 0C 01 5B 01 01 06 1E 16 00 0A FF 00 8D", -EBADMSG);
	CHECK_HAS(meaning("philips", "08 01 01 0F 02 01 F4 F0"), "unreadable");
}

TEST(a_longer_report_that_leaves_no_doubt_is_read)
{
	get_gives("popai", "get volume", "02 00 01 01 FE 00 02 00 08 03",
		  "02 00 01 02 FE 00 04 00 08 00 32 03", 0);
	CHECK_STR(text_of(0), "50");
	get_gives("philips", "get power", "05 01 00 19 1D", "07 01 01 19 02 00 1C", 0);
	CHECK_STR(text_of(0), "on");
	get_gives("philips", "get power", "05 01 00 19 1D", "07 01 01 19 00 02 1C", -EBADMSG);
}

TEST(an_input_in_the_older_form_names_the_models_and_is_not_written_over)
{
	get_gives("philips", "get input; get playlist", GET_INPUT, OLD_VIDEO, -EBADMSG);
	CHECK_HAS(signage_job_error(job), "philips-v187");
	CHECK_HAS(signage_job_error(job), "philips-fd");
	CHECK_INT(status_of(1), -EBADMSG);
	get_gives("philips", "set input hdmi1", GET_INPUT, OLD_VIDEO, -EBADMSG);
	CHECK_HAS(meaning(NULL, OLD_VIDEO), "philips-fd (assuming philips)");
}

TEST(each_older_model_reads_and_sets_its_own_input_codes)
{
	get_gives("philips-v187", "get input", GET_INPUT, OLD_VIDEO, 0);
	CHECK_STR(text_of(0), "video1");
	get_gives("philips-v187", "get input", GET_INPUT, OLD_0D, 0);
	CHECK_STR(text_of(0), "dp1");
	get_gives("philips-fd", "get input", GET_INPUT, OLD_0D, 0);
	CHECK_STR(text_of(0), "hdmi1");
	get_gives("philips-fd", "get input", GET_INPUT, PLAYLIST_5, -EBADMSG);

	start("philips-v187", 1, "set input hdmi2");
	writes("09 01 00 AC 05 01 01 00 A1");
	start("philips-fd", 1, "set input hdmi1");
	writes("09 01 00 AC 0D 0D 01 00 A5");
}

static void from_playlist_5(const char *text, const char *frame)
{
	start("philips", 1, text);
	reads(GET_INPUT);
	replies(PLAYLIST_5);
	writes(frame);
}

TEST(a_playlist_stays_with_its_input)
{
	from_playlist_5("set input browser", "09 01 00 AC 10 00 01 00 B5");
	from_playlist_5("set input browser; set playlist 2", "09 01 00 AC 10 02 01 00 B7");
	from_playlist_5("set input media-player", "09 01 00 AC 16 05 01 00 B6");
	from_playlist_5("set input-label off", "09 01 00 AC 16 05 00 00 B7");
}

TEST(offsets_that_read_as_0_are_set_together_or_not_at_all)
{
	get_gives("iiyama-lh54", "set green-offset 90", GET_COLOR, NO_OFFSETS, -EINVAL);
	CHECK_HAS(signage_job_error(job), "also give red-offset, blue-offset");
	get_gives("iiyama-lh54", "get red-offset; get red-gain", GET_COLOR, NO_OFFSETS, -ENODATA);
	CHECK_STR(text_of(1), "255");

	start("iiyama-lh54", 1, "set red-offset 120; set green-offset 90; set blue-offset 0");
	reads(GET_COLOR);
	replies(NO_OFFSETS);
	writes("A6 01 00 00 00 09 01 36 FF FF FF 78 5A 00 44");
}

TEST(a_gain_warns_of_the_offsets_that_it_cannot_keep)
{
	start("iiyama-lh54", 1, "set red-gain 0");
	reads(GET_COLOR);
	replies(NO_OFFSETS);
	writes("A6 01 00 00 00 09 01 36 00 FF FF 00 00 00 99");
	CHECK_HAS(warning_of(0), "offsets");
}

TEST(a_step_moves_from_what_was_read_and_only_once)
{
	start("planar-ps", 1, "set brightness 10+");
	CHECK(sgn_plan_needs_lock(job));
	reads("801gb000\r");
	replies("801rb067\r");
	writes("801s$077\r");
	replies("401+\r");
	ends(0);
	CHECK_STR(text_of(0), "77");
	begin();
	writes("801s$077\r");
}

TEST(a_step_stops_at_the_end_of_the_range)
{
	start("iiyama-lh54", 1, "set volume 80%-; set audio-out-volume 30 +");
	reads("A6 01 00 00 00 03 01 45 E0");
	replies("21 01 00 00 05 01 45 4D 4D 61");
	writes("A6 01 00 00 00 05 01 44 00 64 83");
}

TEST(a_step_with_no_number_to_start_from_writes_nothing)
{
	get_gives("planar-ps", "set brightness 10+", "801gb000\r", "401-\r", -EREMOTEIO);
	get_gives("hitachi-ds", "set pixel-shift 10+", "A6 01 00 00 00 03 01 B1 14",
		  "21 01 00 00 04 01 B1 00 94", -EINVAL);
	CHECK_HAS(signage_job_error(job), "it is off");

	script("popai", SIGNAGE_ID_ALL, "set volume 5+");
	CHECK_INT(signage_job_check(job), -EINVAL);
	script("planar-ps-noid", 1, "set volume 5+");
	CHECK_INT(signage_job_check(job), -EINVAL);
	script("popai", 1, "set volume 5+; set volume 5+");
	CHECK_INT(signage_job_check(job), -EINVAL);
	CHECK_INT(script_try("planar-ps", 1, "set id 1+"), -EINVAL);
	CHECK_INT(script_try("planar-ps", 1, "set volume -5+"), -EINVAL);
	CHECK_INT(script_try("hitachi-ds", 1, "set pixel-shift 5+"), -ERANGE);
}

TEST(a_bulk_query_keeps_unknown_codes_and_waits_as_long_as_it_is_told)
{
	script("popai", 1, "do bulk-query diagnostic");
	signage_job_set_timeout(job, 3000);
	begin();
	reads("02 00 01 01 FE 01 01 0F 03");
	CHECK_INT(request.quiet_ms, 3000);
	replies_in_part("02 00 01 02 FE 00 04 0F 01 01 2C 03");
	replies_in_part("02 00 01 04 0F 02 01 00 03");
	replies(NULL);
	ends(0);
	CHECK_STR(name_of(1), "code-0f01");
	CHECK_STR(text_of(1), "0x012C");
	CHECK_STR(name_of(2), "code-0f02");
}

TEST(displays_that_answer_under_the_global_address_are_all_shown)
{
	start("popai", SIGNAGE_ID_ALL, "do bulk-query audio");
	reads("02 00 00 01 FE 01 01 02 03");
	replies_in_part("02 00 00 02 FE 00 03 00 08 32 03");
	replies_in_part("02 00 00 02 FE 00 03 00 08 32 03");
	replies_in_part("02 00 00 02 FE 00 03 00 08 0A 03");
	replies(NULL);
	ends(0);
	CHECK_STR(text_of(1), "50");
	CHECK_STR(name_of(2), "volume.2");
	CHECK_STR(text_of(2), "10");

	start("popai", SIGNAGE_ID_ALL, "get volume");
	reads("02 00 00 01 FE 00 02 00 08 03");
	replies_in_part("02 00 00 02 FE 00 03 00 08 32 03");
	replies_in_part("02 00 00 02 FE 00 03 00 08 0A 03");
	replies(NULL);
	ends(0);
	CHECK_STR(text_of(0), "50");
	CHECK_STR(name_of(1), "volume.2");
	CHECK_STR(text_of(1), "10");
}

TEST(every_display_that_answers_a_broadcast_is_heard)
{
	start("popai", SIGNAGE_ID_ALL, "do bulk-query audio");
	reads("02 00 00 01 FE 01 01 02 03");
	replies_in_part("02 00 01 02 FE 00 03 00 08 32 03");
	replies_in_part("02 00 02 02 FE 00 03 00 08 0A 03");
	replies_in_part("02 00 03 03 03 02 FE 01 03");
	replies(NULL);
	ends(-EREMOTEIO);
	CHECK_HAS(signage_job_error(job), "display 3: refused: wrong mode");
	CHECK_STR(text_of(1), "50");
	CHECK_STR(name_of(2), "volume@2");
	CHECK_STR(text_of(2), "10");

	start("popai", SIGNAGE_ID_ALL, "set volume 50");
	writes("02 00 00 01 00 08 01 32 03");
	replies_in_part("02 00 01 02 00 08 01 32 03");
	replies_in_part("02 00 02 02 00 08 01 28 03");
	for (int i = 0; i < 20; i++)
		replies_in_part("02 00 03 03 03 03 00 08 32 03");
	replies(NULL);
	ends(-EREMOTEIO);
	CHECK_HAS(signage_job_error(job), "display 2: the display has volume 40");
	CHECK_HAS(signage_job_error(job), " more");
}

static void id_5_meets_silence(bool was_there)
{
	start("po-5502", 1, "set id 5");
	reads("f01 G00 20\r");
	if (was_there)
		replies("f01 U00 0001 FF\r");
	else
		times_out();
	writes("f01 S00 0005 11\r");
	times_out();
}

TEST(a_new_id_that_was_not_acknowledged_is_asked_for)
{
	id_5_meets_silence(true);
	reads("f05 G00 24\r");
	replies("f05 U00 0005 FF\r");
	for (int i = 0; i < 2; i++) {
		reads("f01 G00 20\r");
		CHECK(request.timeout_ms > 3000 && !request.retries);
		times_out();
	}
	ends(0);

	id_5_meets_silence(true);
	reads("f05 G00 24\r");
	times_out();
	ends(-ETIMEDOUT);
}

TEST(another_display_cannot_confirm_the_new_id_of_a_dead_one)
{
	id_5_meets_silence(false);
	ends(-ETIMEDOUT);
}

TEST(nor_that_of_one_which_missed_the_change)
{
	id_5_meets_silence(true);
	reads("f05 G00 24\r");
	replies("f05 U00 0005 FF\r");
	reads("f01 G00 20\r");
	replies("f01 U00 0001 FF\r");
	ends(-ETIMEDOUT);
	CHECK_HAS(signage_job_error(job), "both the old and the new ID answer");
}

TEST(the_broadcast_id_is_only_sent)
{
	start("po-5502", 1, "set id 0");
	writes("f01 S00 0000 14\r");
	times_out();
	ends(SIGNAGE_SENT);
}
