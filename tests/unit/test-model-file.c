// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a model file means, and how it is found. Its commands are made up. */

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model-text.h"
#include "model/model.h"
#include "rig/rig.h"

#define READ_WRITE	(SIGNAGE_PROPERTY_READ | SIGNAGE_PROPERTY_WRITE)
#define SETTING		(READ_WRITE | SIGNAGE_PROPERTY_SETTING)
#define COMPLETED	"21 01 00 00 04 01 00 00 25"
#define FAN		"[fan]\nget = 0x62\nset = 0x61\n"

static const struct signage_property *row(const char *name)
{
	CHECK(signage_model_property_find(loaded, name));
	return signage_model_property_find(loaded, name);
}

static const char *values(const char *name)
{
	static char text[SIGNAGE_TEXT_MAX];

	signage_property_values(row(name), text, sizeof(text));
	return text;
}

static void sends(const char *words, const char *frame)
{
	struct bytes bytes = frame_bytes(frame);

	script("t", 1, words);
	unit_context("%s", words);
	CHECK_INT(signage_job_encode(job, &request, 1), 1);
	CHECK_INT(request.len, bytes.len);
	CHECK(!memcmp(request.data, bytes.data, bytes.len));
}

TEST(a_new_property_is_a_setting_of_one_byte)
{
	model_is(EXTENDS("iiyama-lh54") FAN);
	CHECK_INT(signage_property_flags(row("fan")), SETTING);
	CHECK_STR(values("fan"), "0-255");
	sends("set fan 3", "A6 01 00 00 00 04 01 61 03 C0");
	sends("get fan", "A6 01 00 00 00 03 01 62 C7");
	CHECK_STR(meaning("t", "21 01 00 00 04 01 62 03 44"), "fan is 3");
}

TEST(each_framing_has_its_own_way_to_send_a_number)
{
	model_is(FAMILY("ascii") FAN);
	sends("set fan 3", "801sa003\r");
	sends("get fan", "801gb000\r");
	model_is(FAMILY("f-frame") FAN);
	sends("set fan 259", "f01 S61 0103 11\r");
	model_is(FAMILY("popai") FAN "size = 2\n");
	sends("set fan 259", "02 00 01 01 00 61 02 01 03 03");
	model_is(FAMILY("sicp-classic") FAN);
	sends("set fan 3", "06 01 00 61 03 65");
}

TEST(choices_are_added_replaced_by_name_and_dropped)
{
	model_is(EXTENDS("po-5502") "[Input]\nchoices = USB C|type-c:0x1f, hdmi1:6\n"
		 "drop-choices = vga\nchoices = 16:9 : 7\nunlisted = test:8\n");
	CHECK_STR(values("input"), "hdmi1|hdmi2|dp1|usb-c|16:9");
	sends("set input type-c", "f01 S04 001F 67\r");
	sends("set input hdmi", "f01 S04 0006 16\r");
	CHECK_INT(script_try("t", 1, "set input vga"), -EINVAL);
}

TEST(a_switch_takes_the_usual_words)
{
	model_is(FAMILY("sicp-classic") FAN "choices = on:2, off:1\n");
	sends("set fan 1", "06 01 00 61 02 64");
	sends("set fan no", "06 01 00 61 01 67");
}

TEST(rows_with_the_same_codes_are_fields_of_one_command)
{
	model_is(EXTENDS("iiyama-lh54") "[treble]\nget = 0x43\nset = 0x42\n"
		 "[bass]\nget = 0x43\nset = 0x42\nbyte = 1\nrange = -8 to 8\n");
	script("t", 1, "set bass -2");
	begin();
	reads("A6 01 00 00 00 03 01 43 E6");
	replies("21 01 00 00 05 01 43 07 00 60");
	writes("A6 01 00 00 00 05 01 42 07 FE 18");
	CHECK_STR(meaning("t", "21 01 00 00 05 01 43 07 FE 9E"), "treble is 7, bass is -2");
}

