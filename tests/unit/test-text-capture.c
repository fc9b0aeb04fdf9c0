// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The log of signagectl monitor. */

#include <errno.h>

#include "signagectl/capture/capture.h"
#include "unit.h"

#define TIME	"2001-09-09T01:46:40.000250Z"

static struct sgn_problem problem;

TEST(a_line_gives_each_of_its_fields)
{
	struct capture capture = { 0 };
	const struct capture_entry *entry;

	CHECK_INT(capture_parse(&capture, "# signage-capture 1 model=hitachi-ds\n"
				TIME " rx 12 sicp 20.5ms 21 0C # anything\n", "log", &problem), 0);
	CHECK_STR(signage_model_name(capture.model), "hitachi-ds");
	CHECK_INT(capture.num_entries, 1);
	entry = capture.entries;
	CHECK_INT(entry->time_us, 1000000000000250);
	CHECK_INT(entry->latency_us, 20500);
	CHECK_INT(entry->record.type, SIGNAGE_RECORD_RECEIVED);
	CHECK_INT(entry->record.id, 12);
	CHECK_INT(entry->record.framing, SIGNAGE_FRAMING_SICP);
	CHECK_HEX(entry->record.data, entry->record.len, "21 0C");
	capture_free(&capture);
}

TEST(every_kind_of_line_is_written_as_it_was_read)
{
	static const char *const lines[] = {
		TIME " tx         1 sicp try=1     A6 01",
		TIME " timeout  255 sicp-classic try=3     05",
		TIME " rx         - ascii-noid 0.017ms   2B 0D",
		TIME " rx         2 ascii late      34 30 32 2B 0D",
		TIME " rx         0 popai -         02",
		TIME " rejected   - - uart      00",
		TIME " lost       - - 17        ",
	};
	char line[CAPTURE_LINE_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
		struct capture capture = { 0 };

		CHECK_INT(capture_parse(&capture, lines[i], "log", &problem), 0);
		CHECK_STR(capture_format(line, capture.entries), lines[i]);
		capture_free(&capture);
	}
}

TEST(colours_from_grep_are_passed_over)
{
	struct capture capture = { 0 };

	CHECK_INT(capture_parse(&capture, TIME " \033[01;31m\033[Ktx\033[m\033[K 1 sicp try=1 A6",
				"log", &problem), 0);
	CHECK_INT(capture.entries->record.type, SIGNAGE_RECORD_SENT);
	capture_free(&capture);
}

TEST(a_bad_line_is_refused_with_its_number_and_cause)
{
	static const char *const cases[][2] = {
		{ "# signage-capture 2", "log:1: the log is version 2" },
		{ "# signage-capture 1\nA6 01", "log:2: bad time \"A6\"" },
		{ "\n" TIME " sent 1 sicp try=1 A6", "log:2: bad event" },
		{ TIME " tx 1 sicp", "log:1: bad event or detail" },
		{ TIME " tx 1 sicp try=1", "log:1: bad bytes" },
		{ TIME " tx one sicp try=1 A6", "log:1: ID \"one\"" },
		{ TIME " tx 1 morse try=1 A6", "log:1: bad framing \"morse\"" },
		{ "A6\n" TIME " tx 1 sicp try=1 A6", "log:2: a log follows plain hex" },
		{ "A6\n# signage-capture 1", "log:2: a log follows plain hex" },
		{ "A6\nA6 zz", "log:2: \"zz\" is not hex" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct capture capture = { 0 };

		CHECK(capture_parse(&capture, cases[i][0], "log", &problem) < 0);
		CHECK_HAS(problem.text, cases[i][1]);
		capture_free(&capture);
	}
}
