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
 * @timeout_ms: reply timeout, or 0 for the port's
 * @quiet_ms: silence that ends several replies, or 0 for the port's
 * @expect: enum signage_expect, never SIGNAGE_EXPECT_AUTO
 * @priority: enum signage_priority
 * @retries: attempts allowed after the first
 * @frame: what to send
 */
struct signage_req {
	struct signage_req *next;
	u64 cookie;
	u64 not_before_ns;
	u16 timeout_ms;
	u16 quiet_ms;
	u8 expect;
	u8 priority;
	u8 retries;
	struct signage_frame frame;
};

void signage_config_init(struct signage_config *config);
int signage_config_check(const struct signage_config *config);
int signage_req_init(struct signage_req *req, const struct signage_request *from,
		     const struct signage_config *config);

#endif /* SIGNAGE_CORE_REQUEST_H */
