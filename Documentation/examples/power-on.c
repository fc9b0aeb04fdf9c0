// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Switches display 1 on. Usage: power-on DEVICE MODEL */

#include <stdio.h>
#include <string.h>

#include <signage.h>

int main(int argc, char **argv)
{
	struct signage_port *port;
	int err;

	if (argc != 3)
		return 2;

	err = signage_port_open(&port, argv[1], argv[2]);
	if (err) {
		fprintf(stderr, "%s: %s\n", argv[1], strerror(-err));
		return 1;
	}

	err = signage_set(port, 1, "power", "on");
	if (err < 0)
		fprintf(stderr, "%s\n", signage_port_error(port));
	signage_port_close(port);
	return err < 0;
}
