/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What it takes to make a pty behave like a serial port. All go by the master's descriptor. */
#ifndef SHARE_TERMINAL_H
#define SHARE_TERMINAL_H

#include <termios.h>

#include "link.h"

/*
 * Makes a raw pty in packet mode, which only its owner may open. Returns the master, or a
 * negative errno.
 */
int terminal_open(unsigned int baud, char path[LINK_TARGET_MAX]);
bool terminal_is_closed(int fd);
bool terminal_has_input(int fd);
/* Echo would send every reply back as if it were a request. */
void terminal_stop_echo(int fd);
/*
 * Undoes what the last close of a serial port would: unread input, stopped output and
 * exclusive use. Returns false if the pty has to be replaced for that.
 */
bool terminal_reset(int fd);

#endif
