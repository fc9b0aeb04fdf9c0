// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Philips displays that report their input as FD and then the source. Two kinds do,
 * with different codes, and the report does not tell them apart:
 *
 *			report		Set
 *	philips-v187	FD code		type number 01 00
 *	philips-fd	FD code		code twice, 01 00	with the codes of philips
 *
 * Unpacked, a Set has the layout of the report.
 */

#include "philips.h"

enum { MARK, SOURCE, REPORT_BYTES };

#define SHOW_LABEL	0x01

static const struct sgn_choice v187_inputs[] = {
	HDMI1(0x0a), { "hdmi2", 0x09 }, DP1(0x0d), DP2(0x11), DVI(0x0b), VGA(0x08), VIDEO1(0x01),
	S_VIDEO(0x02), COMPONENT(0x06), USB1(0x0f), { "usb2", 0x10 }, CARD_DVI(0x0c), OPS(0x0e), { }
};

/* The type and number that set each source */
static const u8 v187_pairs[][2] = {
	[0x01] = { 0x01, 0 }, [0x02] = { 0x01, 1 }, [0x06] = { 0x03, 0 }, [0x08] = { 0x05, 0 },
	[0x09] = { 0x05, 1 }, [0x0a] = { 0x09, 0 }, [0x0b] = { 0x09, 1 }, [0x0c] = { 0x07, 0 },
	[0x0d] = { 0x07, 1 }, [0x0e] = { 0x08, 0 }, [0x0f] = { 0x08, 1 }, [0x10] = { 0x06, 0 },
	[0x11] = { 0x06, 1 },
};

static const char *input_layout_error(const struct sgn_payload *report)
{
	if (report->data[MARK] == SGN_PHILIPS_OLD_INPUT)
		return NULL;
	return "the display reports its input in the newer form; use the model philips";
}

static void set_make(struct sgn_payload *payload, u8 first, u8 second)
{
	sgn_payload_set(payload, (u8[]) { first, second, SHOW_LABEL, 0 }, 4);
}

static void report_make(struct sgn_payload *payload, u8 source)
{
	sgn_payload_set(payload, (u8[]) { SGN_PHILIPS_OLD_INPUT, source }, REPORT_BYTES);
}

static const char *v187_pack(const struct sgn_command *command, enum sgn_op op,
			     struct sgn_payload *payload)
{
	u8 source = payload->data[SOURCE];

	if (op != SGN_OP_SET)
		return NULL;
	if (source >= ARRAY_SIZE(v187_pairs) || !v187_pairs[source][0])
		return "there is no such input";
	set_make(payload, v187_pairs[source][0], v187_pairs[source][1]);
	return NULL;
}

static bool v187_unpack(const struct sgn_command *command, enum sgn_op op,
			struct sgn_payload *payload)
{
	size_t source;

	if (op != SGN_OP_SET)
		return true;
	if (payload->len < sizeof(*v187_pairs) || !payload->data[0])
		return false;
	for (source = 0; source < ARRAY_SIZE(v187_pairs); source++) {
		if (!memcmp(v187_pairs[source], payload->data, sizeof(*v187_pairs))) {
			report_make(payload, source);
			return true;
		}
	}
	return false;
}

static const char *fd_pack(const struct sgn_command *command, enum sgn_op op,
			   struct sgn_payload *payload)
{
	if (op == SGN_OP_SET)
		set_make(payload, payload->data[SOURCE], payload->data[SOURCE]);
	return NULL;
}

static bool fd_unpack(const struct sgn_command *command, enum sgn_op op,
		      struct sgn_payload *payload)
{
	if (op == SGN_OP_SET && payload->len > SOURCE)
		report_make(payload, payload->data[SOURCE]);
	return true;
}

#define INPUT(flags, inputs, kind)							\
	((const struct signage_property []) {						\
		{ "input", "Source of the picture", (flags), CHOICE(inputs), ALSO(INPUT_WORDS),	\
		  COMMAND(CODES(0xad, 0xac, REPORT_BYTES), .fill = { SGN_PHILIPS_OLD_INPUT },	\
			  .layout_error = input_layout_error, .pack = kind##_pack,	\
			  .unpack = kind##_unpack),					\
		  .offset = SOURCE },							\
		{ }									\
	})

const struct signage_model sgn_philips_v187 = {
	.name		= "philips-v187",
	.description	= "Philips displays with the input codes of SICP 1.87",
	SGN_PHILIPS_MODEL(INPUT(SETTING | HEALTH, v187_inputs, v187)),
};

const struct signage_model sgn_philips_fd = {
	.name		= "philips-fd",
	.description	= "Philips displays that report FD before the usual input code",
	SGN_PHILIPS_MODEL(INPUT(SETTING | HEALTH | INFERRED, sgn_philips_inputs, fd)),
};
