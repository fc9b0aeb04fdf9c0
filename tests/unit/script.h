/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Jobs written as text, and run against replies that are written out. */
#ifndef UNIT_SCRIPT_H
#define UNIT_SCRIPT_H

#include <errno.h>

#include "job/plan.h"
#include "unit.h"

/* The job in hand, the request that it made last, and the time */
extern struct signage_job *job;
extern struct signage_request request;
extern uint64_t now_ms;

/* Replaces the job with one like "set volume 30; get power; do ping". Returns the first error. */
int script_try(const char *model, int id, const char *script);
/* The same, forced, and it has to be accepted. */
void script(const char *model, int id, const char *text);
void begin(void);

/* The next step has to be this. A frame is hex, or text in which only a final CR is special. */
void reads(const char *frame);
void writes(const char *frame);
/* Moves the time on to the end of the pause, and returns its length in ms. */
int pauses(void);
void ends(int status);

void replies(const char *frame);
void replies_in_part(const char *frame);
void times_out(void);
void goes_out(void);

const char *text_of(size_t index);
int status_of(size_t index);

struct bytes frame_bytes(const char *frame);
/* What the frame means, or after @asked if that is not NULL. Valid until the next call. */
const struct signage_message *decoded(const char *model, const char *frame, const char *asked);
const char *meaning(const char *model, const char *frame);

#endif
