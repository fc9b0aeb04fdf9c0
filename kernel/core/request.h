/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A request inside the core, and the checks on what callers hand in. */
#ifndef SIGNAGE_CORE_REQUEST_H
#define SIGNAGE_CORE_REQUEST_H

#include "framing.h"

/**
 * struct signage_req - a request from when it is accepted until it ends
 * @next: link in the one queue that holds it
 * @cookie: the caller's
 * @not_before_ns: earliest time to send
 * @wait_until_ns: once it waits for replies that are owed, when it goes in spite of them
 * @timeout_ms: reply timeout, or 0 for the port's
 * @quiet_ms: silence that ends several replies, or 0 for the port's
 * @fences: codes of harmless Gets, ended by 0 unless full
 * @expect: enum signage_expect, never SIGNAGE_EXPECT_AUTO
 * @priority: enum signage_priority
 * @retries: attempts allowed after the first
 * @flags: SIGNAGE_REQUEST_*
 * @unattended: nobody is told its result, so any reply that fits may end it; the owner sets this
 * @frame: what to send
 */
struct signage_req {
	struct signage_req *next;
	u64 cookie;
	u64 not_before_ns;
	u64 wait_until_ns;
	u16 timeout_ms;
	u16 quiet_ms;
	u16 fences[SIGNAGE_FENCES_MAX];
	u8 expect;
	u8 priority;
	u8 retries;
	u8 flags;
	bool unattended;
	struct signage_frame frame;
};

void signage_config_init(struct signage_config *config);
int signage_config_check(const struct signage_config *config);
int signage_timing_check(const struct signage_timing *timing);
int signage_req_init(struct signage_req *req, const struct signage_request *from,
		     const struct signage_config *config);

#endif /* SIGNAGE_CORE_REQUEST_H */
