// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The transport over TCP. It connects when there is something to send or to
 * listen for, and again after a close or after silence: some displays stop
 * answering until their connection is reopened.
 */

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/catalog.h"
#include "tcp.h"

/* How long a silent connection is kept, ahead of a retry on a new one: at most a timeout */
#define PATIENCE_MS		400

enum tcp_next {
	TCP_SEND,
	TCP_WAIT,	/* the port's deadline is set */
	TCP_RECONNECT,
};

static struct sgn_tcp *to_tcp(struct sgn_stream *stream)
{
	return container_of(stream, struct sgn_tcp, stream);
}

/* A request with no reply counts as sent once the peer has acknowledged its bytes. */
static size_t tcp_unsent(struct sgn_stream *stream)
{
	if (stream->bus.open.req->expect != SIGNAGE_EXPECT_NOTHING)
		return 0;
	return sgn_tcp_unacknowledged(to_tcp(stream));
}

static void tcp_forget_line(struct sgn_tcp *tcp)
{
	signage_parser_flush(&tcp->stream.bus.parser);
	tcp->stream.silent = false;
	tcp->stream.stuck = false;
}

static void tcp_drop(struct sgn_tcp *tcp)
{
	struct signage_bus *bus = &tcp->stream.bus;

	/* The next connection could neither finish this request nor vouch for it. */
	if (bus->open.req && bus->open.written &&
	    (signage_bus_blocked(bus) || tcp_unsent(&tcp->stream)))
		signage_bus_wrote(bus, -EPIPE, sgn_now());

	tcp_forget_line(tcp);
	sgn_tcp_hang_up(tcp);
}

/* Returns how many bytes came. */
static size_t tcp_read(struct sgn_tcp *tcp)
{
	struct sgn_connection *connection = &tcp->connection;
	u8 buf[SGN_STREAM_CHUNK];
	ssize_t count = recv(connection->fd, buf, sizeof(buf), 0);

	if (count <= 0) {
		connection->peer_closed = !count || (errno != EAGAIN && errno != EINTR);
		return 0;
	}

	connection->quiet_ns = sgn_now();
	sgn_tcp_receive(tcp, buf, count);

	/* The close may be right behind the last bytes, and would swallow a request. */
	connection->peer_closed = !recv(connection->fd, buf, 1, MSG_PEEK);
	return count;
}

/* The display has locked up, or it is slow and a new connection would lose its reply. */
static enum tcp_next tcp_bear_silence(struct sgn_tcp *tcp, u64 now)
{
	const struct signage_bus *bus = &tcp->stream.bus;
	struct sgn_connection *connection = &tcp->connection;
	unsigned int timeout_ms;

	if (sgn_tcp_unacknowledged(tcp))
		return TCP_RECONNECT;
	if (!bus->open.req) {
		tcp->stream.port->deadline_ns = SIGNAGE_NEVER;
		return sgn_tcp_has_work(tcp) ? TCP_RECONNECT : TCP_WAIT;
	}

	timeout_ms = bus->open.req->timeout_ms ?: bus->config.reply_timeout_ms;
	if (!connection->patient_ns)
		connection->patient_ns = now +
					 signage_ms_to_ns(signage_sooner(timeout_ms, PATIENCE_MS));
	tcp->stream.port->deadline_ns = connection->patient_ns;
	return now < connection->patient_ns ? TCP_WAIT : TCP_RECONNECT;
}

static enum tcp_next tcp_decide(struct sgn_tcp *tcp, u64 now)
{
	struct sgn_stream *stream = &tcp->stream;
	int err;

	if (tcp->connection.peer_closed || stream->stuck)
		return TCP_RECONNECT;
	if (!tcp->connection.settled)
		return sgn_tcp_settle(tcp, now) ? TCP_SEND : TCP_WAIT;
	if (stream->silent)
		return tcp_bear_silence(tcp, now);
	if (stream->bus.open.req || !stream->port->num_calls)
		return TCP_SEND;

	err = sgn_tcp_check_host(tcp);
	if (err == -EINPROGRESS)
		return TCP_WAIT;
	return err ? TCP_RECONNECT : TCP_SEND;
}

/* Takes in what has come. Returns whether more may be waiting. */
static bool tcp_listen(struct sgn_tcp *tcp, u64 now)
{
	struct sgn_connection *connection = &tcp->connection;
	struct sgn_stream *stream = &tcp->stream;
	u64 frames = stream->bus.stats.rx_frames;
	size_t count = tcp_read(tcp);

	sgn_tcp_release_held(tcp, now);
	if (connection->settled && stream->bus.stats.rx_frames != frames) {
		connection->served = true;
		connection->patient_ns = 0;
		stream->silent = false;
	}
	return count == SGN_STREAM_CHUNK;
}