TEST(a_field_that_is_removed_is_written_back_as_it_was)
{
	model_is(EXTENDS("iiyama-lh54") "remove = audio-out-volume, gamma\n");
	CHECK(!signage_model_property_find(loaded, "gamma"));
	script("t", 1, "set volume 30");
	CHECK_INT(signage_job_encode(job, &request, 1), -EINVAL);
	CHECK_HAS(signage_job_error(job), "a byte that the model keeps");
	CHECK(sgn_plan_needs_lock(job));
	begin();
	reads("A6 01 00 00 00 03 01 45 E0");
	replies("21 01 00 00 05 01 45 0A 4D 26");
	writes("A6 01 00 00 00 05 01 44 1E 4D B4");
}

TEST(a_lone_field_leaves_the_other_bytes_alone_unless_there_is_a_fill)
{
	model_is(EXTENDS("iiyama-lh54") "[bass]\nget = 0x43\nset = 0x42\nbyte = 1\n");
	script("t", 1, "set bass 2");
	begin();
	reads("A6 01 00 00 00 03 01 43 E6");
	replies("21 01 00 00 05 01 43 07 00 60");
	writes("A6 01 00 00 00 05 01 42 07 02 E4");
	model_is(EXTENDS("iiyama-lh54") "[bass]\nget = 0x43\nset = 0x42\nbyte = 1\nfill = 7\n");
	sends("set bass 2", "A6 01 00 00 00 05 01 42 07 02 E4");
}

TEST(what_can_only_be_read_has_notifications_too)
{
	model_is(EXTENDS("popai") "[door]\nget = 0x71\nchoices = open:1, shut:0\n");
	CHECK_STR(meaning("t", "02 00 01 04 00 71 01 01 03"), "notification: door is open");
}

TEST(a_command_can_shrink)
{
	model_is(EXTENDS("iiyama-lh54") "remove = audio-out-volume\n[volume]\nsize = 1\n");
	sends("set volume 30", "A6 01 00 00 00 04 01 44 1E F8");
}

TEST(half_a_word_is_not_written)
{
	model_is(FAMILY("sicp-classic") FAN
		 "[rpm]\nget = 0x62\nset = 0x61\nbyte = 1\nform = word\n");
	script("t", 1, "set rpm 600");
	begin();
	reads("05 01 00 62 66");
	replies("07 01 01 62 01 02 66");
	ends(-ENODATA);
}

TEST(a_selector_goes_in_the_get_and_a_sub_code_in_every_frame)
{
	model_is(EXTENDS("philips") "[android]\nget = 0xa1\nselector = 3\nform = label\n"
		 "[left]\nget = 0x5e\nset = 0x5f\nsub-code = 1\n"
		 "[right]\nget = 0x5e\nset = 0x5f\nsub-code = 2\n");
	sends("get android", "06 01 00 A1 03 A5");
	sends("set right 9", "07 01 00 5F 02 09 52");
	CHECK_STR(meaning("t", "07 01 00 5F 02 09 52"), "set right 9");
	CHECK_STR(meaning("t", "07 01 01 5E 02 09 52"), "right is 9");

	script("t", 1, "get right");
	begin();
	reads("06 01 00 5E 02 5B");
	replies("07 01 01 5E 02 09 52");
	ends(0);
	CHECK_STR(text_of(0), "9");
	begin();
	reads("06 01 00 5E 02 5B");
	replies("07 01 01 5E 01 09 51");
	ends(-EBADMSG);
}

TEST(an_action_has_a_fixed_value_an_argument_or_no_data)
{
	model_is(EXTENDS("philips") "[reboot]\nset = 0x18\nvalue = 3\n"
		 "[key]\naccess = do\nset = 0xfe\nsize = 2\nchoices = home:0x54\n"
		 "[screenshot]\nset = 0x58\nsize = 0\nflags = no-once\n"
		 "[factory-reset]\nset = 0x56\nvalue = 1\n");
	sends("do reboot", "06 01 00 18 03 1C");
	CHECK_INT(request.retries, 0);
	CHECK_STR(meaning("t", "06 01 00 18 03 1C"), "do reboot");
	CHECK_STR(meaning("t", "05 01 00 19 1D"), "get power");
	sends("do key home", "07 01 00 FE 54 00 AC");
	sends("do screenshot", "05 01 00 58 5C");
	CHECK_INT(request.retries, 2);
	CHECK_STR(meaning("t", "05 01 00 58 5C"), "do screenshot");
	CHECK_INT(script_try("t", 1, "do factory-reset"), 0);
	CHECK_INT(signage_job_check(job), -EPERM);
}

