// SPDX-License-Identifier: GPL-2.0-only
/* Signals end or restart a wait, and never cause a request to be sent twice. */

#include <signal.h>

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};

/* Shared with the children */
static volatile int *handled;

static void on_signal(int number)
{
	++*handled;
}

static void catch_signal(int flags)
{
	struct sigaction action = { .sa_handler = on_signal, .sa_flags = flags };

	handled = map_shared(sizeof(*handled));
	MUST(sigaction(SIGUSR1, &action, NULL));
}

static int interrupted(int (*call)(int fd), int fd)
{
	pid_t caller = start_blocked(call, fd);

	kill(caller, SIGUSR1);
	return finish(caller);
}

TEST_F(port, a_signal_ends_read_and_collect)
{
	catch_signal(0);
	EXPECT_EQ(EINTR, interrupted(call_read, self->fd));
	EXPECT_EQ(EINTR, interrupted(call_collect, self->fd));
}

TEST_F(port, an_interrupted_write_queues_nothing)
{
	int fd = node_open(self->tty, O_WRONLY | O_NONBLOCK), taken = 0;

	catch_signal(0);
	while (try_write(fd, GET_POWER) > 0)
		ASSERT_LE(++taken, SIGNAGE_REQUESTS_MAX + 1);
	ASSERT_EQ(0, fcntl(fd, F_SETFL, 0));
	EXPECT_EQ(EINTR, interrupted(call_write, fd));

	while (taken--)
		ASSERT_TRUE(answers(self->peer, GET_POWER, POWER_IS_ON));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_signal_withdraws_a_queued_transaction)
{
	catch_signal(0);
	submit(self->fd, REQUEST(SET_POWER_ON));
	EXPECT_EQ(EINTR, interrupted(call_transact, self->fd));
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_restarted_transaction_is_sent_once)
{
	pid_t caller;
	int i;

	catch_signal(SA_RESTART);
	submit(self->fd, REQUEST(SET_POWER_ON));
	caller = start_blocked(call_transact, self->fd);
	for (i = 1; i <= 3; i++) {
		kill(caller, SIGUSR1);
		WAIT_UNTIL(*handled == i && process_state(caller) == 'S');
	}

	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));
	ASSERT_TRUE(answers(self->peer, GET_POWER, POWER_IS_ON));
	EXPECT_EQ(0, finish(caller));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_restarted_transaction_keeps_its_turn)
{
	int other = node_open(self->tty, O_RDWR), later = node_open(self->tty, O_RDWR);
	pid_t caller;

	catch_signal(SA_RESTART);
	submit(other, REQUEST(SET_POWER_ON));
	caller = start_blocked(call_transact, self->fd);
	submit(later, REQUEST(with_id(GET_POWER, 2)));
	kill(caller, SIGUSR1);
	WAIT_UNTIL(*handled == 1 && process_state(caller) == 'S');

	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));
	ASSERT_TRUE(answers(self->peer, GET_POWER, POWER_IS_ON));
	EXPECT_EQ(0, finish(caller));
}

/* Whether a transaction that is on the wire gets its reply despite two signals */
static bool rides_out(int fd, int peer, int first, int second)
{
	pid_t caller = start(call_transact, fd);

	if (!hears(peer, GET_POWER))
		return false;

	kill(caller, first);
	sleep_us(50000);
	kill(caller, second);
	says(peer, POWER_IS_ON);
	return finish(caller) == 0 && port_works(fd, peer);
}

TEST_F(port, a_signal_does_not_end_a_transaction_that_was_sent)
{
	catch_signal(0);
	EXPECT_TRUE(rides_out(self->fd, self->peer, SIGUSR1, SIGUSR1));
	EXPECT_NE(0, *handled);
}

TEST_F(port, a_signal_does_not_restart_a_transaction_that_was_sent)
{
	catch_signal(SA_RESTART);
	EXPECT_TRUE(rides_out(self->fd, self->peer, SIGUSR1, SIGUSR1));
}

TEST_F(port, stopping_the_caller_does_not_send_twice)
{
	EXPECT_TRUE(rides_out(self->fd, self->peer, SIGSTOP, SIGCONT));
}

TEST_F(port, a_killed_callers_request_keeps_the_bus_and_is_not_retried)
{
	pid_t caller = start(call_transact, self->fd);

	ASSERT_TRUE(hears(self->peer, GET_POWER));
	kill(caller, SIGKILL);
	EXPECT_EQ(-SIGKILL, finish(caller));

	submit(self->fd, REQUEST(SET_POWER_ON, .cookie = 2));
	EXPECT_EQ(0, poll_for(self->peer, POLLIN, 50));
	says(self->peer, GARBLED);
	ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));
	EXPECT_EQ(2U, collect(self->fd).cookie);
}

TEST_F(port, a_wait_with_a_read_timeout_is_never_restarted)
{
	catch_signal(SA_RESTART);
	FILTER(self->fd, .read_timeout_ms = NEVER_MS);
	EXPECT_EQ(EINTR, interrupted(call_read, self->fd));
	EXPECT_EQ(EINTR, interrupted(call_collect, self->fd));
}

TEST_HARNESS_MAIN
