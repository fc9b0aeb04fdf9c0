// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The file that signagectl apply reads. */

#include "rig/settings.h"
#include "unit.h"

#define HEAD	"[signage-settings]\nversion = 1\nmodel = planar-ps\n[settings]\n"

static struct sgn_problem problem;
static struct sgn_settings settings;

static int parse(const char *text)
{
	sgn_settings_free(&settings);
	return sgn_settings_parse(&settings, text, "saved.ini", &problem);
}

TEST(settings_come_in_table_order_with_their_usual_spelling)
{
	static const char *const wanted[][2] = {
		{ "input", "hdmi1" }, { "volume", "8" }, { "brightness", "50" },
	};

	CHECK_INT(parse(HEAD "Brightness = 50%\n  VOLUME: 08 # quiet\ninput = \"HDMI 1\"\n"), 0);
	CHECK_INT(settings.count, ARRAY_SIZE(wanted));
	for (size_t i = 0; i < settings.count; i++) {
		CHECK_STR(signage_property_name(settings.list[i].property), wanted[i][0]);
		CHECK_STR(signage_value_text(sgn_settings_value(&settings, i)), wanted[i][1]);
	}
}

TEST(an_id_a_reset_or_a_key_is_never_taken_from_a_file)
{
	static const char *const files[] = {
		HEAD "id = 2\n", HEAD "Factory Reset =\n", HEAD "key = power\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		CHECK(parse(files[i]) < 0);
		CHECK_HAS(problem.text, "is never applied from a file");
	}
}

TEST(an_error_gives_the_file_the_line_and_the_cause)
{
	static const char *const cases[][2] = {
		{ "", "saved.ini: no settings" },
		{ HEAD, "saved.ini: no settings" },
		{ "volume = 1\n", "saved.ini:1: [signage-settings] must come first" },
		{ "[signage-settings]\nmodel = popai\n[settings]\n",
		  ":3: [signage-settings] must" },
		{ "[signage-settings]\nversion = 2\n", ":2: the file is version 2" },
		{ "[signage-settings]\nmodel = x\n", ":2: unknown model" },
		{ "[signage-settings]\nvolume = 1\n", ":2: unknown key \"volume\"" },
		{ HEAD "[more]\n", ":5: unknown section [more]" },
		{ HEAD "volume = 1\nVolume = 2\n", ":6: volume is already set on line 5" },
		{ HEAD "mute = on\nvolume = 101\n", "0-100" },
		{ HEAD "volum = 1\n", "volume" },
		{ HEAD "hours = 1\n", ":5: hours" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		unit_context("%s", cases[i][1]);
		CHECK(parse(cases[i][0]) < 0);
		CHECK_HAS(problem.text, cases[i][1]);
	}
}
