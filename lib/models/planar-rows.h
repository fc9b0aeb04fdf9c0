/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The rows that Planar's two protocols share. planar.c includes them once for
 * each, with its own READABLE(): the protocol without an ID has no Get.
 *
 * INFERRED marks a code that is illegible in the manual and follows from its
 * partner, or on which the manual's tables and examples disagree.
 */

{ "power", "On, or in standby", STATE | READABLE(HEALTH) | SGN_POWER, ON_OFF, PAIR(0x6c, 0x21) },
{ "input", "Source of the picture", KEPT | READABLE(HEALTH), CHOICE(inputs), PAIR(0x6a, 0x22) },
{ "auto-detect", "Look for an input with a signal", KEPT | INFERRED, ON_OFF, PAIR(0xc6, 0x96) },

{ "audio-source", "Source of the sound", KEPT, CHOICE(audio_sources), PAIR(0xb8, 0x88) },
{ "speaker", "Where the sound goes", KEPT, CHOICE(speakers), PAIR(0xb9, 0x89) },
{ "volume", "Volume of the speakers", KEPT, PERCENT, PAIR(0x66, 0x35) },
{ "mute", "Silence the sound", KEPT, ON_OFF, PAIR(0x67, 0x36) },

{ "picture-format", "How the picture fills the screen", KEPT, CHOICE(formats), PAIR(0x77, 0x31) },
{ "picture-mode", "Picture preset", KEPT, CHOICE(picture_modes), PAIR(0xb1, 0x81) },
{ "dynamic-contrast", "Dynamic contrast ratio", KEPT, ON_OFF, PAIR(0xb5, 0x85), .alias = "dcr" },
{ "auto-dimming", "Follow the ambient light", KEPT, ON_OFF, PAIR(0xc4, 0x94) },
{ "backlight-level", "Strength of the backlight; the menu shows steps of 20", KEPT, PERCENT,
  PAIR(0xb4, 0x84) },
{ "brightness", "Brightness", KEPT, PERCENT, PAIR(0x62, 0x24) },
{ "contrast", "Contrast", KEPT, PERCENT, PAIR(0x61, 0x23) },
{ "color", "Colour saturation", KEPT, PERCENT, PAIR(0xb2, 0x82) },
{ "tint", "Hue", KEPT | INFERRED, PERCENT, PAIR(0xb3, 0x83) },
{ "sharpness", "Sharpness", KEPT, RANGE(0, 10), PAIR(0x63, 0x25) },
{ "color-temperature", "White point", KEPT, CHOICE(color_temperatures), PAIR(0xb6, 0x86) },
{ "overscan", "Crop the edges of the picture", KEPT | INFERRED, ON_OFF, PAIR(0xc7, 0x97) },
{ "blue-screen", "Show blue when there is no signal", KEPT, ON_OFF, PAIR(0xc5, 0x95) },
{ "image-retention", "Guard against burn-in", KEPT, ON_OFF, PAIR(0x72, 0x47) },

{ "input-resolution", "Resolution of a VGA signal", KEPT, CHOICE(resolutions), PAIR(0xb7, 0x87) },
{ "auto-adjustment", "Fit the picture to a VGA signal unasked", KEPT, ON_OFF, PAIR(0xda, 0xaa) },
{ "auto-adjust", "Fit the picture to a VGA signal", ACTION | INFERRED, DO(0x8f) },
{ "clock-frequency", "Pixel clock of an analogue input", KEPT | INFERRED, RANGE(0, 32),
  PAIR(0xc0, 0x90) },
{ "clock-phase", "Phase of that clock", KEPT, RANGE(0, 32), PAIR(0xc1, 0x91), .alias = "phase" },
{ "h-position", "Horizontal position", KEPT | INFERRED, PERCENT, PAIR(0xc2, 0x92) },
{ "v-position", "Vertical position", KEPT, PERCENT, PAIR(0xc3, 0x93) },

