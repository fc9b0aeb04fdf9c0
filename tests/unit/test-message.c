// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What frames mean, and what is wrong with bad ones. The replies here are synthetic. */

#include <string.h>

#include "script.h"

#define GET_FIRMWARE	"A6 01 00 00 00 04 01 A1 01 02"
#define LABEL_V1	"21 01 00 00 05 01 A1 56 31 E2"

static const struct signage_record *record_of(const char *model, const char *frame)
{
	return signage_message_record(decoded(model, frame, NULL));
}

TEST(requests_read_as_commands)
{
	CHECK_STR(meaning("iiyama-lh54", "A6 01 00 00 00 04 01 18 02 B8"), "set power on");
	CHECK_STR(meaning("iiyama-lh54", GET_FIRMWARE), "get firmware");
	CHECK_STR(meaning("hitachi-ds", "A6 01 00 00 00 05 01 41 01 00 E3"), "do volume-up");
	CHECK_STR(meaning("po-5502", "f01 S04 0004 14\r"), "set input hdmi1");
	CHECK_STR(meaning("planar-ps", "801sA002\r"), "do key menu");
	CHECK_STR(meaning("popai", "02 00 00 01 FF 01 00 03"), "do ping");
}

TEST(each_refusal_names_its_cause)
{
	CHECK_STR(meaning("iiyama-lh54", "21 01 00 00 04 01 00 01 24"), "refused: above the limit");
	CHECK_STR(meaning("iiyama-lh54", "21 01 00 00 04 01 00 02 27"), "refused: below the limit");
	CHECK_STR(meaning("iiyama-lh54", "21 01 00 00 04 01 00 03 26"),
		  "refused: command cancelled");
	CHECK_HAS(meaning("iiyama-lh54", "21 01 00 00 04 01 00 04 21"), "parse or checksum");
	CHECK_STR(meaning("iiyama-lh54", "21 01 00 00 04 01 00 09 2C"),
		  "refused: unknown status 09");
	CHECK_STR(meaning("po-5502", "f01 e1 FF\r"), "refused: unknown function code");
	CHECK_STR(meaning("po-5502", "f01 e2 FF\r"), "refused: unknown command code");
	CHECK_STR(meaning("po-5502", "f01 e3 FF\r"), "refused: wrong number of bytes");
	CHECK_STR(meaning("po-5502", "f01 e4 36\r"), "refused: write failed or wrong value");
	CHECK_HAS(meaning("philips", "06 01 01 00 15 13"), "NACK");
	CHECK_HAS(meaning("philips", "06 01 01 00 18 1E"), "NAV");
	CHECK_STR(meaning("popai", "02 00 00 03 03 03 00 05 32 03"),
		  "refused: wrong mode: contrast 50");
}

TEST(po_5502_reports_have_signs_and_two_fields)
{
	CHECK_STR(meaning("po-5502", "f01 U0F FF80 FF\r"), "temperature is -128");
	CHECK_STR(meaning("po-5502", "f01 U0F 0080 FF\r"), "temperature is 128");
	CHECK_STR(meaning("po-5502", "f01 U4E FFFF FF\r"), "ambient-light is 65535");
	CHECK_STR(meaning("po-5502", "f01 U04 010B FF\r"), "input is dp1, signal is absent");
	CHECK_STR(meaning("po-5502", "f01 U0C 0103 FF\r"), "fan-1 is low, fan-2 is high");
	CHECK_STR(meaning("po-5502", "f01 U0D 0001 FF\r"),
		  "fan-1-status is ok, fan-2-status is error");
	CHECK_INT(record_of("po-5502", "f10 U01 0001 FF\r")->id, 16);
}

TEST(planar_sends_negative_temperatures_and_keys_in_both_forms)
{
	CHECK_STR(meaning("planar-ps", "907rq-005\r"), "temperature is -5");
	CHECK_STR(meaning("planar-ps", "607p10\r"), "remote-key volume-up");
	CHECK_STR(meaning("planar-ps", "32E\r"), "remote-key menu");
	CHECK_STR(meaning("planar-ps-noid", "607p70\r"), "remote-key component");
	CHECK_STR(meaning("planar-ps", "3FE\r"), "remote-key 254");
	CHECK_STR(meaning("planar-ps", "@01r\334PS5550 p.07\r"), "firmware is PS5550 p.07");
}

TEST(a_report_that_omits_its_selector_takes_it_from_the_request)
{
	CHECK_STR(signage_message_text(decoded("iiyama-lh54", LABEL_V1, GET_FIRMWARE)),
		  "firmware is V1");
	CHECK_STR(meaning("iiyama-lh54", LABEL_V1), "model, firmware or build-date is V1");
	CHECK(!signage_message_value_at(decoded("iiyama-lh54", LABEL_V1, NULL), 0));
	/* This request went to display 2. */
	CHECK_HAS(signage_message_text(decoded("iiyama-lh54", LABEL_V1,
					       "A6 02 00 00 00 04 01 A1 01 01")), " or ");
}

TEST(a_label_stays_printable)
{
	CHECK_STR(meaning("hitachi-ds", "21 01 00 00 08 01 15 41 1B FF 5C 00 C5"),
		  "serial is A\\x1B\\xFF\\x5C");
}

