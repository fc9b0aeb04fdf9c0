// SPDX-License-Identifier: GPL-2.0-only
/* The module is unloaded as soon as its last user lets go, and loaded again. */

#include "../kselftest/genl.h"
#include "../kselftest/module.h"
#include "racers.h"

/* Knocks on the ways in that need no attached tty. Any error is allowed. */
static int knock(int unused __attribute__((unused)))
{
	for (;;) {
		struct genl_socket sock;
		int fd = open(node_path(0), O_RDONLY);

		if (fd >= 0)
			close(fd);
		if (!genl_open(&sock))
			while (genl_dump(&sock, NULL, 0) >= 0 && random_below(50))
				sleep_us(random_below(10000));
		close(sock.fd);
		sleep_us(random_below(50000));
	}
	return 0;
}

/* Returns whether the port worked, and kept the module in. */
static bool use_and_unload(void)
{
	int tty, peer, fd;
	bool good;

	line_open(NULL, &tty, &peer);
	fd = node_attach(tty);
	good = port_works(fd, peer) && ERROR_OF(module_unload()) == EWOULDBLOCK;

	/* This leaves the timer and the worker busy, and writes with no file. */
	CONFIGURE(fd, reply_timeout_ms, 1);
	CONFIGURE(fd, retries, SIGNAGE_RETRIES_MAX);
	MUST(call_write(fd));
	MUST(call_write(fd));
	close(fd);
	racers_go(line_path(tty));
	racers_aim(tty, RACERS);

	line_close(tty, peer);
	racers_halt();
	WAIT_UNTIL(!module_unload());
	return good;
}

int main(void)
{
	unsigned int rounds = soak_size(100, 3), good = 0, i;
	pid_t knocker;

	soak_start();
	racers_start();
	knocker = start(knock, -1);
	for (i = 0; i < rounds; i++) {
		good += use_and_unload();
		MUST(module_load(""));
	}
	stop(knocker);
	racers_finish();

	soak_check(good == rounds, "%u of %u loads give a port that works", good, rounds);
	soak_check_log();
	return soak_end();
}
