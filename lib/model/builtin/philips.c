// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "philips.h"

const struct sgn_choice sgn_philips_inputs[] = {
#include "sicp-inputs.h"
	{ "vga2", 0x1a }, { "vga3", 0x1b }, { "usb-c", 0x1f, "usb-c1" }, { "usb-c2", 0x25 },
	{ }
};

static const struct sgn_choice playlists[] = { { "none", 0x00 }, { } };
static const struct sgn_choice signals[] = { { "present", 0x01 }, { "absent", 0x00 }, { } };

static const char *input_layout_error(const struct sgn_payload *report)
{
	if (report->data[0] != SGN_PHILIPS_OLD_INPUT)
		return NULL;
	return "the display reports its input in an older form; use the model philips-v187 if its protocol-version is 1.87, and otherwise philips-fd";
}

static const struct sgn_command input = {
	CODES(0xad, 0xac, 4), .tied = AT(1), .layout_error = input_layout_error,
};

static const struct signage_property source[] = {
	{ "input", "Source of the picture", SETTING | HEALTH, CHOICE(sgn_philips_inputs),
	  FIELD(input, 0),
	  ALSO(INPUT_WORDS) },
	{ "playlist", "Playlist or bookmark that the input plays",
	  SETTING | INFERRED | SGN_OPTIONAL, RANGE(1, 255), .choices = playlists, FIELD(input, 1) },
	{ "input-label", "Show the input's name when it changes", SETTING | SGN_OPTIONAL, ON_OFF,
	  FIELD(input, 2) },
	{ }
};

const struct signage_property sgn_philips_signal[] = {
	{ "signal", "Whether the input has a signal", RO | HEALTH, CHOICE(signals),
	  BYTE(0x59, NONE) },
	{ }
};

/* 02 keeps a volume as it is. */
static const struct sgn_command step = { CODES(NONE, 0x41, 2), .fill = { 0x02, 0x02 } };

const struct signage_property sgn_philips_audio[] = {
	{ "mute", "Silence the sound", SETTING, CHOICE(sgn_mute_states), BYTE(0x46, 0x47),
	  ALSO("volume-mute") },
	{ "volume-up", "Raise the volume by one", ACTION_ONCE, FIXED(0x01), FIELD(step, 0) },
	{ "volume-down", "Lower the volume by one", ACTION_ONCE, FIXED(0x00), FIELD(step, 0) },
	{ "audio-out-volume-up", "Raise the audio output by one", ACTION_ONCE, FIXED(0x01),
	  FIELD(step, 1) },
	{ "audio-out-volume-down", "Lower the audio output by one", ACTION_ONCE, FIXED(0x00),
	  FIELD(step, 1) },
	{ }
};

/*
 * On the wire, tiling is: enable, frame compensation, position, layout. Position
 * counts from 1, row by row, and layout is (rows - 1) * 15 + columns. Unpacked,
 * the four numbers that they stand for follow them, and are 0 where they are.
 */
enum { ENABLE, COMPENSATION, POSITION, LAYOUT, COLUMNS, ROWS, COLUMN, ROW, TILING_BYTES };

#define WALL_COLUMNS	15
#define WALL_ROWS	17	/* what the layout byte can hold */

static void tiling_expand(u8 *tiling)
{
	memset(tiling + COLUMNS, 0, TILING_BYTES - COLUMNS);
	if (!tiling[LAYOUT])
		return;
	tiling[COLUMNS] = (tiling[LAYOUT] - 1) % WALL_COLUMNS + 1;
	tiling[ROWS] = (tiling[LAYOUT] - 1) / WALL_COLUMNS + 1;
	if (!tiling[POSITION])
		return;
	tiling[COLUMN] = (tiling[POSITION] - 1) % tiling[COLUMNS] + 1;
	tiling[ROW] = (tiling[POSITION] - 1) / tiling[COLUMNS] + 1;
}

/* Bytes beyond the four move out of the way, to be written back as they were. */
static bool tiling_unpack(const struct sgn_command *command, enum sgn_op op,
			  struct sgn_payload *payload)
{
	if (payload->len < COLUMNS)
		return true;
	memmove(payload->data + TILING_BYTES, payload->data + COLUMNS, payload->len - COLUMNS);
	payload->len += TILING_BYTES - COLUMNS;
	tiling_expand(payload->data);
	return true;
}

static const char *tiling_pack(const struct sgn_command *command, enum sgn_op op,
			       struct sgn_payload *payload)
{
	u8 *tiling = payload->data, before[TILING_BYTES];

