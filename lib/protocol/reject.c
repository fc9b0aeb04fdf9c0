// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Why some bytes are no frame. The core judges them, and this asks it until it is clear why. */

#include "reject.h"

struct reject {
	const u8 *buf;
	size_t len;			/* of the rejected bytes */
	struct signage_context ctx;
	struct signage_frame frame;
	const char *framing;
	const struct sgn_codec *codec;
};

static enum signage_scan verdict(const struct reject *reject, const u8 *buf, size_t len)
{
	struct signage_frame frame;

	return signage_frame_scan(&frame, buf, len, &reject->ctx);
}

/* Rejected bytes end where a frame begins, so that it is not lost with them. */
static size_t run_length(const struct reject *reject, size_t len, enum signage_scan scan)
{
	size_t at;

	for (at = 1; at < len && at < SIGNAGE_FRAME_MAX; at++) {
		enum signage_scan next = verdict(reject, reject->buf + at, len - at);

		if (next == SIGNAGE_SCAN_COMPLETE ||
		    (scan == SIGNAGE_SCAN_NO && next >= SIGNAGE_SCAN_CHECKSUM))
			break;
	}
	return at;
}

/* Whether another length byte would make one frame of the bytes */
static bool length_explain(const struct reject *reject, struct sgn_text *text)
{
	u8 mended[SIGNAGE_FRAME_MAX];
	struct signage_frame frame;
	struct sgn_length length;

	if (!reject->codec->length || !reject->codec->length(reject->buf, reject->len, &length))
		return false;

	memcpy(mended, reject->buf, reject->len);
	mended[length.offset] = reject->len - length.base;
	if (signage_frame_scan(&frame, mended, reject->len, &reject->ctx) !=
	    SIGNAGE_SCAN_COMPLETE || frame.len != reject->len)
		return false;

	sgn_text_add(text, "length byte is %02X, should be %02X", reject->buf[length.offset],
		     mended[length.offset]);
	return true;
}

static void checksum_explain(struct reject *reject, struct sgn_text *text)
{
	int has, should;

	reject->codec->checksum(reject->buf, reject->frame.len, &has, &should);
	sgn_text_add(text, "checksum is %02X, should be %02X", has, should);
	if (reject->len > reject->frame.len)
		reject->len = reject->frame.len;
}

static void shortage_explain(const struct reject *reject, struct sgn_text *text)
{
	u8 whole[SIGNAGE_FRAME_MAX + 1] = { 0 };
	struct sgn_length length;
	int size, has, should;

	sgn_text_add(text, "unfinished %s frame", reject->framing);
	if (!reject->codec->length || !reject->codec->length(reject->buf, reject->len, &length))
		return;

	size = reject->buf[length.offset] + length.base;
	sgn_text_add(text, ": %zu of %d bytes", reject->len, size);
	if (size != (int)reject->len + 1 || !reject->codec->checksum)
		return;
	reject->codec->checksum(memcpy(whole, reject->buf, reject->len), size, &has, &should);
	sgn_text_add(text, "; the missing checksum would be %02X", should);
}

/* Only if that many bytes have come, or else any garbage could be called too long. */
static bool excess_explain(const struct reject *reject, size_t len, struct sgn_text *text)
{
	struct sgn_length length;
	size_t size;

	if (!reject->codec->length || !reject->codec->length(reject->buf, len, &length))
		return false;

	size = reject->buf[length.offset] + length.base;
	if (size < SIGNAGE_FRAME_MAX / 2 || len < signage_sooner(size, SIGNAGE_FRAME_MAX) ||
	    verdict(reject, reject->buf, length.offset + 1) > SIGNAGE_SCAN_MALFORMED ||
	    (length.offset && verdict(reject, reject->buf, length.offset) != SIGNAGE_SCAN_MORE))
		return false;

	sgn_text_add(text, "a frame of %zu bytes is too long for %s", size, reject->framing);
	return true;
}

static void layout_explain(const struct reject *reject, size_t len, struct sgn_text *text)
{
	size_t at = 1;

	while (at < len && verdict(reject, reject->buf, at) == SIGNAGE_SCAN_MORE)
		at++;
	sgn_text_add(text, "malformed %s frame: byte %zu cannot be %02X", reject->framing, at,
		     reject->buf[at - 1]);
}

static enum signage_reason frame_explain(struct reject *reject, size_t len, enum signage_scan scan,
					 struct sgn_text *text)
{
	reject->framing = signage_framing_ops(reject->frame.framing)->name;
	reject->codec = sgn_codec(reject->frame.framing);

	if (length_explain(reject, text))
		return SIGNAGE_REASON_MALFORMED;
	if (scan == SIGNAGE_SCAN_CHECKSUM && reject->len >= reject->frame.len) {
		checksum_explain(reject, text);
		return SIGNAGE_REASON_CHECKSUM;
	}
	if (scan != SIGNAGE_SCAN_MALFORMED ||
	    verdict(reject, reject->buf, reject->len) == SIGNAGE_SCAN_MORE) {
		shortage_explain(reject, text);
		return SIGNAGE_REASON_STALLED;
	}
	if (!excess_explain(reject, len, text))
		layout_explain(reject, len, text);
	return SIGNAGE_REASON_MALFORMED;
}

/* A frame that starts with its size is no start of anything if that is too large. */
static bool sized_too_long(struct reject *reject, size_t len, struct sgn_text *text)
{
	unsigned int framing = __builtin_ctz(reject->ctx.framings);
	size_t size = sgn_codec_leading_size(sgn_codec(framing), reject->buf, len);
	int has, should;

	if (!size || size > len)
		return false;

	reject->framing = signage_framing_ops(framing)->name;
	reject->codec = sgn_codec(framing);
	reject->codec->checksum(reject->buf, size, &has, &should);
	if (has != should || !excess_explain(reject, len, text))
		return false;
	reject->len = signage_sooner(size, SIGNAGE_FRAME_MAX);
	return true;
}

void sgn_message_reject(const u8 *buf, size_t len, u32 framings, struct signage_record *record,
			struct sgn_text *text)
{
	struct reject reject = { .buf = buf, .ctx = { .framings = framings, .final = true } };
	enum signage_scan scan = signage_frame_scan(&reject.frame, buf, len, &reject.ctx);

	reject.len = run_length(&reject, len, scan);
	if (scan == SIGNAGE_SCAN_NO && sized_too_long(&reject, len, text)) {
		record->reason = SIGNAGE_REASON_MALFORMED;
	} else if (scan == SIGNAGE_SCAN_NO) {
		record->reason = SIGNAGE_REASON_NOISE;
		sgn_text_add(text, "noise: no frame starts with %02X", buf[0]);
	} else {
		record->reason = frame_explain(&reject, len, scan, text);
	}

	record->type = SIGNAGE_RECORD_REJECTED;
	record->framing = reject.frame.framing;
	record->len = reject.len;
	memcpy(record->data, buf, reject.len);
}
