// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sample command set of the POPAI standard. A query names the code that sets. */

#include "table.h"

/* The standard names the groups of a bulk query, but not their members. */
enum { VIDEO = 0x01, AUDIO, OTHER };

#define PROPERTY(code, in) \
	.form = &sgn_form_whole, .group = (in), COMMAND(CODES(code, code, 1))

static const struct sgn_choice inputs[] = {
	VIDEO1(0x01), { "video2", 0x02 }, { "video3", 0x03 }, { "video4", 0x04 },
	{ "video5", 0x05 }, { "pc1", 0x11, "pc|rgb|rgb1" }, { "pc2", 0x12, "rgb2" },
	{ "pc3", 0x13, "rgb3" }, { "pc4", 0x14, "rgb4" }, { "pc5", 0x15, "rgb5" },
	{ "hdtv1", 0x21, "hdtv" }, { "hdtv2", 0x22 }, { "hdtv3", 0x23 }, { "hdtv4", 0x24 },
	{ "hdtv5", 0x25 }, { }
};

static const struct sgn_choice formats[] = {
	{ "normal", 0x01, "4:3|4x3" }, { "full", 0x02, "full-screen" }, { }
};

static const struct sgn_choice locks[] = {
	{ "on", 1, ON_OR_LOCK }, { "off", 0, OFF_OR_UNLOCK }, { }
};

static const struct sgn_choice color_systems[] = {
	{ "auto", 0x00 }, { "ntsc", 0x01 }, { "ntsc3", 0x02 }, { "ntsc4", 0x03 }, { "pal", 0x04 },
	{ "pal60", 0x05 }, { "secam", 0x06 }, { }
};

static const struct sgn_choice color_temperatures[] = {
	{ "cool", 0x00 }, { "medium", 0x01, "middle" }, { "warm", 0x02 }, { }
};

static const struct sgn_choice languages[] = {
	{ "english", 0x00 }, { "french", 0x01 }, { "german", 0x02 }, { "spanish", 0x03 },
	{ "italian", 0x04 }, { "japanese", 0x05 }, { "chinese", 0x06 }, { }
};

static const struct sgn_choice groups[] = {
	{ "all", 0x00 }, { "video", VIDEO }, { "audio", AUDIO }, { "other", OTHER },
	{ "diagnostic", 0x0f }, { }
};

