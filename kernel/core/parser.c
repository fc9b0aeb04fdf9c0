// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Frames are found by content alone. When a candidate fails, one byte is dropped
 * and the rest is scanned again, so a good frame behind or inside a broken one
 * survives. Bytes are judged one at a time, so how they were split never matters.
 *
 * Dropped bytes gather into runs. A broken frame is then reported once, and not
 * again for each of its bytes that looks like the start of another.
 */

#include "parser.h"

static void run_end(struct signage_parser *parser)
{
	if (parser->run_len)
		parser->ops->reject(parser, parser->run, parser->run_len, parser->run_reason);
	parser->run_len = 0;
	parser->run_left = 0;
}

static bool run_continues(const struct signage_parser *parser, enum signage_reason reason)
{
	if (parser->run_left)
		return true;

	/* Nothing marks the end of a malformed frame. */
	if (parser->run_len && parser->run_reason == SIGNAGE_REASON_MALFORMED)
		return reason != SIGNAGE_REASON_CHECKSUM && reason != SIGNAGE_REASON_UART;
	return parser->run_len && reason == parser->run_reason;
}

/* @extent is the length of the broken frame that @byte begins, or 0 if unknown. */
static void run_add(struct signage_parser *parser, u8 byte, enum signage_reason reason,
		    size_t extent)
{
	if (!run_continues(parser, reason)) {
		run_end(parser);
		parser->run_reason = reason;
		parser->run_left = extent;
	}

	parser->run[parser->run_len++] = byte;
	if ((parser->run_left && !--parser->run_left) || parser->run_len == sizeof(parser->run))
		run_end(parser);
}

/* Deal with the bytes from @at on. Returns how many went, or 0 to wait for more. */
static size_t parser_step(struct signage_parser *parser, size_t at, enum signage_reason cut)
{
	const u8 *buf = parser->buf + at;
	size_t len = parser->len - at;
	struct signage_frame frame;

	switch (signage_frame_scan(&frame, buf, len, &parser->ctx)) {
	case SIGNAGE_SCAN_COMPLETE:
		run_end(parser);
		parser->ops->frame(parser, &frame, parser->position - len);
		return frame.len;
	case SIGNAGE_SCAN_MORE:
		if (!parser->ctx.final && len < sizeof(parser->buf))
			return 0;
		run_add(parser, *buf, cut, len);
		return 1;
	case SIGNAGE_SCAN_CHECKSUM:
		run_add(parser, *buf, SIGNAGE_REASON_CHECKSUM, frame.len);
		return 1;
	case SIGNAGE_SCAN_MALFORMED:
		run_add(parser, *buf, SIGNAGE_REASON_MALFORMED, 0);
		return 1;
	default:
		run_add(parser, *buf, SIGNAGE_REASON_NOISE, 0);
		return 1;
	}
}

/* @cut is the reason to give for an unfinished frame, if no more of it can come. */
static void parser_scan(struct signage_parser *parser, enum signage_reason cut)
{
	size_t at = 0;

	while (at < parser->len) {
		size_t taken = parser_step(parser, at, cut);

		if (!taken)
			break;
		at += taken;
	}

	parser->len -= at;
	if (at && parser->len)
		memmove(parser->buf, parser->buf + at, parser->len);
}

static void parser_drain(struct signage_parser *parser, enum signage_reason cut)
{
	parser->ctx.final = true;
	parser_scan(parser, cut);
	parser->ctx.final = false;
}

void signage_parser_feed(struct signage_parser *parser, const u8 *data, size_t len)
{
	while (len--) {
		parser->buf[parser->len++] = *data++;
		parser->position++;
		parser_scan(parser, SIGNAGE_REASON_MALFORMED);
	}
}

/* A byte that the UART flagged is not data, and no frame can span it. */
void signage_parser_feed_error(struct signage_parser *parser, u8 byte)
{
	parser_drain(parser, SIGNAGE_REASON_UART);
	parser->position++;
	run_add(parser, byte, SIGNAGE_REASON_UART, 0);
}

/* Give up on an unfinished frame, keep any whole ones inside it, and report the rest. */
void signage_parser_flush(struct signage_parser *parser)
{
	parser_drain(parser, SIGNAGE_REASON_STALLED);
	run_end(parser);
}

/* Whether what has come is the start of a frame of @framing, and hides no whole one */
bool signage_parser_awaits(const struct signage_parser *parser, enum signage_framing framing)
{
	struct signage_context ctx = parser->ctx;
	struct signage_frame frame;
	size_t at;

	ctx.final = true;
	for (at = 0; at < parser->len; at++)
		if (signage_frame_scan(&frame, parser->buf + at, parser->len - at, &ctx) ==
		    SIGNAGE_SCAN_COMPLETE)
			return false;

	ctx.framings &= SIGNAGE_FRAMING_BIT(framing);
	return parser->len &&
	       signage_frame_scan(&frame, parser->buf, parser->len, &ctx) == SIGNAGE_SCAN_MORE;
}
