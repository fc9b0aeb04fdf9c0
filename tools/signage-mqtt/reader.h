/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Polling. Each display has one background job at most: its health if that is
 * due, or else the next few settings. Whether it is online depends on its power.
 */
#ifndef MQTT_READER_H
#define MQTT_READER_H

#include "display.h"

/* A tick of the health cycle has come. */
void reader_tick(struct display *display);
/* Has every other property read again, from the next tick or reader_continue(). */
void reader_want_settings(struct display *display);
/* Starts to read what is wanted, unless a read is running. */
void reader_continue(struct display *display);

#endif
