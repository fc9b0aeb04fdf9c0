/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SIGNAGECTL_WAKE_H
#define SIGNAGECTL_WAKE_H

#include "options.h"
#include "rig/rig.h"

/* Sends Wake-on-LAN to a display that has a MAC. -EINVAL if the address is bad. */
int wake_display(const struct signage_display *display, const struct options *options,
		 struct sgn_problem *problem);

#endif
