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
#include "util/number.h"

/* How long a silent connection is kept, ahead of a retry on a new one: at most a timeout */
#define PATIENCE_MS		400

#define NEGOTIATE_MS		3000
#define RENEGOTIATE_MS		5000	/* after a failure, with nothing to send */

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

	/* It has turned this connection away, and others should not wait for that timeout too. */
	if (tcp->connection.peer_closed && !tcp->connection.spoke && tcp->connection.unanswered &&
	    tcp->stream.tenure.turn.held && bus->open.req &&
	    bus->open.phase == SIGNAGE_PHASE_WAITING)
		bus->open.deadline_ns = signage_sooner(bus->open.deadline_ns,
						       sgn_now() + signage_ms_to_ns(PATIENCE_MS));

	tcp_forget_line(tcp);
	sgn_tcp_hang_up(tcp);
}

/* Returns how many bytes came. */
static size_t tcp_read(struct sgn_tcp *tcp)
{
	struct sgn_connection *connection = &tcp->connection;
	u8 buf[SGN_STREAM_CHUNK];
	ssize_t count = recv(connection->fd, buf, sizeof(buf), 0);
	size_t len = count;
	bool sound = true;

	if (count <= 0) {
		connection->peer_closed = !count || (errno != EAGAIN && errno != EINTR);
		return 0;
	}

	connection->quiet_ns = sgn_now();
	if (tcp->rfc2217)
		sound = sgn_telnet_read(&connection->telnet, connection->fd, buf, &len);
	else if (!connection->spoke)
		tcp->heard_telnet = sgn_telnet_greets(buf, len);
	connection->spoke = true;
	if (len)
		sgn_tcp_receive(tcp, buf, len);

	/* The close may be right behind the last bytes, and would swallow a request. */
	connection->peer_closed = !sound || !recv(connection->fd, buf, 1, MSG_PEEK);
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
		return sgn_stream_has_work(&tcp->stream) ? TCP_RECONNECT : TCP_WAIT;
	}

	timeout_ms = bus->open.req->timeout_ms ?: bus->config.reply_timeout_ms;
	if (!connection->patient_ns)
		connection->patient_ns = now +
					 signage_ms_to_ns(signage_sooner(timeout_ms, PATIENCE_MS));
	tcp->stream.port->deadline_ns = connection->patient_ns;
	return now < connection->patient_ns ? TCP_WAIT : TCP_RECONNECT;
}

/* Nothing is sent until a serial server has confirmed the line speed. */
static enum tcp_next tcp_negotiate(struct sgn_tcp *tcp, u64 now)
{
	const struct sgn_telnet *telnet = &tcp->connection.telnet;
	struct signage_port *port = tcp->stream.port;
	char cause[SIGNAGE_TEXT_MAX];

	if (telnet->told_baud && (telnet->told_baud == tcp->baud || !tcp->baud)) {
		tcp->stream.bus.char_ns = sgn_char_ns(telnet->told_baud);
		return TCP_SEND;
	}
	port->deadline_ns = telnet->asked_ns + signage_ms_to_ns(NEGOTIATE_MS);
	if (now < port->deadline_ns && !telnet->declined)
		return TCP_WAIT;

	if (telnet->told_baud)
		snprintf(cause, sizeof(cause), "the serial server runs at %u baud, and not at %u",
			 telnet->told_baud, tcp->baud);
	else
		snprintf(cause, sizeof(cause),
			 "the server %s; enable that on it, or set it to raw TCP and write tcp://",
			 telnet->agreed && !telnet->declined ?
				 "does not confirm the line speed of RFC 2217" :
				 "does not speak RFC 2217");
	sgn_tcp_close_socket(tcp);
	sgn_tcp_fail(tcp, -EPROTO, cause, RENEGOTIATE_MS);
	return TCP_WAIT;
}

static enum tcp_next tcp_decide(struct sgn_tcp *tcp, u64 now)
{
	struct sgn_stream *stream = &tcp->stream;
	int err;

	if (tcp->connection.peer_closed || stream->stuck)
		return TCP_RECONNECT;
	if (tcp->rfc2217 && tcp_negotiate(tcp, now) == TCP_WAIT)
		return TCP_WAIT;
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
		connection->answered = true;
		connection->unanswered = false;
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

	if (!connection->made_ns) {
		sgn_tcp_settle_begin(connection, now);
		if (tcp->rfc2217)
			sgn_telnet_begin(&connection->telnet, connection->fd, tcp->baud);
	}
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
	/* Connections that are turned away before the first write do not use up the turn. */
	if ((next == TCP_SEND || (next == TCP_RECONNECT && tcp->stream.tenure.ready_ns)) &&
	    sgn_stream_yields(&tcp->stream)) {
		port->new_work = true;
		return true;
	}
	if (next == TCP_SEND)
		sgn_stream_write(&tcp->stream);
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

	port->new_work |= !tcp->stream.wanted;
	tcp->stream.wanted = true;
	return true;
}

static ssize_t tcp_write(struct sgn_stream *stream, const u8 *data, size_t len)
{
	struct sgn_tcp *tcp = to_tcp(stream);
	ssize_t count = len;

	/* Half an escape would spoil all that follows. */
	if (!tcp->rfc2217)
		count = send(tcp->connection.fd, data, len, MSG_NOSIGNAL);
	else if (!sgn_telnet_write(tcp->connection.fd, data, len))
		return -EPIPE;

	/* If the connection is broken, the next read says so. */
	if (count <= 0)
		return 0;

	tcp->early_closes = 0;
	tcp->connection.served |= stream->bus.open.req->expect == SIGNAGE_EXPECT_NOTHING;
	tcp->connection.unanswered = stream->bus.open.req->expect != SIGNAGE_EXPECT_NOTHING;
	return count;
}

