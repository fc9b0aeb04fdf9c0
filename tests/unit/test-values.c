// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Names and values as people type them, and what is said when they are wrong. */

#include <stdio.h>

#include "script.h"

static const char *spelt(const char *model, const char *text)
{
	unit_context("%s: %s", model, text);
	script(model, 1, text);
	return text_of(0);
}

static const char *refused(const char *model, const char *text, int err)
{
	unit_context("%s: %s", model, text);
	CHECK_INT(script_try(model, 1, text), err);
	return signage_job_error(job);
}

TEST(names_ignore_case_and_separators)
{
	CHECK_STR(spelt("IIYAMA_LH54", "set Input HDMI 1"), "hdmi1");
	CHECK_STR(spelt("iiyama-lh54", "set input hdmi-2"), "hdmi2");
	CHECK_STR(spelt("iiyama-lh54", "set Colour_Temperature 6500 K"), "6500k");
	CHECK_STR(spelt("iiyama-lh54", "set gamma 2.2"), "2.2");
}

TEST(common_aliases_give_the_usual_spelling)
{
	CHECK_STR(spelt("iiyama-lh54", "set source hdmi"), "hdmi1");
	CHECK_STR(spelt("iiyama-lh54", "set input DisplayPort"), "dp1");
	CHECK_STR(spelt("iiyama-lh54", "set power standby"), "off");
	CHECK_STR(spelt("iiyama-lh54", "set power 1"), "on");
	CHECK_STR(spelt("iiyama-lh54", "set remote-lock lock all but power"), "except-power");
	CHECK_STR(spelt("iiyama-lh54", "set aspect-ratio 4:3"), "normal");
	CHECK_STR(spelt("planar-ps", "set mute TRUE"), "on");
	CHECK_STR(spelt("planar-ps", "set color-temperature user"), "user1");
	CHECK_STR(spelt("popai", "set input RGB 3"), "pc3");
}

TEST(numbers_are_decimal_and_may_have_their_unit)
{
	CHECK_STR(spelt("iiyama-lh54", "set volume 08"), "8");
	CHECK_STR(spelt("iiyama-lh54", "set volume 010"), "10");
	CHECK_STR(spelt("iiyama-lh54", "set volume  50 % "), "50");
	CHECK_STR(spelt("hitachi-ds", "set pixel-shift 30s"), "30");
}

TEST(what_only_resembles_a_number_is_refused)
{
	refused("iiyama-lh54", "set volume 2.2", -EINVAL);
	refused("iiyama-lh54", "set volume 5 0", -EINVAL);
	refused("iiyama-lh54", "set volume 0x10", -EINVAL);
	refused("iiyama-lh54", "set volume ", -EINVAL);
	refused("iiyama-lh54", "set volume", -EINVAL);
	refused("iiyama-lh54", "set power -1", -EINVAL);
	refused("iiyama-lh54", "set power -", -EINVAL);
	refused("iiyama-lh54", "set input 13", -EINVAL);
	refused("iiyama-lh54", "set red-gain 50%", -EINVAL);
}

TEST(a_value_out_of_range_gets_the_range)
{
	CHECK_STR(refused("iiyama-lh54", "set volume 101", -ERANGE),
		  "\"101\" is out of range; volume takes 0-100");
	refused("iiyama-lh54", "set volume -5", -ERANGE);
	refused("iiyama-lh54", "set volume 4294967346", -ERANGE);
	CHECK_HAS(refused("planar-ps", "set sharpness 11", -ERANGE), "0-10");
	CHECK_HAS(refused("hitachi-ds", "set pixel-shift 35", -ERANGE),
		  "10-900 in steps of 10|off|auto");
}

TEST(a_wrong_name_gets_the_nearest)
{
	CHECK_HAS(refused("iiyama-lh54", "get brihgtness", -ENOENT), "did you mean brightness?");
	CHECK_HAS(refused("iiyama-lh54", "get vol", -ENOENT), "did you mean volume?");
	CHECK_HAS(refused("hitachi-ds", "do volumup", -ENOENT), "did you mean volume-up?");
	CHECK_HAS(refused("iiyama-lh54", "set input hmdi2", -EINVAL), "did you mean hdmi2?");
	CHECK_INT(signage_name_distance("HDMI 1", "hdmi1"), 0);
	CHECK_INT(signage_name_distance("pwoer", "power"), 1);
	CHECK_INT(signage_name_distance("", "power"), 5);
}

