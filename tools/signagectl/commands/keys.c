// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* keys. Its work is in keys/, which is only built with libevdev. */

#include "command.h"
#include "print/print.h"

#ifdef WITH_EVDEV
#include "keys/remote.h"
#else
static int run_keys(const struct options *options)
{
	return fail(EXIT_FAILED,
		    "keys was left out of this build; install libevdev, and build with WITH_EVDEV=1");
}
#endif

const struct subcommand keys_command = {
	.name = "keys",
	.synopsis = "",
	.summary = "make a Planar's remote control an input device, until interrupted",
	.details = "Puts the remote control in pass-through, prints the new /dev/input node, and\n"
		   "puts the mode back on exit. It needs access to /dev/uinput.\n",
	.options = OPTS_DISPLAYS,
	.run = run_keys,
};
