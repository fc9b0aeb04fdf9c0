/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A site on an imaginary clock: programs that share a bus, and displays that answer in
 * order but late, or not at all. Each reply remembers which request caused it, so a wrong
 * credit fails the test even where the bytes are the same.
 */
#ifndef UNIT_SITE_H
#define UNIT_SITE_H

#include "core/bus.h"
#include "unit.h"

struct site_plan {
	enum signage_framing framing;
	unsigned int latency_ms;
	bool varying;		/* anything up to that */
	bool one_at_a_time;	/* a display starts on a request when it has answered the last */
	unsigned int loss;	/* of a hundred replies */
	bool acks_gets;
	bool fences;		/* the programs name some */
	bool broadcasts;	/* in POPAI, where each display answers them */
	bool leavers;		/* now and then one is killed */
	unsigned int dead_ms;	/* the displays hear nothing until then */
	bool standby_refuses;	/* all but the first Get */
	bool standby_ignores;	/* likewise */
	bool refuses_all;
	bool polls_only;	/* one program and one display, and only the first Get */
	unsigned int requests;
	uint64_t seed;
};

struct site_totals {
	unsigned int right, errors;
	unsigned int frames;
	unsigned int first_right_ms, last_error_ms;
};

struct site_totals site_run(const struct site_plan *plan);

#endif
