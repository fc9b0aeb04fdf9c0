// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A serial server hands a new connection the replies that it has stored, and none
 * of them may answer a request.
 *
 * Any old acknowledgment would confirm a change, so a change waits until the line
 * has been quiet for a while. A report names what it answers, so a read hardly
 * waits. Its first refusal is held back instead, in case the true reply follows.
 */

#include <netinet/in.h>
#include <netinet/tcp.h>

#include "tcp.h"

/* Each on top of two round trips */
#define QUIET_READ_US	500
#define QUIET_CHANGE_US	50000
#define SETTLE_MAX_MS	500	/* for a peer that is never quiet */

#define HOLD_MS		400

/* A dry run of the bus's parser */
struct preview {
	struct signage_parser parser;
	const struct signage_frame *request;
	enum signage_kind kind;		/* of the last frame that would end the request */
	u64 start;
	unsigned int count;
};

static bool calls_only_read(struct nl_list_head *calls)
{
	struct sgn_call *call;

	nl_list_for_each_entry(call, calls, node)
		if (call->req.expect != SIGNAGE_EXPECT_REPORT)
			return false;
	return true;
}

static bool tcp_only_reads(const struct sgn_tcp *tcp)
{
	struct signage_port *port = tcp->stream.port;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(port->backlog); i++)
		if (!calls_only_read(&port->backlog[i]))
			return false;
	return port->num_calls && !tcp->stream.wanted && calls_only_read(&port->in_flight);
}

void sgn_tcp_settle_begin(struct sgn_connection *connection, u64 now)
{
	struct tcp_info info = { 0 };
	socklen_t size = sizeof(info);

	getsockopt(connection->fd, IPPROTO_TCP, TCP_INFO, &info, &size);
	connection->round_trip_ns = info.tcpi_rtt * 1000ULL;
	connection->made_ns = now;
	connection->quiet_ns = now;
}

bool sgn_tcp_settle(struct sgn_tcp *tcp, u64 now)
{
	struct sgn_connection *connection = &tcp->connection;
	bool hasty = tcp_only_reads(tcp);
	u64 until = connection->quiet_ns + 1000ULL * (hasty ? QUIET_READ_US : QUIET_CHANGE_US);

	until = signage_sooner(until, connection->made_ns + signage_ms_to_ns(SETTLE_MAX_MS)) +
		2 * connection->round_trip_ns;
	tcp->stream.port->deadline_ns = until;
	connection->hasty = hasty;
	connection->settled = now >= until;
	return connection->settled;
}

static void preview_frame(struct signage_parser *parser, struct signage_frame *frame, u64 start)
{
	struct preview *preview = container_of(parser, struct preview, parser);

	if ((frame->kind != SIGNAGE_KIND_REPORT && frame->kind != SIGNAGE_KIND_REFUSAL) ||
	    !signage_frame_answers(preview->request, frame))
		return;
	preview->kind = frame->kind;
	preview->start = start;
	preview->count++;
}

static void preview_reject(struct signage_parser *parser, const u8 *data, size_t len,
			   enum signage_reason reason)
{
}

/* Keeps only the last reply to the open request, and returns its kind. */
static enum signage_kind held_sift(struct sgn_connection *connection, struct signage_bus *bus)
{
	static const struct signage_parser_ops ops = {
		.frame = preview_frame, .reject = preview_reject,
	};
	struct preview preview = { .parser = bus->parser, .request = &bus->open.req->frame };

	preview.parser.ops = &ops;
	signage_parser_feed(&preview.parser, connection->held, connection->held_len);
	if (preview.count > 1 && preview.start >= bus->parser.position) {
		size_t stale = preview.start - bus->parser.position;

		connection->held_len -= stale;
		memmove(connection->held, connection->held + stale, connection->held_len);
		signage_parser_flush(&bus->parser);
	}
	return preview.kind;
}

static void held_release(struct sgn_connection *connection, struct signage_bus *bus)
{
	if (connection->held_len)
		signage_bus_receive(bus, connection->held, connection->held_len, sgn_now());
	connection->held_len = 0;
	connection->held_ns = 0;
}

void sgn_tcp_receive(struct sgn_tcp *tcp, const u8 *data, size_t len)
{
	struct sgn_connection *connection = &tcp->connection;
	struct signage_bus *bus = &tcp->stream.bus;
	const struct signage_req *req = bus->open.req;
	enum signage_kind kind;

	/* A request that is left from the last connection would take these for its reply. */
	if (!connection->settled && req)
		return;

	if (!connection->hasty || !req || req->expect != SIGNAGE_EXPECT_REPORT ||
	    len > sizeof(connection->held) - connection->held_len) {
		held_release(connection, bus);
		signage_bus_receive(bus, data, len, sgn_now());
		return;
	}

	memcpy(connection->held + connection->held_len, data, len);
	connection->held_len += len;
	kind = held_sift(connection, bus);
	if (kind == SIGNAGE_KIND_REPORT)
		connection->hasty = false;
	if (kind != SIGNAGE_KIND_REFUSAL)
		held_release(connection, bus);
	else if (!connection->held_ns)
		connection->held_ns = sgn_now() + signage_ms_to_ns(HOLD_MS);
}

void sgn_tcp_release_held(struct sgn_tcp *tcp, u64 now)
{
	struct sgn_connection *connection = &tcp->connection;

	if (connection->held_len && (now >= connection->held_ns || connection->peer_closed)) {
		connection->hasty = false;
		held_release(connection, &tcp->stream.bus);
	}
}