TEST(flags_follow_the_access_and_the_name_unless_given)
{
	model_is(EXTENDS("iiyama-lh54") "[tint]\nset = none\n[gamma]\nflags = inferred\n" FAN
		 "flags = no-setting health\n[wall]\nget = 0x23\nset = 0x22\n");
	CHECK_INT(signage_property_flags(row("tint")), SIGNAGE_PROPERTY_READ);
	CHECK_INT(signage_property_flags(row("gamma")), SETTING | SIGNAGE_PROPERTY_INFERRED);
	CHECK_INT(signage_property_flags(row("fan")), READ_WRITE | SIGNAGE_PROPERTY_HEALTH);
	CHECK_INT(signage_property_flags(row("wall")), READ_WRITE);
}

TEST(a_row_that_needs_code_is_inherited_or_borrowed)
{
	model_is(EXTENDS("philips") "[schedule-2]\nfrom = hitachi-ds\n[wall-rows]\nrange = 1-10\n");
	sends("set schedule-2 off", "0D 01 00 5A 20 18 3C 18 3C 00 00 00 76");
	sends("set wall on; set wall-frame-compensation off; set wall-columns 2; set wall-rows 2; "
	      "set wall-column 1; set wall-row 2", "09 01 00 22 01 00 03 11 39");
	CHECK_STR(values("wall-rows"), "1-10");
}

TEST(a_borrowed_field_brings_its_commands_keys_wherever_it_stands)
{
	const struct sgn_command *own, *lent;

	model_is(FAMILY("sicp") "[warmth]\nget = 0x37\nset = 0x36\nkeep = none\n"
		 "[red-offset]\nfrom = iiyama-lh54\n[osd]\nget = 0xad\nset = 0xac\nbyte = 3\n"
		 "[input]\nfrom = philips\n[playlist]\nfrom = philips\n");
	CHECK_INT(row("red-offset")->command->hidden, 0x38);
	CHECK(row("red-offset")->command->hidden_warning);
	own = row("input")->command;
	lent = sgn_model_row(signage_model_find("philips"), "input")->command;
	CHECK_INT(own->tied, lent->tied);
	CHECK(!memcmp(own->fill, lent->fill, sizeof(own->fill)));
}

TEST(a_choice_may_be_a_ratio_or_have_none_as_its_synonym)
{
	model_is(EXTENDS("iiyama-lh54") FAN "choices = off|none:3\n");
	sends("set fan none", "A6 01 00 00 00 04 01 61 03 C0");
	model_is(EXTENDS("iiyama-lh54") FAN "choices = 2.35:1:3\n");
	sends("set fan 2.35:1", "A6 01 00 00 00 04 01 61 03 C0");
}

TEST(a_scaled_number_that_overflows_is_no_value)
{
	model_is(FAMILY("ascii") "[hours]\nget = 0x76\nscale = 1000\n");
	CHECK_STR(meaning("t", "801rv012\r"), "hours is 12000");
	CHECK_HAS(meaning("t", ">01rv999999999\r"), "unreadable");
}

TEST(a_key_in_the_other_framing_is_read_by_the_same_model)
{
	model_is(EXTENDS("planar-ps") "[remote-key]\nchoices = red:0x6d\n");
	CHECK_STR(meaning("t", "36D\r"), "remote-key red");
	model_is(EXTENDS("planar-ps") "remove = remote-key\n");
	CHECK_STR(meaning("t", "601p6D\r"), "unknown key with data 6D");
}

