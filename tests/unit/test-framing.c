// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What each framing says of single frames. The bytes are from the manuals, or worked by hand. */

#include "core/request.h"
#include "unit.h"

#define CLASSIC		SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC)
#define CLASSIC_V1	SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC_V1)

static struct signage_frame frame;

static enum signage_scan scan(const void *data, size_t len, u32 framings, bool strict)
{
	const struct signage_context ctx = { .framings = framings, .strict = strict };

	return signage_frame_scan(&frame, data, len, &ctx);
}

static enum signage_scan scan_text(const char *text)
{
	unit_context("%s", text);
	return scan(text, strlen(text), SIGNAGE_FRAMINGS_DEFAULT, false);
}

static enum signage_scan scan_hex(const char *text, u32 framings)
{
	struct bytes bytes = hex(text);

	unit_context("%s", text);
	return scan(bytes.data, bytes.len, framings, false);
}

static int as_request(const struct bytes *bytes, u32 framings, struct signage_req *req)
{
	struct signage_request request = { .len = bytes->len };
	struct signage_config config;

	signage_config_init(&config);
	config.framings = framings;
	memcpy(request.data, bytes->data, bytes->len);
	return signage_req_init(req, &request, &config);
}

static bool answers(u32 framings, const char *request, const char *reply)
{
	struct bytes bytes = hex(request);
	struct signage_req req;

	CHECK_INT(as_request(&bytes, framings, &req), 0);
	CHECK_INT(scan_hex(reply, framings), SIGNAGE_SCAN_COMPLETE);
	return signage_frame_answers(&req.frame, &frame);
}

TEST(only_the_valid_tx_rows_are_requests)
{
	const struct vector *row;
	struct signage_req req;
	size_t i;

	for (i = 0; (row = vector_at(i)); i++)
		CHECK_INT(as_request(&row->bytes, SIGNAGE_FRAMINGS_DEFAULT, &req),
			  row->tx && row->valid ? 0 : -EINVAL);
	CHECK_INT(i, 292);
}

