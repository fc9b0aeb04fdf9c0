// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The checker passes every built-in model, and gives the line and the cause for a bad file. */

#include <stdio.h>
#include <stdlib.h>

#include "model-text.h"
#include "model/check/check.h"

#define IIYAMA		EXTENDS("iiyama-lh54")
#define PHILIPS		EXTENDS("philips")
/* Three lines, so that the next is line 8 */
#define FAN		"[fan]\nget = 0x62\nset = 0x61\n"

struct bad_file {
	const char *text;
	unsigned int line;
	const char *cause;
};

#define ALL_REFUSED(...) do {								\
	static const struct bad_file files[] = { __VA_ARGS__ };				\
											\
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)					\
		model_is_refused(files[i].text, files[i].line, files[i].cause);		\
} while (0)

TEST(every_built_in_model_passes)
{
	struct sgn_problem problem = { "" };
	const struct signage_model *model;
	struct sgn_flaw flaw;

	for (size_t i = 0; (model = signage_model_at(i)); i++) {
		unit_context("%s", model->name);
		sgn_model_check(model, &flaw, &problem);
		CHECK_STR(problem.text, "");
	}
}

static int count_with_role(int framing, unsigned int role)
{
	const struct signage_model *model;
	int count = 0;

	for (size_t i = 0; (model = signage_model_at(i)); i++)
		count += (int)model->framing == framing && (model->roles & role);
	return count;
}

TEST(one_built_in_model_stands_for_each_framing_in_each_role)
{
	for (int framing = 1; framing <= SIGNAGE_FRAMING_LAST; framing++) {
		unit_context("%s", signage_framing_name(framing));
		CHECK_INT(count_with_role(framing, SGN_FINDS), 1);
		CHECK_INT(count_with_role(framing, SGN_EXPLAINS), 1);
		CHECK(sgn_codec(framing)->carries);
		CHECK_INT(sgn_framing_model(framing)->broadcast_id, sgn_codec(framing)->broadcast);
	}
}

TEST(bad_syntax_is_refused)
{
	ALL_REFUSED({ "", 1, "needs [signage-model] with version = 1" },
		    { "version = 1\n", 1, "in no section" },
		    { "[signage-model]\nversion = 2\nshiny = yes\n", 2, "use a newer one" },
		    { IIYAMA "buad = 9600\n", 5, "did you mean \"baud\"?" },
		    { IIYAMA "get = 1\n", 5, "get goes under a property" },
		    { IIYAMA "[tint]\nremove = yes\n", 6, "remove goes under [signage-model]" },
		    { IIYAMA FAN "[Fan]\n", 8, "already on line 5" },
		    { IIYAMA FAN "get = 1\n", 8, "already set on line 6" },
		    { IIYAMA FAN "range =\n", 8, "has no value" },
		    { IIYAMA "[fan]\nget = 6A\n", 6, "in hex like 0x1f" },
		    { IIYAMA FAN "range = 0-\n", 8, "bad range" },
		    { IIYAMA FAN "flags = shiny\n", 8, "give any of setting" },
		    { IIYAMA FAN "form = float\n", 8, "unknown form" },
		    { IIYAMA FAN "choices = low\n", 8, "write NAME:CODE" },
		    { IIYAMA FAN "choices = low:1 high:2\n", 8, "put commas between" },
		    { IIYAMA FAN "choices = hdmi1:1|hdmi2:2\n", 8, "put commas between" },
		    { IIYAMA FAN "choices = low:1, low:2\n", 8, "given twice" });
}

TEST(a_bad_head_is_refused)
{
	ALL_REFUSED({ "[signage-model]\nversion = 1\nname = t\n", 1, "give extends" },
		    { "[signage-model]\nversion = 1\nextends = popai\n", 1, "has no name" },
		    { "[signage-model]\nversion = 1\nname = Popai\nextends = popai\n", 3,
		      "name of a built-in model" },
		    { EXTENDS("iiyama"), 4, "did you mean \"iiyama-lh54\"?" },
		    { FAMILY("scip"), 4, "did you mean \"sicp\"?" },
		    { FAMILY("sicp"), 1, "has no properties" },
		    { IIYAMA "tcp-port = 0\n", 5, "1-65535" },
		    { IIYAMA "timeout = 2\n", 5, "write 2s for seconds" },
		    { IIYAMA "start-up = 15\n", 5, "write 15s for seconds" },
		    { IIYAMA "gap = 2m\n", 5, "up to 60 s" },
		    { IIYAMA "default-id = 256\n", 5, "has no ID 256" },
		    { IIYAMA "broadcast-id = 1\n", 1, "bad default-id" },
		    { IIYAMA "broadcast-id = 256\n", 5, "has no ID 256" },
		    { EXTENDS("popai") "broadcast-id = 9\n", 5, "cannot change" },
		    { PHILIPS "other-framings = sicp\n", 5, "no start byte" },
		    { IIYAMA "remove = tint, trebel\n", 5, "unknown property \"trebel\"" },
		    { IIYAMA "description = caf\xe9\n", 5, "not UTF-8" });
}

