// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Making TCP connections: to which address, and how soon after the last. */

#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tcp.h"

#define CONNECT_TIMEOUT_MS	3000	/* for each of the host's addresses */
#define EARLY_CLOSES_MAX		3

/* Between connections that the peer ends. It doubles for each that was brief and of no use. */
#define PAUSE_FIRST_MS		100
#define PAUSE_REQUEST_MS	1000	/* at most, with something to send */
#define PAUSE_MAX_MS		10000
#define BRIEF_MS		1000

/* A display that takes one connection may not have seen the last one close yet. */
#define REFUSALS_MAX		3
#define REFUSAL_MS		20	/* times three for each */

/* With nothing to send */
#define RETRY_CONNECT_MS	1000
#define RETRY_LOOKUP_MS		5000

size_t sgn_tcp_unacknowledged(const struct sgn_tcp *tcp)
{
	int count;

	return ioctl(tcp->connection.fd, SIOCOUTQ, &count) ? 0 : count;
}

void sgn_tcp_close_socket(struct sgn_tcp *tcp)
{
	static const struct linger reset = { .l_onoff = 1 };
	int fd = tcp->connection.fd;

	sgn_loop_set_fd(tcp->stream.port, -1, 0);
	if (fd < 0)
		return;

	/* A plain close would leave requests that have been given up to be delivered and read. */
	if (sgn_tcp_unacknowledged(tcp) || tcp->connection.unanswered)
		setsockopt(fd, SOL_SOCKET, SO_LINGER, &reset, sizeof(reset));
	close(fd);
	tcp->connection = (struct sgn_connection) { .fd = -1 };
}

static u64 tcp_due(const struct sgn_tcp *tcp)
{
	if (sgn_stream_has_work(&tcp->stream))
		return tcp->request_due_ns;
	if (tcp->stream.port->filter.receive == SIGNAGE_RECEIVE_NOTHING)
		return SIGNAGE_NEVER;
	return tcp->listen_due_ns;
}

void sgn_tcp_fail(struct sgn_tcp *tcp, int cause, const char *text, unsigned int retry_ms)
{
	struct signage_port *port = tcp->stream.port;

	tcp->failed = true;
	tcp->refusals = 0;
	tcp->listen_due_ns = signage_later(tcp->listen_due_ns,
					   sgn_now() + signage_ms_to_ns(retry_ms));
	sgn_port_lose(port, -ENOTCONN, cause);
	if (cause == -EMFILE)
		text = "too many open files; raise the hard limit (ulimit -Hn)";
	if (text)
		sgn_port_fail(port, -ENOTCONN, "cannot connect: %s", text);
	sgn_stream_abort(&tcp->stream);
	port->deadline_ns = tcp_due(tcp);
}

static void tcp_back_off(struct sgn_tcp *tcp)
{
	const struct sgn_connection *connection = &tcp->connection;
	bool brief = sgn_now() < connection->made_ns + signage_ms_to_ns(BRIEF_MS);

	if (connection->served || !brief) {
		tcp->pause_ms = 0;
		tcp->early_closes = 0;
	}
	if (!connection->peer_closed)
		return;

	tcp->pause_ms = signage_sooner(2 * tcp->pause_ms ?: PAUSE_FIRST_MS, PAUSE_MAX_MS);
	tcp->listen_due_ns = connection->began_ns + signage_ms_to_ns(tcp->pause_ms);
	tcp->request_due_ns = connection->began_ns +
			      signage_ms_to_ns(signage_sooner(tcp->pause_ms, PAUSE_REQUEST_MS));
}

void sgn_tcp_hang_up(struct sgn_tcp *tcp)
{
	bool peer_closed = tcp->connection.peer_closed;

	tcp_back_off(tcp);
	sgn_tcp_close_socket(tcp);

	/* A display that is busy with another controller may accept and close at once. */
	if (peer_closed && sgn_stream_has_work(&tcp->stream) &&
	    ++tcp->early_closes >= EARLY_CLOSES_MAX)
		sgn_tcp_fail(tcp, -ECONNRESET,
			     "it closes each connection at once; check that no other controller is connected",
			     0);
}

static void tcp_await_host(struct sgn_tcp *tcp)
{
	sgn_loop_set_fd(tcp->stream.port, signage_lookup_fd(tcp->host.lookup), POLLIN);
	tcp->stream.port->deadline_ns = tcp->host.deadline_ns;
}

int sgn_tcp_find_host(struct sgn_tcp *tcp)
{
	sgn_loop_set_fd(tcp->stream.port, -1, 0);
	return sgn_host_find(&tcp->host);
}

int sgn_tcp_check_host(struct sgn_tcp *tcp)
{
	int err = sgn_host_check(&tcp->host, &tcp->connection.peer);

	if (err == -EINPROGRESS)
		tcp_await_host(tcp);
	return err;
}

static const char *lookup_failure(int err)
{
	if (err == -EHOSTUNREACH)
		return "no such host; check the name, or give the IP address";
	if (err == -EAGAIN)
		return "no name server answers; check DNS, or give the IP address";
	return NULL;
}

const char *sgn_tcp_place(const struct sgn_tcp *tcp, char *place)
{
	const struct addrinfo *first = tcp->host.found;
	char host[64] = "", service[8] = "";

	getnameinfo(first->ai_addr, first->ai_addrlen, host, sizeof(host), service, sizeof(service),
		    NI_NUMERICHOST | NI_NUMERICSERV);
	snprintf(place, SGN_PLACE_SIZE, "%s/%s", host, service);
	return place;
}

