// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The transport over TCP. It connects when there is something to send or to
 * listen for, and again after a close or after silence: some displays stop
 * answering until their connection is reopened.
 */

#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/un.h>
#include <unistd.h>

#include "address.h"
#include "stream.h"

#define DEFAULT_PORT		"5000"
#define CONNECT_TIMEOUT_MS	3000	/* for each of the host's addresses */
#define RECONNECT_MS		100	/* least time between connections that the peer ends */
#define BRUSH_OFFS_MAX		3	/* closes in a row with requests waiting and none written */
#define LISTEN_RETRY_MS		1000	/* after a failure, with nothing to send */

struct tcp {
	struct sgn_stream stream;
	struct addrinfo *addresses;
	const struct addrinfo *trying;	/* while connecting */
	u64 began_ns;			/* the latest attempt to connect */
	unsigned int brush_offs;
	bool peer_closed;		/* the latest connection */
	bool failed;			/* the latest attempt */
	bool wanted;			/* a held job waits for the connection */
};

static size_t tcp_unacknowledged(int fd)
{
	int count;

	return ioctl(fd, SIOCOUTQ, &count) ? 0 : count;
}

/* A request with no reply counts as sent once the peer has acknowledged its bytes. */
static size_t tcp_unsent(struct sgn_stream *stream)
{
	if (stream->bus.open.req->expect != SIGNAGE_EXPECT_NOTHING)
		return 0;
	return tcp_unacknowledged(stream->port->fd);
}

static void tcp_disconnect(struct signage_port *port)
{
	static const struct linger reset = { .l_onoff = 1 };
	int fd = port->fd;

	if (fd < 0)
		return;

	/* A plain close would go on trying to deliver requests that have been given up. */
	if (tcp_unacknowledged(fd))
		setsockopt(fd, SOL_SOCKET, SO_LINGER, &reset, sizeof(reset));
	sgn_loop_watch(port, -1, 0);
	close(fd);
}