TEST(a_word_that_is_unsafe_or_means_two_things_is_refused)
{
	ALL_REFUSED({ IIYAMA "[fan/speed]\nget = 0x62\n", 5, "bad name" },
		    { IIYAMA FAN "choices = it's:1\n", 8, "bad name" },
		    { IIYAMA FAN "description = \033[2J\n", 8, "control character" },
		    { IIYAMA "[inptu]\nchoices = usb-c:0x1f\n", 5, "did you mean \"input\"?" },
		    { IIYAMA "[source]\nchoices = usb-c:0x1f\n", 5, "only a synonym; write input" },
		    { IIYAMA FAN "synonyms = hue\n", 8, "both fan and tint" },
		    { IIYAMA "[input]\nchoices = usb-c:0x0c\n", 6, "usb1 and usb-c both have" },
		    { IIYAMA "[input]\nchoices = usb-c|usb:0x1f\n", 6, "both usb-c and usb1" },
		    { IIYAMA FAN "choices = 1.5:200\nrange = 0-99\n", 8, "passes for a number" });
}

TEST(a_row_that_contradicts_itself_is_refused)
{
	ALL_REFUSED({ IIYAMA FAN "range = 0-256\n", 8, "256 does not fit the form byte" },
		    { IIYAMA FAN "range = 4-0\n", 8, "backwards" },
		    { IIYAMA FAN "range = 0-25\nscale = 10\n", 8, "multiples of the scale" },
		    { IIYAMA FAN "choices = big:0x100\n", 8, "256 does not fit" },
		    { IIYAMA FAN "form = label\n", 8, "text can only be read" },
		    { IIYAMA FAN "form = word\nsize = 1\n", 9, "take 2 bytes" },
		    { IIYAMA FAN "form = whole\nsize = 4\n", 9, "up to 3 bytes" },
		    { IIYAMA FAN "access = get, do\n", 8, "an action can be neither" },
		    { IIYAMA "[fan]\nset = 0x61\n", 5, "say what it sends" },
		    { IIYAMA "[fan]\nget = 0x62\naccess = get, set\n", 7, "give set" },
		    { IIYAMA "[fan]\nget = 0x62\nflags = setting\n", 7, "a setting can be read" },
		    { IIYAMA "[power]\ndrop-choices = off\n", 5, "called on and off" },
		    { IIYAMA "[key]\naccess = event\nchoices = up:1\n", 6, "no remote keys" },
		    { EXTENDS("planar-ps") "[id]\nrange = 1-200\n", 6, "within 1-98" },
		    { EXTENDS("planar-ps") "[id]\nflags = no-destructive\n", 6, "is destructive" },
		    { EXTENDS("planar-ps") "[volume]\nrange = 0-1000\n", 6, "0 to 999" });
}

TEST(rows_that_would_overwrite_each_other_are_refused)
{
	ALL_REFUSED({ IIYAMA "[fan]\nget = 0x33\nset = 0x32\n", 5,
		      "same codes and byte as bright" },
		    { IIYAMA "[fan]\nget = 0x62\nset = 0x32\n", 7, "also that of brightness" },
		    { IIYAMA "[dim]\nset = 0x32\nvalue = 0\n", 6, "action would overwrite" },
		    { IIYAMA "[fan]\nget = 0x19\nset = 0x18\nbyte = 1\n", 7, "need their own" },
		    { IIYAMA "[tint]\nget = none\n", 6, "both need the Get" },
		    { IIYAMA "[fan]\nget = 0x45\nset = 0x44\nflags = view\n", 8,
		      "no other fields" },
		    { IIYAMA "[volume]\nsize = 1\n", 6, "take 2 bytes" },
		    { IIYAMA "[tint]\nsize = 8\n[gamma]\nsize = 9\n", 8, "line 6 gives" },
		    { IIYAMA "remove = red-offset\n", 5, "reports as 0" },
		    { EXTENDS("hitachi-ds") "remove = volume-max\n", 5, "cannot be read first" });
}

TEST(what_the_librarys_code_relies_on_cannot_change)
{
	ALL_REFUSED({ PHILIPS "[wall]\nsize = 2\n", 6, "laid out by the library's code" },
		    { PHILIPS "[wall-rows]\nrange = 1-18\n", 6, "cannot take this range" },
		    { PHILIPS "[x]\nget = 0x23\nset = 0x22\nbyte = 9\n", 5, "another layout" },
		    { PHILIPS "[x]\nfrom = hitachi-ds\n", 6, "unknown property" },
		    { EXTENDS("planar-ps") "remove = clock-day\n", 5, "needs clock-day" },
		    { EXTENDS("philips-v187") "[input]\nchoices = x:3\n", 6, "cannot be sent" });
}

