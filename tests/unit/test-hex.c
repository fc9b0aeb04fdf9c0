// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Hex, MAC addresses and decimal numbers, as people type them. */

#include <errno.h>
#include <string.h>

#include <signage.h>

#include "common/hex.h"
#include "common/ids.h"
#include "unit.h"
#include "util/address.h"
#include "util/number.h"

static struct sgn_problem problem;

TEST(hex_is_read_as_manuals_and_forums_print_it)
{
	static const char *const forms[] = {
		"A6 01 0D", "a6010d", "0xA6,0x01,0x0D", "0xA6, 0x1, 0xd", "\\xA6\\x01\\x0d",
		"A6h 01h 0Dh", "0A6H,01H,0DH", "0xA60x010x0D", "A6:01:0D", "A6-01-0D", "$A6$01$0D",
		"%A6%01%0D", "{ 0xA6, 0x01, 0x0D };", "\"\\xa6\\x01\\x0D\"", " A6\t01\r\n0D ",
		"A601 0D", "A6 1 D", "0XA6010D", "[A6][01][0D]",
	};
	uint8_t bytes[8];

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		unit_context("%s", forms[i]);
		CHECK_INT(parse_hex(forms[i], bytes, sizeof(bytes), &problem), 3);
		CHECK_HEX(bytes, 3, "A6 01 0D");
	}
}

TEST(what_is_not_hex_is_named)
{
	static const char *const words[] = { "G1", "A6x", "0x", "h", "O1", "A6h1", "\\x", "1.5" };
	uint8_t bytes[8];

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		unit_context("%s", words[i]);
		CHECK_INT(parse_hex(words[i], bytes, sizeof(bytes), &problem), -EINVAL);
		CHECK_HAS(problem.text, words[i]);
	}
}

TEST(an_odd_run_of_digits_is_not_guessed_at)
{
	uint8_t bytes[8];

	CHECK_INT(parse_hex("A6 010", bytes, sizeof(bytes), &problem), -EINVAL);
	CHECK_HAS(problem.text, "\"010\" has an odd number of digits");
}

TEST(hex_never_overruns_its_buffer)
{
	uint8_t bytes[2];

	CHECK_INT(parse_hex("0102", bytes, sizeof(bytes), &problem), 2);
	CHECK_INT(parse_hex("01 02 3", bytes, sizeof(bytes), &problem), -E2BIG);
	CHECK_INT(parse_hex("010203", bytes, sizeof(bytes), &problem), -E2BIG);
}

TEST(a_mac_is_read_in_each_usual_form)
{
	static const char *const good[] = {
		"00:00:5e:00:53:ab", "00-00-5E-00-53-AB", "0000.5e00.53ab", "00005E0053AB",
	};
	static const char *const bad[] = {
		"", "00:00:5e:00:53", "00:00:5e:00:53:ab:01", "0:00:5e:00:53:abc",
		"00:00:5e:00:53:ag",
	};
	struct sgn_mac mac;

	for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
		CHECK_INT(sgn_parse_mac(good[i], &mac, &problem), 0);
		CHECK_STR(mac.text, "00:00:5E:00:53:AB");
	}
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		CHECK_INT(sgn_parse_mac(bad[i], &mac, &problem), -EINVAL);
}

TEST(a_number_is_decimal_and_nothing_else)
{
	static const char *const bad[] = { "", "0x10", "1e2", "-1", "+1", "1.0", "1 2", "ten" };
	unsigned int number;

	CHECK_INT(sgn_parse_number("010", "id", 0, 99, &number, &problem), 0);
	CHECK_INT(number, 10);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		CHECK_INT(sgn_parse_number(bad[i], "id", 0, 99, &number, &problem), -EINVAL);
}

TEST(a_huge_number_does_not_wrap_into_range)
{
	unsigned int number;

	CHECK_INT(sgn_parse_number("4294967297", "id", 0, 99, &number, &problem), -ERANGE);
	CHECK_INT(sgn_parse_number("18446744073709551617", "id", 0, 99, &number, &problem),
		  -ERANGE);
	CHECK_HAS(problem.text, "give 0-99");
}

TEST(a_time_is_milliseconds_unless_it_says_seconds)
{
	unsigned int ms;

	CHECK_INT(sgn_parse_duration("250", "gap", 0, 60000, &ms, &problem), 0);
	CHECK_INT(ms, 250);
	CHECK_INT(sgn_parse_duration("2s", "gap", 0, 60000, &ms, &problem), 0);
	CHECK_INT(ms, 2000);
	CHECK_INT(sgn_parse_duration("61s", "gap", 0, 60000, &ms, &problem), -ERANGE);
	CHECK_INT(sgn_parse_duration("2m", "gap", 0, 60000, &ms, &problem), -ERANGE);
}

TEST(a_time_may_have_a_fraction_but_is_never_rounded)
{
	static const struct {
		const char *text;
		unsigned int ms;
	} times[] = {
		{ "0.5s", 500 }, { ".25 s", 250 }, { "1.001s", 1001 }, { "1m", 60000 },
		{ "1.5min", 90000 }, { "0.01h", 36000 }, { "2.50000s", 2500 },
	};
	static const char *const bad[] = {
		"0.5", "1.000ms", "0.0005s", "0,5s", "1.s", "s", "1m30s"
	};
	unsigned int ms;

	for (size_t i = 0; i < ARRAY_SIZE(times); i++) {
		CHECK_INT(sgn_parse_duration(times[i].text, "gap", 0, 90000, &ms, &problem), 0);
		CHECK_INT(ms, times[i].ms);
	}
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		CHECK_INT(sgn_parse_duration(bad[i], "gap", 0, 90000, &ms, &problem), -EINVAL);
}

TEST(ids_keep_their_order_and_come_once)
{
	static const int wanted[] = { 7, 1, 2, 3, 8 };
	struct id_list list;

	CHECK_INT(parse_ids("7, 1-3,2,08", &list, &problem), 0);
	CHECK_INT(list.count, ARRAY_SIZE(wanted));
	CHECK(!memcmp(list.ids, wanted, sizeof(wanted)));
	id_list_free(&list);

	CHECK_INT(parse_ids("ALL", &list, &problem), 0);
	CHECK(list.count == 1 && list.ids[0] == SIGNAGE_ID_ALL);
	id_list_free(&list);
}

TEST(a_bad_id_list_leaves_nothing)
{
	static const char *const bad[] = { "", "1,", "4-1", "1-", "0x1", "1,all", "65536", "1 2" };
	struct id_list list;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		unit_context("%s", bad[i]);
		CHECK_INT(parse_ids(bad[i], &list, &problem), -EINVAL);
		CHECK_INT(list.count, 0);
	}
}
