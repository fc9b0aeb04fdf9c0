// SPDX-License-Identifier: GPL-2.0-only

#include <limits.h>
#include <linux/futex.h>
#include <stdatomic.h>
#include <sys/epoll.h>
#include <sys/syscall.h>

#include "../kselftest/genl.h"
#include "racers.h"

enum { HALTED, GUESSING, AIMED };

static struct {
	atomic_uint state;
	atomic_uint index;
	atomic_uint calls, cut_short;
	atomic_bool busy[RACERS];
	char pty[32];
} *shared;

static pid_t pids[RACERS];
static unsigned int racer, spawned, calls_at_go;

static __u32 random_time(void)
{
	return random_below(4) ? 1 + random_below(3) : NEVER_MS;
}

static struct signage_request random_request(void)
{
	return REQUEST(with_id(GET_POWER, random_below(3)), .timeout_ms = random_time(),
		       .expect = random_below(5), .priority = random_below(3),
		       .retries = random_below(3),
		       .not_before_ns = random_below(4) ? 0 : now_ns() + MS(random_time()));
}

static int race_transact(int fd)
{
	return try_transact(fd, random_request(), NULL);
}

static int race_submit(int fd)
{
	struct signage_request requests[SIGNAGE_REQUESTS_MAX];
	unsigned int count = random_below(64) ? 1 + random_below(3) : SIGNAGE_REQUESTS_MAX, i;

	for (i = 0; i < count; i++)
		requests[i] = random_request();
	return try_submit(fd, requests, count);
}

static int race_poll(int fd)
{
	return poll_for(fd, POLLIN, random_below(2) ? 0 : -1);
}

static int race_epoll(int fd)
{
	struct epoll_event event = { .events = EPOLLIN };
	int epoll = MUST(epoll_create1(0));

	MUST(epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event));
	MUST(epoll_wait(epoll, &event, 1, random_below(2) ? 0 : -1));
	return close(epoll);
}

static int race_configure(int fd)
{
	const struct signage_config config = {
		.framings = random_below(4) ? SIGNAGE_FRAMINGS_DEFAULT : 2U << random_below(7),
		.flags = random_below(2),
		.reply_timeout_ms = random_time(),
		.byte_timeout_ms = random_time(),
		.gap_ms = random_below(2),
		.guard_ms = random_time(),
		.retries = random_below(3),
	};

	return ioctl(fd, SIGNAGE_SET_CONFIG, &config);
}

static int race_filter(int fd)
{
	const struct signage_filter filter = {
		.receive = random_below(3),
		.read_timeout_ms = random_below(3),
	};

	return ioctl(fd, SIGNAGE_SET_FILTER, &filter);
}

static int race_get(int fd)
{
	static const unsigned long getters[] = {
		SIGNAGE_GET_INFO, SIGNAGE_GET_CONFIG, SIGNAGE_GET_FILTER, SIGNAGE_GET_STATS,
	};
	struct signage_stats largest;

	return ioctl(fd, getters[random_below(ARRAY_SIZE(getters))], &largest);
}

/* Any of these may fail, since the tty can be in any state. */
static int race_tty(int fd)
{
	static const speed_t speeds[] = { B0, B9600, B4000000 };
	int tty = open(shared->pty, O_RDWR | O_NOCTTY | O_NONBLOCK);
	struct signage_info info;
	struct termios termios;

	if (tty < 0)
		return race_get(fd);

	if (!tcgetattr(tty, &termios)) {
		cfsetspeed(&termios, speeds[random_below(ARRAY_SIZE(speeds))]);
		tcsetattr(tty, TCSANOW, &termios);
	}
	tcflow(tty, random_below(2) ? TCOON : TCOOFF);
	tcflush(tty, TCIOFLUSH);
	ioctl(tty, SIGNAGE_GET_INFO, &info);
	poll_for(tty, POLLIN, 0);
	return close(tty);
}