TEST(what_makes_no_frame_is_refused)
{
	ALL_REFUSED({ IIYAMA "[fan]\nget = 0x162\n", 6, "makes no frame; sicp carries codes" },
		    { IIYAMA "[fan]\nget = 0\n", 6, "makes no frame" },
		    { IIYAMA "[fan]\nset = 0xa1\nvalue = 1\n", 6, "both a Get and a Set" },
		    { IIYAMA "[shot]\nset = 0x19\nsize = 0\n", 6, "both a Get and a Set" },
		    { PHILIPS "[fan]\nget = 0x61\nset = 0x61\n", 6, "would pass for a Set" },
		    { FAMILY("ascii") "[fan]\nget = 0x0d\n", 6, "makes no frame" },
		    { FAMILY("ascii") FAN "size = 2\n", 6, "makes no frame" },
		    { FAMILY("ascii") "[x]\nset = 0x61\nbyte = 0\nvalue = 1\n", 6, "no frame" },
		    { FAMILY("ascii-noid") FAN, 6, "and no Get" },
		    { FAMILY("f-frame") FAN "size = 3\n", 6, "with 2 bytes" },
		    { FAMILY("popai") FAN "selector = 1\n", 6, "no selector" },
		    { FAMILY("popai") "[x]\nset = 0xfe00\nvalue = 1\nsize = 2\n", 6, "no frame" },
		    { IIYAMA "framing = f-frame\n", 5, "makes no frame" });
}

TEST(a_field_that_is_only_read_lengthens_no_set_unasked)
{
	ALL_REFUSED({ IIYAMA "[cause]\nget = 0x19\nbyte = 1\n", 7, "give size = 2" },
		    { FAMILY("sicp") "[rpm]\nget = 0x62\nbyte = 1\nform = word\n" FAN, 7,
		      "give size = 3" });
	model_is(IIYAMA FAN "[rpm]\nget = 0x62\nbyte = 1\nsize = 2\n");
	model_is(IIYAMA "[cause]\nget = 0xad\nbyte = 3\n");
}

TEST(a_key_that_no_frame_would_carry_is_refused)
{
	ALL_REFUSED({ IIYAMA "[x]\nset = 0x57\nselector = 3\nvalue = 1\n", 7, "give sub-code" },
		    { IIYAMA FAN "value = 1\n", 6, "an action has no Get" },
		    { IIYAMA FAN "size = 0\n", 6, "an action has no Get" });
	model_is(IIYAMA "[tint]\naccess = get\n[cut]\nget = none\nset = 0x57\nvalue = 1\n");
}

TEST(the_middle_of_a_range_has_to_make_frames_too)
{
	model_is_refused(FAMILY("ascii") "[x]\nset = 0x61\nform = word\nfill = 48 48 48\n"
			 "range = 0x3030-0x3939\n", 6, "makes no frame");
}

TEST(a_view_does_not_stay_behind_with_the_old_codes)
{
	model_is_refused(EXTENDS("planar-ps") "[keypad-lock]\nget = 0x41\nset = 0x7a\n", 7,
			 "keypad-function");
	model_is(EXTENDS("planar-ps") "[keypad-lock]\nget = 0x41\nset = 0x7a\n"
		 "[keypad-function]\nget = 0x41\nset = 0x7a\n");
	model_is(EXTENDS("planar-ps") "remove = keypad-function\n"
		 "[keypad-lock]\nget = 0x41\nset = 0x7a\n");
	model_is(EXTENDS("planar-ps") "remove = keypad-lock\n");
}

TEST(a_bad_choice_is_blamed_on_its_own_line)
{
	ALL_REFUSED({ IIYAMA FAN "choices = a:0x100\nchoices = b:1\n", 8, "does not fit" },
		    { IIYAMA FAN "unlisted = it's:2\nchoices = b:1\n", 8, "bad name" },
		    { EXTENDS("philips-v187") "[input]\nchoices = x:3\nchoices = y:0x77\n", 6,
		      "cannot be sent" });
}

/* Adds @count properties, or else choices of the last one. */
static int load_with_many(const char *start, bool properties, int count)
{
	static char buf[1 << 15];
	struct sgn_text text = sgn_text_start(buf, sizeof(buf));

	sgn_text_add(&text, "%s", start);
	for (int i = 0; i < count; i++)
		sgn_text_add(&text, properties ? "[p%d]\nget = %d\n" : "choices = c%d:%d\n", i,
			     0x100 + i);
	return model_load(file_put("t.ini", buf));
}

TEST(there_are_limits_on_properties_and_choices)
{
	CHECK_INT(load_with_many(FAMILY("popai"), true, 512), 0);
	CHECK_INT(load_with_many(FAMILY("popai"), true, 513), -EINVAL);
	CHECK_INT(load_with_many(EXTENDS("popai"), true, 500), -EINVAL);
	CHECK_HAS(load_error, "more than 512 properties");
	CHECK_INT(load_with_many(FAMILY("f-frame") FAN, false, 256), 0);
	CHECK_INT(load_with_many(FAMILY("f-frame") FAN, false, 257), -EINVAL);
	CHECK_HAS(load_error, "more than 256 choices");
}
