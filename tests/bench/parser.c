// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The speed of the receive path on its worst input, with a request open. For each
 * set of framings, a seeded hill climb looks for the slowest repeating pattern,
 * starting from near misses of long frames.
 */

#include <stdio.h>
#include <stdlib.h>

#include "common/hex.h"
#include "core/bus.h"

#define PATTERN_MAX	64
#define CLIMB_STEPS	400
#define CLIMB_BYTES	8192
#define FINAL_BYTES	(1 << 20)

struct pattern {
	size_t len;
	u8 data[PATTERN_MAX];
};

static const struct {
	u32 framings;
	const char *request;
} ports[] = {
	{ SIGNAGE_FRAMINGS_DEFAULT, "A6 07 00 00 00 03 01 19 BA" },
	{ SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC), "05 28 00 27 0A" },
	{ SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC), "05 00 00 28 2D" },
	{ SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC_V1), "04 28 27 0B" },
};

static const char *const starts[] = {
	"21 01 00 00 27 01", "02 01 01 01 01 01 38", "50 30 31 72 41", "2B 0D", "66", "28",
	"28 28 27", "28 28 28 27 26", "28 27 26 25 24 23",
};

static void ignore(struct signage_bus *bus, const struct signage_record *record,
		   struct signage_req *req)
{
}

/* Nanoseconds for each byte. They come one at a time, as from a UART set for low latency. */
static double measure(size_t port, const struct pattern *pattern, size_t bytes)
{
	static const struct signage_bus_ops ops = { ignore, ignore, ignore, NULL };
	struct signage_request request = { .expect = SIGNAGE_EXPECT_NOTHING };
	struct signage_queue queue = { 0 };
	struct signage_config config;
	struct sgn_problem problem;
	struct signage_bus bus;
	struct signage_req req;
	const u8 *data;
	u64 start;
	size_t i;

	signage_bus_init(&bus, &ops);
	config = bus.config;
	config.framings = ports[port].framings;
	request.len = parse_hex(ports[port].request, request.data, sizeof(request.data), &problem);
	if (signage_bus_configure(&bus, &config, 0) || signage_req_init(&req, &request, &config))
		abort();
	signage_sched_add(&bus.sched, &queue, &req);
	signage_bus_wrote(&bus, signage_bus_poll(&bus, 0, &data), 0);

	start = sgn_now();
	for (i = 0; i < bytes; i++)
		signage_bus_receive(&bus, &pattern->data[i % pattern->len], 1, 0);
	return (double)(sgn_now() - start) / bytes;
}

/* The least of three, since other work on the machine can only add time */
static double cost(size_t port, const struct pattern *pattern, size_t bytes)
{
	double least = measure(port, pattern, bytes);
	int i;

	for (i = 0; i < 2; i++) {
		double ns = measure(port, pattern, bytes);

		least = ns < least ? ns : least;
	}
	return least;
}

static double climb(size_t port, const char *start)
{
	struct sgn_problem problem;
	struct pattern worst;
	double worst_ns;
	int step;

	worst.len = parse_hex(start, worst.data, sizeof(worst.data), &problem);
	worst_ns = cost(port, &worst, CLIMB_BYTES);

	for (step = 0; step < CLIMB_STEPS; step++) {
		u8 byte = random() % 2 ? worst.data[random() % worst.len] : random() % 0x70;
		struct pattern next = worst;
		double ns;

		if (random() % 2 && next.len < PATTERN_MAX)
			next.data[next.len++] = byte;
		else
			next.data[random() % next.len] = byte;

		ns = cost(port, &next, CLIMB_BYTES);
		if (ns > worst_ns) {
			worst = next;
			worst_ns = ns;
		}
	}
	return cost(port, &worst, FINAL_BYTES);
}

int main(void)
{
	double worst[2] = { 0 };
	size_t port, i;

	for (port = 0; port < ARRAY_SIZE(ports); port++) {
		for (i = 0; i < ARRAY_SIZE(starts); i++) {
			double ns = climb(port, starts[i]);

			if (ns > worst[port > 0])
				worst[port > 0] = ns;
		}
	}

	printf("parser.default_ns %.1f\nparser.classic_ns %.1f\n", worst[0], worst[1]);
	return 0;
}
