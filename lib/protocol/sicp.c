// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The three forms of SICP differ only in what comes before the code. A Get with
 * a selector looks like a Set here: the model's table tells them apart.
 */

#include "codec.h"

#define SICP_REQUEST	0xa6
#define SICP_REPLY	0x21
#define SICP_CONTROL	0x01
#define SICP_STATUS	0x00
#define SICP_COMPLETED	0x00
#define CLASSIC_ACK	0x06

#define SICP_CARRIES	"codes 0x01-0xff"
#define GARBLED_ADVICE	"check the cable and the line speed"

static const struct sgn_refusal sicp_refusals[] = {
	{ 0x01, SGN_FAULT(HIGH), "above the limit", "try a lower value" },
	{ 0x02, SGN_FAULT(LOW), "below the limit", "try a higher value" },
	{ 0x03, SGN_FAULT(COMMAND) | SGN_FAULT(VALUE) | SGN_FAULT(MODE) | SGN_FAULT(HARDWARE),
	  "command cancelled",
	  "the display is in standby, or lacks this command or value; try again with it on" },
	{ 0x04, SGN_FAULT(GARBLED) | SGN_FAULT(LENGTH), "parse or checksum error", GARBLED_ADVICE },
	{ }
};

static const struct sgn_refusal classic_refusals[] = {
	{ 0x15, SGN_FAULT(GARBLED) | SGN_FAULT(LENGTH), "not acknowledged (NACK)",
	  "the request was garbled, or this display lacks the command; " GARBLED_ADVICE },
	{ 0x18, ~(SGN_FAULT(GARBLED) | SGN_FAULT(LENGTH)), "not available (NAV)",
	  "the display is in standby, or lacks this command or value; try again with it on" },
	{ }
};

static bool is_request(const struct sgn_packet *packet)
{
	return packet->op == SGN_OP_GET || packet->op == SGN_OP_SET;
}

/* Writes the code and data at @at, and returns the size of the whole frame. */
static size_t body_build(const struct sgn_packet *packet, u8 *frame, size_t at, u8 ack)
{
	if (packet->op == SGN_OP_ACK || packet->op == SGN_OP_REFUSAL) {
		frame[at] = SICP_STATUS;
		frame[at + 1] = packet->op == SGN_OP_ACK ? ack : packet->status;
		return at + 3;
	}
	frame[at] = packet->code;
	memcpy(frame + at + 1, packet->payload.data, packet->payload.len);
	return at + packet->payload.len + 2;
}

static void body_parse(const struct signage_frame *frame, size_t at, struct sgn_packet *packet)
{
	if (packet->op == SGN_OP_ACK || packet->op == SGN_OP_REFUSAL) {
		packet->status = frame->data[at + 1];
		return;
	}
	sgn_payload_set(&packet->payload, frame->data + at + 1, frame->len - at - 2);
	if (packet->op == SGN_OP_SET && !packet->payload.len)
		packet->op = SGN_OP_GET;
}

static void xor_checksum(const u8 *buf, size_t len, int *has, int *should)
{
	*has = buf[len - 1];
	*should = signage_xor(buf, len - 1);
}

static size_t sicp_len_offset(u8 first)
{
	return first == SICP_REQUEST ? 5 : 4;
}

static size_t sicp_build(const struct sgn_packet *packet, u8 *frame)
{
	u8 first = is_request(packet) ? SICP_REQUEST : SICP_REPLY;
	size_t at = sicp_len_offset(first);
	size_t size = body_build(packet, frame, at + 2, SICP_COMPLETED);

	memset(frame, 0, at);
	frame[0] = first;
	frame[1] = packet->id;
	frame[at] = size - at - 1;
	frame[at + 1] = SICP_CONTROL;
	frame[size - 1] = signage_xor(frame, size - 1);
	return size;
}

static void sicp_parse(const struct signage_frame *frame, struct sgn_packet *packet)
{
	body_parse(frame, sicp_len_offset(frame->data[0]) + 2, packet);
}

static bool sicp_length(const u8 *buf, size_t len, struct sgn_length *length)
{
	length->offset = sicp_len_offset(buf[0]);
	length->base = length->offset + 1;
	return len > length->offset;
}

const struct sgn_codec sgn_codec_sicp = {
	.first_id	= 1,
	.last_id	= 255,
	.broadcast_is_id = true,
	.hides_gets	= true,
	.carries	= SICP_CARRIES,
	.accepted	= "completed",
	.refusals	= sicp_refusals,
	.build		= sicp_build,
	.parse		= sicp_parse,
	.length		= sicp_length,
	.checksum	= xor_checksum,
};

static size_t classic_build_at(const struct sgn_packet *packet, u8 *frame, size_t at)
{
	size_t size = body_build(packet, frame, at, CLASSIC_ACK);

	frame[0] = size;
	frame[1] = packet->id;
	frame[size - 1] = signage_xor(frame, size - 1);
	return size;
}

/* Displays answer a request for group 0 with group 1. */
static size_t classic_build(const struct sgn_packet *packet, u8 *frame)
{
	frame[2] = is_request(packet) ? 0 : 1;
	return classic_build_at(packet, frame, 3);
}

static size_t classic_v1_build(const struct sgn_packet *packet, u8 *frame)
{
	return classic_build_at(packet, frame, 2);
}

static void classic_parse(const struct signage_frame *frame, struct sgn_packet *packet)
{
	body_parse(frame, frame->framing == SIGNAGE_FRAMING_SICP_CLASSIC ? 3 : 2, packet);
}

static bool classic_length(const u8 *buf, size_t len, struct sgn_length *length)
{
	*length = (struct sgn_length) { 0 };
	return true;
}

#define CLASSIC_CODEC				\
	.first_id	= 1,			\
	.last_id	= 255,			\
	.hides_gets	= true,			\
	.symmetric	= true,			\
	.carries	= SICP_CARRIES,		\
	.accepted	= "accepted",		\
	.refusals	= classic_refusals,	\
	.parse		= classic_parse,	\
	.length		= classic_length,	\
	.checksum	= xor_checksum

const struct sgn_codec sgn_codec_classic = { CLASSIC_CODEC, .build = classic_build };
const struct sgn_codec sgn_codec_classic_v1 = { CLASSIC_CODEC, .build = classic_v1_build };
