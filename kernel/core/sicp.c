// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * SICP, A6 form
 *
 *	request		A6 id 00 00 00 len 01 code data... xor
 *	reply		21 id 00 00    len 01 code data... xor
 *
 * len counts every byte after itself. A reply with code 00 carries a status.
 */

#include "framing.h"

#define SICP_REQUEST		0xa6
#define SICP_REPLY		0x21
#define SICP_CONTROL		0x01
#define SICP_LEN_MIN		3	/* control, code and checksum */
#define SICP_LEN_MAX		(SICP_LEN_MIN + 36)
#define SICP_BROADCAST		0

#define SICP_CODE_STATUS	0x00
#define SICP_STATUS_COMPLETED	0x00
#define SICP_STATUS_PARSE_ERROR	0x04

static size_t sicp_len_offset(const u8 *buf)
{
	return buf[0] == SICP_REQUEST ? 5 : 4;
}

static enum signage_scan sicp_scan(const u8 *buf, size_t len, const struct signage_context *ctx,
				   size_t *size)
{
	size_t at = sicp_len_offset(buf), i;

	if (buf[0] != SICP_REQUEST && buf[0] != SICP_REPLY)
		return SIGNAGE_SCAN_NO;

	for (i = 2; i < at && i < len; i++)
		if (buf[i])
			return SIGNAGE_SCAN_MALFORMED;
	if (len <= at)
		return SIGNAGE_SCAN_MORE;
	if (buf[at] < SICP_LEN_MIN || buf[at] > SICP_LEN_MAX)
		return SIGNAGE_SCAN_MALFORMED;
	if (len > at + 1 && buf[at + 1] != SICP_CONTROL)
		return SIGNAGE_SCAN_MALFORMED;
	if (len <= at + buf[at])
		return SIGNAGE_SCAN_MORE;

	*size = at + 1 + buf[at];
	return signage_xor(buf, *size) ? SIGNAGE_SCAN_CHECKSUM : SIGNAGE_SCAN_COMPLETE;
}

static void sicp_describe(struct signage_frame *frame, const struct signage_context *ctx)
{
	const u8 *len = frame->data + sicp_len_offset(frame->data);
	bool has_data = *len > SICP_LEN_MIN;
	u8 code = len[2];

	if (frame->data[0] == SICP_REQUEST) {
		frame->kind = SIGNAGE_KIND_REQUEST;
		frame->code = code;
		/* A Set always has data. A Get with a selector looks just like one. */
		if (!has_data)
			frame->expect = SIGNAGE_EXPECT_REPORT;
	} else if (code != SICP_CODE_STATUS || !has_data) {
		frame->kind = SIGNAGE_KIND_REPORT;
		frame->code = code;
	} else if (len[3] == SICP_STATUS_COMPLETED) {
		frame->kind = SIGNAGE_KIND_ACK;
	} else {
		frame->kind = SIGNAGE_KIND_REFUSAL;
		frame->garbled = len[3] == SICP_STATUS_PARSE_ERROR;
	}
	signage_frame_set_id(frame, frame->data[1], SICP_BROADCAST);
}

static size_t sicp_query(u8 *buf, u16 id, u16 code)
{
	const u8 head[] = { SICP_REQUEST, id, 0, 0, 0, SICP_LEN_MIN, SICP_CONTROL, code };

	memcpy(buf, head, sizeof(head));
	buf[sizeof(head)] = signage_xor(head, sizeof(head));
	return code > 0xff ? 0 : sizeof(head) + 1;
}

const struct signage_framing_ops signage_sicp_ops = {
	.name		= "sicp",
	.scan		= sicp_scan,
	.describe	= sicp_describe,
	.answers	= signage_answers_by_code,
	.query		= sicp_query,
};
