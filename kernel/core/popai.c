// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * POPAI: binary with no checksum, and 16-bit fields high byte first
 *
 *	02 address(2) type property(2) len data... 03
 *	02 address(2) 03   error       len data... 03	NAK
 *
 * A query is a command for property FE00, whose data is the property to read.
 * Its reply adds the value. A NAK's data starts with the property that failed.
 */

#include "framing.h"

#define POPAI_STX		0x02
#define POPAI_ETX		0x03

#define POPAI_ADDRESS		1
#define POPAI_TYPE		3
#define POPAI_PROPERTY		4
#define POPAI_ERROR		4

#define POPAI_COMMAND		0x01
#define POPAI_ACK		0x02
#define POPAI_NAK		0x03
#define POPAI_NOTIFICATION	0x04

#define POPAI_BROADCAST		0
#define POPAI_QUERY		0xfe00
#define POPAI_BULK_QUERY	0xfe01
#define POPAI_INVALID_DATA	0x00

static u16 popai_word(const u8 *buf)
{
	return buf[0] << 8 | buf[1];
}

static size_t popai_len_offset(const u8 *buf)
{
	return buf[POPAI_TYPE] == POPAI_NAK ? 5 : 6;
}

static enum signage_scan popai_scan(const u8 *buf, size_t len, const struct signage_context *ctx,
				    size_t *size)
{
	size_t at, etx;

	if (buf[0] != POPAI_STX)
		return SIGNAGE_SCAN_NO;
	if (len <= POPAI_TYPE)
		return SIGNAGE_SCAN_MORE;
	if (buf[POPAI_TYPE] < POPAI_COMMAND || buf[POPAI_TYPE] > POPAI_NOTIFICATION)
		return SIGNAGE_SCAN_MALFORMED;

	at = popai_len_offset(buf);
	if (len <= at)
		return SIGNAGE_SCAN_MORE;

	/* There is no property 0. With it, a stray STX and a SICP header would make a frame. */
	if (buf[POPAI_TYPE] != POPAI_NAK && !popai_word(buf + POPAI_PROPERTY))
		return SIGNAGE_SCAN_MALFORMED;

	etx = at + 1 + buf[at];
	if (etx >= SIGNAGE_FRAME_MAX)
		return SIGNAGE_SCAN_MALFORMED;
	if (len <= etx)
		return SIGNAGE_SCAN_MORE;

	*size = etx + 1;
	return buf[etx] == POPAI_ETX ? SIGNAGE_SCAN_COMPLETE : SIGNAGE_SCAN_MALFORMED;
}

static void popai_describe_request(struct signage_frame *frame, u16 property)
{
	frame->kind = SIGNAGE_KIND_REQUEST;
	if (property == POPAI_QUERY)
		frame->expect = SIGNAGE_EXPECT_REPORT;
	else if (property == POPAI_BULK_QUERY)
		frame->expect = SIGNAGE_EXPECT_SEVERAL;
	if (frame->id == POPAI_BROADCAST)
		frame->flags |= SIGNAGE_FLAG_BROADCAST;
}

static void popai_describe(struct signage_frame *frame, const struct signage_context *ctx)
{
	const u8 *len = frame->data + popai_len_offset(frame->data);
	u16 property = popai_word(frame->data + POPAI_PROPERTY);
	u8 type = frame->data[POPAI_TYPE];

	frame->id = popai_word(frame->data + POPAI_ADDRESS);
	frame->flags |= SIGNAGE_FLAG_HAS_ID;

	if (type == POPAI_NAK) {
		frame->kind = SIGNAGE_KIND_REFUSAL;
		frame->garbled = frame->data[POPAI_ERROR] == POPAI_INVALID_DATA;
		if (!frame->garbled && *len >= 2)
			frame->code = popai_word(len + 1);
		return;
	}

	frame->code = property == POPAI_QUERY && *len >= 2 ? popai_word(len + 1) : property;

	/* The standard gives a query's reply three types. Only the value tells it from an echo. */
	if (property == POPAI_QUERY && *len > 2)
		frame->kind = SIGNAGE_KIND_REPORT;
	else if (type == POPAI_COMMAND)
		popai_describe_request(frame, property);
	else
		frame->kind = type == POPAI_ACK ? SIGNAGE_KIND_ACK : SIGNAGE_KIND_EVENT;
}

static bool popai_answers(const struct signage_frame *request, const struct signage_frame *reply)
{
	bool query = request->expect == SIGNAGE_EXPECT_REPORT;
	bool bulk = request->expect == SIGNAGE_EXPECT_SEVERAL;

	switch (reply->kind) {
	case SIGNAGE_KIND_REFUSAL:
		return (query && reply->code == POPAI_QUERY) ||
		       signage_answers_by_code(request, reply);
	case SIGNAGE_KIND_ACK:
		return reply->code == request->code;
	default:
		/* The standard also calls the reply to a query a notification. */
		return bulk || (query && reply->code == request->code);
	}
}

static size_t popai_query(u8 *buf, u16 id, u16 code)
{
	const u8 query[] = {
		POPAI_STX, id >> 8, id, POPAI_COMMAND, POPAI_QUERY >> 8, POPAI_QUERY & 0xff,
		2, code >> 8, code, POPAI_ETX,
	};

	memcpy(buf, query, sizeof(query));
	return sizeof(query);
}

const struct signage_framing_ops signage_popai_ops = {
	.name		= "popai",
	.named_ack	= true,
	.scan		= popai_scan,
	.describe	= popai_describe,
	.answers	= popai_answers,
	.query		= popai_query,
};