TEST(the_table_gives_a_classic_frame_its_direction)
{
	CHECK_STR(meaning("philips", "06 01 01 00 06 00"), "accepted");
	CHECK_STR(meaning("philips-v1", "05 01 00 06 02"), "accepted");
	CHECK_STR(meaning("philips", "06 01 00 18 02 1D"), "set power on");
	CHECK_INT(record_of("philips", "06 01 00 18 02 1D")->kind, SIGNAGE_KIND_REQUEST);
	CHECK_STR(meaning("philips", "06 01 01 19 02 1D"), "power is on");
	CHECK_INT(record_of("philips", "06 01 01 19 02 1D")->kind, SIGNAGE_KIND_REPORT);
	CHECK_STR(meaning("philips", "06 01 00 0F 02 0A"), "get hours");
	CHECK_STR(meaning("philips", "07 01 01 0F 01 00 09"), "hours is 256");
}

TEST(a_wall_of_fifteen_columns_is_one_row)
{
	CHECK_HAS(meaning("philips", "09 01 01 23 01 00 0F 0F 2B"),
		  "wall-columns is 15, wall-rows is 1, wall-column is 15, wall-row is 1");
}

TEST(without_a_model_any_assumption_is_named)
{
	CHECK_STR(meaning(NULL, "A6 01 00 00 00 04 01 18 02 B8"), "set power on");
	CHECK_STR(meaning(NULL, "A6 01 00 00 00 03 01 C0 65"),
		  "get language (assuming hitachi-ds)");
	CHECK_STR(meaning(NULL, "802s$076\r"), "set brightness 76 (assuming planar-ps)");
	CHECK_STR(meaning(NULL, "402+\r"), "accepted");
	CHECK_STR(meaning(NULL, "05 01 00 19 1D"), "get power (assuming philips)");
	CHECK_STR(meaning(NULL, "05 01 18 02 1E"), "set power on (assuming philips-v1)");
	CHECK_INT(record_of(NULL, "05 01 00 06 02")->framing, SIGNAGE_FRAMING_SICP_CLASSIC_V1);
}

TEST(a_bad_checksum_gets_the_right_one)
{
	CHECK_STR(meaning(NULL, "A6 01 00 00 00 03 01 19 00"), "checksum is 00, should be BC");
	CHECK_STR(meaning(NULL, "21 01 00 00 04 01 35 01 10"), "checksum is 10, should be 11");
	CHECK_STR(meaning(NULL, "f01 G01 22\r"), "checksum is 22, should be 21");
	CHECK_STR(meaning(NULL, "05 01 00 19 1C"), "checksum is 1C, should be 1D");
	CHECK_INT(record_of(NULL, "f01 G01 22\r")->reason, SIGNAGE_REASON_CHECKSUM);
	CHECK_INT(record_of(NULL, "f01 G01 22\r")->kind, SIGNAGE_KIND_NONE);
}

TEST(a_bad_length_or_layout_is_pointed_out)
{
	CHECK_STR(meaning("popai", "02 00 00 01 00 2A 00 01 03"),
		  "length byte is 00, should be 01");
	CHECK_STR(meaning(NULL, "902s$076\r"), "length byte is 39, should be 38");
	CHECK_STR(meaning(NULL, "A6 01 00 00 00 04 01"), "unfinished sicp frame: 7 of 10 bytes");
	CHECK_HAS(meaning(NULL, "A6 01 00 00 00 03 01 19"), "missing checksum would be BC");
	CHECK_STR(meaning(NULL, "A6 01 07 00"), "malformed sicp frame: byte 3 cannot be 07");
	CHECK_STR(meaning(NULL, "FF FE"), "noise: no frame starts with FF");
}

TEST(bad_bytes_cost_no_following_frame)
{
	CHECK_INT(record_of(NULL, "00 FF 21 01 00 00 04 01 00 00 25")->len, 2);
	CHECK_INT(record_of(NULL, "21 01 00 00 04 21 01 00 00 04 01 00 00 25")->len, 5);
	CHECK_INT(record_of("popai", "02 00 00 03 03 00 05 32 03 02 00 00 03 00 00 03")->len, 9);
}

TEST(damaged_examples_always_give_a_printable_line)
{
	const struct vector *vector;
	uint64_t seed = 3;
	size_t i, round;

	for (i = 0; (vector = vector_at(i)); i++) {
		for (round = 0; round < 36; round++) {
			struct bytes bytes = vector->bytes;
			struct signage_message *message;
			const char *text;
			size_t len;

			bytes.data[unit_random(&seed, bytes.len)] = unit_random(&seed, 256);
			bytes.len = bytes.len - 1 + unit_random(&seed, 3);
			CHECK_INT(signage_message_decode(&message, signage_model_at(round % 11),
							 bytes.data, bytes.len, NULL), 0);
			len = signage_message_record(message)->len;
			CHECK(len >= 1 && len <= bytes.len);
			text = signage_message_text(message);
			do
				CHECK(*text >= ' ' && *text <= '~');
			while (*++text);
			signage_message_free(message);
		}
	}
}
