/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Others who may use an attached tty: the kernel, and programs that set its speed. */
#ifndef ATTACH_TTY_H
#define ATTACH_TTY_H

#include "common/log.h"

void tty_warn_of_console(const char *tty);

/* Locks the line's settings, and gives the descriptor for tty_unpin(), which accepts -1. */
int tty_pin(const char *tty, int *fd, struct sgn_problem *problem);
void tty_unpin(int fd);

#endif
