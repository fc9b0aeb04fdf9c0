/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The parser turns a stream of bytes into frames and runs of rejected bytes. */
#ifndef SIGNAGE_CORE_PARSER_H
#define SIGNAGE_CORE_PARSER_H

#include "framing.h"

struct signage_parser;

/**
 * struct signage_parser_ops - where every byte ends up, once and in order
 * @frame: a valid frame, which began at stream position @start
 * @reject: a run of at most SIGNAGE_FRAME_MAX bytes with one cause
 */
struct signage_parser_ops {
	void (*frame)(struct signage_parser *parser, struct signage_frame *frame, u64 start);
	void (*reject)(struct signage_parser *parser, const u8 *data, size_t len,
		       enum signage_reason reason);
};

/**
 * struct signage_parser - the state between two bytes; start it zeroed, with @ops and @ctx
 * @ops: callbacks, which may change @ctx
 * @ctx: how to scan
 * @position: bytes fed so far
 * @len: bytes in @buf
 * @buf: the candidate, and what has come since
 * @run_len: bytes in @run
 * @run_left: bytes of a broken frame that are still to join @run
 * @run_reason: why @run was rejected
 * @run: rejected bytes that are not yet reported
 */
struct signage_parser {
	const struct signage_parser_ops *ops;
	struct signage_context ctx;
	u64 position;
	size_t len;
	u8 buf[2 * SIGNAGE_FRAME_MAX];
	size_t run_len;
	size_t run_left;
	enum signage_reason run_reason;
	u8 run[SIGNAGE_FRAME_MAX];
};

void signage_parser_feed(struct signage_parser *parser, const u8 *data, size_t len);
void signage_parser_feed_error(struct signage_parser *parser, u8 byte);
void signage_parser_flush(struct signage_parser *parser);
bool signage_parser_awaits(const struct signage_parser *parser, enum signage_framing framing);

/* Whether signage_parser_flush() is due after the byte timeout */
static inline bool signage_parser_busy(const struct signage_parser *parser)
{
	return parser->len || parser->run_len;
}

#endif /* SIGNAGE_CORE_PARSER_H */
