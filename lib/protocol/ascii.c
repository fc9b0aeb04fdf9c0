// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * CR-terminated ASCII, with and without an ID. The payload is the value's
 * characters as they are, or the one byte that a key's digits stand for.
 */

#include <stdio.h>

#include "codec.h"

#define ASCII_TYPE	3
#define ASCII_VALUE	5
#define ASCII_LONG	'2'
#define NOID_VALUE	2

static const struct sgn_refusal ascii_refusals[] = {
	{ 0, ~0U, "invalid command or value",
	  "check that the display is on, and that its own menu offers this" },
	{ }
};

/* Writes what follows the type, then the length and CR. */
static size_t ascii_finish(const struct sgn_packet *packet, u8 *frame, size_t at)
{
	if (packet->op == SGN_OP_KEY) {
		at += sprintf((char *)frame + at, "%02X", packet->payload.data[0]);
	} else if (packet->op != SGN_OP_ACK && packet->op != SGN_OP_REFUSAL) {
		frame[at++] = packet->code;
		memcpy(frame + at, packet->payload.data, packet->payload.len);
		at += packet->payload.len;
	}
	frame[0] = '0' + at;
	frame[at] = '\r';
	return at + 1;
}

static const char ascii_types[] = {
	[SGN_OP_GET] = 'g', [SGN_OP_SET] = 's', [SGN_OP_ACK] = '+', [SGN_OP_REPORT] = 'r',
	[SGN_OP_REFUSAL] = '-', [SGN_OP_KEY] = 'p',
};

static size_t ascii_build(const struct sgn_packet *packet, u8 *frame)
{
	frame[1] = '0' + packet->id / 10;
	frame[2] = '0' + packet->id % 10;
	frame[ASCII_TYPE] = ascii_types[packet->op];
	return ascii_finish(packet, frame, ASCII_TYPE + 1);
}

static size_t noid_build(const struct sgn_packet *packet, u8 *frame)
{
	if (packet->op != SGN_OP_ACK && packet->op != SGN_OP_REFUSAL)
		return ascii_finish(packet, frame, 1);

	frame[0] = ascii_types[packet->op];
	frame[1] = '\r';
	return 2;
}

static void ascii_parse(const struct signage_frame *frame, struct sgn_packet *packet)
{
	bool has_id = frame->framing == SIGNAGE_FRAMING_ASCII;
	size_t at = has_id ? ASCII_VALUE : NOID_VALUE;

	if (frame->kind == SIGNAGE_KIND_EVENT) {
		packet->op = SGN_OP_KEY;
		packet->payload.len = 1;
		packet->payload.data[0] = signage_hex(frame->data + frame->len - 3, 2);
	} else if (frame->code != SIGNAGE_NO_CODE) {
		sgn_payload_set(&packet->payload, frame->data + at, frame->len - at - 1);
		if (has_id && frame->data[ASCII_TYPE] == 'g')
			packet->op = SGN_OP_GET;
	}
}

static bool ascii_length(const u8 *buf, size_t len, struct sgn_length *length)
{
	*length = (struct sgn_length) { .base = 1 - '0' };
	return buf[0] > ASCII_LONG;
}

#define ASCII_CODEC				\
	.keys		= true,			\
	.numbers	= SGN_NUMBERS_DIGITS,	\
	.accepted	= "accepted",		\
	.refusals	= ascii_refusals,	\
	.parse		= ascii_parse,		\
	.length		= ascii_length

const struct sgn_codec sgn_codec_ascii = {
	ASCII_CODEC,
	.first_id	= 1,
	.last_id	= 98,
	.broadcast	= 99,
	.padded_get	= true,
	.carries	= "codes 0x20-0xff with 3 to 27 printable characters, and no selector",
	.build		= ascii_build,
};

const struct sgn_codec sgn_codec_ascii_noid = {
	ASCII_CODEC,
	.broadcast_answered	= true,
	.carries		= "Sets of codes 0x20-0xff with 3 digits, and no Get",
	.build			= noid_build,
};
