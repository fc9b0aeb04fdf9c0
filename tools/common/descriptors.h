/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How far the limit on open files goes. */
#ifndef TOOLS_DESCRIPTORS_H
#define TOOLS_DESCRIPTORS_H

#include "rig.h"

/* Raises the limit as far as it may be, and returns how many descriptors ports can have. */
long descriptors_spare(void);
/* The most that a port holds at once. */
long descriptors_of_port(const struct rig_port *port);

#endif