static void tcp_drop(struct tcp *tcp)
{
	struct signage_bus *bus = &tcp->stream.bus;

	/* The next connection could neither finish this request nor vouch for it. */
	if (!tcp->trying && bus->open.req && bus->open.written &&
	    (signage_bus_blocked(bus) || tcp_unsent(&tcp->stream)))
		signage_bus_wrote(bus, -EPIPE, sgn_now());

	tcp_disconnect(tcp->stream.port);
	signage_parser_flush(&tcp->stream.bus.parser);
	tcp->stream.silent = false;
	tcp->stream.stuck = false;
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
static int tcp_try(struct tcp *tcp)
{
	const struct addrinfo *address = tcp->trying;
	struct signage_port *port = tcp->stream.port;

	if (port->fd < 0) {
		int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

		tcp->began_ns = sgn_now();
		if (fd < 0)
			return -errno;
		tcp_tune(fd);
		sgn_loop_watch(port, fd, POLLOUT);
	}

	/* Connecting again tells how the first attempt stands. */
	if (!connect(port->fd, address->ai_addr, address->ai_addrlen) || errno == EISCONN)
		return 0;
	if (errno != EINPROGRESS && errno != EALREADY && errno != EINTR)
		return -errno;

	port->deadline_ns = tcp->began_ns + signage_ms_to_ns(CONNECT_TIMEOUT_MS);
	return sgn_now() < port->deadline_ns ? -EINPROGRESS : -ETIMEDOUT;
}

/* When to start connecting */
static u64 tcp_due(const struct tcp *tcp)
{
	const struct signage_port *port = tcp->stream.port;

	if (!port->num_calls && !tcp->wanted) {
		if (port->filter.receive == SIGNAGE_RECEIVE_NOTHING)
			return SIGNAGE_NEVER;
		if (tcp->failed)
			return tcp->began_ns + signage_ms_to_ns(LISTEN_RETRY_MS);
	}
	return tcp->peer_closed ? tcp->began_ns + signage_ms_to_ns(RECONNECT_MS) : 0;
}

static void tcp_fail(struct tcp *tcp, int cause)
{
	struct signage_port *port = tcp->stream.port;

	tcp->failed = true;
	tcp->brush_offs = 0;
	sgn_port_lose(port, -ENOTCONN, cause);
	sgn_stream_abort(&tcp->stream);
	port->deadline_ns = tcp_due(tcp);
}

/* Returns whether there is a connection. The bus stands still while there is none. */
static bool tcp_connect(struct tcp *tcp)
{
	struct signage_port *port = tcp->stream.port;
	int err;

	if (!tcp->trying) {
		if (port->fd >= 0)
			return true;
		port->deadline_ns = tcp_due(tcp);
		if (sgn_now() < port->deadline_ns)
			return false;
		tcp->trying = tcp->addresses;
	}

	do {
		err = tcp_try(tcp);
		if (err == -EINPROGRESS)
			return false;
		if (err)
			tcp_drop(tcp);
		tcp->trying = err ? tcp->trying->ai_next : NULL;
	} while (tcp->trying);

	tcp->failed = false;
	tcp->peer_closed = false;
	tcp->wanted = false;
	if (err)
		tcp_fail(tcp, err);
	return !err;
}

/* Runs the bus on a connection. Returns false if that has to be made anew. */
static bool tcp_run(struct tcp *tcp)
{
	struct sgn_stream *stream = &tcp->stream;
	u8 buf[SGN_STREAM_CHUNK];
	ssize_t count = recv(stream->port->fd, buf, sizeof(buf), 0);

	if (count > 0)
		signage_bus_receive(&stream->bus, buf, count, sgn_now());
	else
		tcp->peer_closed = !count || (errno != EAGAIN && errno != EINTR);
	if (sgn_stream_behind(stream, count == sizeof(buf)))
		return true;

	signage_bus_tick(&stream->bus, sgn_now());
	if (tcp->peer_closed || stream->silent || stream->stuck)
		return false;

	/* The close may be right behind the last bytes, and would swallow a request. */
	if (count > 0 && !stream->bus.open.req && !recv(stream->port->fd, buf, 1, MSG_PEEK)) {
		tcp->peer_closed = true;
		return false;
	}

	sgn_stream_write(stream);
	return true;
}

static void tcp_send(struct signage_port *port)
{
	struct tcp *tcp = port->state;

	while (tcp_connect(tcp) && !tcp_run(tcp)) {
		tcp_drop(tcp);

		/* A display that is busy with another controller may accept and close at once. */
		if (tcp->peer_closed && port->num_calls && ++tcp->brush_offs == BRUSH_OFFS_MAX)
			tcp_fail(tcp, -ECONNRESET);
	}
}

static bool tcp_connecting(struct signage_port *port)
{
	struct tcp *tcp = port->state;

	/* After a failure the job is held all the same, and its write tries again. */
	if (tcp->failed || (port->fd >= 0 && !tcp->trying))
		return false;

	port->new_work |= !tcp->wanted;
	tcp->wanted = true;
	return true;
}

static ssize_t tcp_write(struct sgn_stream *stream, const u8 *data, size_t len)
{
	ssize_t count = send(stream->port->fd, data, len, MSG_NOSIGNAL);

	if (count > 0)
		container_of(stream, struct tcp, stream)->brush_offs = 0;

	/* If the connection is broken, the next read says so. */
	return count < 0 ? 0 : count;
}

/*
 * The lock is a name in the abstract socket namespace, which any user can take
 * and which goes away with its holder. It binds the programs of this host only.
 */
static int tcp_lock(struct signage_port *port, int id)
{
	const struct addrinfo *first = ((struct tcp *)port->state)->addresses;
	struct sockaddr_un name = { .sun_family = AF_UNIX };
	char host[64] = "", service[8] = "";
	int fd, len, err;

	getnameinfo(first->ai_addr, first->ai_addrlen, host, sizeof(host), service, sizeof(service),
		    NI_NUMERICHOST | NI_NUMERICSERV);
	len = snprintf(name.sun_path + 1, sizeof(name.sun_path) - 1, "signage/%s/%s/%d",
		       host, service, id);

	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (fd >= 0 &&
	    !bind(fd, (struct sockaddr *)&name, offsetof(struct sockaddr_un, sun_path) + 1 + len))
		return fd;

	err = errno;
	if (fd >= 0)
		close(fd);
	if (err == EADDRINUSE)
		return -EAGAIN;
	return sgn_port_fail(port, -err, "cannot lock the display: %s", strerror(err));
}

static void tcp_unlock(struct signage_port *port, int id, int token)
{
	close(token);
}

static void tcp_close(struct signage_port *port)
{
	struct tcp *tcp = port->state;

	tcp_disconnect(port);
	if (tcp->addresses)
		freeaddrinfo(tcp->addresses);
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
	.set_config	= sgn_stream_set_config,
	.get_stats	= sgn_stream_get_stats,
	.close		= tcp_close,
};

int sgn_tcp_open(struct signage_port *port, const char *address)
{
	struct tcp *tcp = calloc(1, sizeof(*tcp));

	if (!tcp)
		return -ENOMEM;

	sgn_stream_init(&tcp->stream, port, &tcp_stream_ops);
	port->transport = &tcp_transport;
	return sgn_address_resolve(address, DEFAULT_PORT, SOCK_STREAM, &tcp->addresses);
}
