// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Classic Philips SICP, the same in both directions
 *
 *	size id group code data... xor
 *	size id       code data... xor		version 1
 *
 * size counts every byte. Code 00 carries a status. A reply may carry another
 * group than its request.
 */

#include "framing.h"

#define CLASSIC_ID		1
#define CLASSIC_GROUP		2
#define CLASSIC_CODE		3
#define CLASSIC_CODE_V1		2

#define CLASSIC_SIZE_MAX	40
#define CLASSIC_BROADCAST	0

#define CLASSIC_CODE_STATUS	0x00
#define CLASSIC_ACK		0x06
#define CLASSIC_NACK		0x15

/* In these functions, @at is the offset of the code. */
static enum signage_scan classic_check(const u8 *buf, size_t len, size_t at)
{
	if (buf[0] < at + 2 || buf[0] > CLASSIC_SIZE_MAX)
		return SIGNAGE_SCAN_NO;
	if (len < buf[0])
		return SIGNAGE_SCAN_MORE;
	return signage_xor(buf, buf[0]) ? SIGNAGE_SCAN_CHECKSUM : SIGNAGE_SCAN_COMPLETE;
}

/* Whether the header, as far as it has come, could belong to the open request */
static bool classic_fits(const u8 *buf, size_t len, size_t at, const struct signage_frame *open)
{
	if (len > CLASSIC_ID && buf[CLASSIC_ID] != open->id && open->id != CLASSIC_BROADCAST)
		return false;
	return len <= at || buf[at] == CLASSIC_CODE_STATUS || buf[at] == open->code;
}

/*
 * Every rotation of a frame XORs to zero too, so size and checksum can accept a
 * false frame that straddles two real ones. A candidate that does not fit the
 * open request therefore yields to one that does, and that starts inside it.
 */
static enum signage_scan classic_scan_at(const u8 *buf, size_t len, size_t at,
					 const struct signage_context *ctx, size_t *size)
{
	enum signage_scan scan = classic_check(buf, len, at);
	size_t i;

	*size = buf[0];
	if (scan < SIGNAGE_SCAN_MORE || !ctx->open || classic_fits(buf, len, at, ctx->open))
		return scan;

	for (i = 1; i < len && i < *size; i++) {
		enum signage_scan rival;

		if (!classic_fits(buf + i, len - i, at, ctx->open))
			continue;

		rival = classic_check(buf + i, len - i, at);
		if (rival == SIGNAGE_SCAN_COMPLETE)
			return SIGNAGE_SCAN_MALFORMED;
		if (rival == SIGNAGE_SCAN_MORE && !ctx->final)
			scan = SIGNAGE_SCAN_MORE;
	}
	return scan;
}

static void classic_describe_at(struct signage_frame *frame, size_t at,
				const struct signage_context *ctx)
{
	const u8 *code = frame->data + at;
	bool has_data = frame->len > at + 2;

	if (*code == CLASSIC_CODE_STATUS && has_data) {
		frame->kind = code[1] == CLASSIC_ACK ? SIGNAGE_KIND_ACK : SIGNAGE_KIND_REFUSAL;
		frame->garbled = code[1] == CLASSIC_NACK;
	} else if (!has_data || ctx->outgoing) {
		frame->kind = SIGNAGE_KIND_REQUEST;
		frame->code = *code;
		if (!has_data)
			frame->expect = SIGNAGE_EXPECT_REPORT;
	} else {
		frame->kind = SIGNAGE_KIND_REPORT;
		frame->code = *code;
	}
	signage_frame_set_id(frame, frame->data[CLASSIC_ID], CLASSIC_BROADCAST);
}

static size_t classic_query_at(u8 *buf, size_t at, u16 id, u16 code)
{
	buf[0] = at + 2;
	buf[CLASSIC_ID] = id;
	buf[CLASSIC_GROUP] = 0;
	buf[at] = code;
	buf[at + 1] = signage_xor(buf, at + 1);
	return code > 0xff ? 0 : buf[0];
}

static enum signage_scan classic_scan(const u8 *buf, size_t len,
				      const struct signage_context *ctx, size_t *size)
{
	return classic_scan_at(buf, len, CLASSIC_CODE, ctx, size);
}

static void classic_describe(struct signage_frame *frame, const struct signage_context *ctx)
{
	classic_describe_at(frame, CLASSIC_CODE, ctx);

	if (frame->kind == SIGNAGE_KIND_REQUEST && frame->data[CLASSIC_GROUP]) {
		frame->flags |= SIGNAGE_FLAG_BROADCAST;
		frame->expect = SIGNAGE_EXPECT_NOTHING;
	}
}

static size_t classic_query(u8 *buf, u16 id, u16 code)
{
	return classic_query_at(buf, CLASSIC_CODE, id, code);
}

static enum signage_scan classic_v1_scan(const u8 *buf, size_t len,
					 const struct signage_context *ctx, size_t *size)
{
	return classic_scan_at(buf, len, CLASSIC_CODE_V1, ctx, size);
}

static void classic_v1_describe(struct signage_frame *frame, const struct signage_context *ctx)
{
	classic_describe_at(frame, CLASSIC_CODE_V1, ctx);
}

static size_t classic_v1_query(u8 *buf, u16 id, u16 code)
{
	return classic_query_at(buf, CLASSIC_CODE_V1, id, code);
}

const struct signage_framing_ops signage_sicp_classic_ops = {
	.name		= "sicp-classic",
	.alone		= true,
	.scan		= classic_scan,
	.describe	= classic_describe,
	.answers	= signage_answers_by_code,
	.query		= classic_query,
};

const struct signage_framing_ops signage_sicp_classic_v1_ops = {
	.name		= "sicp-classic-v1",
	.alone		= true,
	.scan		= classic_v1_scan,
	.describe	= classic_v1_describe,
	.answers	= signage_answers_by_code,
	.query		= classic_v1_query,
};
