// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a program that was linked with release 1.0 gets from the shared library. */

#include "port/port.h"

/* It may rely on having the tty to itself, or on one connection, for as long as it is open. */
__attribute__((visibility("default"))) typeof(signage_port_open) sgn_port_open_1;
__asm__(".symver sgn_port_open_1, signage_port_open@SIGNAGE_1");

int sgn_port_open_1(struct signage_port **port, const char *device, const char *model)
{
	return sgn_port_open_named(port, device, model, SGN_OPEN_WAIT | SGN_OPEN_ALONE);
}
