// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The table of framings, and what they have in common. */

#include "framing.h"

static const struct signage_framing_ops *const framings[SIGNAGE_FRAMING_LAST + 1] = {
	[SIGNAGE_FRAMING_SICP]			= &signage_sicp_ops,
	[SIGNAGE_FRAMING_F_FRAME]		= &signage_f_frame_ops,
	[SIGNAGE_FRAMING_ASCII]			= &signage_ascii_ops,
	[SIGNAGE_FRAMING_ASCII_NOID]		= &signage_ascii_noid_ops,
	[SIGNAGE_FRAMING_POPAI]			= &signage_popai_ops,
	[SIGNAGE_FRAMING_SICP_CLASSIC]		= &signage_sicp_classic_ops,
	[SIGNAGE_FRAMING_SICP_CLASSIC_V1]	= &signage_sicp_classic_v1_ops,
};

/* NULL if there is no such framing */
const struct signage_framing_ops *signage_framing_ops(unsigned int framing)
{
	return framing < ARRAY_SIZE(framings) ? framings[framing] : NULL;
}

/* Whether one port can have this set of framings */
bool signage_framings_valid(u32 set)
{
	unsigned int i;

	if (!set || (set & ~SIGNAGE_FRAMINGS_ALL))
		return false;

	for (i = 1; i < ARRAY_SIZE(framings); i++)
		if ((set & SIGNAGE_FRAMING_BIT(i)) && framings[i]->alone)
			return set == SIGNAGE_FRAMING_BIT(i);
	return true;
}

static enum signage_scan frame_describe(struct signage_frame *frame, const u8 *buf,
					const struct signage_context *ctx)
{
	memcpy(frame->data, buf, frame->len);
	frame->code = SIGNAGE_NO_CODE;
	frame->id = 0;
	frame->flags = 0;
	frame->expect = SIGNAGE_EXPECT_ACK;
	frame->garbled = false;
	framings[frame->framing]->describe(frame, ctx);
	return SIGNAGE_SCAN_COMPLETE;
}

/**
 * signage_frame_scan() - find the frame that some bytes begin with
 * @frame: if complete, the frame. Otherwise only the framing that got furthest,
 *	and for a wrong checksum the length.
 * @buf: the bytes
 * @len: how many; at least one
 * @ctx: the framings to try, and how
 *
 * Return: the verdict of the framing that got furthest.
 */
enum signage_scan signage_frame_scan(struct signage_frame *frame, const u8 *buf, size_t len,
				     const struct signage_context *ctx)
{
	enum signage_scan best = SIGNAGE_SCAN_NO;
	unsigned int i;

	frame->framing = SIGNAGE_FRAMING_NONE;
	frame->len = 0;

	for (i = 1; i < ARRAY_SIZE(framings); i++) {
		enum signage_scan scan;
		size_t size = 0;

		if (!(ctx->framings & SIGNAGE_FRAMING_BIT(i)))
			continue;

		scan = framings[i]->scan(buf, len, ctx, &size);
		if (scan <= best)
			continue;

		best = scan;
		frame->framing = i;
		frame->len = size;
		if (scan == SIGNAGE_SCAN_COMPLETE)
			return frame_describe(frame, buf, ctx);
	}
	return best;
}

/* Whether @reply comes from a display that @request addressed, and is about it */
bool signage_frame_answers(const struct signage_frame *request, const struct signage_frame *reply)
{
	if (reply->framing != request->framing || reply->kind == SIGNAGE_KIND_REQUEST)
		return false;
	if (reply->id != request->id && !(request->flags & SIGNAGE_FLAG_BROADCAST))
		return false;
	return framings[request->framing]->answers(request, reply);
}

/* Whether @reply is what a request that has @expect waits for */
bool signage_frame_ends(const struct signage_frame *request, enum signage_expect expect,
			const struct signage_frame *reply)
{
	return signage_frame_answers(request, reply) && !signage_precedes_report(expect, reply);
}

/* Makes a Get for the display of @like. The framing has to be able to carry @code. */
void signage_frame_query(struct signage_frame *frame, const struct signage_frame *like, u16 code)
{
	const struct signage_context ctx = { .outgoing = true };
	u8 buf[SIGNAGE_FRAME_MAX];

	frame->framing = like->framing;
	frame->len = framings[like->framing]->query(buf, like->id, code);
	frame_describe(frame, buf, &ctx);
}

void signage_frame_to_record(const struct signage_frame *frame, struct signage_record *record)
{
	record->id = frame->id;
	record->flags |= frame->flags;
	record->framing = frame->framing;
	record->kind = frame->kind;
	record->len = frame->len;
	memcpy(record->data, frame->data, frame->len);
}

u8 signage_xor(const u8 *buf, size_t len)
{
	u8 sum = 0;

	while (len--)
		sum ^= *buf++;
	return sum;
}

/* The value of upper-case hexadecimal digits, or -1 */
int signage_hex(const u8 *buf, size_t digits)
{
	int value = 0;

	for (; digits--; buf++) {
		if (*buf >= '0' && *buf <= '9')
			value = value * 16 + *buf - '0';
		else if (*buf >= 'A' && *buf <= 'F')
			value = value * 16 + *buf - 'A' + 10;
		else
			return -1;
	}
	return value;
}

/* Two upper-case digits */
void signage_put_hex(u8 *buf, u8 value)
{
	static const char digits[] = "0123456789ABCDEF";

	buf[0] = digits[value >> 4];
	buf[1] = digits[value & 0xf];
}

static bool layout_fits(const u8 *byte, char class)
{
	switch (class) {
	case '#':
		return *byte >= '0' && *byte <= '9';
	case '%':
		return signage_hex(byte, 1) >= 0;
	case '?':
		return *byte >= ' ';
	case '*':
		return *byte >= ' ' && *byte <= '~';
	default:
		return *byte == (u8)class;
	}
}

/*
 * Scan against a fixed layout, in which '#' is a decimal digit, '%' a hex digit,
 * '*' printable ASCII, and '?' anything but a control character.
 */
enum signage_scan signage_scan_layout(const u8 *buf, size_t len, const char *layout, size_t *size)
{
	size_t i;

	for (i = 0; layout[i]; i++) {
		if (i == len)
			return SIGNAGE_SCAN_MORE;
		if (!layout_fits(&buf[i], layout[i]))
			return i ? SIGNAGE_SCAN_MALFORMED : SIGNAGE_SCAN_NO;
	}
	*size = i;
	return SIGNAGE_SCAN_COMPLETE;
}

/* Call this once the kind and the expectation are set. A broadcast is not answered. */
void signage_frame_set_id(struct signage_frame *frame, u16 id, u16 broadcast)
{
	frame->id = id;
	frame->flags |= SIGNAGE_FLAG_HAS_ID;
	if (id == broadcast && frame->kind == SIGNAGE_KIND_REQUEST) {
		frame->flags |= SIGNAGE_FLAG_BROADCAST;
		frame->expect = SIGNAGE_EXPECT_NOTHING;
	}
}

/* The usual rule: a reply that names a command must name this one. */
bool signage_answers_by_code(const struct signage_frame *request, const struct signage_frame *reply)
{
	if (reply->kind == SIGNAGE_KIND_EVENT)
		return false;
	return reply->code == SIGNAGE_NO_CODE || reply->code == request->code;
}
