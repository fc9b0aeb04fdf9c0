/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SIGNAGECTL_WAKE_H
#define SIGNAGECTL_WAKE_H

#include "common/rig.h"
#include "options.h"

/* Sends Wake-on-LAN to a display that has a MAC. -EINVAL if the address is bad. */
int wake_display(const struct rig_display *display, const struct options *options,
		 struct problem *problem);

#endif