	if (payload->len < TILING_BYTES)
		return NULL;

	memcpy(before, tiling, sizeof(before));
	tiling_expand(before);
	if (memcmp(before, tiling, sizeof(before))) {
		if (memchr(tiling + COLUMNS, 0, TILING_BYTES - COLUMNS))
			return "the display has no place in a wall yet; give wall-columns, wall-rows, wall-column and wall-row together";
		if (tiling[COLUMN] > tiling[COLUMNS] || tiling[ROW] > tiling[ROWS])
			return "the display would lie outside the wall; give wall-columns, wall-rows, wall-column and wall-row so that they agree";
		tiling[POSITION] = (tiling[ROW] - 1) * tiling[COLUMNS] + tiling[COLUMN];
		tiling[LAYOUT] = (tiling[ROWS] - 1) * WALL_COLUMNS + tiling[COLUMNS];
	}

	memmove(tiling + COLUMNS, tiling + TILING_BYTES, payload->len - TILING_BYTES);
	payload->len -= TILING_BYTES - COLUMNS;
	return NULL;
}

static const struct sgn_command wall = {
	CODES(0x23, 0x22, TILING_BYTES), .unpack = tiling_unpack, .pack = tiling_pack,
};

#define TILE(at)	.form = &sgn_form_ordinal, FIELD(wall, at)

static const struct sgn_command temperature = { CODES(0x2f, NONE, 2) };
static const struct sgn_choice delays[] = { { "off", 0x00, OFF_WORDS }, { "auto", 0x01 }, { } };

static const struct sgn_choice backlights[] = {
	{ "on", 0x00, ON_WORDS }, { "off", 0x01, OFF_WORDS }, { }
};

const struct signage_property sgn_philips_general[] = {
	{ "backlight", "Light behind the picture", SETTING, CHOICE(backlights), BYTE(0x71, 0x72) },
	{ "freeze", "Hold the picture still", RW, ON_OFF, BYTE(0x76, 0x77) },
	{ "wall", "Show one tile of the picture", RW, ON_OFF, FIELD(wall, ENABLE) },
	{ "wall-columns", "Displays across the wall", RW, RANGE(1, WALL_COLUMNS),
	  TILE(COLUMNS) },
	{ "wall-rows", "Displays down the wall", RW, RANGE(1, WALL_ROWS), TILE(ROWS) },
	{ "wall-column", "This display's column, from the left", RW, RANGE(1, WALL_COLUMNS),
	  TILE(COLUMN) },
	{ "wall-row", "This display's row, from the top", RW, RANGE(1, WALL_ROWS), TILE(ROW) },
	{ "wall-frame-compensation", "Hide the picture behind the bezels", SETTING, ON_OFF,
	  FIELD(wall, COMPENSATION) },
	{ "switch-on-delay", "Wait before switching on", SETTING, RANGE(2, 255), .unit = "s",
	  .choices = delays, BYTE(0x55, 0x54) },
	{ "temperature", "Temperature inside", RO | HEALTH, RANGE(0, 255), .unit = "C",
	  FIELD(temperature, 0), ALSO("temp") },
	{ "temperature-2", "Second sensor, where there is one", RO, RANGE(0, 255), .unit = "C",
	  FIELD(temperature, 1) },
	{ "serial", "Serial number", RO, LABEL, BYTE(0x15, NONE), ALSO(SERIAL_WORDS) },
	{ }
};

const struct signage_model sgn_philips = {
	.name		= "philips",
	.description	= "Philips signage displays, SICP with a group byte",
	.roles		= SGN_FINDS | SGN_EXPLAINS,
	SGN_PHILIPS_MODEL(source),
};

static const struct signage_property v1_volume[] = {
	{ "volume", "Volume of the speakers", SETTING, PERCENT, BYTE(0x45, 0x44) },
	{ }
};

const struct signage_model sgn_philips_v1 = {
	.name		= "philips-v1",
	.description	= "Older Philips displays, SICP without a group byte",
	.framing	= SIGNAGE_FRAMING_SICP_CLASSIC_V1,
	.ambiguous	= true,
	.roles		= SGN_FINDS | SGN_EXPLAINS,
	.baud		= 9600,
	.tcp_port	= 5000,
	.default_id	= 1,
	.broadcast_gap_ms = SGN_SICP_BROADCAST_GAP_MS,
	.silence_advice	= SGN_SICP_ADVICE,
	.variant_advice	= "newer displays need the model philips",
	.tables		= (const struct signage_property *const []) {
		sgn_sicp_power, v1_volume, NULL
	},
};
