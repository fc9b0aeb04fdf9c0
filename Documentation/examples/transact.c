// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Asks SICP display 1 for its power with no library. Usage: transact /dev/signageN */

#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>

#include <linux/signage.h>

int main(int argc, char **argv)
{
	struct signage_transaction t = {
		.request.data = { 0xa6, 0x01, 0x00, 0x00, 0x00, 0x03, 0x01, 0x19, 0xbc },
		.request.len = 9,
		.request.retries = 2,
	};

	if (argc != 2)
		return 2;
	if (ioctl(open(argv[1], O_RDWR), SIGNAGE_TRANSACT, &t)) {
		perror(argv[1]);
		return 1;
	}
	if (t.result.outcome != SIGNAGE_OUTCOME_ANSWERED) {
		fprintf(stderr, "outcome %d\n", t.result.outcome);
		return 1;
	}

	puts(t.result.data[7] == 0x02 ? "on" : "off");
	return 0;
}