static const struct signage_property properties[] = {
	{ "power", "On, or in standby", RW | POWER, CHOICE(sgn_power_states), PROPERTY(0x01, OTHER) },
	{ "input", "Source of the picture; pc is also called rgb", SETTING | HEALTH, CHOICE(inputs),
	  PROPERTY(0x02, VIDEO), ALSO(INPUT_WORDS) },

	{ "volume", "Volume of the speakers", SETTING, PERCENT, PROPERTY(0x08, AUDIO) },
	{ "mute", "Silence the sound", SETTING, CHOICE(sgn_mute_states), PROPERTY(0x09, AUDIO),
	  ALSO("volume-mute") },
	{ "treble", "Treble", SETTING, PERCENT, PROPERTY(0x21, AUDIO) },
	{ "bass", "Bass", SETTING, PERCENT, PROPERTY(0x22, AUDIO) },
	{ "balance", "Balance of the sound", SETTING, PERCENT, PROPERTY(0x23, AUDIO),
	  ALSO("sound-balance") },

	{ "picture-format", "How a 4:3 picture fills the screen", SETTING, CHOICE(formats),
	  PROPERTY(0x03, VIDEO), ALSO(FORMAT_WORDS "|screen-sizing") },
	{ "color-system", "Video standard", SETTING | INFERRED, CHOICE(color_systems),
	  PROPERTY(0x2a, VIDEO) },
	{ "brightness", "Brightness", SETTING, PERCENT, PROPERTY(0x04, VIDEO) },
	{ "contrast", "Contrast", SETTING, PERCENT, PROPERTY(0x05, VIDEO) },
	{ "tint", "Hue", SETTING, PERCENT, PROPERTY(0x06, VIDEO), ALSO("hue") },
	{ "sharpness", "Sharpness", SETTING, PERCENT, PROPERTY(0x07, VIDEO) },
	{ "color", "Colour saturation", SETTING, PERCENT, PROPERTY(0x2b, VIDEO),
	  ALSO("saturation") },
	{ "color-temperature", "White point", SETTING, CHOICE(color_temperatures),
	  PROPERTY(0x2c, VIDEO), ALSO("color-temp") },
	{ "red-offset", "Red bias", SETTING, PERCENT, PROPERTY(0x2d, VIDEO), ALSO("red-bias") },
	{ "green-offset", "Green bias", SETTING, PERCENT, PROPERTY(0x2e, VIDEO),
	  ALSO("green-bias") },
	{ "blue-offset", "Blue bias", SETTING, PERCENT, PROPERTY(0x2f, VIDEO), ALSO("blue-bias") },
	{ "red-gain", "Red gain", SETTING, PERCENT, PROPERTY(0x30, VIDEO) },
	{ "green-gain", "Green gain", SETTING, PERCENT, PROPERTY(0x31, VIDEO) },
	{ "blue-gain", "Blue gain", SETTING, PERCENT, PROPERTY(0x32, VIDEO) },
	{ "gamma", "Gamma", SETTING | INFERRED, PERCENT, PROPERTY(0x33, VIDEO) },
	{ "clock-frequency", "Pixel clock of an analogue input", SETTING, PERCENT,
	  PROPERTY(0x28, VIDEO) },
	{ "clock-phase", "Phase of that clock", SETTING, PERCENT, PROPERTY(0x29, VIDEO) },
	{ "h-position", "Horizontal position", SETTING, PERCENT, PROPERTY(0x24, VIDEO),
	  ALSO("horizontal-position") },
	{ "h-size", "Horizontal size", SETTING, PERCENT, PROPERTY(0x25, VIDEO),
	  ALSO("horizontal-size") },
	{ "v-position", "Vertical position", SETTING, PERCENT, PROPERTY(0x26, VIDEO),
	  ALSO("vertical-position") },
	{ "v-size", "Vertical size", SETTING, PERCENT, PROPERTY(0x27, VIDEO),
	  ALSO("vertical-size") },

	{ "wall-columns", "Displays across the wall", RW, RANGE(1, 255),
	  PROPERTY(0x41, OTHER), ALSO("width-of-tiled-wall|tiling-width-of-tiled-wall") },
	{ "wall-rows", "Displays down the wall", RW, RANGE(1, 255), PROPERTY(0x42, OTHER),
	  ALSO("height-of-tiled-wall|tiling-height-of-tiled-wall") },
	{ "wall-column", "This display's column, from the left", RW, RANGE(1, 255),
	  PROPERTY(0x43, OTHER), ALSO("horizontal-location|tiling-horizontal-location") },
	{ "wall-row", "This display's row, from the top", RW, RANGE(1, 255),
	  PROPERTY(0x44, OTHER), ALSO("vertical-location|tiling-vertical-location") },
	{ "pip", "Picture in picture", SETTING, ON_OFF, PROPERTY(0x45, OTHER),
	  ALSO("picture-in-picture") },
	{ "pixel-shift", "Move the picture, against burn-in", SETTING, ON_OFF,
	  PROPERTY(0x46, OTHER), ALSO("orbiting") },
	{ "power-save", "Power saving", SETTING, ON_OFF, PROPERTY(0x47, OTHER),
	  ALSO("power-saving") },
	{ "osd", "On-screen menu", SETTING, ON_OFF, PROPERTY(0x48, OTHER), ALSO("on-screen-menu") },
	{ "language", "Language of the menu", SETTING, CHOICE(languages), PROPERTY(0x49, OTHER) },
	{ "auto-notification", "Report changes that are made at the display", SETTING, ON_OFF,
	  PROPERTY(0x0a, OTHER) },
	{ "serial-exclusive", "Lock both the remote control and the keys", SETTING, CHOICE(locks),
	  PROPERTY(0x0b, OTHER), ALSO("serial-exclusive-mode") },

	{ "ping", "Ask for an acknowledgement", ACTION | SGN_HARMLESS,
	  COMMAND(CODES(NONE, 0xff01, 0)) },
	{ "bulk-query", "Read a group of properties", ACTION | SGN_HARMLESS | SGN_SEVERAL,
	  CHOICE(groups), BYTE(NONE, 0xfe01) },
	{ "factory-reset", "Restore the factory's settings", RESET, COMMAND(CODES(NONE, 0xff00, 0)),
	  ALSO("reset") },
	{ }
};

const struct signage_model sgn_popai = {
	.name		= "popai",
	.description	= "Displays that follow the POPAI RS-232 standard, revision 1.0",
	.framing	= SIGNAGE_FRAMING_POPAI,
	.roles		= SGN_FINDS | SGN_EXPLAINS,
	.baud		= 9600,
	.tcp_port	= 5000,
	.default_id	= 1,
	.cable		= "straight",
	.silence_advice	= "check its address (0 reaches any), the line speed, and that the cable is a straight one",
	.tables		= (const struct signage_property *const []) { properties, NULL },
};
