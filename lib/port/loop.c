// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Waiting, and moving a port's work along.
 *
 * A blocking call polls the transport's descriptor itself. The descriptor that a
 * caller polls is an epoll set of that one and a timer. It is only made on demand,
 * so it costs a program that blocks no system call.
 */

#include <poll.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "port.h"

/* A deadline that has always passed. Zero would stop a timer. */
#define LOOP_AT_ONCE	1
/* Another, which nothing asks for */
#define LOOP_SPENT	2

static struct timespec loop_timespec(u64 ns)
{
	return (struct timespec) { .tv_sec = ns / 1000000000, .tv_nsec = ns % 1000000000 };
}

static int loop_epoll(const struct signage_port *port, int op, int fd, unsigned int events)
{
	struct epoll_event event = { .events = events };

	return epoll_ctl(port->epoll_fd, op, fd, &event);
}

/* The transport's descriptor, or -1. Set that before closing the old one. */
void sgn_loop_set_fd(struct signage_port *port, int fd, unsigned int events)
{
	if (port->epoll_fd >= 0 && (fd != port->fd || events != port->events)) {
		if (port->fd >= 0)
			loop_epoll(port, EPOLL_CTL_DEL, port->fd, 0);
		if (fd >= 0)
			loop_epoll(port, EPOLL_CTL_ADD, fd, events);
	}
	port->fd = fd;
	port->events = events;
}

/* Likewise */
void sgn_loop_set_turn_fd(struct signage_port *port, int fd)
{
	if (port->epoll_fd >= 0 && port->turn_fd >= 0)
		loop_epoll(port, EPOLL_CTL_DEL, port->turn_fd, 0);
	if (port->epoll_fd >= 0 && fd >= 0)
		loop_epoll(port, EPOLL_CTL_ADD, fd, EPOLLIN);
	port->turn_fd = fd;
}

static void loop_arm(struct signage_port *port, u64 deadline)
{
	struct itimerspec when = { 0 };

	if (port->timer_fd < 0 || deadline == port->armed_ns)
		return;

	if (deadline != SIGNAGE_NEVER)
		when.it_value = loop_timespec(signage_later(deadline, LOOP_AT_ONCE));
	timerfd_settime(port->timer_fd, TFD_TIMER_ABSTIME, &when, NULL);
	port->armed_ns = deadline;
}

/* There is work that no descriptor will announce. */
void sgn_loop_kick(struct signage_port *port)
{
	loop_arm(port, LOOP_AT_ONCE);
}

/* Closes what signage_port_fd() made. */
void sgn_loop_close(struct signage_port *port)
{
	if (port->timer_fd >= 0)
		close(port->timer_fd);
	if (port->epoll_fd >= 0)
		close(port->epoll_fd);
	port->timer_fd = -1;
	port->epoll_fd = -1;
	port->armed_ns = SIGNAGE_NEVER;
}

int signage_port_fd(struct signage_port *port)
{
	int err;

	if (port->epoll_fd >= 0)
		return port->epoll_fd;

	port->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	if (port->timer_fd >= 0)
		port->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	if (port->epoll_fd >= 0 && !loop_epoll(port, EPOLL_CTL_ADD, port->timer_fd, EPOLLIN) &&
	    (port->fd < 0 || !loop_epoll(port, EPOLL_CTL_ADD, port->fd, port->events)) &&
	    (port->turn_fd < 0 || !loop_epoll(port, EPOLL_CTL_ADD, port->turn_fd, EPOLLIN))) {
		sgn_loop_kick(port);
		return port->epoll_fd;
	}

	err = errno;
	sgn_loop_close(port);
	return sgn_port_fail(port, -err, "cannot make a descriptor to poll: %s", strerror(err));
}

static u64 loop_deadline(struct signage_port *port)
{
	return signage_sooner(port->deadline_ns,
			      port->job_ops ? port->job_ops->deadline(port) : SIGNAGE_NEVER);
}

static void loop_advance_jobs(struct signage_port *port)
{
	if (port->job_ops)
		port->job_ops->advance(port);
}

