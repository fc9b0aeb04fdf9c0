// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "table.h"

static const struct sgn_choice inputs[] = {
	HDMI1(1), DVI(6), VGA(0), VIDEO1(3), COMPONENT(4), S_VIDEO(5), { }
};

static const struct sgn_choice audio_sources[] = {
	{ "audio1", 0, "audio" }, HDMI1(1), { "audio2", 2 }, { "audio3", 3 }, { }
};

static const struct sgn_choice speakers[] = {
	{ "internal", 0 }, { "external", 1 }, { "line-out", 2 }, { }
};

static const struct sgn_choice formats[] = { { "full", 0, "full-screen" }, { "original", 1 }, { } };

static const struct sgn_choice picture_modes[] = {
	{ "standard", 0 }, { "vivid", 1 }, { "cinema", 2 }, { "user", 3, "user1" }, { }
};

static const struct sgn_choice color_temperatures[] = {
	KELVIN(12000, 0), KELVIN(9300, 1), KELVIN(6500, 2), { "user1", 4, "user" },
	{ }
};

static const struct sgn_choice resolutions[] = {
	{ "auto", 0 }, { "1024x768", 1 }, { "1280x768", 2 }, { "1360x768", 3 }, { "1366x768", 4 },
	{ }
};

static const struct sgn_choice pip_inputs[] = {
	VGA(0), COMPONENT(1), DVI(2), HDMI1(3), { }
};

static const struct sgn_choice pip_sizes[] = {
	{ "small", 0 }, { "medium", 1, "middle" }, { "large", 2 }, { }
};

static const struct sgn_choice pip_moves[] = {
	{ "down", 0, "move-down" }, { "up", 1, "move-up" }, { "left", 2, "move-left" },
	{ "right", 3, "move-right" }, { }
};

static const struct sgn_choice languages[] = {
	{ "english", 0 }, { "french", 1, "franch" }, { "spanish", 2 }, { "czech", 3 },
	{ "danish", 4 }, { }
};

static const struct sgn_choice power_saves[] = {
	{ "off", 0, OFF_WORDS }, { "eco", 1 }, { "vga-only", 2 }, { "standard", 3 }, { }
};

static const struct sgn_choice keys[] = {
	{ "power", 0 }, { "source", 1, "input" }, { "menu", 2 }, { "up", 3 }, { "down", 4 },
	{ "left", 5 }, { "right", 6 }, { "mute", 7 }, { }
};

static const struct sgn_choice remote_keys[] = {
	{ "power", 0x0c, "pwr" }, { "exit", 0x0f }, { "volume-up", 0x10, "vol+" },
	{ "volume-down", 0x11 }, { "up", 0x20 }, { "down", 0x21 }, { "mute", 0x0d },
	{ "enter", 0x0a }, { "menu", 0x2e }, { "info", 0x12, "information" },
	{ "input", 0x28, "source" }, DVI(0x4b), VGA(0x39), { "hdmi", 0x38, "hdmi1" },
	{ "av", 0x37, "av1" }, COMPONENT(0x70), { }
};

/* The wire enables a control with 1. Its lock is the same command, the other way round. */
static const struct sgn_choice controls[] = {
	{ "on", 1, ON_OR_UNLOCK }, { "off", 0, OFF_OR_LOCK }, { }
};

static const struct sgn_choice locks[] = {
	{ "on", 0, ON_OR_LOCK }, { "off", 1, OFF_OR_UNLOCK }, { }
};

static const struct sgn_choice remote_modes[] = {
	{ "on", 1, ON_OR_UNLOCK }, { "off", 0, OFF_OR_LOCK }, { "pass-through", 2 }, { }
};

static const struct sgn_choice remote_locks[] = {
	{ "on", 0, ON_OR_LOCK }, { "off", 1, OFF_OR_UNLOCK }, { "pass-through", 2 }, { }
};