TEST(the_timeout_is_the_models_unless_the_caller_gives_one)
{
	struct signage_config config = { .reply_timeout_ms = 500 };

	model_is(EXTENDS("iiyama-lh54") "timeout = 2s\ngap = 0.15s\n");
	sends("get power", "A6 01 00 00 00 03 01 19 BC");
	CHECK_INT(request.timeout_ms, 2000);
	signage_job_set_timeout(job, 70);
	signage_job_encode(job, &request, 1);
	CHECK_INT(request.timeout_ms, 70);
	signage_job_set_timeout(job, 0);
	signage_job_encode(job, &request, 1);
	CHECK_INT(request.timeout_ms, 2000);
	signage_model_configure(loaded, &config);
	CHECK_INT(config.reply_timeout_ms, 2000);
	CHECK_INT(config.gap_ms, 150);
}

TEST(nothing_follows_power_on_until_the_display_has_started)
{
	model_is(EXTENDS("iiyama-lh54") "start-up = 12s\n" FAN);
	script("t", 1, "set fan 3; set power on");
	begin();
	writes("A6 01 00 00 00 04 01 18 02 B8");
	replies(COMPLETED);
	CHECK_INT(pauses(), 12000);
	writes("A6 01 00 00 00 04 01 61 03 C0");
	replies(COMPLETED);
	ends(0);

	script("t", 1, "set power on");
	begin();
	writes("A6 01 00 00 00 04 01 18 02 B8");
	replies(COMPLETED);
	ends(0);
}

TEST(a_display_that_starts_with_no_acknowledgement_gets_its_time_too)
{
	model_is(EXTENDS("iiyama-lh54") "start-up = 12s\n" FAN);
	script("t", 1, "set power on; set fan 3");
	signage_job_set_wait(job, 60000);
	begin();
	writes("A6 01 00 00 00 04 01 18 02 B8");
	times_out();
	pauses();
	reads("A6 01 00 00 00 03 01 19 BC");
	replies("21 01 00 00 04 01 19 02 3E");
	CHECK_INT(pauses(), 12000);
	writes("A6 01 00 00 00 04 01 61 03 C0");
}

TEST(the_broadcast_id_is_the_models_and_no_displays)
{
	int first, last;

	model_is(EXTENDS("iiyama-lh54") "broadcast-id = 0xff\n[id]\nget = 0x6a\nset = 0x69\n");
	script("t", SIGNAGE_ID_ALL, "set power on");
	begin();
	writes("A6 FF 00 00 00 04 01 18 02 46");
	goes_out();
	ends(SIGNAGE_SENT);
	CHECK(signage_message_record(decoded("t", "A6 FF 00 00 00 04 01 18 02 46", NULL))->flags &
	      SIGNAGE_FLAG_BROADCAST);
	CHECK_INT(script_try("t", 255, "get power"), -ERANGE);
	CHECK(!signage_model_ids(loaded, &first, &last) && first == 1 && last == 254);

	script("t", 1, "set id 255");
	signage_job_set_wait(job, 1000);
	CHECK_INT(signage_job_check(job), -EINVAL);
}

TEST(silence_has_advice_though_the_model_gives_none)
{
	model_is(FAMILY("sicp") FAN);
	script("t", 1, "get fan");
	begin();
	reads("A6 01 00 00 00 03 01 62 C7");
	times_out();
	ends(-ETIMEDOUT);
	CHECK_STR(signage_job_error(job),
		  "no reply after 3 tries; check its ID, the cable and the line speed");
}

TEST(a_name_is_built_in_or_else_a_file_of_the_folder)
{
	const char *path;

	file_put("Hall-B.INI", EXTENDS("popai"));
	CHECK_INT(model_load("hall b"), 0);
	CHECK_INT(model_load("Hall-B.INI"), 0);
	CHECK_INT(model_load("hall-c"), -ENOENT);
	CHECK_HAS(load_error, "did you mean \"Hall-B\"?");
	CHECK_INT(model_load(NULL), -ENOENT);

	path = file_put("philips.ini", EXTENDS("popai"));
	CHECK_INT(model_load("philips"), 0);
	CHECK(loaded == signage_model_find("philips"));
	CHECK_INT(model_load(path), 0);
	CHECK_INT(signage_model_framing(loaded), SIGNAGE_FRAMING_POPAI);
	CHECK_INT(model_load("./philips"), -ENOENT);
}

