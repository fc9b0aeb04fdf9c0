// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Named values that every family uses. */

#include "table.h"

const struct sgn_choice sgn_on_off[] = { { "on", 1 }, { "off", 0 }, { } };
const struct sgn_choice sgn_on_off_inverted[] = { { "on", 0 }, { "off", 1 }, { } };
