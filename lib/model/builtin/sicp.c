// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rows that iiyama, Hitachi and Philips displays share. */

#include "sicp.h"

static const struct sgn_choice powers[] = {
	{ "on", 0x02, POWER_ON_WORDS }, { "off", 0x01, POWER_OFF_WORDS "|deep-sleep" }, { }
};

const struct signage_property sgn_sicp_power[] = {
	{ "power", "On, or in standby", RW | POWER, CHOICE(powers), BYTE(0x19, 0x18),
	  ALSO("power-state") },
	{ }
};

const struct sgn_choice sgn_sicp_inputs[] = {
#include "sicp-inputs.h"
	{ }
};

/* Three reserved bytes follow the source: zero in a Set, whatever a report has there. */
const struct signage_property sgn_sicp_input[] = {
	{ "input", "Source of the picture", SETTING | HEALTH, CHOICE(sgn_sicp_inputs),
	  COMMAND(CODES(0xad, 0xac, 4)), ALSO(INPUT_WORDS "|current-source|input-source-type") },
	{ }
};

static const struct sgn_command volume = { CODES(0x45, 0x44, 2) };

const struct signage_property sgn_sicp_volume[] = {
	{ "volume", "Volume of the speakers", SETTING, PERCENT, FIELD(volume, 0),
	  ALSO("main-volume") },
	{ "audio-out-volume", "Volume of the audio output", SETTING, PERCENT, FIELD(volume, 1),
	  ALSO("audio-out|audio-out-volume-level") },
	{ }
};

static const struct sgn_command video = { CODES(0x33, 0x32, 7), .titles = "video-parameters" };

static const struct sgn_choice gammas[] = {
	{ "native", 0x01 }, { "s-gamma", 0x02 }, { "2.2", 0x03 }, { "2.4", 0x04 },
	{ "dicom", 0x05, "d-image|dicom-gamma|d-image-dicom-gamma" }, { }
};

static const struct sgn_choice formats[] = {
	{ "normal", 0x00, "4:3|4x3|normal-4:3" }, { "custom", 0x01, "custom1" },
	{ "real", 0x02, "1:1|real-1:1" }, { "full", 0x03, "full-screen" },
	{ "21:9", 0x04, "21x9" }, { "dynamic", 0x05 }, { "16:9", 0x06, "16x9" }, { }
};

const struct signage_property sgn_sicp_picture[] = {
	{ "picture-format", "How the picture fills the screen: normal is 4:3, real is 1:1",
	  SETTING, CHOICE(formats), BYTE(0x3b, 0x3a), .form = &sgn_form_nibble,
	  ALSO(FORMAT_WORDS) },
	{ "brightness", "Brightness", SETTING, PERCENT, FIELD(video, 0) },
	{ "color", "Colour saturation", SETTING, PERCENT, FIELD(video, 1), ALSO("saturation") },
	{ "contrast", "Contrast", SETTING, PERCENT, FIELD(video, 2) },
	{ "sharpness", "Sharpness", SETTING, PERCENT, FIELD(video, 3) },
	{ "tint", "Hue", SETTING, PERCENT, FIELD(video, 4), ALSO("hue|tint-hue") },
	{ "black-level", "Black level", SETTING, PERCENT, FIELD(video, 5) },
	{ "gamma", "Gamma curve", SETTING, CHOICE(gammas), FIELD(video, 6),
	  ALSO("gamma-selection|gamma-curve") },
	{ }
};

static const struct sgn_choice color_temperatures[] = {
	{ "user1", 0x00, "user" }, { "native", 0x01, "nature" },
	KELVIN(11000, 0x02, NOT_APPLICABLE), KELVIN(10000, 0x03), KELVIN(9300, 0x04),
	KELVIN(7500, 0x05), KELVIN(6500, 0x06), KELVIN(5770, 0x07, NOT_APPLICABLE),
	KELVIN(5500, 0x08, NOT_APPLICABLE), KELVIN(5000, 0x09), KELVIN(4000, 0x0a),
	KELVIN(3400, 0x0b, NOT_APPLICABLE), KELVIN(3350, 0x0c, NOT_APPLICABLE),
	KELVIN(3000, 0x0d), KELVIN(2800, 0x0e, NOT_APPLICABLE),
	KELVIN(2600, 0x0f, NOT_APPLICABLE), KELVIN(1850, 0x10, NOT_APPLICABLE),
	{ "user2", 0x12 }, { }
};

/* Neither manual prints the Get. iiyama's says that the offsets are reported as 0. */
static const struct sgn_command color = {
	CODES(0x37, 0x36, 6), .titles = "color-parameters", .hidden = AT(3) | AT(4) | AT(5),
	.hidden_warning = "the display does not report its offsets, so this sets them to 0; give all three to keep them",
};

