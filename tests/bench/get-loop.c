// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Usage: get-loop DEVICE MODEL COUNT. Prints the seconds that each signage_get() takes. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <signage.h>

int main(int argc, char **argv)
{
	char text[SIGNAGE_TEXT_MAX];
	struct timespec start, end;
	struct signage_port *port;

	if (argc != 4 || signage_port_open(&port, argv[1], argv[2]))
		errx(1, "give a device that opens, a model and a count");
	for (int left = atoi(argv[3]); left > 0; left--) {
		clock_gettime(CLOCK_MONOTONIC, &start);
		if (signage_get(port, 1, "power", text, sizeof(text)) || strcmp(text, "on"))
			errx(1, "power is not on: %s", signage_port_error(port));
		clock_gettime(CLOCK_MONOTONIC, &end);
		printf("%f\n", end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9);
	}
	signage_port_close(port);
	return 0;
}
