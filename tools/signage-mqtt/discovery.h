/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Home Assistant's discovery messages. They are made one at a time, and never kept. */
#ifndef MQTT_DISCOVERY_H
#define MQTT_DISCOVERY_H

#include "bridge.h"

void discovery_restart(struct bridge *bridge);
/* Announces the next property. Returns false if none is left, or discovery is off. */
bool discovery_step(struct bridge *bridge);

#endif
