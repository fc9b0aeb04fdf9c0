/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Wake-on-LAN that does not wait for the name of its address. */
#ifndef MQTT_WAKE_H
#define MQTT_WAKE_H

#include "display.h"

/* Returns whether the packet has gone, or may yet go. A failure is logged. */
bool wake_start(struct display *display);
/* Call this when the bridge's wake_fd is readable. */
void wake_process(struct bridge *bridge);

#endif
