/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An input device with the keys of a Planar remote control. */
#ifndef SIGNAGECTL_KEYBOARD_H
#define SIGNAGECTL_KEYBOARD_H

#include <libevdev/libevdev-uinput.h>

#include "common/log.h"

/* libevdev_uinput_destroy() removes it again. */
int keyboard_new(struct libevdev_uinput **keyboard, const char *name, struct sgn_problem *problem);
/* Presses and releases the key that "remote-key" calls @name. -ENOENT if there is none. */
int keyboard_tap(const struct libevdev_uinput *keyboard, const char *name);

#endif
