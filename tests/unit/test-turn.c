// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Turns, with the test as the other program, and a FIFO in place of a node. */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "peer.h"
#include "port/stream.h"
#include "wire.h"

#define SLICE_OVER_US	260000

static struct peer peer;
static struct sgn_turn turn;
static char folder[32], device[48], place[SGN_PLACE_SIZE];

static struct {
	unsigned int submitted, locked;
	int lock_error;
} node;

int ioctl(int fd, unsigned long request, ...)
{
	struct stat status;
	va_list args;
	void *arg;

	va_start(args, request);
	arg = va_arg(args, void *);
	va_end(args);
	if (_IOC_TYPE(request) != SIGNAGE_IOC_MAGIC || fstat(fd, &status) ||
	    !S_ISFIFO(status.st_mode))
		return syscall(SYS_ioctl, fd, request, arg);

	if (request == SIGNAGE_SUBMIT)
		node.submitted += ((struct signage_submit *)arg)->count;
	errno = request == SIGNAGE_LOCK ? node.lock_error : 0;
	node.locked += request == SIGNAGE_LOCK && !errno;
	return errno ? -1 : 0;
}

static struct signage_port *open_port(unsigned int gap_ms)
{
	struct signage_config config;
	struct signage_port *port;

	CHECK_INT(signage_port_open(&port, device, "iiyama-lh54"), 0);
	CHECK_INT(signage_port_get_config(port, &config), 0);
	config.reply_timeout_ms = SIGNAGE_TIME_MAX_MS;
	config.gap_ms = gap_ms;
	CHECK_INT(signage_port_set_config(port, &config), 0);
	return port;
}

static void begin(unsigned int gap_ms)
{
	struct stat status;

	memset(&node, 0, sizeof(node));
	turn = (struct sgn_turn){ .fd = -1 };
	peer_on_pty(&peer);
	signage_port_close(peer.port);
	CHECK(mkdtemp(strcpy(folder, "/tmp/signage-turn-XXXXXX")));
	snprintf(device, sizeof(device), "%s/tty", folder);
	CHECK(!symlink(peer.device, device) && !stat(device, &status));
	sgn_tty_place(place, &status);
	peer.port = open_port(gap_ms);
}

static void end(void)
{
	sgn_turn_give(&turn, "", 1);
	peer_close(&peer);
	CHECK(!unlink(device) && !rmdir(folder));
}

static void attach(void)
{
	CHECK(!unlink(device) && !mkfifo(device, 0600));
}

static void await_node(void)
{
	for (int i = 0; i < 1000 && signage_port_transport(peer.port) == SIGNAGE_TRANSPORT_TTY; i++)
		peer_turn(&peer, 5);
	CHECK_INT(signage_port_transport(peer.port), SIGNAGE_TRANSPORT_KERNEL);
}

static int ask(void)
{
	char note;

	return sgn_turn_take(&turn, place, true, &note, 1);
}

TEST(requests_that_wait_for_the_next_turn_follow_the_tty_to_its_node)
{
	struct signage_job *first, *second;

	begin(0);
	first = peer_start(peer.port, 1, "power", NULL, 0);
	second = peer_start(peer.port, 2, "power", NULL, 0);
	peer_expect(&peer, GET_POWER_1);
	CHECK_INT(ask(), -EINPROGRESS);
	usleep(SLICE_OVER_US);
	peer_say(&peer, POWER_IS_ON_1);
	peer_finish(&peer, first, 0);
	CHECK_INT(ask(), 1);

	attach();
	sgn_turn_give(&turn, "", 1);
	await_node();
	CHECK_INT(node.submitted, 1);
	end();
	signage_job_free(second);
}

TEST(a_lock_follows_the_tty_to_its_node)
{
	struct signage_job *job;

	begin(0);
	attach();
	job = peer_start(peer.port, 1, "volume", "50", 0);
	await_node();
	CHECK_INT(node.locked, 1);
	CHECK_INT(node.submitted, 1);
	end();
	signage_job_free(job);
}

TEST(a_job_whose_lock_is_taken_on_the_node_sends_nothing)
{
	struct signage_job *job;

	begin(0);
	attach();
	node.lock_error = EAGAIN;
	job = peer_start(peer.port, 1, "volume", "50", 0);
	await_node();
	CHECK_INT(node.submitted, 0);
	peer_finish(&peer, job, -EBUSY);
	end();
}

TEST(a_turn_is_not_spent_on_the_gap_of_the_last_program)
{
	struct signage_job *first, *again, *rival;
	struct signage_port *other;

	begin(700);
	other = open_port(700);
	first = peer_start(peer.port, 1, "power", NULL, 0);
	again = peer_start(peer.port, 1, "power", NULL, 0);
	peer_expect(&peer, GET_POWER_1);
	rival = peer_start(other, 2, "power", NULL, 0);
	signage_port_process(other, 0);
	peer_say(&peer, POWER_IS_ON_1);
	peer_finish(&peer, first, 0);

	while (!poll(&(struct pollfd){ peer.fd, POLLIN, 0 }, 1, 0)) {
		peer_turn(&peer, 5);
		signage_port_process(other, 0);
	}
	peer_expect(&peer, GET_POWER_2);
	signage_port_close(other);
	end();
	signage_job_free(again);
	signage_job_free(rival);
}

static void set_receive(enum signage_receive receive)
{
	const struct signage_filter filter = { .receive = receive };

	CHECK_INT(signage_port_set_filter(peer.port, &filter), 0);
}