TEST(only_a_small_regular_file_is_read)
{
	const char *path = file_put("odd.ini", "");

	CHECK(!truncate(path, (256 << 10) + 1));
	CHECK_INT(model_load("odd"), -EFBIG);
	CHECK(!unlink(path) && !mkfifo(path, 0600));
	CHECK_INT(model_load("odd"), -EINVAL);
	CHECK_HAS(load_error, "not a regular file");
}

TEST(a_chain_has_up_to_eight_files_and_no_loop)
{
	char name[32], text[256];

	file_put("link1.ini", EXTENDS("iiyama-lh54") FAN);
	for (int i = 2; i <= 9; i++) {
		snprintf(name, sizeof(name), "link%d.ini", i);
		snprintf(text, sizeof(text), EXTENDS("./link%d.ini") "[fan]\nrange = 0-%d\n", i - 1,
			 i);
		file_put(name, text);
	}
	CHECK_INT(model_load("link8"), 0);
	CHECK_STR(values("fan"), "0-8");
	CHECK_INT(model_load("link9"), -ELOOP);
	CHECK_HAS(load_error, "link2.ini:4: more than 8 files");

	file_put("link1.ini", EXTENDS("link3"));
	CHECK_INT(model_load("link3"), -ELOOP);
	CHECK_HAS(load_error, "link3.ini would extend itself");
}

TEST(a_port_opens_with_a_model_file)
{
	struct signage_port *port;

	model_is(EXTENDS("popai") "timeout = 900\n");
	CHECK_INT(signage_port_open_nowait(&port, "tcp://127.0.0.1:1", "t"), 0);
	CHECK_INT(signage_set(port, 1, "power", "maybe"), -EINVAL);
	CHECK_HAS(signage_port_error(port), "on|off");
	signage_port_close(port);
	file_put("t.ini", "nonsense");
	CHECK_INT(signage_port_open_nowait(&port, "tcp://127.0.0.1:1", "t"), -EINVAL);
}

static struct signage_rig *rig;

static int rig_try(const char *text)
{
	signage_rig_close(rig);
	return signage_rig_open(&rig, file_put("rig", text), load_error, sizeof(load_error));
}

TEST(a_rig_has_each_model_once_and_finds_paths_beside_itself)
{
	model_is(EXTENDS("iiyama-lh54") "default-id = 7\n");
	CHECK_INT(rig_try("[defaults]\ndevice = /none\n[a]\nmodel = ./t.ini\n"
			  "[b]\nmodel = t\nid = 2\n"), 0);
	CHECK(rig->all.displays[0]->model == rig->all.displays[1]->model);
	CHECK_INT(rig->all.displays[0]->id, 7);

	file_put("u.ini", EXTENDS("hitachi-ds"));
	CHECK(rig_try("[defaults]\ndevice = /none\n[a]\nmodel = t\n[b]\nmodel = u\nid = 2\n") < 0);
	CHECK_HAS(load_error, "are both called t");
}

TEST(an_address_without_a_port_has_its_models)
{
	model_is(EXTENDS("iiyama-lh54") "tcp-port = 1515\n");
	CHECK_INT(rig_try("[a]\nmodel = t\ndevice = tcp://panel\n"
			  "[b]\nmodel = hitachi-ds\ndevice = tcp://panel\n"
			  "[c]\nmodel = hitachi-ds\ndevice = tcp://panel:1515\nid = 2\n"), 0);
	CHECK_INT(rig->num_chains, 2);
	CHECK(rig->all.displays[2]->chain == rig->all.displays[0]->chain);
	CHECK_STR(rig->all.displays[2]->chain->device, "tcp://panel:1515");
}
