// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>

#include "core/parser.h"
#include "framer.h"
#include "model/model.h"
#include "raw.h"

struct sgn_framer {
	struct signage_parser parser;
	const struct sgn_chain *chain;
	sgn_framer_fn *fn;
	void *data;
	bool adrift;	/* bytes were rejected, and neither a request nor silence has followed */
};

/* With no start byte, any run of junk holds valid frames by chance. */
static bool is_credible(const struct sgn_framer *framer, const struct signage_frame *frame,
			const struct signage_record *record)
{
	struct sgn_packet packet;

	if (!framer->adrift || !signage_framing_ops(frame->framing)->alone)
		return true;
	sgn_packet_parse(&packet, frame);
	return !(frame->flags & SIGNAGE_FLAG_BROADCAST) &&
	       sgn_model_resolve(sgn_raw_model(framer->chain, record), &packet, NULL);
}

static void framer_on_frame(struct signage_parser *parser, struct signage_frame *frame, u64 start)
{
	struct sgn_framer *framer = container_of(parser, struct sgn_framer, parser);
	struct signage_record record = { 0 };

	signage_frame_to_record(frame, &record);
	framer->adrift = frame->kind != SIGNAGE_KIND_REQUEST ||
			 !is_credible(framer, frame, &record);
	record.type = framer->adrift ? SIGNAGE_RECORD_REJECTED : SIGNAGE_RECORD_RECEIVED;
	framer->fn(&record, framer->data);
}

static void framer_on_reject(struct signage_parser *parser, const u8 *data, size_t len,
			     enum signage_reason reason)
{
	struct sgn_framer *framer = container_of(parser, struct sgn_framer, parser);
	struct signage_record record = {
		.type = SIGNAGE_RECORD_REJECTED, .reason = reason, .len = len,
	};

	memcpy(record.data, data, len);
	framer->adrift = true;
	framer->fn(&record, framer->data);
}

struct sgn_framer *sgn_framer_new(const struct sgn_chain *chain, sgn_framer_fn *fn, void *data)
{
	static const struct signage_parser_ops ops = {
		.frame = framer_on_frame, .reject = framer_on_reject,
	};
	struct sgn_framer *framer = malloc(sizeof(*framer));

	if (!framer)
		return NULL;
	*framer = (struct sgn_framer) {
		.parser = { .ops = &ops, .ctx.outgoing = true },
		.chain = chain, .fn = fn, .data = data,
	};
	for (size_t i = 0; i < chain->members.count; i++)
		framer->parser.ctx.framings |=
			sgn_model_framings(chain->members.displays[i]->model);
	return framer;
}

void sgn_framer_feed(struct sgn_framer *framer, const uint8_t *bytes, size_t len)
{
	signage_parser_feed(&framer->parser, bytes, len);
}

bool sgn_framer_busy(const struct sgn_framer *framer)
{
	return framer->adrift || signage_parser_busy(&framer->parser);
}

void sgn_framer_flush(struct sgn_framer *framer)
{
	signage_parser_flush(&framer->parser);
	framer->adrift = false;
}