TEST(headers_give_the_id_kind_and_code)
{
	static const struct {
		const char *bytes;
		int id, kind, code;
	} rows[] = {
		{ "A6 01 00 00 00 03 01 19 BC", 1, SIGNAGE_KIND_REQUEST, 0x19 },
		{ "21 02 00 00 04 01 45 19 7A", 2, SIGNAGE_KIND_REPORT, 0x45 },
		{ "21 01 00 00 04 01 00 00 25", 1, SIGNAGE_KIND_ACK, SIGNAGE_NO_CODE },
		{ "21 01 00 00 04 01 00 03 26", 1, SIGNAGE_KIND_REFUSAL, SIGNAGE_NO_CODE },
		{ "38 30 35 67 D3 30 30 30 0D", 5, SIGNAGE_KIND_REQUEST, 0xd3 },
		{ "34 31 32 2D 0D", 12, SIGNAGE_KIND_REFUSAL, SIGNAGE_NO_CODE },
		{ "36 30 31 70 32 45 0D", 1, SIGNAGE_KIND_EVENT, SIGNAGE_NO_CODE },
		{ "33 32 45 0D", 0, SIGNAGE_KIND_EVENT, SIGNAGE_NO_CODE },
		{ "02 01 02 04 00 01 01 01 03", 258, SIGNAGE_KIND_EVENT, 1 },
		{ "02 00 00 01 FE 00 03 00 04 4B 03", 0, SIGNAGE_KIND_REPORT, 4 },
		{ "02 00 00 03 01 02 AB 01 03", 0, SIGNAGE_KIND_REFUSAL, 0xab01 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		CHECK_INT(scan_hex(rows[i].bytes, SIGNAGE_FRAMINGS_DEFAULT), SIGNAGE_SCAN_COMPLETE);
		CHECK_INT(frame.id, rows[i].id);
		CHECK_INT(frame.kind, rows[i].kind);
		CHECK_INT(frame.code, rows[i].code);
	}
}

TEST(f_frame_ids_are_hexadecimal_up_to_64)
{
	CHECK_INT(scan_text("f10 G01 21\r"), SIGNAGE_SCAN_COMPLETE);
	CHECK_INT(frame.id, 16);
	CHECK_INT(scan_text("f64 G01 22\r"), SIGNAGE_SCAN_COMPLETE);
	CHECK_INT(scan_text("f65 G01 23\r"), SIGNAGE_SCAN_MALFORMED);
}

TEST(f_frame_error_replies_have_ten_bytes)
{
	CHECK_INT(scan_text("f01 e4 36\r"), SIGNAGE_SCAN_COMPLETE);
	CHECK_INT(frame.kind, SIGNAGE_KIND_REFUSAL);
	CHECK_INT(scan_text("f01 e4 37\r"), SIGNAGE_SCAN_CHECKSUM);
	CHECK_INT(scan_text("f01 X4 37\r"), SIGNAGE_SCAN_MALFORMED);
}

TEST(wildcard_checksum_is_flagged_unless_strict)
{
	CHECK_INT(scan_text("f01 U01 0001 FF\r"), SIGNAGE_SCAN_COMPLETE);
	CHECK(frame.flags & SIGNAGE_FLAG_UNCHECKED);
	CHECK_INT(scan("f01 U01 0001 FF\r", 16, SIGNAGE_FRAMINGS_DEFAULT, true),
		  SIGNAGE_SCAN_CHECKSUM);
}

TEST(ascii_length_byte_must_meet_the_cr)
{
	CHECK_INT(scan_text("805rb06\r"), SIGNAGE_SCAN_MALFORMED);
	CHECK_INT(scan_text("805rb0670\r"), SIGNAGE_SCAN_MALFORMED);
	CHECK_INT(scan_text("800rb067\r"), SIGNAGE_SCAN_MALFORMED);
	CHECK_INT(scan_text("@01r\xdcPS5550 p.01\r"), SIGNAGE_SCAN_COMPLETE);
}

TEST(ascii_long_reports_run_32_or_33_bytes)
{
	u8 report[34] = "201r4CDE5520";
	size_t size;

	for (size = 31; size <= 34; size++) {
		report[size - 2] = 0;
		report[size - 1] = '\r';
		CHECK_INT(scan(report, size, SIGNAGE_FRAMINGS_DEFAULT, false),
			  size == 32 || size == 33 ? SIGNAGE_SCAN_COMPLETE :
						     SIGNAGE_SCAN_MALFORMED);
	}
}

TEST(lengths_beyond_the_limits_are_refused_at_once)
{
	CHECK_INT(scan_hex("21 01 00 00 27", SIGNAGE_FRAMINGS_DEFAULT), SIGNAGE_SCAN_MORE);
	CHECK_INT(scan_hex("21 01 00 00 28", SIGNAGE_FRAMINGS_DEFAULT), SIGNAGE_SCAN_MALFORMED);
	CHECK_INT(scan_hex("02 00 00 02 00 01 38", SIGNAGE_FRAMINGS_DEFAULT), SIGNAGE_SCAN_MORE);
	CHECK_INT(scan_hex("02 00 00 02 00 01 39", SIGNAGE_FRAMINGS_DEFAULT),
		  SIGNAGE_SCAN_MALFORMED);
	CHECK_INT(scan_hex("28", CLASSIC), SIGNAGE_SCAN_MORE);
	CHECK_INT(scan_hex("29", CLASSIC), SIGNAGE_SCAN_NO);
}

TEST(only_popai_answers_its_broadcast)
{
	static const struct {
		const char *bytes;
		u32 framings;
	} rows[] = {
		{ "A6 00 00 00 00 04 01 18 02 B9", SIGNAGE_FRAMINGS_DEFAULT },
		{ "66 30 30 20 53 30 30 20 30 30 30 31 20 31 34 0D", SIGNAGE_FRAMINGS_DEFAULT },
		{ "38 39 39 73 24 30 37 36 0D", SIGNAGE_FRAMINGS_DEFAULT },
		{ "06 00 00 18 02 1C", CLASSIC },
		{ "06 01 03 18 02 1E", CLASSIC },
		{ "02 00 00 01 00 01 01 01 03", SIGNAGE_FRAMINGS_DEFAULT },
	};
	struct signage_req req;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		struct bytes bytes = hex(rows[i].bytes);

		unit_context("%s", rows[i].bytes);
		CHECK_INT(as_request(&bytes, rows[i].framings, &req), 0);
		CHECK(req.frame.flags & SIGNAGE_FLAG_BROADCAST);
		CHECK_INT(req.expect, req.frame.framing == SIGNAGE_FRAMING_POPAI ?
				      SIGNAGE_EXPECT_ACK : SIGNAGE_EXPECT_NOTHING);
	}
}

