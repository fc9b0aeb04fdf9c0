// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The parser. Input: framings, options, a seed for the splits, where a UART error
 * and a silence come, and then the stream.
 */

#include "core/parser.h"
#include "fuzz.h"

#define STREAM_MAX	512

#define OPTION_STRICT	1
#define OPTION_OUTGOING	2
#define OPTION_OPEN	4	/* the stream's first frame is the open request instead */

struct stream {
	struct signage_context ctx;
	const u8 *data;
	size_t len;
	size_t error_at;	/* the flagged byte, or past the end */
	size_t silence_at;	/* the byte after the silence */
};

/* What was said of a byte, if it began a frame or a run */
struct verdict {
	u8 len, framing, kind, reason;
};

struct pass {
	struct signage_parser parser;
	const struct stream *stream;
	size_t reported;
	struct verdict verdicts[STREAM_MAX];
};

/* No frame that begins at @at can go beyond this. */
static size_t segment_end(const struct stream *stream, size_t at)
{
	size_t end = stream->len;

	if (at <= stream->error_at)
		end = signage_sooner(end, stream->error_at);
	return at < stream->silence_at ? signage_sooner(end, stream->silence_at) : end;
}

static void report(struct pass *pass, const u8 *data, size_t len, struct verdict verdict)
{
	REQUIRE(len && len <= SIGNAGE_FRAME_MAX);
	REQUIRE(pass->reported + len <= pass->parser.position);
	REQUIRE(!memcmp(data, pass->stream->data + pass->reported, len));
	verdict.len = len;
	pass->verdicts[pass->reported] = verdict;
	pass->reported += len;
}

static void on_frame(struct signage_parser *parser, struct signage_frame *frame, u64 start)
{
	struct pass *pass = container_of(parser, struct pass, parser);

	REQUIRE(start == pass->reported);
	REQUIRE(start + frame->len <= segment_end(pass->stream, start));
	REQUIRE(parser->ctx.framings & SIGNAGE_FRAMING_BIT(frame->framing));
	REQUIRE(frame->kind >= SIGNAGE_KIND_REQUEST && frame->kind <= SIGNAGE_KIND_EVENT);
	REQUIRE(!parser->ctx.strict || !(frame->flags & SIGNAGE_FLAG_UNCHECKED));
	report(pass, frame->data, frame->len,
	       (struct verdict) { .framing = frame->framing, .kind = frame->kind });
}

static void on_reject(struct signage_parser *parser, const u8 *data, size_t len,
		      enum signage_reason reason)
{
	REQUIRE(reason >= SIGNAGE_REASON_NOISE && reason <= SIGNAGE_REASON_UART);
	report(container_of(parser, struct pass, parser), data, len,
	       (struct verdict) { .reason = reason });
}

/* A @seed of 0 splits the stream only where it must. */
static void pass_run(struct pass *pass, const struct stream *stream, u32 seed)
{
	static const struct signage_parser_ops ops = { .frame = on_frame, .reject = on_reject };
	struct signage_parser *parser = &pass->parser;
	size_t at, len;

	*pass = (struct pass) { .parser = { .ops = &ops, .ctx = stream->ctx }, .stream = stream };
	for (at = 0; at < stream->len; at += len, seed *= 69069) {
		if (at == stream->silence_at) {
			signage_parser_flush(parser);
			REQUIRE(pass->reported == at);
		}
		len = at == stream->error_at ? 1 : segment_end(stream, at) - at;
		if (seed)
			len = signage_sooner(len, 1 + (seed >> 16) % 9);
		if (at == stream->error_at)
			signage_parser_feed_error(parser, stream->data[at]);
		else
			signage_parser_feed(parser, stream->data + at, len);
		REQUIRE(signage_parser_busy(parser) == (pass->reported < at + len));
	}
	signage_parser_flush(parser);
	REQUIRE(pass->reported == stream->len && !signage_parser_busy(parser));
}

/* The copy is as long as the frame, so that ASan sees a read past its end. */
static void check_frame(const struct stream *stream, size_t at, const struct verdict *verdict)
{
	u8 *copy = memcpy(xcalloc(verdict->len, 1), stream->data + at, verdict->len);
	struct signage_context ctx = stream->ctx;
	struct signage_frame frame;

	ctx.final = true;
	REQUIRE(signage_frame_scan(&frame, copy, verdict->len, &ctx) == SIGNAGE_SCAN_COMPLETE);
	REQUIRE(frame.len == verdict->len && frame.framing == verdict->framing &&
		frame.kind == verdict->kind);
	free(copy);
}

static void check_no_frame(const struct stream *stream, size_t at)
{
	size_t len = segment_end(stream, at) - at;
	struct signage_context ctx = stream->ctx;
	struct signage_frame frame;

	ctx.final = true;
	REQUIRE(!len ||
		signage_frame_scan(&frame, stream->data + at, len, &ctx) != SIGNAGE_SCAN_COMPLETE);
}

static const struct signage_frame *take_open(struct input *input, u32 framings)
{
	struct signage_context ctx = { .framings = framings, .outgoing = true, .final = true };
	static struct signage_frame open;
	size_t len;

	if (!input->left ||
	    signage_frame_scan(&open, input->at, input->left, &ctx) != SIGNAGE_SCAN_COMPLETE ||
	    open.kind != SIGNAGE_KIND_REQUEST)
		return NULL;
	len = open.len;
	take_bytes(input, &len);
	return &open;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct input input = { data, size };
	struct stream stream = { .ctx.framings = framings_of(take_byte(&input)) };
	u8 options = take_byte(&input), seed = take_byte(&input);
	static struct pass whole, split;

	stream.error_at = take_byte(&input) ?: STREAM_MAX;
	stream.silence_at = take_byte(&input);
	stream.ctx.strict = options & OPTION_STRICT;
	stream.ctx.outgoing = options & OPTION_OUTGOING;
	if (options & OPTION_OPEN)
		stream.ctx.open = take_open(&input, stream.ctx.framings);
	stream.len = STREAM_MAX;
	stream.data = take_bytes(&input, &stream.len);

	pass_run(&whole, &stream, 0);
	pass_run(&split, &stream, 2 * seed + 1);
	REQUIRE(!memcmp(whole.verdicts, split.verdicts, sizeof(whole.verdicts)));

	for (size_t at = 0; at < stream.len; at += whole.verdicts[at].len) {
		if (whole.verdicts[at].framing)
			check_frame(&stream, at, &whole.verdicts[at]);
		for (size_t i = 0; whole.verdicts[at].reason && i < whole.verdicts[at].len; i++)
			check_no_frame(&stream, at + i);
	}
	return 0;
}
