// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * f-frame: text with hexadecimal fields, ended by CR
 *
 *	f01 S02 001E 62		Set; likewise its reply A, and a Get's reply U
 *	f01 G02 22		Get
 *	f01 e4 36		error
 *
 * The checksum is the XOR of everything before it. It is below 0x80, so FF is
 * free to mean "unchecked".
 */

#include "framing.h"

#define F_ID		1
#define F_FUNCTION	4
#define F_CODE		5
#define F_TRAILER	3	/* checksum and CR */

#define F_ID_MAX	0x64
#define F_BROADCAST	0
#define F_UNCHECKED	0xff

static const char *f_layout(u8 function)
{
	switch (function) {
	case 'S':
	case 'A':
	case 'U':
		return "f%% *%% %%%% %%\r";
	case 'G':
		return "f%% G%% %%\r";
	default:
		return "f%% e% %%\r";
	}
}

static enum signage_scan f_scan(const u8 *buf, size_t len, const struct signage_context *ctx,
				size_t *size)
{
	enum signage_scan scan;
	int sum;

	scan = signage_scan_layout(buf, len, f_layout(len > F_FUNCTION ? buf[F_FUNCTION] : 0),
				   size);
	if (scan != SIGNAGE_SCAN_COMPLETE)
		return scan;

	sum = signage_hex(buf + *size - F_TRAILER, 2);
	if (sum == F_UNCHECKED ? ctx->strict : sum != signage_xor(buf, *size - F_TRAILER))
		return SIGNAGE_SCAN_CHECKSUM;
	if (signage_hex(buf + F_ID, 2) > F_ID_MAX)
		return SIGNAGE_SCAN_MALFORMED;
	return SIGNAGE_SCAN_COMPLETE;
}

static void f_describe(struct signage_frame *frame, const struct signage_context *ctx)
{
	const u8 *data = frame->data;

	switch (data[F_FUNCTION]) {
	case 'G':
		frame->expect = SIGNAGE_EXPECT_REPORT;
		frame->kind = SIGNAGE_KIND_REQUEST;
		break;
	case 'S':
		frame->kind = SIGNAGE_KIND_REQUEST;
		break;
	case 'A':
		frame->kind = SIGNAGE_KIND_ACK;
		break;
	case 'U':
		frame->kind = SIGNAGE_KIND_REPORT;
		break;
	default:
		frame->kind = SIGNAGE_KIND_REFUSAL;
	}

	if (frame->kind != SIGNAGE_KIND_REFUSAL)
		frame->code = signage_hex(data + F_CODE, 2);
	if (signage_hex(data + frame->len - F_TRAILER, 2) == F_UNCHECKED)
		frame->flags |= SIGNAGE_FLAG_UNCHECKED;
	signage_frame_set_id(frame, signage_hex(data + F_ID, 2), F_BROADCAST);
}

/* Get and Set share their codes, so the function letters have to pair up too. */
static bool f_answers(const struct signage_frame *request, const struct signage_frame *reply)
{
	bool get = request->expect == SIGNAGE_EXPECT_REPORT;

	return reply->kind != (get ? SIGNAGE_KIND_ACK : SIGNAGE_KIND_REPORT) &&
	       signage_answers_by_code(request, reply);
}

static size_t f_query(u8 *buf, u16 id, u16 code)
{
	static const char get[] = "f00 G00 00\r";
	size_t len = sizeof(get) - 1;

	memcpy(buf, get, len);
	signage_put_hex(buf + F_ID, id);
	signage_put_hex(buf + F_CODE, code);
	signage_put_hex(buf + len - F_TRAILER, signage_xor(buf, len - F_TRAILER));
	return code > 0xff ? 0 : len;
}

const struct signage_framing_ops signage_f_frame_ops = {
	.name		= "f-frame",
	.named_ack	= true,
	.scan		= f_scan,
	.describe	= f_describe,
	.answers	= f_answers,
	.query		= f_query,
};
