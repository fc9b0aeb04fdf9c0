/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The two halves of fuzz-commands. The programs' headers cannot meet in one file. */
#ifndef FUZZ_COMMANDS_H
#define FUZZ_COMMANDS_H

#include "fuzz.h"

/* The end of a topic on one line, and then the payload */
void try_mqtt_command(struct input *input);
/* The simulator's arguments, one on each line; an empty line; and its control commands */
void try_simulator(struct input *input);

#endif
