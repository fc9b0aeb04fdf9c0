// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "sicp.h"

static const char *limits_pack(const struct sgn_command *command, enum sgn_op op,
			       struct sgn_payload *payload)
{
	u8 min = payload->data[0], max = payload->data[1], switch_on = payload->data[2];

	if (min <= switch_on && switch_on <= max)
		return NULL;
	return "volume-switch-on must lie between volume-min and volume-max";
}

static const struct sgn_command limits = {
	CODES(NONE, 0xb8, 3), .titles = "volume-limits", .pack = limits_pack,
};
static const struct sgn_command step = { CODES(NONE, 0x41, 2) };
static const struct sgn_command tone = { CODES(0x43, 0x42, 2), .titles = "audio-parameters" };

static const struct signage_property audio[] = {
	{ "volume-up", "Raise the volume by one", ACTION_ONCE, FIXED(0x01), FIELD(step, 0) },
	{ "volume-down", "Lower the volume by one", ACTION_ONCE, FIXED(0x00), FIELD(step, 0) },
	{ "volume-min", "Lowest volume allowed", WO, PERCENT, FIELD(limits, 0),
	  ALSO("minimum-volume") },
	{ "volume-max", "Highest volume allowed", WO, PERCENT, FIELD(limits, 1),
	  ALSO("maximum-volume") },
	{ "volume-switch-on", "Volume after switching on", WO, PERCENT, FIELD(limits, 2),
	  ALSO("switch-on-volume") },
	/* Only the examples of these two survive, not their range. */
	{ "treble", "Treble", SETTING | INFERRED, PERCENT, FIELD(tone, 0) },
	{ "bass", "Bass", SETTING | INFERRED, PERCENT, FIELD(tone, 1) },
	{ }
};

static const struct sgn_choice languages[] = {
	{ "english", 0x00 }, { "german", 0x01 }, { "simplified-chinese", 0x02 },
	{ "french", 0x03 }, { "italian", 0x04 }, { "spanish", 0x05 }, { "russian", 0x06 },
	{ "polish", 0x07, "polski" }, { "turkish", 0x08 }, { "traditional-chinese", 0x09 },
	{ "japanese", 0x0a }, { "portuguese", 0x0b }, { "arabic", 0x0c }, { "danish", 0x0d },
	{ "swedish", 0x0e }, { "finnish", 0x0f }, { "norwegian", 0x10 }, { "dutch", 0x11 }, { }
};

static const struct sgn_choice pixel_shifts[] = {
	{ "off", 0x00, OFF_WORDS }, { "auto", 0x5b }, { }
};

#define SCHEDULE(page)								\
	{ "schedule-" #page, "Page " #page " of the on and off timer", SETTING,	\
	  TEXT(sgn_form_schedule),						\
	  COMMAND(CODES(0x5b, 0x5a, 8), .family = "schedule", .selector = (page),	\
		  .titles = "scheduling|scheduling-parameters",			\
		  .unpack = sgn_schedule_unpack, .pack = sgn_schedule_pack) }

static const struct signage_property general[] = {
	{ "auto-adjust", "Fit the picture to a VGA signal", ACTION, FIXED(0x40),
	  COMMAND(CODES(NONE, 0x70, 2)), ALSO("video-alignment") },
	{ "pixel-shift", "Interval at which the picture moves, against burn-in", SETTING,
	  RANGE(10, 900), .scale = 10, .unit = "s", .choices = pixel_shifts, BYTE(0xb1, 0xb2),
	  ALSO("pixel-sensor") },
	{ "language", "Language of the menu", SETTING, CHOICE(languages), BYTE(0xc0, 0xc1) },
	SCHEDULE(1), SCHEDULE(2), SCHEDULE(3), SCHEDULE(4), SCHEDULE(5), SCHEDULE(6), SCHEDULE(7),
	/* The layout of the report is lost. */
	{ "serial", "Serial number", RO | INFERRED, LABEL, BYTE(0x15, NONE), ALSO(SERIAL_WORDS) },
	{ }
};

const struct signage_model sgn_hitachi_ds = {
	.name		= "hitachi-ds",
	.description	= "Hitachi DSxxMU01 series",
	.framing	= SIGNAGE_FRAMING_SICP,
	.roles		= SGN_EXPLAINS,
	.baud		= 9600,
	.tcp_port	= 5000,
	.default_id	= 1,
	.broadcast_gap_ms = SGN_SICP_BROADCAST_GAP_MS,
	.silence_advice	= SGN_SICP_ADVICE,
	.tables		= (const struct signage_property *const []) {
		sgn_sicp_power, sgn_sicp_input, sgn_sicp_volume, audio, sgn_sicp_picture,
		sgn_sicp_color, general, sgn_sicp_hours, sgn_sicp_labels, sgn_sicp_platform_version,
		sgn_sicp_start_and_locks, NULL
	},
};
