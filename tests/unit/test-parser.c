// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finding frames in a stream: the manuals' examples, and seeded properties. */

#include "core/parser.h"
#include "unit.h"

#define POWER_IS_ON	"21 01 00 00 04 01 19 02 3E "
#define ROUNDS		20000

/* Everything that the parser reported, in order */
static struct found {
	size_t count, bytes;
	struct piece {
		size_t start, len;
		enum signage_reason reason;
		unsigned int framing;
	} pieces[512];
} found;

static struct signage_parser parser;

static void note(size_t len, enum signage_reason reason, unsigned int framing)
{
	CHECK(found.count < ARRAY_SIZE(found.pieces));
	found.pieces[found.count++] = (struct piece) { found.bytes, len, reason, framing };
	found.bytes += len;
}

static void on_frame(struct signage_parser *from, struct signage_frame *frame, u64 start)
{
	CHECK_INT(start, found.bytes);
	note(frame->len, SIGNAGE_REASON_NONE, frame->framing);
}

static void on_reject(struct signage_parser *from, const u8 *data, size_t len,
		      enum signage_reason reason)
{
	note(len, reason, SIGNAGE_FRAMING_NONE);
}

static void start(u32 framings)
{
	static const struct signage_parser_ops ops = { .frame = on_frame, .reject = on_reject };

	parser = (struct signage_parser) { .ops = &ops, .ctx.framings = framings };
	found.count = 0;
	found.bytes = 0;
}

static void feed(const char *text)
{
	struct bytes bytes = hex(text);

	signage_parser_feed(&parser, bytes.data, bytes.len);
}

static void parse(const struct bytes *bytes, u32 framings)
{
	start(framings);
	signage_parser_feed(&parser, bytes->data, bytes->len);
	signage_parser_flush(&parser);
	CHECK_INT(found.bytes, bytes->len);
}

static void expect(size_t index, size_t len, enum signage_reason reason)
{
	CHECK(index < found.count);
	CHECK_INT(found.pieces[index].len, len);
	CHECK_INT(found.pieces[index].reason, reason);
}

static void append(struct bytes *to, const struct bytes *from)
{
	memcpy(to->data + to->len, from->data, from->len);
	to->len += from->len;
}

static const struct vector *random_valid_row(u64 *seed)
{
	const struct vector *row;

	do {
		row = vector_at(unit_random(seed, 400));
	} while (!row || !row->valid);
	return row;
}

/* Random bytes, mixed with pieces of frames so that false starts are common */
static void append_noise(struct bytes *to, u64 *seed)
{
	unsigned int pieces = unit_random(seed, 6);

	while (pieces--) {
		struct bytes piece = random_valid_row(seed)->bytes;

		piece.len = unit_random(seed, piece.len);
		append(to, &piece);
		if (unit_random(seed, 2))
			to->data[to->len++] = unit_random(seed, 256);
	}
}

TEST(every_valid_row_is_framed_whole_at_every_split_point)
{
	const struct vector *row;
	size_t i, split;

	for (i = 0; (row = vector_at(i)); i++) {
		for (split = 0; row->valid && split < row->bytes.len; split++) {
			start(SIGNAGE_FRAMINGS_DEFAULT);
			signage_parser_feed(&parser, row->bytes.data, split);
			CHECK_INT(found.count, 0);
			signage_parser_feed(&parser, row->bytes.data + split,
					    row->bytes.len - split);
			CHECK_INT(found.count, 1);
			expect(0, row->bytes.len, SIGNAGE_REASON_NONE);
			CHECK_INT(found.pieces[0].framing, row->framing);
		}
	}
}

TEST(a_misprinted_row_costs_no_following_frame)
{
	const struct vector *bad, *good;
	size_t i, j, misprints = 0;

	for (i = 0; (bad = vector_at(i)); i++) {
		misprints += !bad->valid;
		for (j = 0; !bad->valid && (good = vector_at(j)); j++) {
			struct bytes stream = bad->bytes;

			if (!good->valid)
				continue;
			append(&stream, &good->bytes);
			parse(&stream, SIGNAGE_FRAMINGS_DEFAULT);
			expect(found.count - 1, good->bytes.len, SIGNAGE_REASON_NONE);
		}
	}
	CHECK_INT(misprints, 11);
}

TEST(a_frame_inside_a_broken_one_survives)
{
	start(SIGNAGE_FRAMINGS_DEFAULT);
	feed("21 01 00 00 0C 01 " POWER_IS_ON "55 55");
	expect(0, 6, SIGNAGE_REASON_CHECKSUM);
	expect(1, 9, SIGNAGE_REASON_NONE);
}

TEST(a_frame_behind_a_stalled_one_is_found_at_the_timeout)
{
	start(SIGNAGE_FRAMINGS_DEFAULT);
	feed("21 01 00 00 20 01 " POWER_IS_ON);
	CHECK_INT(found.count, 0);
	CHECK(signage_parser_busy(&parser));
	signage_parser_flush(&parser);
	expect(0, 6, SIGNAGE_REASON_STALLED);
	expect(1, 9, SIGNAGE_REASON_NONE);
	CHECK(!signage_parser_busy(&parser));
}

TEST(each_broken_frame_is_reported_once_whatever_its_bytes_resemble)
{
	const char *bad = "21 01 00 00 0A 01 33 37 38 66 21 A6 02 03 00";

	start(SIGNAGE_FRAMINGS_DEFAULT);
	feed(bad);
	feed(bad);
	feed(POWER_IS_ON);
	signage_parser_flush(&parser);
	CHECK_INT(found.count, 3);
	expect(0, 15, SIGNAGE_REASON_CHECKSUM);
	expect(1, 15, SIGNAGE_REASON_CHECKSUM);
}

