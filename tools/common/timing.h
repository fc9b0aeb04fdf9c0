/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a slow display or link needs, as rig keys and as options. */
#ifndef TOOLS_TIMING_H
#define TOOLS_TIMING_H

#include <stdbool.h>

#include <signage.h>

#include "message.h"

enum timing_key { TIMING_TIMEOUT, TIMING_RETRIES, TIMING_BYTE_TIMEOUT, TIMING_GAP };

/* Zeroed, it leaves everything as it is. */
struct timing {
	unsigned int timeout_ms;
	unsigned int retries;
	bool has_retries;
	struct signage_timing line;
};

/* @what names the key or option in a problem. */
int timing_parse(struct timing *timing, enum timing_key key, const char *what, const char *text,
		 struct problem *problem);
/* Replaces what @over gives. */
void timing_override(struct timing *timing, const struct timing *over);
/* Takes the longer of each time, and the more retries. */
void timing_widen(struct timing *timing, const struct timing *other);

void timing_give_job(const struct timing *timing, struct signage_job *job);
int timing_give_port(const struct timing *timing, struct signage_port *port);

#endif
