/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Polling. Each display has one background job at most: its fast properties if a tick
 * has made them due, or else the next few slow ones. The first fast one, which is power
 * where that is polled, shows whether the display is online.
 */
#ifndef SGN_POLLER_H
#define SGN_POLLER_H

#include "rig.h"

/* What every struct signage_update is the start of */
struct sgn_update {
	struct signage_update base;
	const struct sgn_chain *chain;
	bool has_id;		/* the frame of a notification names a display */
	const char *detail;	/* the text, without the display's name */
};

/*
 * Follows @display, and polls @property unless that is NULL. A @slow one is also
 * read when the display comes online or leaves standby. 0 or -ENOMEM.
 */
int sgn_poller_add(struct signage_poller *poller, const struct signage_display *display,
		   const struct signage_property *property, bool slow);
/* Until this is called, slow properties have no ticks. */
void sgn_poller_set_slow(struct signage_poller *poller, unsigned int interval_ms);
struct signage_rig *sgn_poller_rig(const struct signage_poller *poller);
bool sgn_poller_has_updates(const struct signage_poller *poller);

/* Takes a value that another job has brought. It is newer than any read that is under way. */
void sgn_poller_learn(struct signage_poller *poller, const struct signage_display *display,
		      const struct signage_value *value);
/* The display has answered another job, so its back-off ends. */
void sgn_poller_heard(struct signage_poller *poller, const struct signage_display *display);
/* Reads the slow properties again. */
void sgn_poller_refresh(struct signage_poller *poller, const struct signage_display *display);

#endif /* SGN_POLLER_H */
