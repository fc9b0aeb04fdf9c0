// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A user's program, built against the installed library: switches display 1 on. */

#include <stdio.h>

#include <signage.h>

int main(int argc, char **argv)
{
	struct signage_port *port;
	int err;

	if (argc != 2 || signage_port_open(&port, argv[1], "iiyama-lh54"))
		return 2;

	err = signage_set(port, 1, "power", "on");
	if (err < 0)
		fprintf(stderr, "%s\n", signage_port_error(port));
	signage_port_close(port);
	return err < 0;
}
