// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * POPAI. A query, its reply and a NAK carry the property at the start of their
 * data. In the packet it is the code, and the payload is the value alone.
 */

#include "codec.h"

#define POPAI_STX	0x02
#define POPAI_ETX	0x03
#define POPAI_TYPE	3
#define POPAI_PROPERTY	4
#define POPAI_NAK	0x03
#define POPAI_QUERY	0xfe00

static const struct sgn_refusal popai_refusals[] = {
	{ 0, SGN_FAULT(GARBLED) | SGN_FAULT(LENGTH), "invalid data received",
	  "check the cable and the line speed" },
	{ 1, SGN_FAULT(COMMAND), "unknown property", "this display lacks it" },
	{ 2, SGN_FAULT(HIGH) | SGN_FAULT(LOW) | SGN_FAULT(VALUE), "value out of range",
	  "this display does not support the value, or it lies outside the wall" },
	{ 3, SGN_FAULT(MODE), "wrong mode", "switch the display on, or select another input" },
	{ 4, SGN_FAULT(HARDWARE), "hardware problem",
	  "the action \"bulk-query diagnostic\" may tell which" },
	{ }
};

static size_t word_put(u8 *frame, size_t at, int word)
{
	frame[at] = word >> 8;
	frame[at + 1] = word;
	return at + 2;
}

static size_t popai_build(const struct sgn_packet *packet, u8 *frame)
{
	static const u8 types[] = {
		[SGN_OP_GET] = 0x01, [SGN_OP_SET] = 0x01, [SGN_OP_ACK] = 0x02,
		[SGN_OP_REPORT] = 0x02, [SGN_OP_REFUSAL] = POPAI_NAK, [SGN_OP_NOTIFICATION] = 0x04,
	};
	bool query = packet->op == SGN_OP_GET || packet->op == SGN_OP_REPORT;
	bool nak = packet->op == SGN_OP_REFUSAL;
	size_t at = POPAI_PROPERTY, len_at;

	frame[0] = POPAI_STX;
	word_put(frame, 1, packet->id);
	frame[POPAI_TYPE] = types[packet->op];
	if (nak)
		frame[at++] = packet->status;
	else
		at = word_put(frame, at, query ? POPAI_QUERY : packet->code);

	len_at = at++;
	if (query || (nak && packet->code != SIGNAGE_NO_CODE))
		at = word_put(frame, at, packet->code);
	memcpy(frame + at, packet->payload.data, packet->payload.len);
	at += packet->payload.len;
	frame[len_at] = at - len_at - 1;
	frame[at] = POPAI_ETX;
	return at + 1;
}

static bool popai_length(const u8 *buf, size_t len, struct sgn_length *length)
{
	length->offset = len > POPAI_TYPE && buf[POPAI_TYPE] == POPAI_NAK ? 5 : 6;
	length->base = length->offset + 2;
	return len > length->offset;
}

static void popai_parse(const struct signage_frame *frame, struct sgn_packet *packet)
{
	const u8 *property = frame->data + POPAI_PROPERTY;
	struct sgn_length length;
	size_t at, skip = 0;

	popai_length(frame->data, frame->len, &length);
	at = length.offset;

	if (packet->op == SGN_OP_REFUSAL) {
		packet->status = *property;
		skip = frame->code == SIGNAGE_NO_CODE ? 0 : 2;
	} else if ((property[0] << 8 | property[1]) == POPAI_QUERY && frame->data[at] >= 2) {
		skip = 2;
		if (packet->op == SGN_OP_SET)
			packet->op = SGN_OP_GET;
	}
	sgn_payload_set(&packet->payload, frame->data + at + 1 + skip, frame->data[at] - skip);
}

const struct sgn_codec sgn_codec_popai = {
	.first_id		= 1,
	.last_id		= 0xffff,
	.broadcast_answered	= true,
	.broadcast_is_id	= true,
	.notifies		= true,
	.numbers		= SGN_NUMBERS_WHOLE,
	.carries		= "codes 0x0001-0xffff but 0xfe00, and no selector",
	.accepted		= "accepted",
	.refusals		= popai_refusals,
	.build			= popai_build,
	.parse			= popai_parse,
	.length			= popai_length,
};
