// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rig file. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rig/rig.h"
#include "unit.h"

#define HEAD	"[defaults]\ndevice = /dev/none\nmodel = iiyama-lh54\n"

static struct sgn_problem problem;
static struct signage_rig rig;

static int parse(const char *text)
{
	sgn_rig_clear(&rig);
	return sgn_rig_parse(&rig, text, "rig.ini", &problem);
}

static void check_selects(const char *names, const char *wanted)
{
	struct sgn_display_list list;
	char got[128] = "";

	CHECK_INT(sgn_rig_select(&rig, names, &list, &problem), 0);
	for (size_t i = 0; i < list.count; i++)
		sprintf(got + strlen(got), "%s%s", i ? " " : "", list.displays[i]->name);
	free(list.displays);
	CHECK_STR(got, wanted);
}

TEST(a_display_takes_what_it_lacks_from_defaults_wherever_they_stand)
{
	const struct signage_display *right;

	CHECK_INT(parse("[left]\n[right]\nid = 08\nmodel = hitachi-ds\nmac = 00-00-5e-00-53-01\n"
			HEAD "baud = 115200\n"), 0);
	CHECK_INT(rig.all.count, 2);
	CHECK_INT(sgn_rig_find_display(&rig, "left")->id, 1);
	right = sgn_rig_find_display(&rig, "right");
	CHECK_INT(right->id, 8);
	CHECK_STR(signage_model_name(right->model), "hitachi-ds");
	CHECK_STR(right->mac, "00:00:5E:00:53:01");
	CHECK_STR(right->chain->device, "/dev/none");
	CHECK_INT(right->chain->baud, 115200);
}

TEST(case_indentation_quotes_and_comments_change_nothing)
{
	CHECK_INT(parse("; note\n  [ DEFAULTS ]# note\n\tDevice: \"/dev/a#b\" # note\n"
			"    MODEL=IIYAMA LH54 ; note\n  [Left] ; note\n    ID = 3\n"
			"      Wake_Address = '::1'"), 0);
	CHECK_INT(sgn_rig_find_display(&rig, "LEFT")->id, 3);
	CHECK_STR(rig.all.displays[0]->name, "Left");
	CHECK_STR(rig.all.displays[0]->wake_address, "::1");
	CHECK_STR(rig.chains[0]->device, "/dev/a#b");
}

TEST(a_long_comment_is_fine_but_a_long_value_is_never_cut)
{
	char text[4096];

	snprintf(text, sizeof(text), HEAD "[a]\nid = 2 # %01400d\n#%01400d\n", 0, 0);
	CHECK_INT(parse(text), 0);
	CHECK_INT(rig.all.displays[0]->id, 2);

	snprintf(text, sizeof(text), HEAD "[a]\ndevice=%01017d\n", 7);
	CHECK_INT(parse(text), 0);
	CHECK_INT(strlen(rig.chains[0]->device), 1017);

	snprintf(text, sizeof(text), HEAD "[a]\ndevice=%01018d\n", 7);
	CHECK_INT(parse(text), -E2BIG);
	CHECK_HAS(problem.text, "rig.ini:5: the line is longer than 1024");
}

TEST(a_long_name_is_never_cut)
{
	char text[256];

	snprintf(text, sizeof(text), HEAD "[%048d]\n", 7);
	CHECK_INT(parse(text), 0);
	CHECK_INT(strlen(rig.all.displays[0]->name), 48);

	snprintf(text, sizeof(text), HEAD "[%049d]\n", 7);
	CHECK_INT(parse(text), -EINVAL);
}

