/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A chain of SICP displays on a faulty line, which also judges what the port does.
 *
 * Every request carries a serial number, and its reply repeats it. The kernel
 * cannot see that: all requests have one code, so to it any reply from the right
 * display fits. Each display answers in order.
 */
#ifndef SOAK_CHAIN_H
#define SOAK_CHAIN_H

#include "soak.h"

#define CHAIN_GUARD_MS	50

enum fault {
	FAULT_NONE,
	FAULT_DELAY,
	FAULT_SPLIT,
	FAULT_ECHO,
	FAULT_NOISE,
	FAULT_MALFORMED,
	FAULT_GARBLED,		/* the first attempt */
	FAULT_REFUSE,

	/* Only these requests have a timeout that can pass. */
	FAULT_DROP,		/* every attempt */
	FAULT_CORRUPT,		/* every attempt */
	FAULT_LATE,		/* the reply comes after the last timeout */
	FAULT_OVERDUE,		/* and after the guard time, as the display gets its next frame */
	FAULT_DROP_FIRST,	/* the second attempt's reply races with its timeout */
	NUM_FAULTS
};

/* What is to happen to one request, and what the chain saw happen */
struct fate {
	__u8 fault, id, retries;
	bool unfenced;
	__u8 attempts;
	__u8 outcome;		/* of the last reply that was credited to it */
	__u32 answered_by;	/* the serial number in that */
	__u64 sent_ns;		/* its last attempt */
};

struct chain_totals {
	struct signage_stats stats;	/* what the port's counters must be */
	unsigned int faults[NUM_FAULTS];
	unsigned int fences;
	unsigned int overdue;		/* replies that came after the guard time */
	unsigned int beyond_limit;	/* credits that a stall of the test itself excuses */
};

struct fate *chain_plan(unsigned int count);
bool chain_may_time_out(const struct fate *fate);
struct signage_request chain_request(__u32 serial);
__u32 chain_serial(const struct signage_record *record);
/* Returns once @ended has counted every request. A breach of the rules ends the program. */
struct chain_totals chain_play(int monitor, int peer, const unsigned int *ended);

#endif
