// SPDX-License-Identifier: GPL-2.0-only
/* The emulated USB adapter is pulled out while it is in use, and plugged in again. */

#include "racers.h"

static void adapter(const char *action)
{
	char command[64];

	snprintf(command, sizeof(command), "usb-adapter %s >/dev/null", action);
	if (system(command))
		fatal("%s failed", command);
}

/* One transaction has half its reply, another is queued, and a reader waits. */
static bool unplug_in_mid_transaction(int fd, int tty, int peer)
{
	pid_t caller = start(call_transact, fd), reader = start_blocked(call_read, fd);
	int other = node_open(tty, O_RDWR);
	struct signage_record result;

	if (!hears(peer, GET_POWER))
		fatal("the request did not reach the display");
	submit(other, REQUEST(SET_POWER_ON));
	deliver(fd, peer, head(POWER_IS_ON, 1 + random_below(8)));

	adapter("unplug");
	result = collect(other);
	close(other);
	return finish(caller) == ENODEV && finish(reader) == ENODEV &&
	       result.outcome == SIGNAGE_OUTCOME_ABORTED && !result.attempts &&
	       (poll_for(fd, 0, 0) & POLLHUP) && (poll_for(tty, 0, 0) & POLLHUP);
}

/* A stream of broadcasts keeps the driver sending. */
static int keep_writing(int fd)
{
	while (try_write(fd, ALL_POWER_ON) > 0 || errno == EINVAL)
		;
	return -1;
}

static bool unplug_in_a_crowd(int fd, int tty)
{
	pid_t writer = start(keep_writing, fd);

	racers_go("");
	racers_aim(tty, RACERS);
	adapter("unplug");
	racers_halt();
	return finish(writer) == ENODEV;
}

int main(void)
{
	unsigned int rounds = soak_size(50, 2), woken = 0, working = 0, i;
	const char *cable = getenv("SIGNAGE_TEST_USB");
	int tty, peer, fd, old = -1;

	soak_start();
	if (!cable)
		fatal("SIGNAGE_TEST_USB is not set");

	racers_start();
	for (i = 0; ; i++) {
		line_open(cable, &tty, &peer);
		fd = node_attach(tty);
		if (old >= 0) {
			working += port_works(fd, peer) && ERROR_OF(call_write(old)) == ENODEV;
			close(old);
		}
		if (i == rounds)
			break;

		woken += i % 2 ? unplug_in_a_crowd(fd, tty) :
				 unplug_in_mid_transaction(fd, tty, peer);
		old = fd;
		line_close(tty, peer);
		adapter("plug");
	}
	racers_finish();

	soak_check(woken == rounds, "%u of %u unplugs wake every caller", woken, rounds);
	soak_check(working == rounds, "%u replugs give a new port that works", working);
	soak_check_log();
	return soak_end();
}
