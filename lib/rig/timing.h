/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a slow display or link needs, as rig keys and as options. */
#ifndef SGN_TIMING_H
#define SGN_TIMING_H

#include <stdbool.h>

#include <signage.h>

#include "util/base.h"

enum sgn_timing_key {
	SGN_TIMING_TIMEOUT,
	SGN_TIMING_RETRIES,
	SGN_TIMING_BYTE_TIMEOUT,
	SGN_TIMING_GAP
};

/* Zeroed, it leaves everything as it is. */
struct sgn_timing {
	unsigned int timeout_ms;
	unsigned int retries;
	bool has_retries;
	struct signage_timing line;
};

/* @what names the key or option in a problem. */
int sgn_timing_parse(struct sgn_timing *timing, enum sgn_timing_key key, const char *what,
		     const char *text, struct sgn_problem *problem);
/* Replaces what @over gives. */
void sgn_timing_override(struct sgn_timing *timing, const struct sgn_timing *over);
/* Takes the longer of each time, and the more retries. */
void sgn_timing_widen(struct sgn_timing *timing, const struct sgn_timing *other);

void sgn_timing_give_job(const struct sgn_timing *timing, struct signage_job *job);
int sgn_timing_give_port(const struct sgn_timing *timing, struct signage_port *port);

#endif