TEST(an_error_gives_the_file_the_line_and_the_cause)
{
	static const char *const cases[][2] = {
		{ "", "rig.ini: no displays" },
		{ "id = 1\n", ":1: \"id\" is in no section" },
		{ "[a]\nmodel = popai\n", ":1: \"a\" has no device" },
		{ "[a]\ndevice = x\n", ":1: \"a\" has no model" },
		{ HEAD "[a]\ngroup = x\n", ":5: unknown key \"group\"; did you mean \"groups\"?" },
		{ HEAD "[a]\nmodel = planar\n", ":5: unknown model \"planar\"; did you mean" },
		{ HEAD "[a]\nid 2\n", ":5: cannot read \"id 2\"" },
		{ HEAD "[a\n", ":4: cannot read \"[a\"" },
		{ HEAD "[a] id = 2\n", ":4: cannot read" },
		{ HEAD "[a]\nid =\n", ":5: id has no value" },
		{ HEAD "[a]\nid = 0x10\n", ":5: id \"0x10\" is not a whole decimal number" },
		{ HEAD "[a]\nid = 256\n", ":5: iiyama-lh54 has no ID 256; its IDs are 1-255" },
		{ HEAD "[a]\nid = 1\nID = 2\n", ":6: id is already set on line 5" },
		{ HEAD "[a]\nbaud = 9601\n", ":5: baud \"9601\"" },
		{ HEAD "[a]\nmac = 1\n", ":5: bad MAC address" },
		{ HEAD "[a]\n[b]\nid = 01\n", ":6: ID 1 on /dev/none is already that of \"a\"" },
		{ HEAD "[a]\n[A]\nid = 2\n",
		  ":5: \"A\" is already the name of the display on line 4" },
		{ HEAD "[a]\n[b]\nid = 2\ngroups = a\n", ":7: \"a\" is already the name of" },
		{ HEAD "[a]\ngroups = b\n[b]\nid = 2\n",
		  ":6: \"b\" is already the name of a group" },
		{ HEAD "[All]\n", ":4: the name \"All\" is reserved" },
		{ HEAD "[a/b]\n", ":4: bad name \"a/b\"" },
		{ HEAD "[]\n", ":4: bad name \"\"" },
		{ HEAD "[a]\ngroups = x+y\n", ":5: bad name \"x+y\"" },
		{ HEAD "[a]\n[b]\nid = 2\nmodel = philips\n",
		  ":5: philips cannot share /dev/none" },
		{ HEAD "[a]\n[b]\nid = 2\nmodel = po-5502\n", ":5: /dev/none cannot run at 4800" },
		{ "[defaults]\ndevice = x\nmodel = planar-ps-noid\n[a]\n[b]\n",
		  "can have only one" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		unit_context("%s", cases[i][1]);
		CHECK(parse(cases[i][0]) < 0);
		CHECK_HAS(problem.text, cases[i][1]);
	}
}

TEST(two_ways_of_writing_one_device_are_one_port)
{
	CHECK_INT(parse(HEAD "[a]\ndevice = /dev/null\n[b]\nid = 2\ndevice = /dev/../dev/null\n"
			"[c]\ndevice = tcp://Panel\n[d]\nid = 2\ndevice = TCP://panel:5000\n"
			"[e]\ndevice = tcp://[::1]\n[f]\nid = 2\ndevice = tcp://[::1]:5000\n"
			"[g]\ndevice = tcp://panel:5001\n"), 0);
	CHECK_INT(rig.num_chains, 4);
	CHECK_INT(rig.chains[0]->members.count, 2);
}

TEST(targets_come_in_the_order_named_and_once_each)
{
	CHECK_INT(parse(HEAD "[a]\ngroups = wall, Top top\n[b]\nid = 2\ngroups = WALL\n"
			"[c]\nid = 3\n"), 0);
	check_selects("all", "a b c");
	check_selects("C,wall", "c a b");
	check_selects("b, top, a, all", "b a c");
}

TEST(an_unknown_target_gets_the_nearest_name)
{
	struct sgn_display_list list;

	CHECK_INT(parse(HEAD "[left]\ngroups = wall\n"), 0);
	CHECK_INT(sgn_rig_select(&rig, "wal", &list, &problem), -ENOENT);
	CHECK_HAS(problem.text, "did you mean \"wall\"?");
	CHECK_INT(sgn_rig_select(&rig, ",", &list, &problem), -EINVAL);
}

TEST(the_most_displays_are_read_and_one_more_is_refused)
{
	char *text = malloc(64 * (SGN_RIG_DISPLAYS_MAX + 2)), *at = text;

	CHECK(text);
	at += sprintf(at, HEAD);
	for (int i = 0; i < SGN_RIG_DISPLAYS_MAX; i++)
		at += sprintf(at, "[d%d]\ndevice=tcp://h%d\nid=%d\n", i, i / 128, i % 128 + 1);
	CHECK_INT(parse(text), 0);
	CHECK_INT(rig.num_chains, SGN_RIG_DISPLAYS_MAX / 128);

	sprintf(at, "[last]\n");
	CHECK_INT(parse(text), -E2BIG);
	free(text);
}
