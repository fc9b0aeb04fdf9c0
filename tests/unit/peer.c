// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "peer.h"
#include "port/port.h"

#define PATIENCE_S	30

struct signage_port *peer_open(const char *device)
{
	struct signage_config config;
	struct signage_port *port;

	/* It keeps its line, so that the test can speak at any time. */
	CHECK_INT(sgn_port_open_named(&port, device, "iiyama-lh54", SGN_OPEN_WAIT | SGN_OPEN_ALONE),
		  0);
	CHECK_INT(signage_port_get_config(port, &config), 0);
	config.reply_timeout_ms = SIGNAGE_TIME_MAX_MS;
	config.byte_timeout_ms = SIGNAGE_TIME_MAX_MS;
	CHECK_INT(signage_port_set_config(port, &config), 0);
	return port;
}

void peer_on_pty(struct peer *peer)
{
	*peer = (struct peer) { .listener = -1, .fd = posix_openpt(O_RDWR | O_NOCTTY) };
	CHECK(peer->fd >= 0 && !unlockpt(peer->fd));
	CHECK(!ptsname_r(peer->fd, peer->device, sizeof(peer->device)));
	peer->port = peer_open(peer->device);
}

void peer_on_tcp(struct peer *peer)
{
	struct sockaddr_in address = {
		.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};
	socklen_t size = sizeof(address);

	*peer = (struct peer) { .listener = socket(AF_INET, SOCK_STREAM, 0), .fd = -1 };
	CHECK(!bind(peer->listener, (struct sockaddr *)&address, size));
	CHECK(!listen(peer->listener, 8));
	CHECK(!getsockname(peer->listener, (struct sockaddr *)&address, &size));
	snprintf(peer->device, sizeof(peer->device), "tcp://127.0.0.1:%d", ntohs(address.sin_port));
	peer->port = peer_open(peer->device);
}

void peer_hang_up(struct peer *peer)
{
	if (peer->fd >= 0)
		close(peer->fd);
	peer->fd = -1;
}

void peer_close(struct peer *peer)
{
	signage_port_close(peer->port);
	peer_hang_up(peer);
	if (peer->listener >= 0)
		close(peer->listener);
}

static bool readable(int fd, int timeout_ms)
{
	struct pollfd pollfd = { .fd = fd, .events = POLLIN };

	return poll(&pollfd, 1, timeout_ms) == 1;
}

/* The port only works when its descriptor asks, so a wake-up that is lost fails the test. */
void peer_turn(struct peer *peer, int timeout_ms)
{
	if (peer->rig && readable(signage_rig_fd(peer->rig), timeout_ms))
		peer->loss = signage_rig_process(peer->rig, 0) ?: peer->loss;
	if (peer->port && readable(signage_port_fd(peer->port), timeout_ms))
		peer->loss = signage_port_process(peer->port, 0) ?: peer->loss;

	if (readable(peer->listener, 0)) {
		peer_hang_up(peer);
		peer->fd = accept(peer->listener, NULL, NULL);
		peer->connections++;
	}
}

void peer_expect(struct peer *peer, const char *bytes)
{
	time_t limit = time(NULL) + PATIENCE_S;
	size_t len = hex(bytes).len;
	struct bytes got = { 0 };

	while (got.len < len && time(NULL) < limit) {
		peer_turn(peer, 5);
		if (readable(peer->fd, 0)) {
			ssize_t count = read(peer->fd, got.data + got.len, len - got.len);

			got.len += count > 0 ? count : 0;
		}
	}
	CHECK_HEX(got.data, got.len, bytes);
}

void peer_expect_nothing(struct peer *peer)
{
	int i;

	for (i = 0; i < 10; i++)
		peer_turn(peer, 5);
	CHECK(!readable(peer->fd, 0));
}

void peer_say(struct peer *peer, const char *text)
{
	struct bytes bytes = hex(text);

	CHECK_INT(write(peer->fd, bytes.data, bytes.len), bytes.len);
}

int peer_wait_job(struct peer *peer, const struct signage_job *job)
{
	time_t limit = time(NULL) + PATIENCE_S;
	const struct signage_job *next;

	while (!(next = signage_port_next_job(peer->port)) && time(NULL) < limit)
		peer_turn(peer, 5);
	CHECK(next == job);
	return signage_job_status(job);
}

struct signage_job *peer_start(struct signage_port *port, int id, const char *property,
			       const char *value, unsigned int flags)
{
	struct signage_job *job;

	CHECK_INT(signage_job_new(&job, signage_model_find("iiyama-lh54"), id), 0);
	CHECK_INT(value ? signage_job_set(job, property, value) :
			  signage_job_get(job, property), 0);
	CHECK_INT(signage_job_set_flags(job, flags), 0);
	CHECK_INT(signage_job_start(job, port), 0);
	return job;
}

void peer_finish(struct peer *peer, struct signage_job *job, int status)
{
	CHECK_INT(peer_wait_job(peer, job), status);
	signage_job_free(job);
}

struct signage_request peer_request(const char *text, uint64_t cookie)
{
	struct bytes bytes = hex(text);
	struct signage_request request = { .cookie = cookie, .len = bytes.len };

	memcpy(request.data, bytes.data, bytes.len);
	return request;
}

int peer_wait_record(struct peer *peer, struct signage_record *record)
{
	int lost, turns = 0;

	while ((lost = signage_port_next_record(peer->port, record)) < 0 && turns++ < 6000)
		peer_turn(peer, 5);
	return lost;
}