/* 0 once the host's address is known, -EAGAIN, or why it is not. */
static int tcp_locate(struct sgn_tcp *tcp)
{
	int err = tcp->connection.fd < 0 ? sgn_tcp_find_host(tcp) : 0;

	return err == -EINPROGRESS ? -EAGAIN : err ? -EHOSTUNREACH : 0;
}

/* A lock is named after the address. If there is none, the job's first request fails for that. */
static int tcp_lock(struct signage_port *port, int id)
{
	struct sgn_tcp *tcp = port->state;
	char place[SGN_PLACE_SIZE];
	int err = tcp_locate(tcp);

	if (err == -EAGAIN)
		return err;
	if (!err && tcp->connection.fd < 0)
		sgn_locks_move(&tcp->stream.locks, sgn_tcp_place(tcp, place));
	return sgn_stream_lock(port, id);
}

/* The kernel knows it before the port has looked. */
static bool tcp_is_connected(const struct sgn_tcp *tcp)
{
	struct sockaddr peer;

	return !getpeername(tcp->connection.fd, &peer, &(socklen_t){ sizeof(peer) });
}

static int tcp_contested(struct signage_port *port)
{
	struct sgn_tcp *tcp = port->state;
	unsigned int own;
	int err;

	if (port->sharing == SGN_SHARES_NEVER || port->trusts_peer || tcp->connection.answered)
		return 0;
	err = tcp_locate(tcp);
	if (err)
		return err == -EAGAIN ? err : 0;
	own = tcp_is_connected(tcp);
	return sgn_tcp_count_local(tcp->host.found->ai_addr) > own;
}

static bool tcp_advise(struct signage_port *port, const struct signage_model *model,
		       char advice[SIGNAGE_TEXT_MAX])
{
	snprintf(advice, SIGNAGE_TEXT_MAX,
		 "the serial server speaks telnet, which loses any frame with FF in it; write " SGN_RFC2217_SCHEME "%.80s, or set it to raw TCP",
		 sgn_device_host(port->device));
	return sgn_tcp_heard_telnet(port);
}

bool sgn_tcp_heard_telnet(const struct signage_port *port)
{
	return ((const struct sgn_tcp *)port->state)->heard_telnet;
}

static int tcp_get_info(struct signage_port *port, struct signage_info *info)
{
	const struct sgn_tcp *tcp = port->state;

	*info = (struct signage_info){
		.baud = tcp->baud,
		.char_ns = sgn_char_ns(tcp->baud),
		.framings = SIGNAGE_FRAMINGS_ALL,
	};
	return 0;
}

static int tcp_set_baud(struct signage_port *port, unsigned int baud)
{
	struct sgn_tcp *tcp = port->state;

	if (!sgn_baud_to_speed(baud))
		return -EINVAL;
	tcp->baud = baud;
	if (tcp->connection.made_ns)
		sgn_telnet_set_baud(&tcp->connection.telnet, tcp->connection.fd, baud);
	return 0;
}

static void tcp_leave(struct sgn_stream *stream)
{
	struct sgn_tcp *tcp = to_tcp(stream);

	tcp->trying = NULL;
	/* A turn can end before anything was sent. The peer has not turned that one away. */
	if (tcp->connection.served || (tcp->connection.settled && !tcp->connection.peer_closed)) {
		tcp->pause_ms = 0;
		tcp->early_closes = 0;
	}
	tcp_forget_line(tcp);
	sgn_tcp_close_socket(tcp);
}

static void tcp_suspend(struct signage_port *port)
{
	struct sgn_tcp *tcp = port->state;

	sgn_stream_leave(&tcp->stream);
	sgn_host_cancel(&tcp->host);
}

static void tcp_close(struct signage_port *port)
{
	struct sgn_tcp *tcp = port->state;

	sgn_stream_leave(&tcp->stream);
	sgn_host_free(&tcp->host);
	free(tcp);
}

static const struct sgn_stream_ops tcp_stream_ops = {
	.write	= tcp_write,
	.unsent	= tcp_unsent,
	.leave	= tcp_leave,
};

static const struct sgn_transport tcp_transport = {
	.type		= SIGNAGE_TRANSPORT_TCP,
	.send		= tcp_send,
	.connecting	= tcp_connecting,
	.lock		= tcp_lock,
	.unlock		= sgn_stream_unlock,
	.advise		= tcp_advise,
	.rest		= sgn_stream_rest,
	.contested	= tcp_contested,
	.withdraw	= sgn_stream_withdraw,
	.set_config	= sgn_stream_set_config,
	.set_timing	= sgn_stream_set_timing,
	.get_stats	= sgn_stream_get_stats,
	.get_info	= tcp_get_info,
	.set_baud	= tcp_set_baud,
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
	tcp->rfc2217 = sgn_device_has_speed(port->device);
	tcp->baud = port->model ? signage_model_baud(port->model) : 0;
	port->transport = &tcp_transport;
	snprintf(usual, sizeof(usual), "%u", sgn_model_tcp_port(port->model));
	return sgn_host_init(&tcp->host, address, usual, wait);
}
