/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The parts of targets that belong to one program, whose header cannot meet another's. */
#ifndef FUZZ_PROGRAMS_H
#define FUZZ_PROGRAMS_H

#include "fuzz.h"

/* signagectl's arguments */
void try_command_line(struct input *input);
/* The end of a topic on one line, and then the payload */
void try_mqtt_command(struct input *input);
/* The simulator's arguments, and then its control commands */
void try_simulator(struct input *input);

#endif
