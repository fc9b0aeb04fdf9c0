// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* f-frame. The payload is the two bytes that the four value digits stand for. */

#include <stdio.h>

#include "codec.h"

#define F_FUNCTION	4
#define F_ERROR		5
#define F_VALUE		8
#define F_TRAILER	3

static const struct sgn_refusal f_refusals[] = {
	{ 1, 0, "unknown function code", "check that the model is right" },
	{ 2, SGN_FAULT(COMMAND), "unknown command code", "this display lacks the command" },
	{ 3, SGN_FAULT(LENGTH), "wrong number of bytes", "check that the model is right" },
	{ 4, SGN_FAULT(HIGH) | SGN_FAULT(LOW) | SGN_FAULT(VALUE) | SGN_FAULT(MODE) |
	     SGN_FAULT(HARDWARE),
	  "write failed or wrong value", "check the value, and that the display is on" },
	{ }
};

static size_t f_build(const struct sgn_packet *packet, u8 *frame)
{
	static const char functions[] = {
		[SGN_OP_SET] = 'S', [SGN_OP_ACK] = 'A', [SGN_OP_REPORT] = 'U',
	};
	const u8 *value = packet->payload.data;
	char *text = (char *)frame;
	int len = sprintf(text, "f%02X ", packet->id);

	if (packet->op == SGN_OP_GET)
		len += sprintf(text + len, "G%02X ", packet->code);
	else if (packet->op == SGN_OP_REFUSAL)
		len += sprintf(text + len, "e%X ", packet->status);
	else
		len += sprintf(text + len, "%c%02X %02X%02X ", functions[packet->op], packet->code,
			       value[0], value[1]);
	return len + sprintf(text + len, "%02X\r", signage_xor(frame, len));
}

static void f_parse(const struct signage_frame *frame, struct sgn_packet *packet)
{
	const u8 *data = frame->data;

	if (data[F_FUNCTION] == 'G') {
		packet->op = SGN_OP_GET;
	} else if (packet->op == SGN_OP_REFUSAL) {
		packet->status = signage_hex(data + F_ERROR, 1);
	} else {
		packet->payload.len = 2;
		packet->payload.data[0] = signage_hex(data + F_VALUE, 2);
		packet->payload.data[1] = signage_hex(data + F_VALUE + 2, 2);
	}
}

static void f_checksum(const u8 *buf, size_t len, int *has, int *should)
{
	*has = signage_hex(buf + len - F_TRAILER, 2);
	*should = signage_xor(buf, len - F_TRAILER);
}

const struct sgn_codec sgn_codec_f_frame = {
	.first_id	= 1,
	.last_id	= 0x64,
	.numbers	= SGN_NUMBERS_WORD,
	.carries	= "codes up to 0xff with 2 bytes, and no selector",
	.accepted	= "accepted",
	.refusals	= f_refusals,
	.build		= f_build,
	.parse		= f_parse,
	.checksum	= f_checksum,
};