static const char *const clock_members[] = {
	"clock-year", "clock-month", "clock-day", "clock-hour", "clock-minute",
};

#define DIGITS(g, s, count)	.form = &sgn_form_decimal, COMMAND(CODES(g, s, count))
#define PAIR(g, s)		DIGITS(WITH_ID(1) ? (g) : NONE, s, 3)
#define DO(s)			DIGITS(NONE, s, 3)
#define STATE			(WO | WITH_ID(RO))
#define KEPT			(WO | WITH_ID(SETTING))
#define HOMONYM(spelling, tile)								\
	.homonym = &(const struct sgn_homonym) { spelling,				\
		"this moves the picture; the manual's \"" spelling "\" in a wall is " tile }

#define WITH_ID(flags)		(flags)
static const struct signage_property with_id[] = {
#include "planar-rows.h"
};

#undef WITH_ID
#define WITH_ID(flags)		((flags) & 0)
static const struct signage_property without_id[] = {
#include "planar-rows.h"
};

static const struct signage_property sensors[] = {
	{ "temperature", "Temperature inside", RO | HEALTH, RANGE(-55, 125), .unit = "C",
	  DIGITS(0x71, NONE, 4), ALSO("temp|thermal-sensor") },
	{ "ambient-light", "Reading of the light sensor", RO | HEALTH, RANGE(0, 2000),
	  .unit = "lux", DIGITS(0x70, NONE, 4), ALSO("ambient-sensor") },
	/* Only an example has this one. */
	{ "backlight-sensor", "Light that the backlight gives", RO | INFERRED, RANGE(0, 9999),
	  .unit = "lux", DIGITS(0x6f, NONE, 4) },
	{ "rail-5v", "The 5 V supply, in tenths of a volt", RO | INFERRED, RANGE(0, 50),
	  DIGITS(0x6d, NONE, 3), ALSO("5v") },
	{ "rail-12v", "The 12 V supply, in tenths of a volt", RO | INFERRED, RANGE(0, 120),
	  DIGITS(0x6e, NONE, 3), ALSO("12v") },
	{ "hours", "Operating time", RO | HEALTH, RANGE(0, 65535), .unit = "h",
	  DIGITS(0x76, NONE, 5), ALSO(HOURS_WORDS) },
	{ "firmware", "Model and firmware version", RO | INFERRED, LABEL,
	  COMMAND(CODES(0xdc, NONE, 11)), ALSO("fw-version") },
	{ }
};

/* Remote keys may come in either framing, whichever the requests use. */
const struct signage_model sgn_planar_ps = {
	.name		= "planar-ps",
	.description	= "Planar PS series, protocol 1 (with ID)",
	.framing	= SIGNAGE_FRAMING_ASCII,
	.other_framings	= SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_ASCII_NOID),
	.ambiguous	= true,
	.roles		= SGN_FINDS | SGN_EXPLAINS,
	.baud		= 9600,
	.tcp_port	= 5000,
	.default_id	= 1,
	.broadcast_id	= 99,
	.cable		= "null-modem",
	/* The manual gives no figure. */
	.broadcast_gap_ms = 100,
	.silence_advice	= "check its monitor ID, and that the cable is a null-modem one",
	.tables		= (const struct signage_property *const []) { with_id, sensors, NULL },
};

const struct signage_model sgn_planar_ps_noid = {
	.name		= "planar-ps-noid",
	.description	= "Planar PS series, protocol 2 (one display, no reading)",
	.framing	= SIGNAGE_FRAMING_ASCII_NOID,
	.other_framings	= SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_ASCII),
	.ambiguous	= true,
	.roles		= SGN_FINDS | SGN_EXPLAINS,
	.baud		= 9600,
	.tcp_port	= 5000,
	.default_id	= 1,
	.cable		= "null-modem",
	.silence_advice	= "check that the cable is a null-modem one",
	.tables		= (const struct signage_property *const []) { without_id, NULL },
};