static bool tcp_has_turn(struct sgn_tcp *tcp)
{
	char place[SGN_PLACE_SIZE];
	int err = sgn_stream_take_turn(&tcp->stream, sgn_tcp_place(tcp, place));

	if (err && err != -EINPROGRESS)
		sgn_tcp_fail(tcp, err, err != -EBUSY ? NULL :
			     "another program on this host has kept the display for 30 s; stop it, or try again",
			     RETRY_CONNECT_MS);
	return !err;
}

/* Returns whether there are addresses to try. */
static bool tcp_begin(struct sgn_tcp *tcp)
{
	char place[SGN_PLACE_SIZE];
	int err;

	/* The name is looked up after the wait, which may be long. It may then have moved. */
	if (tcp->host.found && !tcp_has_turn(tcp))
		return false;
	err = sgn_tcp_find_host(tcp);
	if (err == -EINPROGRESS) {
		tcp_await_host(tcp);
		return false;
	}
	if (!err && !tcp_has_turn(tcp))
		return false;
	sgn_host_expire(&tcp->host);
	tcp->found_once |= !err;
	tcp->stream.port->unknown_host = err == -EHOSTUNREACH && !tcp->found_once;
	if (err) {
		sgn_tcp_fail(tcp, err, lookup_failure(err), RETRY_LOOKUP_MS);
		return false;
	}

	err = sgn_locks_move(&tcp->stream.locks, sgn_tcp_place(tcp, place));
	if (err) {
		sgn_tcp_fail(tcp, err, err != -EAGAIN ? NULL :
			     "its address has changed, and another program is at work there; try again",
			     RETRY_CONNECT_MS);
		return false;
	}
	tcp->trying = tcp->host.found;
	return true;
}

static void tcp_tune(int fd)
{
	/* Find out within about a minute that a display has vanished from an idle connection. */
	static const int options[][3] = {
		{ IPPROTO_TCP, TCP_NODELAY, 1 },
		{ SOL_SOCKET, SO_KEEPALIVE, 1 },
		{ IPPROTO_TCP, TCP_KEEPIDLE, 30 },
		{ IPPROTO_TCP, TCP_KEEPINTVL, 10 },
		{ IPPROTO_TCP, TCP_KEEPCNT, 3 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(options); i++)
		setsockopt(fd, options[i][0], options[i][1], &options[i][2], sizeof(int));
}

/* Returns 0 once connected, -EINPROGRESS, or why this address failed. */
static int tcp_try(struct sgn_tcp *tcp)
{
	struct sgn_connection *connection = &tcp->connection;
	const struct addrinfo *address = tcp->trying;
	struct signage_port *port = tcp->stream.port;

	if (connection->fd < 0) {
		connection->fd = socket(address->ai_family,
					SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
		if (connection->fd < 0)
			return -errno;
		connection->began_ns = sgn_now();
		memcpy(&connection->peer, address->ai_addr, address->ai_addrlen);
		tcp_tune(connection->fd);
		sgn_loop_set_fd(port, connection->fd, POLLOUT);
	}

	/* Connecting again tells how the first attempt stands. */
	if (!connect(connection->fd, address->ai_addr, address->ai_addrlen) || errno == EISCONN)
		return 0;
	/* It was made, and the first read will find it closed. */
	if (errno == ECONNRESET || errno == EPIPE)
		return 0;
	if (errno != EINPROGRESS && errno != EALREADY && errno != EINTR)
		return -errno;

	port->deadline_ns = connection->began_ns + signage_ms_to_ns(CONNECT_TIMEOUT_MS);
	return sgn_now() < port->deadline_ns ? -EINPROGRESS : -ETIMEDOUT;
}

static bool tcp_retry_refused(struct sgn_tcp *tcp)
{
	struct signage_port *port = tcp->stream.port;
	unsigned int pause_ms = REFUSAL_MS;

	if (port->sharing == SGN_SHARES_NEVER || !sgn_stream_has_work(&tcp->stream) ||
	    tcp->refusals == REFUSALS_MAX)
		return false;
	for (unsigned int i = tcp->refusals++; i; i--)
		pause_ms *= 3;
	tcp->request_due_ns = sgn_now() + signage_ms_to_ns(pause_ms);
	port->deadline_ns = tcp->request_due_ns;
	return true;
}

bool sgn_tcp_connect(struct sgn_tcp *tcp)
{
	struct signage_port *port = tcp->stream.port;
	int err;

	if (!tcp->trying) {
		if (tcp->connection.fd >= 0)
			return true;
		sgn_loop_set_fd(port, -1, 0);
		port->deadline_ns = tcp_due(tcp);
		if (sgn_now() < port->deadline_ns || !tcp_begin(tcp))
			return false;
	}

	do {
		err = tcp_try(tcp);
		if (err == -EINPROGRESS)
			return false;
		if (err)
			sgn_tcp_close_socket(tcp);
		tcp->trying = err ? tcp->trying->ai_next : NULL;
	} while (tcp->trying);

	tcp->failed = false;
	if (!err)
		tcp->refusals = 0;
	else if (err != -ECONNREFUSED || !tcp_retry_refused(tcp))
		sgn_tcp_fail(tcp, err, NULL, RETRY_CONNECT_MS);
	return !err;
}
