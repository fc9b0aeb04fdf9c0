// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <string.h>

#include "keyboard.h"

static const struct {
	const char *name;
	unsigned int code;
} keys[] = {
	/* On KEY_POWER, systemd-logind would shut the player down. */
	{ "power", KEY_DISPLAYTOGGLE },
	{ "exit", KEY_ESC },
	{ "volume-up", KEY_VOLUMEUP },
	{ "volume-down", KEY_VOLUMEDOWN },
	{ "up", KEY_UP },
	{ "down", KEY_DOWN },
	{ "mute", KEY_MUTE },
	{ "enter", KEY_ENTER },
	{ "menu", KEY_MENU },
	{ "info", KEY_INFO },
	{ "input", KEY_VIDEO_NEXT },
	{ "vga", KEY_PC },
	{ "av", KEY_VIDEO },
	/* Linux has no codes for these inputs. */
	{ "dvi", KEY_PROG1 },
	{ "hdmi", KEY_PROG2 },
	{ "component", KEY_PROG3 },
};

int keyboard_new(struct libevdev_uinput **keyboard, const char *name, struct sgn_problem *problem)
{
	struct libevdev *device = must(libevdev_new());
	int err;

	libevdev_set_name(device, name);
	libevdev_set_id_bustype(device, BUS_RS232);
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		libevdev_enable_event_code(device, EV_KEY, keys[i].code, NULL);
	err = libevdev_uinput_create_from_device(device, LIBEVDEV_UINPUT_OPEN_MANAGED, keyboard);
	libevdev_free(device);
	if (!err)
		return 0;
	return sgn_fail(problem, err, "cannot make an input device with /dev/uinput: %s; %s",
			strerror(-err),
			err == -EACCES || err == -EPERM ?
				"run as root, or give this user access to it" :
				"run \"modprobe uinput\"");
}

static int report(const struct libevdev_uinput *keyboard, unsigned int code, int is_down)
{
	int err = libevdev_uinput_write_event(keyboard, EV_KEY, code, is_down);

	return err ? err : libevdev_uinput_write_event(keyboard, EV_SYN, SYN_REPORT, 0);
}

int keyboard_tap(const struct libevdev_uinput *keyboard, const char *name)
{
	int err;

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (strcmp(name, keys[i].name))
			continue;
		err = report(keyboard, keys[i].code, 1);
		return err ? err : report(keyboard, keys[i].code, 0);
	}
	return -ENOENT;
}
