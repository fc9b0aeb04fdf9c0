// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The bus and the scheduler, on a clock that only the input moves. The input is a
 * script: each operation is a byte that picks it from the table, and its arguments.
 */

#include <limits.h>

#include "referee.h"

/* Set in an operation's byte, the next one comes before the bus is served. */
#define UNSERVED	0x80
/* Set in the byte that picks a queue, the request names fences. */
#define FENCED		0x40
/* Enough for every attempt of every request to run into a stuck driver */
#define DRAIN_STEPS_MAX	(TICKETS_MAX * (SIGNAGE_RETRIES_MAX + 1) * 16)

static const u32 times_ms[] = { 0, 1, 20, 100, 250, 500, 1500, SIGNAGE_TIME_MAX_MS };

static struct referee referee;
static struct signage_queue queues[3];
static long room;
static u64 cookie;
/* The end of a frame, of which only the start has arrived */
static struct sgn_payload withheld;

static u32 take_ms(struct input *input)
{
	return TAKE_ONE_OF(input, times_ms);
}

static void take_options(struct input *input, struct signage_request *request)
{
	u8 kind = take_byte(input), times = take_byte(input);

	request->expect = kind % 5;
	request->priority = kind / 5 % 3;
	request->retries = kind / 15 % (SIGNAGE_RETRIES_MAX + 1);
	request->timeout_ms = times_ms[times % 8];
	request->quiet_ms = times_ms[times / 8 % 4];
	request->not_before_ns = referee.now + signage_ms_to_ns(times_ms[times / 32]);
}

static void queue_request(struct signage_request *request, u8 queue)
{
	request->cookie = ++cookie;
	for (size_t i = 0; queue & FENCED && i < SIGNAGE_FENCES_MAX; i++)
		request->fences[i] = '$' + i;
	referee_submit(&referee, &queues[queue % ARRAY_SIZE(queues)], request);
}

static void submit_bytes(struct input *input)
{
	struct signage_request request = { 0 };
	size_t len = take_byte(input) % (SIGNAGE_FRAME_MAX + 1);
	const u8 *bytes = take_bytes(input, &len);

	request.len = len;
	memcpy(request.data, bytes, len);
	take_options(input, &request);
	queue_request(&request, take_byte(input));
}

static enum signage_framing take_framing(struct input *input)
{
	unsigned int framing = take_byte(input) % SIGNAGE_FRAMING_LAST + 1;

	while (!(referee.bus.config.framings & SIGNAGE_FRAMING_BIT(framing)))
		framing = framing % SIGNAGE_FRAMING_LAST + 1;
	return framing;
}

/* Enough at once to use up the guards, and a class's streak */
static void submit_sweep(struct input *input)
{
	enum signage_framing framing = take_framing(input);
	struct sgn_packet packet = { .op = SGN_OP_SET, .code = '$', .payload = { 3, "001" } };
	struct signage_request request = { 0 };
	u8 count = take_byte(input) % 72, queue = take_byte(input);

	packet.id = take_byte(input);
	take_options(input, &request);
	do {
		request.len = sgn_codec(framing)->build(&packet, request.data);
		queue_request(&request, queue);
		packet.id += queue / 128;
	} while (count--);
}

static void receive_bytes(struct input *input)
{
	size_t len = take_byte(input) % (SIGNAGE_FRAME_MAX + 1);
	const u8 *bytes = take_bytes(input, &len);

	referee_receive(&referee, bytes, len);
}

/* With zeros, a reply to the open request, or else to the oldest */
static size_t take_reply(struct input *input, u8 *frame)
{
	const struct ticket *ticket = referee.on_wire ?: referee.tickets[0];
	struct sgn_packet packet = { 0 };
	u8 how = take_byte(input);

	if (!referee.num_tickets)
		return 0;
	packet.op = (SGN_OP_ACK + how % 8) % (SGN_OP_KEY + 1);
	packet.id = ticket->req.frame.id ^ (how / 8 % 4);
	packet.code = (ticket->fencing ? referee.bus.open.fence.code : ticket->req.frame.code) ^
		      (how / 128);
	return take_frame(input, ticket->req.frame.framing, &packet, frame);
}