TEST(a_popai_query_takes_all_three_reply_types_and_its_own_naks)
{
	const char *query = "02 00 00 01 FE 00 02 00 04 03";
	const u32 all = SIGNAGE_FRAMINGS_DEFAULT;

	CHECK(answers(all, query, "02 00 00 01 FE 00 03 00 04 4B 03"));
	CHECK(answers(all, query, "02 00 00 02 FE 00 03 00 04 4B 03"));
	CHECK(answers(all, query, "02 00 00 04 FE 00 03 00 04 4B 03"));
	CHECK(answers(all, query, "02 00 00 04 00 04 01 4B 03"));
	CHECK(answers(all, query, "02 00 00 03 01 02 00 04 03"));
	CHECK(!answers(all, query, query));
	CHECK(!answers(all, query, "02 00 00 02 FE 00 03 00 02 21 03"));
	CHECK(!answers(all, query, "02 00 00 04 00 01 01 01 03"));
	CHECK(!answers(all, query, "02 00 00 03 01 02 AB 01 03"));
}

TEST(a_notification_or_a_stray_nak_answers_no_popai_set)
{
	const char *set = "02 00 05 01 00 01 01 01 03";

	CHECK(answers(SIGNAGE_FRAMINGS_DEFAULT, set, "02 00 05 02 00 01 01 01 03"));
	CHECK(!answers(SIGNAGE_FRAMINGS_DEFAULT, set, "02 00 05 04 00 01 01 01 03"));
	CHECK(!answers(SIGNAGE_FRAMINGS_DEFAULT, set, "02 00 00 03 00 00 03"));
}

TEST(a_report_confirms_no_set_with_the_same_code)
{
	/* "f01 S01 0001 14" against U and A; then Set 5B against a report of 5B */
	const char *set = "66 30 31 20 53 30 31 20 30 30 30 31 20 31 34 0D";
	const u32 all = SIGNAGE_FRAMINGS_DEFAULT;

	CHECK(!answers(all, set, "66 30 31 20 55 30 31 20 30 30 30 31 20 31 32 0D"));
	CHECK(answers(all, set, "66 30 31 20 41 30 31 20 30 30 30 31 20 30 36 0D"));
	CHECK(!answers(all, "38 30 31 73 5B 30 30 31 0D", "38 30 31 72 5B 30 30 31 0D"));
}

TEST(classic_replies_match_whatever_their_group)
{
	CHECK(answers(CLASSIC, "05 01 00 19 1D", "06 01 01 19 02 1D"));
	CHECK(answers(CLASSIC, "06 01 00 18 02 1D", "06 01 01 00 06 00"));
	CHECK_INT(frame.kind, SIGNAGE_KIND_ACK);
	CHECK(answers(CLASSIC_V1, "05 01 18 02 1E", "05 01 00 06 02"));
	CHECK_INT(frame.kind, SIGNAGE_KIND_ACK);
	CHECK(answers(CLASSIC_V1, "05 01 18 02 1E", "05 01 00 18 1C"));
	CHECK_INT(frame.kind, SIGNAGE_KIND_REFUSAL);
}

TEST(a_classic_framing_must_be_alone)
{
	CHECK(signage_framings_valid(CLASSIC));
	CHECK(signage_framings_valid(SIGNAGE_FRAMINGS_DEFAULT));
	CHECK(!signage_framings_valid(CLASSIC | CLASSIC_V1));
	CHECK(!signage_framings_valid(CLASSIC | SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP)));
	CHECK(!signage_framings_valid(0));
	CHECK(!signage_framings_valid(SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_NONE)));
}
