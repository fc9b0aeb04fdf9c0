/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Messages that a client can cause, at a bounded rate. */
#ifndef SHARE_NOTE_H
#define SHARE_NOTE_H

#include "common/log.h"

/* Zeroed, it has let nothing through yet. */
struct limiter {
	uint64_t until_ns;
	unsigned int lines;
	unsigned long omitted;
};

void note(struct limiter *limiter, const char *name, const char *format, ...) PRINTF(3, 4);
/* For a daemon, which has no standard error */
void notes_use_syslog(void);

#endif