static void receive_reply(struct input *input)
{
	u8 frame[SIGNAGE_FRAME_MAX];
	size_t len = take_reply(input, frame);
	unsigned int count = take_byte(input) == UINT8_MAX ? SIGNAGE_REPLIES_MAX + 1 : 1;

	while (len && count--)
		referee_receive(&referee, frame, len);
}

static void receive_start(struct input *input)
{
	u8 frame[SIGNAGE_FRAME_MAX];
	size_t len = take_reply(input, frame), cut = take_byte(input);

	if (!len)
		return;
	cut = 1 + cut % len;
	referee_receive(&referee, frame, cut);
	sgn_payload_set(&withheld, frame + cut, len - cut);
}

static void receive_rest(struct input *input)
{
	if (withheld.len)
		referee_receive(&referee, withheld.data, withheld.len);
	withheld.len = 0;
}

static void receive_echo(struct input *input)
{
	if (referee.on_wire) {
		struct signage_frame request = referee.on_wire->req.frame;

		referee_receive(&referee, request.data, request.len);
	}
}

static void receive_error(struct input *input)
{
	referee.received++;
	signage_bus_receive_error(&referee.bus, take_byte(input), referee.now);
}

/* The timer may be late: no deadline on the way is served. */
static void pass_time(struct input *input)
{
	referee.now += signage_ms_to_ns(take_ms(input));
}

static bool reach_deadline(u64 late_ns)
{
	u64 deadline = signage_bus_deadline(&referee.bus);

	if (deadline == SIGNAGE_NEVER)
		return false;
	referee.now = signage_later(referee.now, deadline) + late_ns;
	referee_serve(&referee, room);
	return true;
}

static void pass_deadlines(struct input *input)
{
	for (int count = take_byte(input) % 64; count >= 0 && reach_deadline(0); count--)
		;
}

static void set_driver(struct input *input)
{
	static const long rooms[] = { LONG_MAX, 0, 1, 5, -EIO };

	room = TAKE_ONE_OF(input, rooms);
	referee.unsent_until_ns = referee.now + signage_ms_to_ns(take_ms(input));
	referee.bus.char_ns = take_byte(input) * 100000;
}

/* As a connection that breaks under the open request */
static void fail_late(struct input *input)
{
	if (referee.on_wire)
		signage_bus_wrote(&referee.bus, -EPIPE, referee.now);
}

static void configure(struct input *input)
{
	struct signage_config config = { .framings = framings_of(take_byte(input)) };
	struct signage_config before = referee.bus.config;

	config.flags = take_byte(input) & SIGNAGE_CONFIG_STRICT;
	config.reply_timeout_ms = take_ms(input);
	config.byte_timeout_ms = take_ms(input);
	config.gap_ms = take_ms(input);
	config.guard_ms = take_ms(input);
	if (signage_bus_configure(&referee.bus, &config, referee.now))
		REQUIRE(!memcmp(&before, &referee.bus.config, sizeof(before)));
}

static void withdraw(struct input *input)
{
	if (referee.num_tickets)
		referee_withdraw(&referee, referee.tickets[take_byte(input) % referee.num_tickets]);
}

static void lose_line(struct input *input)
{
	signage_bus_abort(&referee.bus, referee.now);
	referee_finish(&referee);
}

/* make-seeds knows these by their places. */
static void (*const operations[16])(struct input *input) = {
	submit_bytes, receive_bytes, configure, submit_sweep, receive_reply, receive_reply,
	receive_start, receive_rest, receive_echo, receive_error, pass_time, pass_deadlines,
	set_driver, fail_late, withdraw, lose_line,
};

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct input input = { data, size };
	size_t steps = 0;

	referee_start(&referee);
	room = LONG_MAX;
	withheld.len = 0;

	while (input.left) {
		u8 operation = take_byte(&input);

		operations[operation % ARRAY_SIZE(operations)](&input);
		if (!(operation & UNSERVED))
			referee_serve(&referee, room);
	}

	/* A driver that holds bytes is asked each millisecond, which a late timer cuts short. */
	while (reach_deadline(referee.now < referee.unsent_until_ns ? signage_ms_to_ns(500) : 0)) {
		room = room > 0 ? LONG_MAX : room;
		steps++;
		REQUIRE(steps < DRAIN_STEPS_MAX);
	}
	referee_finish(&referee);
	return 0;
}
