// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * CR-terminated ASCII, with a decimal display ID
 *
 *	8 02 s $ 076 CR		Set; likewise Get g and its report r
 *	4 02 + CR		accepted; - is rejected
 *	6 02 p 2E CR		remote key
 *	2 02 r code text CR	long report, of 32 or 33 bytes in all
 *
 * The first byte is '0' plus the number of bytes before CR, except in the long
 * report. Codes go above 0x7F, and text may be padded with NUL.
 */

#include "framing.h"

#define ASCII_ID	1
#define ASCII_TYPE	3
#define ASCII_CODE	4
#define ASCII_VALUE	5

#define ASCII_COUNT_MIN	8	/* of a frame with a value */
#define ASCII_COUNT_MAX	32
#define ASCII_LONG	'2'
#define ASCII_BROADCAST	99

static enum signage_scan ascii_scan_value(const u8 *buf, size_t len, size_t *size)
{
	size_t first_cr = buf[0] == ASCII_LONG ? ASCII_COUNT_MAX - 1 : buf[0] - '0';
	size_t last_cr = buf[0] == ASCII_LONG ? ASCII_COUNT_MAX : first_cr;
	bool report = buf[ASCII_TYPE] == 'r';
	size_t i;

	for (i = ASCII_VALUE; i < len; i++) {
		if (i >= first_cr && buf[i] == '\r') {
			*size = i + 1;
			return SIGNAGE_SCAN_COMPLETE;
		}
		if (i == last_cr || buf[i] == '\r')
			return SIGNAGE_SCAN_MALFORMED;
		/* A report's text is the display's business. */
		if (!report && (buf[i] < ' ' || buf[i] > '~'))
			return SIGNAGE_SCAN_MALFORMED;
	}
	return SIGNAGE_SCAN_MORE;
}

/* The layout of a whole frame, or of the part before the value */
static const char *ascii_layout(u8 first, u8 type)
{
	if (first == '4')
		return type == '-' ? "4##-\r" : "4##+\r";
	if (first == '6')
		return "6##p%%\r";
	if (first == ASCII_LONG)
		return "2##r?";
	if (first < '0' + ASCII_COUNT_MIN || first > '0' + ASCII_COUNT_MAX)
		return NULL;
	if (type == 's')
		return "*##s?";
	return type == 'g' ? "*##g?" : "*##r?";
}

static enum signage_scan ascii_scan(const u8 *buf, size_t len, const struct signage_context *ctx,
				    size_t *size)
{
	const char *layout = ascii_layout(buf[0], len > ASCII_TYPE ? buf[ASCII_TYPE] : 0);
	enum signage_scan scan;

	if (!layout)
		return SIGNAGE_SCAN_NO;

	scan = signage_scan_layout(buf, len, layout, size);
	if (scan != SIGNAGE_SCAN_COMPLETE)
		return scan;
	if (buf[ASCII_ID] == '0' && buf[ASCII_ID + 1] == '0')
		return SIGNAGE_SCAN_MALFORMED;
	return buf[*size - 1] == '\r' ? scan : ascii_scan_value(buf, len, size);
}

static void ascii_describe(struct signage_frame *frame, const struct signage_context *ctx)
{
	const u8 *data = frame->data;

	switch (data[ASCII_TYPE]) {
	case '+':
		frame->kind = SIGNAGE_KIND_ACK;
		break;
	case '-':
		frame->kind = SIGNAGE_KIND_REFUSAL;
		break;
	case 'p':
		frame->kind = SIGNAGE_KIND_EVENT;
		break;
	case 'r':
		frame->kind = SIGNAGE_KIND_REPORT;
		frame->code = data[ASCII_CODE];
		break;
	default:
		frame->kind = SIGNAGE_KIND_REQUEST;
		frame->code = data[ASCII_CODE];
		if (data[ASCII_TYPE] == 'g')
			frame->expect = SIGNAGE_EXPECT_REPORT;
	}
	signage_frame_set_id(frame, (data[ASCII_ID] - '0') * 10 + data[ASCII_ID + 1] - '0',
			     ASCII_BROADCAST);
}

/* Some displays report unasked, and Set and Get codes overlap: a report confirms no Set. */
static bool ascii_answers(const struct signage_frame *request, const struct signage_frame *reply)
{
	if (reply->kind == SIGNAGE_KIND_REPORT && request->expect != SIGNAGE_EXPECT_REPORT)
		return false;
	return signage_answers_by_code(request, reply);
}

static size_t ascii_query(u8 *buf, u16 id, u16 code)
{
	const u8 get[] = { '8', '0' + id / 10, '0' + id % 10, 'g', code, '0', '0', '0', '\r' };

	memcpy(buf, get, sizeof(get));
	return code < ' ' || code > 0xff ? 0 : sizeof(get);
}

const struct signage_framing_ops signage_ascii_ops = {
	.name		= "ascii",
	.scan		= ascii_scan,
	.describe	= ascii_describe,
	.answers	= ascii_answers,
	.query		= ascii_query,
};
