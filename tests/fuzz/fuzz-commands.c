// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Commands for the programs that keep running. An input that starts with - is the simulator's. */

#include "programs.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct input input = { data, size };

	if (size && *data == '-')
		try_simulator(&input);
	else
		try_mqtt_command(&input);
	return 0;
}
