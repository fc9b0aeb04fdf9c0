// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every value has two bytes, and a Get and its Set have the same code. */

#include "table.h"

#define WORD(g, s)	.form = &sgn_form_word, COMMAND(CODES(g, s, 2))

static const struct sgn_command source = { CODES(0x04, 0x04, 2) };
static const struct sgn_command fans = { CODES(0x0c, 0x0c, 2) };
static const struct sgn_command fan_failure = { CODES(0x0d, NONE, 2) };

static const struct sgn_choice inputs[] = {
	{ "hdmi1", 0x04 }, { "hdmi2", 0x05 }, { "dp1", 0x0b }, { "vga", 0x00 }, { }
};

static const struct sgn_choice signals[] = { { "present", 0x00 }, { "absent", 0x01 }, { } };

static const struct sgn_choice formats[] = { { "full", 0 }, { "auto", 1 }, { "normal", 2 }, { } };

static const struct sgn_choice color_temperatures[] = {
	{ "6500k", 0 }, { "9300k", 1 }, { "11500k", 2 }, { "user1", 4 }, { }
};

static const struct sgn_choice fan_speeds[] = {
	{ "auto", 4 }, { "low", 1 }, { "medium", 2 }, { "high", 3 }, { "init", 0 }, { }
};

static const struct sgn_choice fan_states[] = { { "ok", 0 }, { "error", 1 }, { } };

static const struct signage_property properties[] = {
	{ "power", "On, or in standby", RW | POWER, ON_OFF, WORD(0x01, 0x01) },
	{ "input", "Source of the picture", SETTING | HEALTH, CHOICE(inputs), FIELD(source, 1) },
	{ "signal", "Whether the input has a signal", RO | HEALTH, CHOICE(signals),
	  FIELD(source, 0) },
	{ "volume", "Volume of the speakers", SETTING, PERCENT, WORD(0x02, 0x02) },
	{ "mute", "Silence the sound", SETTING, ON_OFF, WORD(0x03, 0x03) },
	{ "picture-format", "How the picture fills the screen: normal is 4:3", SETTING,
	  CHOICE(formats), WORD(0x2a, 0x2a), .alias = "display-size" },
	{ "backlight", "Light behind the picture", SETTING, ON_OFF, WORD(0x2f, 0x2f) },
	{ "auto-dimming", "Follow the ambient light", SETTING, ON_OFF, WORD(0x0b, 0x0b) },
	{ "brightness", "Brightness", SETTING, PERCENT, WORD(0x06, 0x06) },
	{ "contrast", "Contrast", SETTING, PERCENT, WORD(0x05, 0x05) },
	{ "color-temperature", "White point", SETTING, CHOICE(color_temperatures),
	  WORD(0x07, 0x07) },
	{ "red-gain", "Red gain of the user's white point", SETTING, PERCENT, WORD(0x1c, 0x1c) },
	{ "green-gain", "Green gain of the user's white point", SETTING, PERCENT,
	  WORD(0x1d, 0x1d) },
	{ "blue-gain", "Blue gain of the user's white point", SETTING, PERCENT, WORD(0x1e, 0x1e) },
	{ "power-save", "Power saving", SETTING, ON_OFF, WORD(0x09, 0x09) },
	{ "fan-1", "Speed of fan 1", SETTING, CHOICE(fan_speeds), FIELD(fans, 0) },
	{ "fan-2", "Speed of fan 2", SETTING, CHOICE(fan_speeds), FIELD(fans, 1) },
	{ "fan-1-status", "Whether fan 1 works", RO | HEALTH, CHOICE(fan_states),
	  FIELD(fan_failure, 0) },
	{ "fan-2-status", "Whether fan 2 works", RO | HEALTH, CHOICE(fan_states),
	  FIELD(fan_failure, 1) },
	{ "temperature", "Temperature inside", RO | HEALTH, RANGE(-256, 255), .unit = "C",
	  WORD(0x0f, NONE) },
	{ "ambient-light", "Reading of the light sensor", RO | HEALTH, RANGE(0, 65535),
	  WORD(0x4e, NONE) },
	{ "remote-lock", "Lock on the remote control", SETTING, ON_OFF, WORD(0x2d, 0x2d) },
	{ "id", "Monitor ID; sent to all, it can renumber the whole chain", RW | ADDRESS,
	  RANGE(0, 100), WORD(0x00, 0x00) },
	{ "reset", "System reset", RESET, FIXED(1), WORD(NONE, 0x2b) },
	{ }
};

const struct signage_model sgn_po_5502 = {
	.name		= "po-5502",
	.description	= "PO-5502 display",
	.framing	= SIGNAGE_FRAMING_F_FRAME,
	.baud		= 4800,
	/* The manual asks for a fixed interval, and gives no figure. */
	.gap_ms		= 50,
	.silence_advice	= "check its monitor ID, the cable, and that the line runs at 4800 baud",
	.tables		= (const struct signage_property *const []) { properties, NULL },
};
