// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Text files from any editor, and text on its way to a terminal. */

#include <errno.h>
#include <stdlib.h>

#include "common/log.h"
#include "unit.h"
#include "util/file.h"

static struct sgn_problem problem;

static void check_decodes(const char *bytes, const char *wanted)
{
	struct bytes input = hex(bytes);
	char *text;

	unit_context("%s", bytes);
	CHECK_INT(sgn_file_decode(input.data, input.len, &text, &problem), 0);
	CHECK_STR(text, wanted);
	free(text);
}

TEST(each_unicode_encoding_gives_the_same_text)
{
	check_decodes("61 C3 A9", "a\xc3\xa9");
	check_decodes("EF BB BF 61 C3 A9", "a\xc3\xa9");
	check_decodes("FF FE 61 00 E9 00", "a\xc3\xa9");
	check_decodes("FE FF 00 61 00 E9", "a\xc3\xa9");
	check_decodes("61 00 E9 00", "a\xc3\xa9");
	check_decodes("00 61 00 E9", "a\xc3\xa9");
	check_decodes("FF FE 00 00 61 00 00 00 E9 00 00 00", "a\xc3\xa9");
	check_decodes("00 00 FE FF 00 00 00 61 00 00 00 E9", "a\xc3\xa9");
}

TEST(a_surrogate_pair_is_one_character)
{
	check_decodes("FF FE 3D D8 FA DC AC 20", "\xf0\x9f\x93\xba\xe2\x82\xac");
}

TEST(every_line_end_becomes_lf)
{
	check_decodes("61 0D 0A 62 0D 63 0A 0D 0A 1A", "a\nb\nc\n\n");
}

TEST(typographic_characters_become_plain)
{
	check_decodes("61 C2 A0 E2 80 93 E2 80 9C E2 80 8B 62 E2 80 9D", "a -\"b\"");
}

TEST(a_legacy_code_page_passes_through)
{
	check_decodes("23 FC A0 61", "#\xfc a");
}

TEST(an_empty_file_is_empty_text)
{
	check_decodes("", "");
	check_decodes("FF FE", "");
}

TEST(binary_or_cut_text_is_refused_with_its_line)
{
	static const char *const inputs[] = {
		"61 62 0A 00 63", "FF FE 0A 00 61", "FF FE 0A 00 3D D8", "FF FE 0A 00 3D D8 61 00",
	};
	char *text;

	for (size_t i = 0; i < ARRAY_SIZE(inputs); i++) {
		struct bytes input = hex(inputs[i]);

		CHECK_INT(sgn_file_decode(input.data, input.len, &text, &problem), -EILSEQ);
		CHECK_HAS(problem.text, "line 2");
		CHECK(!text);
	}
}

TEST(an_endless_file_is_refused)
{
	char *text;

	CHECK_INT(sgn_file_load("/dev/zero", &text, &problem), -EFBIG);
	CHECK_STR(problem.text, "cannot read /dev/zero: larger than 64 MiB");
}

TEST(control_characters_cannot_reach_a_terminal)
{
	char out[64];

	CHECK_STR(printable(out, sizeof(out), "\033[2J\n\xc2\x9b\xff \xc3\xa9"),
		  "\\x1B[2J\\x0A\\xC2\\x9B\\xFF \xc3\xa9");
	CHECK_STR(printable(out, 7, "\033\033"), "\\x1B");
}