TEST(synthetic_nuls_and_lf_after_cr_are_noise)
{
	start(SIGNAGE_FRAMINGS_DEFAULT);
	feed("00 00 34 30 32 2B 0D 0A 2B 0D");
	expect(0, 2, SIGNAGE_REASON_NOISE);
	expect(1, 5, SIGNAGE_REASON_NONE);
	expect(2, 1, SIGNAGE_REASON_NOISE);
	expect(3, 2, SIGNAGE_REASON_NONE);
}

TEST(no_frame_spans_a_flagged_byte)
{
	start(SIGNAGE_FRAMINGS_DEFAULT);
	feed("21 01 00 00");
	signage_parser_feed_error(&parser, 0x04);
	feed("04 01 19 02 3E " POWER_IS_ON);
	signage_parser_flush(&parser);
	expect(0, 4, SIGNAGE_REASON_UART);
	expect(1, 1, SIGNAGE_REASON_UART);
	expect(found.count - 1, 9, SIGNAGE_REASON_NONE);
	CHECK(found.pieces[found.count - 2].reason != SIGNAGE_REASON_NONE);
}

TEST(classic_prefers_the_alignment_that_fits_the_open_request)
{
	/* The tail of one ACK and the head of the next are a rotation, and XOR to zero. */
	const char *stream = "06 00 06 01 01 00 06 00";
	const struct signage_frame open = { .id = 1, .code = 0x18 };

	start(SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC));
	feed(stream);
	expect(0, 6, SIGNAGE_REASON_NONE);

	start(SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC));
	parser.ctx.open = &open;
	feed(stream);
	expect(0, 2, SIGNAGE_REASON_MALFORMED);
	expect(1, 6, SIGNAGE_REASON_NONE);
}

TEST(classic_keeps_another_displays_frame_that_ends_like_a_start)
{
	const struct signage_frame open = { .id = 1, .code = 0x19 };

	start(SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC));
	parser.ctx.open = &open;
	feed("06 02 01 19 02 1E");
	signage_parser_flush(&parser);
	expect(0, 6, SIGNAGE_REASON_NONE);
}

TEST(what_is_found_does_not_depend_on_how_the_stream_is_split)
{
	static struct found whole;
	u64 seed = 1;
	int round;

	for (round = 0; round < ROUNDS; round++) {
		u32 framings = round % 4 ? SIGNAGE_FRAMINGS_DEFAULT :
					   SIGNAGE_FRAMING_BIT(1 + unit_random(&seed, 7));
		struct bytes stream = { 0 };
		size_t at, len;

		while (stream.len < 100) {
			append_noise(&stream, &seed);
			append(&stream, &random_valid_row(&seed)->bytes);
		}
		unit_context("round %d", round);
		parse(&stream, framings);
		whole = found;

		start(framings);
		for (at = 0; at < stream.len; at += len) {
			len = 1 + unit_random(&seed, signage_sooner(stream.len - at, 20));
			signage_parser_feed(&parser, stream.data + at, len);
		}
		signage_parser_flush(&parser);
		CHECK_INT(found.count, whole.count);
		CHECK(!memcmp(found.pieces, whole.pieces, found.count * sizeof(found.pieces[0])));
	}
}

TEST(a_frame_after_noise_is_found_unless_a_valid_frame_overlaps_its_start)
{
	unsigned int overlapped = 0;
	u64 seed = 2;
	int round;

	for (round = 0; round < ROUNDS; round++) {
		struct bytes stream = { 0 };
		const struct piece *piece;
		size_t noise;

		append_noise(&stream, &seed);
		noise = stream.len;
		append(&stream, &random_valid_row(&seed)->bytes);
		unit_context("round %d", round);
		parse(&stream, SIGNAGE_FRAMINGS_DEFAULT);

		for (piece = found.pieces; piece->start + piece->len <= noise; piece++)
			;
		CHECK_INT(piece->reason, SIGNAGE_REASON_NONE);
		if (piece->start < noise)
			overlapped++;
		else
			CHECK_INT(piece->len, stream.len - noise);
	}
	CHECK(overlapped < ROUNDS / 20);
}

static void check_bit_errors(const struct bytes *frame, unsigned int framing, size_t length_at)
{
	size_t bit, i;

	for (bit = 0; bit < frame->len * 8; bit++) {
		struct bytes damaged = *frame;

		if (bit / 8 == length_at)
			continue;
		damaged.data[bit / 8] ^= 1 << bit % 8;
		parse(&damaged, SIGNAGE_FRAMING_BIT(framing));
		for (i = 0; i < found.count; i++)
			CHECK(found.pieces[i].reason != SIGNAGE_REASON_NONE);
	}
}

TEST(a_single_bit_error_never_passes_a_checksummed_framing)
{
	static const char *const classic[] = {
		"05 01 00 19 1D", "06 01 01 00 06 00", "09 01 00 22 01 00 02 12 3B",
	};
	struct bytes v1_ack = hex("05 01 00 06 02");
	const struct vector *row;
	size_t i;

	for (i = 0; (row = vector_at(i)); i++) {
		if (row->valid && row->framing == SIGNAGE_FRAMING_SICP)
			check_bit_errors(&row->bytes, row->framing, row->tx ? 5 : 4);
		if (row->valid && row->framing == SIGNAGE_FRAMING_F_FRAME)
			check_bit_errors(&row->bytes, row->framing, SIZE_MAX);
	}
	for (i = 0; i < ARRAY_SIZE(classic); i++) {
		struct bytes frame = hex(classic[i]);

		unit_context("%s", classic[i]);
		check_bit_errors(&frame, SIGNAGE_FRAMING_SICP_CLASSIC, 0);
	}
	check_bit_errors(&v1_ack, SIGNAGE_FRAMING_SICP_CLASSIC_V1, 0);
}
