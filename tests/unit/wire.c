// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <limits.h>

#include "wire.h"

struct wire wire;

static void on_record(struct signage_bus *bus, const struct signage_record *record,
		      struct signage_req *req)
{
	if (record->type == SIGNAGE_RECORD_RECEIVED)
		wire.received = *record;
	if (record->type != SIGNAGE_RECORD_SENT)
		return;

	CHECK(wire.num_sent < WIRE_MAX);
	wire.sent[wire.num_sent] = bus->open.req->cookie;
	wire.sent_ms[wire.num_sent++] = wire.now / MS(1);
}

static void on_part(struct signage_bus *bus, const struct signage_record *part,
		    struct signage_req *req)
{
	wire.num_parts++;
}

static void on_done(struct signage_bus *bus, const struct signage_record *result,
		    struct signage_req *req)
{
	CHECK_OUTCOME(result->cookie, NONE);
	wire.results[result->cookie] = *result;
}

static size_t on_unsent(struct signage_bus *bus)
{
	return wire.unsent;
}

void wire_start(void)
{
	static const struct signage_bus_ops ops = { on_record, on_part, on_done, on_unsent };

	memset(&wire, 0, sizeof(wire));
	signage_bus_init(&wire.bus, &ops);
	wire.bus.char_ns = MS(1);
	wire.room = LONG_MAX;
}

static void step(void)
{
	const u8 *data;
	long count;

	signage_bus_tick(&wire.bus, wire.now);
	while ((count = signage_bus_poll(&wire.bus, wire.now, &data))) {
		if (count > wire.room)
			count = wire.room;
		if (count > 0)
			wire.room -= count;
		if (!signage_bus_wrote(&wire.bus, count, wire.now))
			break;
	}
}

u64 wire_queue(size_t queue, const char *frame, struct signage_request options)
{
	struct bytes bytes = hex(frame);
	struct signage_req *req;

	CHECK(wire.num_reqs < WIRE_MAX);
	req = &wire.reqs[wire.num_reqs];
	options.cookie = wire.num_reqs++;
	options.len = bytes.len;
	memcpy(options.data, bytes.data, bytes.len);
	CHECK_INT(signage_req_init(req, &options, &wire.bus.config), 0);
	signage_sched_add(&wire.bus.sched, &wire.queues[queue], req);
	return options.cookie;
}

u64 wire_send(const char *frame, struct signage_request options)
{
	u64 cookie = wire_queue(0, frame, options);

	step();
	return cookie;
}

void wire_receive(const char *text)
{
	struct bytes bytes = hex(text);

	signage_bus_receive(&wire.bus, bytes.data, bytes.len, wire.now);
	step();
}

void wire_run_to(unsigned int ms)
{
	step();
	while (signage_bus_deadline(&wire.bus) <= MS(ms)) {
		CHECK(signage_bus_deadline(&wire.bus) > wire.now);
		wire.now = signage_bus_deadline(&wire.bus);
		step();
	}
	wire.now = MS(ms);
}
