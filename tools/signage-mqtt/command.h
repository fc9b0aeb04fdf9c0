/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Commands: what may run, running it, and the result. */
#ifndef MQTT_COMMAND_H
#define MQTT_COMMAND_H

#include "bridge.h"

struct mqtt_commands *commands_new(void);
/* Call commands_cancel() first. */
void commands_free(struct mqtt_commands *commands);
/* Ends those that are running, each with a result. */
void commands_cancel(struct bridge *bridge);

/* Takes a message on a /set topic. */
void command_take(struct bridge *bridge, const struct mosquitto_message *heard);

/* A job of a command has finished. */
void command_take_job(struct signage_job *job);

#endif