static int race_netlink(int fd)
{
	static struct genl_socket sock;
	struct genl_port port;
	int error;

	if (!sock.family)
		MUST(genl_open(&sock));
	error = ERROR_OF(random_below(2) ? genl_dump(&sock, NULL, 0) :
					   genl_get(&sock, shared->index, &port));

	/* Reloading the module gives the family another number. */
	if (error == ENOENT) {
		close(sock.fd);
		sock.family = 0;
	} else if (error && error != ENODEV) {
		fatal("netlink: %s", strerror(error));
	}
	return race_get(fd);
}

static int (*const calls[])(int fd) = {
	call_read, call_write, call_collect, race_transact, race_submit, race_poll, race_epoll,
	race_configure, race_filter, race_get, race_tty, race_netlink,
};

/* Returns false if the port has gone. */
static bool use(int fd)
{
	unsigned int left = 1 + random_below(8);

	while (left-- && shared->state != HALTED) {
		unsigned int call = random_below(ARRAY_SIZE(calls));
		int error;

		shared->calls++;
		error = ERROR_OF(calls[call](fd));
		if (error == ENODEV) {
			shared->cut_short++;
			return false;
		}

		/* A request is invalid while its framing is switched off. */
		if (error && error != EAGAIN && error != ETIMEDOUT && error != EINVAL)
			fatal("racing call %u: %s", call, strerror(error));
	}
	return true;
}

static int open_node(void)
{
	int fd = open(node_path(shared->index), O_RDWR | (random_below(2) ? O_NONBLOCK : 0));

	/* devtmpfs takes away a node's permissions before it removes it. */
	if (fd < 0 && errno != ENOENT && errno != ENXIO && errno != ENODEV && errno != EACCES)
		fatal("opening the node: %s", strerror(errno));
	return fd;
}

/* Until the next change of state, or a short while at random */
static void rest(unsigned int state)
{
	struct timespec limit = { .tv_nsec = MS(5 + random_below(100)) };

	syscall(SYS_futex, &shared->state, FUTEX_WAIT, state, state == HALTED ? NULL : &limit);
}

static void set_state(unsigned int state)
{
	shared->state = state;
	syscall(SYS_futex, &shared->state, FUTEX_WAKE, INT_MAX, NULL);
}

/* A file is closed outside the busy time, so that this can race with the next attach. */
static int run_racer(int unused __attribute__((unused)))
{
	random_stream(spawned);
	for (;;) {
		unsigned int state;
		bool alive;
		int fd;

		shared->busy[racer] = true;
		state = shared->state;
		fd = state == HALTED ? -1 : open_node();
		alive = fd >= 0 && use(fd);
		shared->busy[racer] = false;

		if (fd >= 0)
			close(fd);
		if (!alive)
			rest(state);
	}
	return 0;
}

static void spawn(unsigned int which)
{
	racer = which;
	spawned++;
	shared->busy[racer] = false;
	pids[racer] = start(run_racer, -1);
}

void racers_start(void)
{
	unsigned int i;

	shared = map_shared(sizeof(*shared));
	for (i = 0; i < RACERS; i++)
		spawn(i);
}

/* They begin with the last port's node. They also change the settings of @pty, unless it is "". */
void racers_go(const char *pty)
{
	snprintf(shared->pty, sizeof(shared->pty), "%s", pty);
	calls_at_go = shared->calls;
	set_state(GUESSING);
}

/* Returns when they have begun @count calls. Each may block, so RACERS is the most. */
void racers_aim(int tty, unsigned int count)
{
	shared->index = get_info(tty).index;
	set_state(AIMED);
	WAIT_UNTIL(shared->calls - calls_at_go >= count);
}

void racers_kill_one(void)
{
	unsigned int victim = random_below(RACERS);

	stop(pids[victim]);
	spawn(victim);
}

/* The port must be gone or going, for nothing else ends a call that blocks. */
void racers_halt(void)
{
	unsigned int i;

	shared->state = HALTED;
	for (i = 0; i < RACERS; i++)
		WAIT_UNTIL(!shared->busy[i]);
}

void racers_finish(void)
{
	unsigned int i;

	for (i = 0; i < RACERS; i++)
		stop(pids[i]);
	soak_check(shared->cut_short, "%u racing calls return, %u with ENODEV; %u callers killed",
		   shared->calls, shared->cut_short, spawned - RACERS);
}
