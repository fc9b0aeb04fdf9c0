// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rows that iiyama, Hitachi and Philips displays share. */

#include "sicp.h"

static const struct sgn_choice powers[] = { { "on", 0x02 }, { "off", 0x01 }, { } };

const struct signage_property sgn_sicp_power[] = {
	{ "power", "On, or in standby", RW | POWER, CHOICE(powers), BYTE(0x19, 0x18) },
	{ }
};

const struct sgn_choice sgn_sicp_inputs[] = {
#include "sicp-inputs.h"
	{ }
};

/* Three reserved bytes follow the source: zero in a Set, whatever a report has there. */
const struct signage_property sgn_sicp_input[] = {
	{ "input", "Source of the picture", SETTING | HEALTH, CHOICE(sgn_sicp_inputs),
	  COMMAND(CODES(0xad, 0xac, 4)) },
	{ }
};

static const struct sgn_command volume = { CODES(0x45, 0x44, 2) };

const struct signage_property sgn_sicp_volume[] = {
	{ "volume", "Volume of the speakers", SETTING, PERCENT, FIELD(volume, 0) },
	{ "audio-out-volume", "Volume of the audio output", SETTING, PERCENT, FIELD(volume, 1) },
	{ }
};

static const struct sgn_command video = { CODES(0x33, 0x32, 7) };

static const struct sgn_choice gammas[] = {
	{ "native", 0x01 }, { "s-gamma", 0x02 }, { "2.2", 0x03 }, { "2.4", 0x04 },
	{ "dicom", 0x05 }, { }
};

static const struct sgn_choice formats[] = {
	{ "normal", 0x00 }, { "custom", 0x01 }, { "real", 0x02 }, { "full", 0x03 },
	{ "21:9", 0x04 }, { "dynamic", 0x05 }, { "16:9", 0x06 }, { }
};

const struct signage_property sgn_sicp_picture[] = {
	{ "picture-format", "How the picture fills the screen: normal is 4:3, real is 1:1",
	  SETTING, CHOICE(formats), BYTE(0x3b, 0x3a), .form = &sgn_form_nibble },
	{ "brightness", "Brightness", SETTING, PERCENT, FIELD(video, 0) },
	{ "color", "Colour saturation", SETTING, PERCENT, FIELD(video, 1) },
	{ "contrast", "Contrast", SETTING, PERCENT, FIELD(video, 2) },
	{ "sharpness", "Sharpness", SETTING, PERCENT, FIELD(video, 3) },
	{ "tint", "Hue", SETTING, PERCENT, FIELD(video, 4) },
	{ "black-level", "Black level", SETTING, PERCENT, FIELD(video, 5) },
	{ "gamma", "Gamma curve", SETTING, CHOICE(gammas), FIELD(video, 6) },
	{ }
};

static const struct sgn_choice color_temperatures[] = {
	{ "user1", 0x00 }, { "native", 0x01 }, { "11000k", 0x02, NOT_APPLICABLE },
	{ "10000k", 0x03 }, { "9300k", 0x04 }, { "7500k", 0x05 }, { "6500k", 0x06 },
	{ "5770k", 0x07, NOT_APPLICABLE }, { "5500k", 0x08, NOT_APPLICABLE },
	{ "5000k", 0x09 }, { "4000k", 0x0a },
	{ "3400k", 0x0b, NOT_APPLICABLE }, { "3350k", 0x0c, NOT_APPLICABLE }, { "3000k", 0x0d },
	{ "2800k", 0x0e, NOT_APPLICABLE }, { "2600k", 0x0f, NOT_APPLICABLE },
	{ "1850k", 0x10, NOT_APPLICABLE }, { "user2", 0x12 }, { }
};

/* Neither manual prints the Get. */
static const struct sgn_command color = { CODES(0x37, 0x36, 6) };

const struct signage_property sgn_sicp_color[] = {
	{ "color-temperature", "White point", SETTING, CHOICE(color_temperatures),
	  BYTE(0x35, 0x34) },
	{ "red-gain", "Red gain", SETTING | INFERRED, RANGE(0, 255), FIELD(color, 0) },
	{ "green-gain", "Green gain", SETTING | INFERRED, RANGE(0, 255), FIELD(color, 1) },
	{ "blue-gain", "Blue gain", SETTING | INFERRED, RANGE(0, 255), FIELD(color, 2) },
	{ "red-offset", "Red offset; may always read as 0", SETTING | INFERRED, RANGE(0, 255),
	  FIELD(color, 3) },
	{ "green-offset", "Green offset; may always read as 0", SETTING | INFERRED, RANGE(0, 255),
	  FIELD(color, 4) },
	{ "blue-offset", "Blue offset; may always read as 0", SETTING | INFERRED, RANGE(0, 255),
	  FIELD(color, 5) },
	{ }
};

const struct signage_property sgn_sicp_hours[] = {
	{ "hours", "Operating time", RO | HEALTH, RANGE(0, 65535), .unit = "h",
	  SELECT(0x0f, 0x02, "hours"), .form = &sgn_form_word },
	{ }
};

#define PRODUCT(which)	SELECT(0xa1, which, "model, firmware or build-date")
#define VERSION(which)	SELECT(0xa2, which, "protocol or platform label")

const struct signage_property sgn_sicp_labels[] = {
	{ "model", "Model number", RO, LABEL, PRODUCT(0x00) },
	{ "firmware", "Firmware version", RO, LABEL, PRODUCT(0x01) },
	{ "build-date", "Date of the firmware", RO, LABEL, PRODUCT(0x02) },
	{ "protocol-version", "Version of the control protocol", RO, LABEL, VERSION(0x00) },
	{ "platform", "Name of the platform", RO, LABEL, VERSION(0x01) },
	{ }
};

const struct signage_property sgn_sicp_platform_version[] = {
	{ "platform-version", "Version of the platform", RO, LABEL, VERSION(0x02) },
	{ }
};

static const struct sgn_choice cold_starts[] = {
	{ "on", 0x01 }, { "off", 0x00 }, { "last", 0x02 }, { }
};

static const struct sgn_choice remote_locks[] = {
	{ "on", 0x02 }, { "off", 0x01 }, { "except-power", 0x03 }, { "except-volume", 0x04 },
	{ "except-power-volume", 0x07 }, { "primary", 0x05 }, { "secondary", 0x06 }, { }
};

static const struct sgn_choice keypad_locks[] = {
	{ "on", 0x02 }, { "off", 0x01 }, { "except-power", 0x03 }, { "except-volume", 0x04 },
	{ "except-power-volume", 0x07 }, { }
};

const struct signage_property sgn_sicp_start_and_locks[] = {
	{ "cold-start", "Power state when the mains return", SETTING, CHOICE(cold_starts),
	  BYTE(0xa4, 0xa3) },
	{ "remote-lock", "Lock on the remote control, or its role in a chain", SETTING,
	  CHOICE(remote_locks), BYTE(0x1d, 0x1c) },
	{ "keypad-lock", "Lock on the display's own keys", SETTING, CHOICE(keypad_locks),
	  BYTE(0x1b, 0x1a) },
	{ }
};
