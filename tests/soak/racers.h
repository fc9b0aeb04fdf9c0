/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Processes that make every kind of call on a port, at random, while it comes and
 * goes. An error that the interface does not allow, or a call that stays blocked
 * on a dead port, ends the program.
 */
#ifndef SOAK_RACERS_H
#define SOAK_RACERS_H

#include "soak.h"

#define RACERS	4

void racers_start(void);
void racers_go(const char *pty);
void racers_aim(int tty, unsigned int count);
void racers_kill_one(void);
void racers_halt(void);
void racers_finish(void);

#endif
