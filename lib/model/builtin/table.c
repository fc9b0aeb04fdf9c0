// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Named values that every family uses. */

#include "table.h"

const struct sgn_choice sgn_on_off[] = { { "on", 1, ON_WORDS }, { "off", 0, OFF_WORDS }, { } };

const struct sgn_choice sgn_power_states[] = {
	{ "on", 1, POWER_ON_WORDS }, { "off", 0, POWER_OFF_WORDS }, { }
};

const struct sgn_choice sgn_mute_states[] = {
	{ "on", 1, ON_WORDS "|mute-on" }, { "off", 0, OFF_WORDS "|mute-off" }, { }
};