TEST(the_a6_models_have_no_mute)
{
	CHECK_HAS(refused("iiyama-lh54", "set mute on", -ENOENT), "other models do");
	refused("hitachi-ds", "set mute on", -ENOENT);
}

TEST(what_was_typed_is_quoted_printably)
{
	CHECK_HAS(refused("popai", "get \033[2J", -ENOENT), "\"\\x1B[2J\"");
}

TEST(the_wrong_verb_is_explained)
{
	CHECK_STR(refused("po-5502", "set temperature 5", -ENOTSUP), "temperature is read-only");
	CHECK_HAS(refused("planar-ps-noid", "get power", -ENOTSUP), "only set");
	CHECK_HAS(refused("popai", "get ping", -ENOTSUP), "is an action");
	CHECK_HAS(refused("popai", "do power on", -ENOTSUP), "not an action");
	CHECK_HAS(refused("popai", "do ping now", -EINVAL), "takes no argument");
	CHECK_HAS(refused("planar-ps", "do key", -EINVAL), "power|source|menu");
}

TEST(a_refused_value_leaves_the_job_as_it_was)
{
	refused("popai", "get power; set volume 900", -ERANGE);
	CHECK(!signage_job_value_at(job, 1));
	CHECK_INT(signage_job_get(job, "input"), 1);
}

TEST(ids_follow_the_model)
{
	CHECK_INT(script_try("planar-ps", 99, "get power"), -ERANGE);
	CHECK_INT(script_try("planar-ps", 0, "get power"), -ERANGE);
	CHECK_INT(script_try("po-5502", 101, "get power"), -ERANGE);
	CHECK_INT(script_try("iiyama-lh54", 256, "get power"), -ERANGE);
	CHECK_INT(script_try("iiyama-lh54", -2, "get power"), -ERANGE);
	CHECK_INT(script_try("planar-ps-noid", 2, "set power on"), -ERANGE);
	CHECK_INT(script_try("popai", 65535, "get power"), 0);
}

static const char *schedule(const char *value)
{
	char text[256];

	snprintf(text, sizeof(text), "set schedule-1 %s", value);
	return script_try("hitachi-ds", 1, text) ? signage_job_error(job) : text_of(0);
}

TEST(a_schedule_is_typed_in_any_order_and_printed_in_one)
{
	CHECK_STR(schedule("Mon-Fri, 8:00-18:30, HDMI 2, on"),
		  "on 08:00-18:30 hdmi2 mon-fri weekly");
	CHECK_STR(schedule("on 07:00-xx:xx fri-mon wed once"),
		  "on 07:00-xx:xx mon,wed,fri-sun once");
	CHECK_STR(schedule("on 00:00-23:59 pdf-player daily tag7"),
		  "on 00:00-23:59 pdf-player daily weekly tag7");
	CHECK_STR(schedule("off"), "off");
}

TEST(a_schedule_that_could_not_work_is_refused)
{
	CHECK_HAS(schedule("on 08:00-18:00 hdmi1"), "the days are missing");
	CHECK_HAS(schedule("on daily"), "the times are missing");
	CHECK_HAS(schedule("08:00-18:00 daily"), "on or off is missing");
	CHECK_HAS(schedule("on 08:00-24:00 daily"), "\"08:00-24:00\" is not valid");
	CHECK_HAS(schedule("on 08:00-18:00 daily hdmi1 vga"), "\"vga\" is not valid");
	CHECK_HAS(schedule("on 08:00-18:00 daily browser"), "tag1 to tag7");
}

TEST(the_clock_takes_real_dates)
{
	CHECK_STR(spelt("planar-ps", "set clock 2028-2-29T7:05"), "2028-02-29 07:05");
	refused("planar-ps", "set clock 2027-02-29 07:05", -ERANGE);
	refused("planar-ps", "set clock 1999-12-31 23:59", -ERANGE);
	refused("planar-ps", "set clock 2027-13-01 00:00", -ERANGE);
	CHECK_HAS(refused("planar-ps", "set clock 07:05", -EINVAL), "YYYY-MM-DD HH:MM");
}
