// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sample command set of the POPAI standard. A query names the code that sets. */

#include "table.h"

/* The standard names the groups of a bulk query, but not their members. */
enum { VIDEO = 0x01, AUDIO, OTHER };

#define PROPERTY(code, in) \
	.form = &sgn_form_whole, .group = (in), COMMAND(CODES(code, code, 1))

static const struct sgn_choice inputs[] = {
	{ "video1", 0x01 }, { "video2", 0x02 }, { "video3", 0x03 }, { "video4", 0x04 },
	{ "video5", 0x05 }, { "pc1", 0x11 }, { "pc2", 0x12 }, { "pc3", 0x13 }, { "pc4", 0x14 },
	{ "pc5", 0x15 }, { "hdtv1", 0x21 }, { "hdtv2", 0x22 }, { "hdtv3", 0x23 },
	{ "hdtv4", 0x24 }, { "hdtv5", 0x25 }, { }
};

static const struct sgn_choice formats[] = { { "normal", 0x01 }, { "full", 0x02 }, { } };

static const struct sgn_choice color_systems[] = {
	{ "auto", 0x00 }, { "ntsc", 0x01 }, { "ntsc3", 0x02 }, { "ntsc4", 0x03 }, { "pal", 0x04 },
	{ "pal60", 0x05 }, { "secam", 0x06 }, { }
};

static const struct sgn_choice color_temperatures[] = {
	{ "cool", 0x00 }, { "medium", 0x01 }, { "warm", 0x02 }, { }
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
	{ "power", "On, or in standby", RW | POWER, ON_OFF, PROPERTY(0x01, OTHER) },
	{ "input", "Source of the picture; pc is also called rgb", SETTING | HEALTH, CHOICE(inputs),
	  PROPERTY(0x02, VIDEO) },

	{ "volume", "Volume of the speakers", SETTING, PERCENT, PROPERTY(0x08, AUDIO) },
	{ "mute", "Silence the sound", SETTING, ON_OFF, PROPERTY(0x09, AUDIO) },
	{ "treble", "Treble", SETTING, PERCENT, PROPERTY(0x21, AUDIO) },
	{ "bass", "Bass", SETTING, PERCENT, PROPERTY(0x22, AUDIO) },
	{ "balance", "Balance of the sound", SETTING, PERCENT, PROPERTY(0x23, AUDIO),
	  .alias = "sound-balance" },

	{ "picture-format", "How a 4:3 picture fills the screen", SETTING, CHOICE(formats),
	  PROPERTY(0x03, VIDEO), .alias = "screen-sizing" },
	{ "color-system", "Video standard", SETTING | INFERRED, CHOICE(color_systems),
	  PROPERTY(0x2a, VIDEO) },
	{ "brightness", "Brightness", SETTING, PERCENT, PROPERTY(0x04, VIDEO) },
	{ "contrast", "Contrast", SETTING, PERCENT, PROPERTY(0x05, VIDEO) },
	{ "tint", "Hue", SETTING, PERCENT, PROPERTY(0x06, VIDEO) },
	{ "sharpness", "Sharpness", SETTING, PERCENT, PROPERTY(0x07, VIDEO) },
	{ "color", "Colour saturation", SETTING, PERCENT, PROPERTY(0x2b, VIDEO) },
	{ "color-temperature", "White point", SETTING, CHOICE(color_temperatures),
	  PROPERTY(0x2c, VIDEO) },
	{ "red-offset", "Red bias", SETTING, PERCENT, PROPERTY(0x2d, VIDEO) },
	{ "green-offset", "Green bias", SETTING, PERCENT, PROPERTY(0x2e, VIDEO) },
	{ "blue-offset", "Blue bias", SETTING, PERCENT, PROPERTY(0x2f, VIDEO) },
	{ "red-gain", "Red gain", SETTING, PERCENT, PROPERTY(0x30, VIDEO) },
	{ "green-gain", "Green gain", SETTING, PERCENT, PROPERTY(0x31, VIDEO) },
	{ "blue-gain", "Blue gain", SETTING, PERCENT, PROPERTY(0x32, VIDEO) },
	{ "gamma", "Gamma", SETTING | INFERRED, PERCENT, PROPERTY(0x33, VIDEO) },
	{ "clock-frequency", "Pixel clock of an analogue input", SETTING, PERCENT,
	  PROPERTY(0x28, VIDEO) },
	{ "clock-phase", "Phase of that clock", SETTING, PERCENT, PROPERTY(0x29, VIDEO) },
	{ "h-position", "Horizontal position", SETTING, PERCENT, PROPERTY(0x24, VIDEO) },
	{ "h-size", "Horizontal size", SETTING, PERCENT, PROPERTY(0x25, VIDEO) },
	{ "v-position", "Vertical position", SETTING, PERCENT, PROPERTY(0x26, VIDEO) },
	{ "v-size", "Vertical size", SETTING, PERCENT, PROPERTY(0x27, VIDEO) },

	{ "wall-columns", "Displays across the wall", SETTING, RANGE(1, 255),
	  PROPERTY(0x41, OTHER) },
	{ "wall-rows", "Displays down the wall", SETTING, RANGE(1, 255), PROPERTY(0x42, OTHER) },
	{ "wall-column", "This display's column, from the left", RW, RANGE(1, 255),
	  PROPERTY(0x43, OTHER) },
	{ "wall-row", "This display's row, from the top", RW, RANGE(1, 255),
	  PROPERTY(0x44, OTHER) },
	{ "pip", "Picture in picture", SETTING, ON_OFF, PROPERTY(0x45, OTHER) },
	{ "pixel-shift", "Move the picture, against burn-in", SETTING, ON_OFF,
	  PROPERTY(0x46, OTHER), .alias = "orbiting" },
	{ "power-save", "Power saving", SETTING, ON_OFF, PROPERTY(0x47, OTHER) },
	{ "osd", "On-screen menu", SETTING, ON_OFF, PROPERTY(0x48, OTHER),
	  .alias = "on-screen-menu" },
	{ "language", "Language of the menu", SETTING, CHOICE(languages), PROPERTY(0x49, OTHER) },
	{ "auto-notification", "Report changes that are made at the display", SETTING, ON_OFF,
	  PROPERTY(0x0a, OTHER) },
	{ "serial-exclusive", "Lock both the remote control and the keys", SETTING, ON_OFF,
	  PROPERTY(0x0b, OTHER), .alias = "serial-exclusive-mode" },

	{ "ping", "Ask for an acknowledgement", ACTION | SGN_HARMLESS,
	  COMMAND(CODES(NONE, 0xff01, 0)) },
	{ "bulk-query", "Read a group of properties", ACTION | SGN_HARMLESS | SGN_SEVERAL,
	  CHOICE(groups), BYTE(NONE, 0xfe01) },
	{ "factory-reset", "Restore the factory's settings", RESET, COMMAND(CODES(NONE, 0xff00, 0)),
	  .alias = "reset" },
	{ }
};

const struct signage_model sgn_popai = {
	.name		= "popai",
	.description	= "Displays that follow the POPAI RS-232 standard, revision 1.0",
	.framing	= SIGNAGE_FRAMING_POPAI,
	.baud		= 9600,
	.silence_advice	= "check its address (0 reaches any), the line speed, and that the cable is a straight one",
	.tables		= (const struct signage_property *const []) { properties, NULL },
};
