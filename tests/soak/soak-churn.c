// SPDX-License-Identifier: GPL-2.0-only
/* Ports come and go in every way, while other processes use them. */

#include "../kselftest/genl.h"
#include "racers.h"

enum ending {
	END_DETACH,
	END_HANGUP,
	END_HANGUP_AND_DETACH,
	END_PEER_CLOSES,
	END_PEER_KILLED,
	END_BOTH_ATTACHED,
	END_LAST_CLOSE,		/* of a UART, since a pty outlasts its slave's */
	NUM_ENDINGS
};

static int hang_up(int tty)
{
	return ioctl(tty, TIOCVHANGUP);
}

static int hold(int fd __attribute__((unused)))
{
	return pause();
}

/* Leaves -1 in place of an end that it closes. */
static void end_port(enum ending ending, int *tty, int *peer)
{
	pid_t child;

	switch (ending) {
	case END_DETACH:
		MUST(detach(*tty));
		return;
	case END_HANGUP:
		MUST(hang_up(*tty));
		return;
	case END_HANGUP_AND_DETACH:
		child = start(hang_up, *tty);
		sleep_us(random_below(3000));
		if ((detach(*tty) && errno != EIO && errno != EAGAIN) || finish(child))
			fatal("a hangup and a detach got in each other's way");
		return;
	case END_LAST_CLOSE:
		close(*tty);
		*tty = -1;
		return;
	case END_BOTH_ATTACHED:
		MUST(attach(*peer));
		sleep_us(random_below(3000));
		break;
	default:
		break;
	}

	child = ending == END_PEER_KILLED ? start(hold, *peer) : 0;
	close(*peer);
	*peer = -1;
	if (child)
		stop(child);
}

/* A pty that was only detached is used again, with whatever state it is in. */
static void cycle(enum ending ending, int ldisc)
{
	struct frame traffic = join(POWER_IS_ON, join(BAD_CHECKSUM, GARBLED));
	bool uart = ending == END_LAST_CLOSE;
	static int tty = -1, peer = -1;

	if (uart || tty < 0) {
		line_close(tty, peer);
		line_open(uart ? getenv("SIGNAGE_TEST_UART") : NULL, &tty, &peer);
	}
	racers_go(uart ? "" : line_path(tty));
	MUST(set_ldisc(tty, ldisc));
	racers_aim(tty, random_below(RACERS + 1));
	if (!random_below(20))
		racers_kill_one();

	says(peer, head(traffic, random_below(traffic.len + 1)));
	end_port(ending, &tty, &peer);
	racers_halt();
	if (ending == END_DETACH) {
		MUST(tcflush(peer, TCIFLUSH));
		return;
	}
	line_close(tty, peer);
	tty = -1;
	peer = -1;
}

/* Endings that need a process or a UART are slow, and so rarer. */
static enum ending nth_ending(unsigned int n)
{
	static const enum ending common[] = { END_DETACH, END_HANGUP, END_DETACH, END_PEER_CLOSES };

	return n % 10 ? common[random_below(ARRAY_SIZE(common))] : n / 10 % NUM_ENDINGS;
}

int main(void)
{
	unsigned int cycles = soak_size(10000, 100), i;
	int ldisc = ldisc_number(), tty, peer;
	struct genl_socket sock;

	soak_start();
	if (!getenv("SIGNAGE_TEST_UART"))
		fatal("SIGNAGE_TEST_UART is not set");

	racers_start();
	for (i = 0; i < cycles; i++)
		cycle(nth_ending(i), ldisc);
	racers_finish();

	MUST(genl_open(&sock));
	soak_check(genl_dump(&sock, NULL, 0) == 0, "no port is left after %u cycles", cycles);
	line_open(NULL, &tty, &peer);
	soak_check(port_works(node_attach(tty), peer) && get_info(tty).index == 0,
		   "a new port works, and has the first number");
	soak_check_log();
	return soak_end();
}
