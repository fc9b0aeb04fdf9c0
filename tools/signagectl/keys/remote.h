/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SIGNAGECTL_REMOTE_H
#define SIGNAGECTL_REMOTE_H

#include "options.h"

/* Passes a display's remote control on until a stop signal. Returns the exit code. */
int run_keys(const struct options *options);

#endif
