/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The bus carries one request at a time through sending, matching, timing out
 * and retrying. Its owner serialises all calls, and after anything has happened
 * (bytes came, a request was queued, there is room to write, time has passed):
 *
 *	signage_bus_tick(bus, now());
 *	while ((len = signage_bus_poll(bus, now(), &data)) &&
 *	       signage_bus_wrote(bus, write(data, len), now()))
 *		;
 *	sleep_until(signage_bus_deadline(bus));
 */
#ifndef SIGNAGE_CORE_BUS_H
#define SIGNAGE_CORE_BUS_H

#include "echo.h"
#include "parser.h"
#include "sched.h"

struct signage_bus;

/**
 * struct signage_bus_ops - callbacks, which must not call back into the bus
 * @record: something happened on the wire. @req is the request that a received
 *	frame replies to, or NULL.
 * @part: one of several replies to @req
 * @done: @req has ended, and belongs to the owner again
 * @unsent: optional: how many written bytes the driver still holds
 */
struct signage_bus_ops {
	void (*record)(struct signage_bus *bus, const struct signage_record *record,
		       struct signage_req *req);
	void (*part)(struct signage_bus *bus, const struct signage_record *part,
		     struct signage_req *req);
	void (*done)(struct signage_bus *bus, const struct signage_record *result,
		     struct signage_req *req);
	size_t (*unsent)(struct signage_bus *bus);
};

enum signage_phase {
	SIGNAGE_PHASE_READY,	/* an attempt starts once the gap has passed */
	SIGNAGE_PHASE_WRITING,	/* the driver has not taken all of it */
	SIGNAGE_PHASE_WAITING,	/* for the wire to empty, and for a reply */
	SIGNAGE_PHASE_GRACE,	/* past the timeout, for a frame that is arriving */
};

/**
 * struct signage_exchange - the progress of the request that has the bus
 * @req: the request, or NULL
 * @phase: where its latest frame stands, which is an attempt or a fence
 * @mark: stream position at its first write; earlier bytes cannot answer it
 * @frame_mark: the same for the latest frame
 * @sent_ns: when the latest frame began
 * @stuck_ns: when that fails if it has not left the wire
 * @deadline_ns: when the wait in @phase ends
 * @patience_ns: if the display has paid an older debt meanwhile, when to give up at the earliest
 * @fencing_ns: no further fence begins after this
 * @written: bytes of the latest frame that the driver has taken
 * @attempts: attempts begun
 * @fences: fences begun
 * @replies: parts delivered
 * @timed_out: some frame got no reply, and may yet
 * @contested: other displays may answer it too
 * @abandoned: its caller has left
 * @was_silent: its display answered nothing during the request before
 * @fence_due: the next frame is a fence
 * @fencing: the latest frame is @fence
 * @doubtful: something has come that may be the reply to the latest frame
 * @refusal_doubted: a refusal has come that may be the reply to an attempt
 * @fences_fail: the display answers, but ignores fences or refuses them without end
 * @unfenced: and after that, an attempt's reply was in doubt
 * @stray: the most telling of what has come and was no reply, if its length is not 0
 * @fence: a Get that goes to the display only so that its report ends all doubt
 */
struct signage_exchange {
	struct signage_req *req;
	enum signage_phase phase;
	u64 mark;
	u64 frame_mark;
	u64 sent_ns;
	u64 stuck_ns;
	u64 deadline_ns;
	u64 patience_ns;
	u64 fencing_ns;
	u8 written;
	u8 attempts;
	u8 fences;
	u8 replies;
	bool timed_out;
	bool contested;
	bool abandoned;
	bool was_silent;
	bool fence_due;
	bool fencing;
	bool doubtful;
	bool refusal_doubted;
	bool fences_fail;
	bool unfenced;
	struct signage_record stray;
	struct signage_frame fence;
};

/**
 * struct signage_bus - one port's state
 * @ops: callbacks
 * @config: settings; change them with signage_bus_configure()
 * @least: lower limits on two of them; the owner keeps it current
 * @stats: counters; the owner keeps the one for dropped records
 * @char_ns: time of a character on the wire, or 0; the owner keeps it current
 * @now: the time of the call in progress
 * @received_ns: when the last byte came
 * @free_ns: when the gap after the last attempt ends
 * @spared: the unfinished frame has outlasted the byte timeout, but may be the reply
 * @slow: a bit for the low byte of each ID that has been answering after its timeout
 * @open: the request that has the bus
 * @echoes: what has been sent since the last reply
 * @parser: the receiving side
 * @sched: waiting requests; the owner adds and removes them
 */
struct signage_bus {
	const struct signage_bus_ops *ops;
	struct signage_config config;
	struct signage_timing least;
	struct signage_stats stats;
	u32 char_ns;
	u64 now;
	u64 received_ns;
	u64 free_ns;
	bool spared;
	u8 slow[256 / 8];
	struct signage_exchange open;
	struct signage_echoes echoes;
	struct signage_parser parser;
	struct signage_sched sched;
};

void signage_bus_init(struct signage_bus *bus, const struct signage_bus_ops *ops);
int signage_bus_configure(struct signage_bus *bus, const struct signage_config *config, u64 now);

void signage_bus_receive(struct signage_bus *bus, const u8 *data, size_t len, u64 now);
void signage_bus_receive_error(struct signage_bus *bus, u8 byte, u64 now);

void signage_bus_tick(struct signage_bus *bus, u64 now);
size_t signage_bus_poll(struct signage_bus *bus, u64 now, const u8 **data);
bool signage_bus_wrote(struct signage_bus *bus, long count, u64 now);
u64 signage_bus_deadline(const struct signage_bus *bus);

void signage_bus_abandon(struct signage_bus *bus);
void signage_bus_abort(struct signage_bus *bus, u64 now);

/* Whether the bus waits for room to write */
static inline bool signage_bus_blocked(const struct signage_bus *bus)
{
	return bus->open.req && bus->open.phase == SIGNAGE_PHASE_WRITING;
}

/* Whether no request is open or waiting */
static inline bool signage_bus_idle(const struct signage_bus *bus)
{
	return !bus->open.req && !bus->sched.turns;
}

#endif /* SIGNAGE_CORE_BUS_H */