{ "pip", "Picture in picture", KEPT, ON_OFF, PAIR(0xba, 0x8a) },
{ "pip-main-input", "Source of the main picture", KEPT, CHOICE(pip_inputs), PAIR(0xbb, 0x8b) },
{ "pip-sub-input", "Source of the inset", KEPT, CHOICE(pip_inputs), PAIR(0xbc, 0x8c) },
{ "pip-size", "Size of the inset", KEPT, CHOICE(pip_sizes), PAIR(0xbd, 0x8d) },
{ "pip-move", "Move the inset by one step", ACTION_ONCE, CHOICE(pip_moves), DO(0x8e),
  .alias = "pip-position" },

{ "wall-columns", "Displays across the wall", KEPT, RANGE(1, 10), PAIR(0xd4, 0xa4) },
{ "wall-rows", "Displays down the wall", KEPT, RANGE(1, 10), PAIR(0xd5, 0xa5) },
{ "wall-column", "This display's column, from the left", STATE, RANGE(1, 10), PAIR(0xd6, 0xa6) },
{ "wall-row", "This display's row, from the top", STATE, RANGE(1, 10), PAIR(0xd7, 0xa7) },
{ "wall-frame-compensation", "Hide the picture behind the bezels", KEPT | INFERRED, ON_OFF,
  PAIR(0xd8, 0xa8) },

{ "daylight-saving", "Summer time", KEPT | INFERRED, ON_OFF, PAIR(0xcd, 0x9d) },
{ "clock", "Date and time: the five properties below in one", STATE | INFERRED,
  TEXT(sgn_form_clock), COMMAND(CODES(NONE, NONE, 5), .parts = clock_parts) },
{ "clock-year", "Years since 2000", STATE | INFERRED, RANGE(0, 99), PAIR(0xc8, 0x98) },
{ "clock-month", "Month", STATE | INFERRED, RANGE(0, 12), PAIR(0xc9, 0x99) },
{ "clock-day", "Day of the month", STATE, RANGE(0, 31), PAIR(0xca, 0x9a) },
{ "clock-hour", "Hour", STATE | INFERRED, RANGE(0, 23), PAIR(0xcb, 0x9b) },
{ "clock-minute", "Minute", STATE | INFERRED, RANGE(0, 59), PAIR(0xcc, 0x9c) },

{ "language", "Language of the menu; only some models have the last two", KEPT, CHOICE(languages),
  PAIR(0x78, 0x32) },
{ "osd-info", "On-screen information box", KEPT, ON_OFF, PAIR(0x5d, 0x5b) },
{ "touch", "Touch screen, where there is one", KEPT | INFERRED, ON_OFF, PAIR(0xce, 0x9e) },
{ "ddc-ci", "Control through the video cable", KEPT, ON_OFF, PAIR(0xdb, 0xab) },
{ "power-save", "Power saving", KEPT, CHOICE(power_saves), PAIR(0xd9, 0xa9) },

{ "key", "Press one of the display's keys", ACTION_ONCE, CHOICE(keys), DO(0x41) },
{ "remote-key", "A key of the remote control, in pass-through", SIGNAGE_PROPERTY_EVENT,
  CHOICE(remote_keys), BYTE(NONE, NONE) },
{ "remote-control", "Obey the remote control, ignore it, or pass its keys on", KEPT,
  CHOICE(remote_modes), PAIR(0x68, 0x42) },
{ "remote-lock", "Lock on the remote control: remote-control the other way round", STATE,
  CHOICE(remote_locks), PAIR(0x68, 0x42) },
{ "keypad-lock", "Lock on the display's own keys", KEPT, LOCK, PAIR(0x69, 0x43) },
{ "menu-key-lock", "Lock on the menu key", KEPT, LOCK, PAIR(0x73, 0x45) },
{ "power-key-lock", "Lock on the power key", KEPT, LOCK, PAIR(0x74, 0x46) },

{ "id", "Monitor ID", STATE | ADDRESS, RANGE(1, 98), PAIR(0x75, 0x3d) },
{ "user-store", "Keep the present settings as the user's defaults", ACTION | INFERRED, DO(0xad) },
{ "user-reset", "Restore the user's defaults", RESET | INFERRED, DO(0xac) },
{ "factory-reset", "Restore the factory's settings", RESET | INFERRED, DO(0x7e) },
{ }
