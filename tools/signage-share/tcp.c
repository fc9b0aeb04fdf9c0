// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "client.h"
#include "common/listen.h"
#include "tcp.h"

#define CONNECTIONS_MAX	64
#define BUFFER_BYTES	8192
#define ACCEPT_RETRY_NS	NS_PER_S

struct connection {
	struct client client;
	struct connection *next;
	char name[SOCKET_NAME_MAX];
};

struct listener {
	struct listener *next;
	struct share *share;
	struct source source;
	char name[SOCKET_NAME_MAX];
	/* Apart, so that strangers cannot crowd out what there is to say of clients */
	struct limiter limiter, refusals;
	struct connection *connections;
	unsigned int count;
	uint64_t resume_ns;
};

/* A peer that has lost power gives up its place within 90 s. */
static const struct {
	int level, name, value;
} socket_options[] = {
	{ IPPROTO_TCP, TCP_NODELAY, 1 },
	{ SOL_SOCKET, SO_RCVBUF, BUFFER_BYTES },
	{ SOL_SOCKET, SO_SNDBUF, BUFFER_BYTES },
	{ SOL_SOCKET, SO_KEEPALIVE, 1 },
	{ IPPROTO_TCP, TCP_KEEPIDLE, 60 },
	{ IPPROTO_TCP, TCP_KEEPINTVL, 10 },
	{ IPPROTO_TCP, TCP_KEEPCNT, 3 },
};

static struct listener *listeners;

/* Returns whether anything came. */
static bool connection_read(struct client *client)
{
	uint8_t bytes[CLIENT_CHUNK];
	ssize_t len = read(client->source.fd, bytes, sizeof(bytes));

	if (len > 0)
		client_take_bytes(client, bytes, len);
	else if (!len || errno != EAGAIN)
		client_set_state(client, CLIENT_FINISHING);
	return len > 0;
}

static void connection_ready(void *data, uint32_t events)
{
	struct client *client = data;

	if (events & (EPOLLERR | EPOLLHUP)) {
		while (connection_read(client))
			;
		client_set_state(client, CLIENT_ABSENT);
		source_close(&client->source);
		return;
	}
	if (events & EPOLLIN)
		connection_read(client);
	if (events & EPOLLOUT)
		client_write_rest(client);
}

static void connection_add(struct listener *listener, int fd, const char *name)
{
	struct connection *connection = xcalloc(1, sizeof(*connection));
	struct client *client = &connection->client;

	client->share = listener->share;
	client->name = strcpy(connection->name, name);
	client->limiter = &listener->limiter;
	client->state = CLIENT_PRESENT;
	client->source = (struct source) {
		.fd = fd, .rank = RANK_CLIENTS, .ready = connection_ready, .data = client,
	};
	client_add(client);
	connection->next = listener->connections;
	listener->connections = connection;
	listener->count++;
}

static void listener_sweep(struct listener *listener, bool all)
{
	struct connection **link = &listener->connections, *connection;

	while ((connection = *link)) {
		struct client *client = &connection->client;

		if (!all && (client->state == CLIENT_PRESENT || client->queue.count)) {
			link = &connection->next;
			continue;
		}
		*link = connection->next;
		listener->count--;
		client_remove(client);
		free(connection);
	}
}

static bool share_allows(const struct share *share, const struct sockaddr_storage *peer)
{
	for (size_t i = 0; i < share->num_allowed; i++)
		if (sgn_prefix_holds(&share->allowed[i], peer))
			return true;
	return !share->num_allowed;
}

static void listener_admit(struct listener *listener, int fd, const struct sockaddr_storage *peer)
{
	char name[SOCKET_NAME_MAX];

	socket_name(name, peer);
	if (!share_allows(listener->share, peer)) {
		note(&listener->refusals, listener->name,
		     "refused %s: it is not among the allowed addresses", name);
	} else if (listener->count == CONNECTIONS_MAX) {
		note(&listener->refusals, listener->name, "refused %s: there are %d clients already",
		     name, CONNECTIONS_MAX);
	} else {
		connection_add(listener, fd, name);
		return;
	}
	close(fd);
}

static void listener_ready(void *data, uint32_t events)
{
	struct listener *listener = data;
	struct sockaddr_storage peer;
	socklen_t len = sizeof(peer);
	int fd = accept4(listener->source.fd, (struct sockaddr *)&peer, &len,
			 SOCK_NONBLOCK | SOCK_CLOEXEC);

	if (fd >= 0) {
		listener_admit(listener, fd, &peer);
	} else if (errno == EMFILE || errno == ENFILE || errno == ENOMEM || errno == ENOBUFS) {
		note(&listener->refusals, listener->name, "cannot take a client: %s",
		     strerror(errno));
		listener->resume_ns = sgn_now() + ACCEPT_RETRY_NS;
	}
}

const char *listener_add(struct share *share, const char *address, struct sgn_problem *problem)
{
	struct sockaddr_storage local;
	int fd = listen_on(address, &local, problem);
	struct listener *listener;

	if (fd < 0)
		return NULL;
	/* Connections inherit them. */
	for (size_t i = 0; i < ARRAY_SIZE(socket_options); i++)
		setsockopt(fd, socket_options[i].level, socket_options[i].name,
			   &socket_options[i].value, sizeof(int));

	listener = xcalloc(1, sizeof(*listener));
	listener->share = share;
	listener->source = (struct source) {
		.fd = fd, .rank = RANK_CLIENTS, .ready = listener_ready, .data = listener,
	};
	listener->next = listeners;
	listeners = listener;

	socket_name(listener->name, &local);
	if (!share->num_allowed && !sgn_is_loopback(&local))
		log_line("warning: anyone who can reach %s can control the displays; %s",
			 listener->name, "limit that with --allow, or share-allow in the rig");
	return listener->name;
}

uint64_t listeners_advance(void)
{
	uint64_t deadline = NEVER;

	for (struct listener *listener = listeners; listener; listener = listener->next) {
		bool resting = sgn_now() < listener->resume_ns;

		listener_sweep(listener, false);
		source_watch(&listener->source, resting ? 0 : EPOLLIN);
		if (resting)
			deadline = MIN(deadline, listener->resume_ns);
	}
	return deadline;
}

void listeners_close(void)
{
	for (struct listener *listener; (listener = listeners); free(listener)) {
		listeners = listener->next;
		listener_sweep(listener, true);
		source_close(&listener->source);
	}
}
