// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every value has two bytes, and a Get and its Set have the same code. */

#include "table.h"

#define WORD(g, s)	.form = &sgn_form_word, COMMAND(CODES(g, s, 2))

static const struct sgn_command source = { CODES(0x04, 0x04, 2) };
static const struct sgn_command fans = { CODES(0x0c, 0x0c, 2), .titles = "fan-control" };
static const struct sgn_command fan_failure = { CODES(0x0d, NONE, 2), .titles = "fan-failure" };

static const struct sgn_choice inputs[] = {
	HDMI1(0x04), { "hdmi2", 0x05 }, DP1(0x0b), VGA(0x00), { }
};

static const struct sgn_choice signals[] = {
	{ "present", 0x00, "signal-good" }, { "absent", 0x01, "no-signal" }, { }
};

static const struct sgn_choice formats[] = {
	{ "full", 0, "full-screen" }, { "auto", 1 }, { "normal", 2, "4:3|4x3" }, { }
};

static const struct sgn_choice color_temperatures[] = {
	KELVIN(6500, 0), KELVIN(9300, 1), KELVIN(11500, 2), { "user1", 4, "user" },
	{ }
};

static const struct sgn_choice fan_speeds[] = {
	{ "auto", 4, "auto-fan" }, { "low", 1, "low-speed" },
	{ "medium", 2, "middle|middle-speed" }, { "high", 3, "high-speed" }, { "init", 0 }, { }
};

static const struct sgn_choice fan_states[] = {
	{ "ok", 0, "fan-okay" }, { "error", 1, "fan-error" }, { }
};

static const struct sgn_choice dimmings[] = {
	{ "on", 1, ON_WORDS "|auto|auto-dimming|auto-dimming-by-lux-table" },
	{ "off", 0, OFF_WORDS "|manual|manual-dimming" }, { }
};

static const struct sgn_choice power_saves[] = {
	{ "on", 1, ON_WORDS }, { "off", 0, OFF_WORDS "|closed" }, { }
};

static const struct sgn_choice locks[] = {
	{ "on", 1, ON_OR_LOCK "|ir-lock" },
	{ "off", 0, OFF_OR_UNLOCK "|ir-unlock" }, { }
};

static const struct signage_property properties[] = {
	{ "power", "On, or in standby", RW | POWER, CHOICE(sgn_power_states), WORD(0x01, 0x01),
	  ALSO("power-status") },
	{ "input", "Source of the picture", SETTING | HEALTH, CHOICE(inputs), FIELD(source, 1),
	  ALSO(INPUT_WORDS) },
	{ "signal", "Whether the input has a signal", RO | HEALTH, CHOICE(signals),
	  FIELD(source, 0) },
	{ "volume", "Volume of the speakers", SETTING, PERCENT, WORD(0x02, 0x02) },
	{ "mute", "Silence the sound", SETTING, CHOICE(sgn_mute_states), WORD(0x03, 0x03),
	  ALSO("volume-mute") },
	{ "picture-format", "How the picture fills the screen: normal is 4:3", SETTING,
	  CHOICE(formats), WORD(0x2a, 0x2a), ALSO(FORMAT_WORDS "|display-size") },
	{ "backlight", "Light behind the picture", SETTING, ON_OFF, WORD(0x2f, 0x2f) },
	{ "auto-dimming", "Follow the ambient light", SETTING, CHOICE(dimmings), WORD(0x0b, 0x0b) },
	{ "brightness", "Brightness", SETTING, PERCENT, WORD(0x06, 0x06) },
	{ "contrast", "Contrast", SETTING, PERCENT, WORD(0x05, 0x05), ALSO("contrast-ratio") },
	{ "color-temperature", "White point", SETTING, CHOICE(color_temperatures),
	  WORD(0x07, 0x07), ALSO("color-temp") },
	{ "red-gain", "Red gain of the user's white point", SETTING, PERCENT, WORD(0x1c, 0x1c),
	  ALSO("user-r-gain") },
	{ "green-gain", "Green gain of the user's white point", SETTING, PERCENT,
	  WORD(0x1d, 0x1d), ALSO("user-g-gain") },
	{ "blue-gain", "Blue gain of the user's white point", SETTING, PERCENT, WORD(0x1e, 0x1e),
	  ALSO("user-b-gain") },
	{ "power-save", "Power saving", SETTING, CHOICE(power_saves), WORD(0x09, 0x09),
	  ALSO("power-saving") },
	{ "fan-1", "Speed of fan 1", SETTING, CHOICE(fan_speeds), FIELD(fans, 0) },
	{ "fan-2", "Speed of fan 2", SETTING, CHOICE(fan_speeds), FIELD(fans, 1) },
	{ "fan-1-status", "Whether fan 1 works", RO | HEALTH, CHOICE(fan_states),
	  FIELD(fan_failure, 0) },
	{ "fan-2-status", "Whether fan 2 works", RO | HEALTH, CHOICE(fan_states),
	  FIELD(fan_failure, 1) },
	{ "temperature", "Temperature inside", RO | HEALTH, RANGE(-256, 255), .unit = "C",
	  WORD(0x0f, NONE), ALSO("temp|temperature-value") },
	{ "ambient-light", "Reading of the light sensor", RO | HEALTH, RANGE(0, 65535),
	  WORD(0x4e, NONE), ALSO("current-als-value") },
	{ "remote-lock", "Lock on the remote control", SETTING, CHOICE(locks), WORD(0x2d, 0x2d),
	  ALSO("ir-lock") },
	{ "id", "Monitor ID; sent to all, it can renumber the whole chain", RW | ADDRESS,
	  RANGE(0, 100), WORD(0x00, 0x00), ALSO("monitor-id") },
	{ "reset", "System reset", RESET, FIXED(1), WORD(NONE, 0x2b), ALSO("system-reset") },
	{ }
};

const struct signage_model sgn_po_5502 = {
	.name		= "po-5502",
	.description	= "PO-5502 display",
	.framing	= SIGNAGE_FRAMING_F_FRAME,
	.roles		= SGN_FINDS | SGN_EXPLAINS,
	.baud		= 4800,
	.tcp_port	= 5000,
	.default_id	= 1,
	/* The manual asks for a fixed interval, and gives no figure. */
	.gap_ms		= 50,
	.silence_advice	= "check its monitor ID, the cable, and that the line runs at 4800 baud",
	.tables		= (const struct signage_property *const []) { properties, NULL },
};
