/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Lets a command that is stopped by SIGINT or SIGTERM say how far it got. */
#ifndef SIGNAGECTL_INTERRUPT_H
#define SIGNAGECTL_INTERRUPT_H

#include <stdbool.h>

/* From now on the first signal is only noted. A second one ends the program. */
void interrupt_catch(void);
bool interrupted(void);
/* Dies of the signal that was noted, if any, so that a shell's loop stops too. */
void interrupt_deliver(void);

#endif