TEST(a_port_that_stops_listening_lets_go_without_being_run_again)
{
	begin(0);
	set_receive(SIGNAGE_RECEIVE_FRAMES);
	signage_port_process(peer.port, 0);
	CHECK(peer.port->fd >= 0);
	set_receive(SIGNAGE_RECEIVE_NOTHING);
	CHECK_INT(ask(), 0);
	end();
}

TEST(a_turn_that_comes_as_a_blocking_socket_can_be_let_go)
{
	struct signage_job *job;

	begin(0);
	CHECK_INT(ask(), 0);
	job = peer_start(peer.port, 1, "power", NULL, 0);
	signage_port_process(peer.port, 0);
	CHECK(!fcntl(turn.fd, F_SETFL, 0));
	sgn_turn_give(&turn, "", 1);
	peer_expect(&peer, GET_POWER_1);
	peer_say(&peer, POWER_IS_ON_1);
	alarm(10);
	peer_finish(&peer, job, 0);
	alarm(0);
	end();
}

/* It may run where there are no Unix sockets, and nobody else can reach its displays. */
TEST(a_program_that_keeps_its_tty_needs_no_name_for_a_lock)
{
	char name[SGN_PLACE_SIZE + 2];
	struct signage_job *job;
	int lock;

	begin(0);
	signage_port_close(peer.port);
	peer.port = peer_open(device);
	snprintf(name, sizeof(name), "%s/1", place);
	lock = sgn_name_socket(name, bind);
	CHECK(lock >= 0);
	job = peer_start(peer.port, 1, "volume", "50", 0);
	signage_port_process(peer.port, 0);
	CHECK_INT(peer.port->num_calls, 1);
	close(lock);
	end();
	signage_job_free(job);
}

TEST(a_debt_that_another_program_has_postponed_comes_back_postponed)
{
	struct {
		u64 head[2];
		struct signage_debt debt;
	} note;
	const struct sgn_stream *stream;
	struct signage_job *job;

	begin(0);
	stream = peer.port->state;
	job = peer_start(peer.port, 1, "power", NULL, 0);
	peer_expect(&peer, GET_POWER_1);
	CHECK_INT(ask(), -EINPROGRESS);
	signage_job_free(job);
	CHECK_INT(sgn_turn_take(&turn, place, true, &note, sizeof(note)), sizeof(note));

	job = peer_start(peer.port, 2, "power", NULL, 0);
	signage_port_process(peer.port, 0);
	note.debt.due_ns += NS_PER_S;
	sgn_turn_give(&turn, &note, sizeof(note));
	peer_expect(&peer, GET_POWER_2);
	CHECK_INT(stream->bus.sched.ledger.count, 2);
	CHECK_INT(stream->bus.sched.ledger.debts[0].due_ns, note.debt.due_ns);
	end();
	signage_job_free(job);
}

TEST(a_connection_that_has_just_been_made_is_not_its_own_rival)
{
	struct signage_job *first, *second;

	peer_on_tcp(&peer);
	signage_port_close(peer.port);
	CHECK_INT(signage_port_open(&peer.port, peer.device, "iiyama-lh54"), 0);
	first = peer_start(peer.port, 2, "power", NULL, SIGNAGE_JOB_BACKGROUND);
	signage_port_process(peer.port, 0);
	CHECK_INT(poll(&(struct pollfd){ peer.port->fd, POLLOUT, 0 }, 1, -1), 1);
	second = peer_start(peer.port, 1, "power", "off", 0);
	peer_expect(&peer, "A6 01 00 00 00 04 01 18 01 BB");
	peer_close(&peer);
	signage_job_free(first);
	signage_job_free(second);
}

TEST(a_held_job_keeps_its_line_until_it_has_written)
{
	struct signage_job *job;

	begin(0);
	job = peer_start(peer.port, 1, "power", "on", SIGNAGE_JOB_HOLD);
	CHECK_INT(peer_wait_job(&peer, job), SIGNAGE_HELD);
	CHECK_INT(ask(), -EINPROGRESS);
	usleep(SLICE_OVER_US);
	peer_turn(&peer, 5);
	CHECK_INT(ask(), -EINPROGRESS);

	CHECK_INT(signage_job_release(job, 0), 0);
	peer_expect(&peer, "A6 01 00 00 00 04 01 18 02 B8");
	peer_say(&peer, "21 01 00 00 04 01 00 00 25");
	peer_finish(&peer, job, 0);
	CHECK_INT(ask(), 1);
	end();
}

TEST(a_release_ends_the_claim_on_the_line)
{
	struct signage_job *job;

	begin(0);
	job = peer_start(peer.port, 1, "power", "on", SIGNAGE_JOB_HOLD);
	CHECK_INT(peer_wait_job(&peer, job), SIGNAGE_HELD);
	CHECK_INT(signage_job_release(job, 0), 0);
	CHECK(peer.port->reserved_ns < sgn_now() + NS_PER_S);
	end();
	signage_job_free(job);
}

TEST(what_was_read_on_the_tty_is_not_written_back_through_the_node)
{
	struct signage_job *job;

	begin(0);
	job = peer_start(peer.port, 1, "volume", "50", 0);
	peer_expect(&peer, "A6 01 00 00 00 03 01 45 E0");
	CHECK_INT(ask(), -EINPROGRESS);
	usleep(SLICE_OVER_US);
	peer_say(&peer, "21 01 00 00 05 01 45 4D 4D 61");
	for (int i = 0; i < 1000 && ask() < 0; i++)
		peer_turn(&peer, 5);

	attach();
	sgn_turn_give(&turn, "", 1);
	peer_finish(&peer, job, -EBUSY);
	CHECK_INT(node.submitted, 0);
	end();
}
