// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a tty without the module and a TCP connection have in common. */

#include <poll.h>

#include "stream.h"

#define BEHIND_MAX	256

static struct sgn_stream *to_stream(struct signage_bus *bus)
{
	return container_of(bus, struct sgn_stream, bus);
}

static void stream_on_record(struct signage_bus *bus, const struct signage_record *record,
			     struct signage_req *req)
{
	struct sgn_stream *stream = to_stream(bus);

	/* A first retry is left to a display that is only slow. With no guard, so is any. */
	if (record->type == SIGNAGE_RECORD_TIMEOUT && bus->config.guard_ms &&
	    (record->attempts > 1 || !bus->open.req->retries))
		stream->silent = true;

	if (signage_filter_passes(&stream->port->filter, record, req))
		sgn_record_put(stream->port, record);
}

static void stream_on_reply(struct signage_bus *bus, const struct signage_record *record,
			    struct signage_req *req)
{
	struct sgn_stream *stream = to_stream(bus);

	if (record->outcome == SIGNAGE_OUTCOME_SEND_FAILED)
		stream->stuck = true;
	if (record->outcome == SIGNAGE_OUTCOME_TIMEOUT && bus->config.guard_ms &&
	    bus->now > bus->received_ns + signage_ms_to_ns(SIGNAGE_LATENCY_MS))
		stream->deaf = true;
	sgn_call_record(stream->port, container_of(req, struct sgn_call, req), record);
}

static size_t stream_on_unsent(struct signage_bus *bus)
{
	return to_stream(bus)->ops->unsent(to_stream(bus));
}

static const struct signage_bus_ops stream_bus_ops = {
	.record	= stream_on_record,
	.part	= stream_on_reply,
	.done	= stream_on_reply,
	.unsent	= stream_on_unsent,
};

void sgn_stream_init(struct sgn_stream *stream, struct signage_port *port,
		     const struct sgn_stream_ops *ops)
{
	stream->ops = ops;
	stream->port = port;
	stream->tenure.turn.fd = -1;
	signage_bus_init(&stream->bus, &stream_bus_ops);
	signage_bus_configure(&stream->bus, &port->config, 0);
	port->state = stream;
}

/*
 * Whether to come back for @more input before running the bus. What a caller has
 * left unread is older than the next request, but a peer may also never stop.
 */
bool sgn_stream_behind(struct sgn_stream *stream, bool more)
{
	if (!more || ++stream->behind == BEHIND_MAX) {
		stream->behind = 0;
		return false;
	}
	stream->port->deadline_ns = 0;
	return true;
}

/* Sends what is due. Read and tick first, or old bytes could pass for a reply. */
void sgn_stream_write(struct sgn_stream *stream)
{
	struct signage_port *port = stream->port;
	struct signage_bus *bus = &stream->bus;
	struct sgn_call *call;
	const u8 *data;
	size_t len, i;

	stream->wanted = false;
	for (i = 0; i < ARRAY_SIZE(port->backlog); i++)
		while ((call = sgn_call_next(port, i)))
			signage_sched_add(&bus->sched, &stream->queue, &call->req);

	while (!stream->stuck && (len = signage_bus_poll(bus, sgn_now(), &data))) {
		ssize_t count = stream->ops->write(stream, data, len);

		if (!signage_bus_wrote(bus, count == -EAGAIN ? 0 : count, sgn_now()))
			break;
	}

	port->deadline_ns = stream->stuck ? 0 : signage_bus_deadline(bus);
	sgn_loop_set_fd(port, port->fd, signage_bus_blocked(bus) ? POLLIN | POLLOUT : POLLIN);
}

bool sgn_stream_withdraw(struct signage_port *port, struct sgn_call *call)
{
	struct sgn_stream *stream = port->state;

	if (stream->bus.open.req != &call->req) {
		signage_sched_remove(&stream->bus.sched, &stream->queue, &call->req);
		return true;
	}
	signage_bus_abandon(&stream->bus);
	return false;
}

/* Ends every call, after sgn_port_lose(). */
void sgn_stream_abort(struct sgn_stream *stream)
{
	stream->wanted = false;
	signage_bus_abort(&stream->bus, sgn_now());
	sgn_calls_fail_all(stream->port, stream->port->lost);
	stream->port->deadline_ns = SIGNAGE_NEVER;
}

int sgn_stream_lock(struct signage_port *port, int id)
{
	struct sgn_stream *stream = port->state;
	int err = sgn_lock(&stream->locks, id);

	if (err && err != -EAGAIN)
		sgn_port_fail(port, err, "cannot lock the display: %s", strerror(-err));
	return err;
}

void sgn_stream_unlock(struct signage_port *port, int id, int token)
{
	struct sgn_stream *stream = port->state;

	if (token >= 0)
		sgn_unlock(&stream->locks, id);
}

int sgn_stream_set_config(struct signage_port *port, const struct signage_config *config)
{
	struct sgn_stream *stream = port->state;

	return signage_bus_configure(&stream->bus, config, sgn_now());
}

int sgn_stream_set_timing(struct signage_port *port, const struct signage_timing *timing)
{
	struct sgn_stream *stream = port->state;

	stream->bus.least = *timing;
	return 0;
}

int sgn_stream_get_stats(struct signage_port *port, struct signage_stats *stats)
{
	const struct sgn_stream *stream = port->state;

	*stats = stream->bus.stats;
	return 0;
}