const struct signage_property sgn_sicp_color[] = {
	{ "color-temperature", "White point", SETTING, CHOICE(color_temperatures),
	  BYTE(0x35, 0x34), ALSO("color-temp") },
	{ "red-gain", "Red gain", SETTING | INFERRED, RANGE(0, 255), FIELD(color, 0),
	  ALSO("red-color-gain|red-color-gain-value") },
	{ "green-gain", "Green gain", SETTING | INFERRED, RANGE(0, 255), FIELD(color, 1),
	  ALSO("green-color-gain|green-color-gain-value") },
	{ "blue-gain", "Blue gain", SETTING | INFERRED, RANGE(0, 255), FIELD(color, 2),
	  ALSO("blue-color-gain|blue-color-gain-value") },
	{ "red-offset", "Red offset; may always read as 0", SETTING | INFERRED, RANGE(0, 255),
	  FIELD(color, 3), ALSO("red-bias|red-color-offset|red-color-offset-value") },
	{ "green-offset", "Green offset; may always read as 0", SETTING | INFERRED, RANGE(0, 255),
	  FIELD(color, 4), ALSO("green-bias|green-color-offset|green-color-offset-value") },
	{ "blue-offset", "Blue offset; may always read as 0", SETTING | INFERRED, RANGE(0, 255),
	  FIELD(color, 5), ALSO("blue-bias|blue-color-offset|blue-color-offset-value") },
	{ }
};

const struct signage_property sgn_sicp_hours[] = {
	{ "hours", "Operating time", RO | HEALTH, RANGE(0, 65535), .unit = "h",
	  SELECT(0x0f, 0x02, "hours"), .form = &sgn_form_word,
	  ALSO(HOURS_WORDS "|misc-info|miscellaneous-info") },
	{ }
};

#define PRODUCT(which)	SELECT(0xa1, which, "model, firmware or build-date")
#define VERSION(which)	SELECT(0xa2, which, "protocol or platform label")

const struct signage_property sgn_sicp_labels[] = {
	{ "model", "Model number", RO, LABEL, PRODUCT(0x00), ALSO("model-number") },
	{ "firmware", "Firmware version", RO, LABEL, PRODUCT(0x01), ALSO("fw-version") },
	{ "build-date", "Date of the firmware", RO, LABEL, PRODUCT(0x02) },
	{ "protocol-version", "Version of the control protocol", RO, LABEL, VERSION(0x00),
	  ALSO("otsc-version|otsc-implementation-version") },
	{ "platform", "Name of the platform", RO, LABEL, VERSION(0x01), ALSO("platform-label") },
	{ }
};

const struct signage_property sgn_sicp_platform_version[] = {
	{ "platform-version", "Version of the platform", RO, LABEL, VERSION(0x02) },
	{ }
};

static const struct sgn_choice cold_starts[] = {
	{ "on", 0x01, POWER_ON_WORDS }, { "off", 0x00, POWER_OFF_WORDS },
	{ "last", 0x02, "last-status" }, { }
};

#define EXCEPT_POWER	{ "except-power", 0x03, "lock-all-but-power" }
#define EXCEPT_VOLUME	{ "except-volume", 0x04, "lock-all-but-volume" }
#define EXCEPT_BOTH	{ "except-power-volume", 0x07, "lock-all-except-power-volume" }

static const struct sgn_choice remote_locks[] = {
	{ "on", 0x02, ON_OR_LOCK }, { "off", 0x01, OFF_OR_UNLOCK }, EXCEPT_POWER, EXCEPT_VOLUME,
	EXCEPT_BOTH, { "primary", 0x05, "master|primary-master" },
	{ "secondary", 0x06, "daisy-chain-pd|secondary-daisy-chain-pd" }, { }
};

static const struct sgn_choice keypad_locks[] = {
	{ "on", 0x02, ON_OR_LOCK }, { "off", 0x01, OFF_OR_UNLOCK }, EXCEPT_POWER, EXCEPT_VOLUME,
	EXCEPT_BOTH, { }
};

/* The titles are no synonyms: "keypad off" would read as the opposite of what it did. */
const struct signage_property sgn_sicp_start_and_locks[] = {
	{ "cold-start", "Power state when the mains return", SETTING, CHOICE(cold_starts),
	  BYTE(0xa4, 0xa3), ALSO("power-at-cold-start|power-state-at-cold-start") },
	{ "remote-lock", "Lock on the remote control, or its role in a chain", SETTING,
	  CHOICE(remote_locks),
	  COMMAND(CODES(0x1d, 0x1c, 1), .titles = "ir-remote-control|user-input-control"),
	  ALSO("ir-lock|lock-status-ir-remote-control|lock-state-ir-remote-control") },
	{ "keypad-lock", "Lock on the display's own keys", SETTING, CHOICE(keypad_locks),
	  COMMAND(CODES(0x1b, 0x1a, 1), .titles = "keypad|keypad-status"),
	  ALSO("keypad-lock-status") },
	{ }
};