void sgn_loop_rest(struct signage_port *port)
{
	if (port->transport->rest)
		port->transport->rest(port);
}

void sgn_loop_step(struct signage_port *port, bool readable)
{
	if (readable && port->transport->receive)
		port->transport->receive(port);

	/* Sending can end a call or a connection attempt, which lets a job take its next step. */
	loop_advance_jobs(port);
	do {
		port->new_work = false;
		port->transport->send(port);
		loop_advance_jobs(port);
	} while (port->new_work);
	sgn_loop_rest(port);
}

static int loop_sleep(struct signage_port *port, u64 limit)
{
	u64 deadline = signage_sooner(limit, loop_deadline(port)), now = sgn_now();
	struct timespec timeout = loop_timespec(deadline > now ? deadline - now : 0);
	struct pollfd fds[] = {
		{ .fd = port->stop_fd, .events = POLLIN },
		{ .fd = port->fd, .events = port->events },
		{ .fd = port->turn_fd, .events = POLLIN },
	};

	if (ppoll(fds, ARRAY_SIZE(fds), deadline == SIGNAGE_NEVER ? NULL : &timeout, NULL) < 0)
		return sgn_port_fail(port, -errno, "cannot wait: %s", strerror(errno));
	return fds[0].revents ? sgn_port_fail(port, -ECANCELED, "interrupted") : 0;
}

/* Even a port that always has work has to notice. */
static int loop_check_stop(struct signage_port *port)
{
	return port->stop_fd >= 0 && loop_sleep(port, 0) == -ECANCELED ? -ECANCELED : 0;
}

void signage_port_set_stop_fd(struct signage_port *port, int fd)
{
	port->stop_fd = fd;
}

static bool loop_has_news(struct signage_port *port)
{
	return port->lost_untold || !nl_list_empty(&port->ready[0]) ||
	       !nl_list_empty(&port->records);
}

int signage_port_process(struct signage_port *port, int timeout_ms)
{
	int err = 0;

	sgn_loop_step(port, !timeout_ms || loop_has_news(port));
	if (timeout_ms && !loop_has_news(port)) {
		err = loop_sleep(port, timeout_ms < 0 ? SIGNAGE_NEVER :
						       sgn_now() + signage_ms_to_ns(timeout_ms));
		sgn_loop_step(port, true);
	} else if (timeout_ms) {
		err = loop_check_stop(port);
	}

	/* A timer that has fired stays readable, but only firing again wakes an edge trigger. */
	if (port->armed_ns <= LOOP_AT_ONCE)
		port->armed_ns = LOOP_SPENT;
	loop_arm(port, loop_deadline(port));

	if (port->lost_untold)
		err = port->lost;
	port->lost_untold = false;
	return err;
}

/* Blocks until the port's work sets @done. A signal does not end the wait. */
int sgn_loop_until(struct signage_port *port, const bool *done)
{
	int err = loop_check_stop(port);

	if (err)
		return err;
	port->may_block = port->num_runs + port->num_calls == 1 && port->stop_fd < 0 &&
			  port->filter.receive == SIGNAGE_RECEIVE_NOTHING;
	sgn_loop_step(port, false);
	while (!*done && (!err || err == -EINTR)) {
		err = loop_sleep(port, SIGNAGE_NEVER);
		if (err != -ECANCELED)
			sgn_loop_step(port, true);
	}
	port->may_block = false;

	/* Other jobs may have finished meanwhile. */
	sgn_loop_kick(port);
	return *done ? 0 : err;
}

/* Waits for the turn on a bare tty. The port then keeps it, as it does on TCP once it has it. */
int sgn_loop_hold(struct signage_port *port)
{
	int err = 0;

	port->keeps_line = true;
	port->lost_untold = false;
	while (port->transport->type == SIGNAGE_TRANSPORT_TTY && (!err || err == -EINTR) &&
	       port->transport->connecting(port)) {
		sgn_loop_step(port, false);
		if (port->lost_untold)
			return port->lost;
		if (port->fd < 0)
			err = loop_sleep(port, SIGNAGE_NEVER);
	}
	return err == -EINTR ? 0 : err;
}