/* Runs the bus on a connection. Returns false if that has to be made anew. */
static bool tcp_run(struct sgn_tcp *tcp)
{
	struct sgn_connection *connection = &tcp->connection;
	struct signage_port *port = tcp->stream.port;
	u64 now = sgn_now();
	enum tcp_next next;
	bool more;

	if (!connection->made_ns)
		sgn_tcp_settle_begin(connection, now);
	if (port->fd != connection->fd || !connection->settled)
		sgn_loop_set_fd(port, connection->fd, POLLIN);

	more = tcp_listen(tcp, now);
	if (sgn_stream_behind(&tcp->stream, more))
		return true;
	if (connection->held_len) {
		port->deadline_ns = connection->held_ns;
		return true;
	}
	if (connection->settled)
		signage_bus_tick(&tcp->stream.bus, sgn_now());

	next = tcp_decide(tcp, now);
	if (next == TCP_SEND) {
		tcp->wanted = false;
		sgn_stream_write(&tcp->stream);
	}
	if (more)
		port->deadline_ns = 0;
	return next != TCP_RECONNECT;
}

static void tcp_send(struct signage_port *port)
{
	struct sgn_tcp *tcp = port->state;

	while (sgn_tcp_connect(tcp) && !tcp_run(tcp))
		tcp_drop(tcp);
}

static bool tcp_connecting(struct signage_port *port)
{
	struct sgn_tcp *tcp = port->state;

	/* After a failure the job is held all the same, and its write tries again. */
	if (tcp->failed || (tcp->connection.settled && !tcp->stream.silent))
		return false;

	port->new_work |= !tcp->wanted;
	tcp->wanted = true;
	return true;
}

static ssize_t tcp_write(struct sgn_stream *stream, const u8 *data, size_t len)
{
	struct sgn_tcp *tcp = to_tcp(stream);
	ssize_t count = send(tcp->connection.fd, data, len, MSG_NOSIGNAL);

	/* If the connection is broken, the next read says so. */
	if (count <= 0)
		return 0;

	tcp->early_closes = 0;
	tcp->connection.served |= stream->bus.open.req->expect == SIGNAGE_EXPECT_NOTHING;
	return count;
}

/* A lock is named after the address. If there is none, the job's first request fails for that. */
static int tcp_lock(struct signage_port *port, int id)
{
	struct sgn_tcp *tcp = port->state;
	int err;

	if (tcp->connection.fd < 0) {
		err = sgn_tcp_find_host(tcp);
		if (err == -EINPROGRESS)
			return -EAGAIN;
		if (!err)
			sgn_tcp_locks_move(&tcp->locks, tcp->host.found);
	}

	err = sgn_tcp_lock(&tcp->locks, id);
	if (err && err != -EAGAIN)
		sgn_port_fail(port, err, "cannot lock the display: %s", strerror(-err));
	return err;
}

static void tcp_unlock(struct signage_port *port, int id, int token)
{
	struct sgn_tcp *tcp = port->state;

	if (token >= 0)
		sgn_tcp_unlock(&tcp->locks, id);
}

static void tcp_suspend(struct signage_port *port)
{
	struct sgn_tcp *tcp = port->state;

	tcp->trying = NULL;
	tcp_forget_line(tcp);
	sgn_tcp_close_socket(tcp);
	sgn_host_cancel(&tcp->host);
}

static void tcp_close(struct signage_port *port)
{
	struct sgn_tcp *tcp = port->state;

	sgn_tcp_close_socket(tcp);
	sgn_host_free(&tcp->host);
	free(tcp);
}

static const struct sgn_stream_ops tcp_stream_ops = {
	.write	= tcp_write,
	.unsent	= tcp_unsent,
};

static const struct sgn_transport tcp_transport = {
	.type		= SIGNAGE_TRANSPORT_TCP,
	.send		= tcp_send,
	.connecting	= tcp_connecting,
	.lock		= tcp_lock,
	.unlock		= tcp_unlock,
	.withdraw	= sgn_stream_withdraw,
	.set_config	= sgn_stream_set_config,
	.set_timing	= sgn_stream_set_timing,
	.get_stats	= sgn_stream_get_stats,
	.suspend	= tcp_suspend,
	.close		= tcp_close,
};

int sgn_tcp_open(struct signage_port *port, const char *address, bool wait)
{
	struct sgn_tcp *tcp = calloc(1, sizeof(*tcp));
	char usual[sizeof("4294967295")];

	if (!tcp)
		return -ENOMEM;

	sgn_stream_init(&tcp->stream, port, &tcp_stream_ops);
	tcp->connection.fd = -1;
	port->transport = &tcp_transport;
	snprintf(usual, sizeof(usual), "%u", sgn_model_tcp_port(port->model));
	return sgn_host_init(&tcp->host, address, usual, wait);
}
