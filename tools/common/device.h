/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Devices and network addresses as people type them. */
#ifndef TOOLS_DEVICE_H
#define TOOLS_DEVICE_H

#include <stdbool.h>

#include "message.h"

#define TCP_SCHEME	"tcp://"

bool device_is_tcp(const char *device);
/* For a path that does not exist: whether it looks like an address, and how to write that. */
bool device_lacks_scheme(const char *device, struct problem *advice);
/* Whether HOST[:PORT] is an IPv4 address with too few parts, which the resolver fills in. */
bool address_is_doubtful(const char *address, struct problem *doubt);
bool device_is_doubtful(const char *device, struct problem *doubt);

#endif
