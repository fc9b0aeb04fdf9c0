/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A bus on an imaginary line with an imaginary clock, on which a character takes 1 ms. */
#ifndef UNIT_WIRE_H
#define UNIT_WIRE_H

#include "core/bus.h"
#include "unit.h"

#define WIRE_MAX	512

/* SICP, from the manuals or worked by hand */
#define GET_POWER_1	"A6 01 00 00 00 03 01 19 BC"
#define GET_POWER_2	"A6 02 00 00 00 03 01 19 BF"
#define SET_POWER_1	"A6 01 00 00 00 04 01 18 02 B8"
#define SET_POWER_ALL	"A6 00 00 00 00 04 01 18 02 B9"
#define POWER_IS_ON_1	"21 01 00 00 04 01 19 02 3E"
#define POWER_IS_ON_2	"21 02 00 00 04 01 19 02 3D"
#define COMPLETED_1	"21 01 00 00 04 01 00 00 25"
#define CANCELLED_1	"21 01 00 00 04 01 00 03 26"

/* POPAI */
#define BULK_QUERY	"02 00 01 01 FE 01 01 02 03"
#define VOLUME_IS_50	"02 00 01 02 FE 00 03 00 08 32 03"

struct wire {
	struct signage_bus bus;
	struct signage_queue queues[3];
	u64 now;
	long room;			/* bytes that the driver will still take, or an error */
	size_t unsent;			/* bytes that it says it holds */

	struct signage_req reqs[WIRE_MAX];
	size_t num_reqs;
	u64 sent[WIRE_MAX];		/* the cookie of each attempt */
	unsigned int sent_ms[WIRE_MAX];
	size_t num_sent;
	struct signage_record results[WIRE_MAX];	/* by cookie */
	struct signage_record received;			/* the latest */
	size_t num_parts;
};

extern struct wire wire;

void wire_start(void);
/* Returns the request's cookie, which counts from 0. Nothing is sent until the next step. */
u64 wire_queue(size_t queue, const char *frame, struct signage_request options);
/* The same on the first queue, and takes a step */
u64 wire_send(const char *frame, struct signage_request options);
void wire_receive(const char *bytes);
/* Goes from deadline to deadline, as a timer would. */
void wire_run_to(unsigned int ms);

#define PLAIN		((struct signage_request) { 0 })
#define WITH(...)	((struct signage_request) { __VA_ARGS__ })
#define MS(ms)		((u64)(ms) * 1000000)

#define CHECK_OUTCOME(cookie, name) CHECK_INT(wire.results[cookie].outcome, SIGNAGE_OUTCOME_##name)

#endif
