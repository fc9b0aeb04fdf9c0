// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Settings and requests are checked here, for the module and the library alike. */

#include "request.h"

static_assert(SIGNAGE_TIME_MAX_MS <= 0xffff, "struct signage_req keeps times in 16 bits");

void signage_config_init(struct signage_config *config)
{
	*config = (struct signage_config) {
		.framings = SIGNAGE_FRAMINGS_DEFAULT,
		.reply_timeout_ms = 500,
		/* Well above the 16 ms for which USB adapters hold bytes back */
		.byte_timeout_ms = 100,
		.guard_ms = 250,
	};
}

int signage_config_check(const struct signage_config *config)
{
	if (!signage_framings_valid(config->framings) || (config->flags & ~SIGNAGE_CONFIG_STRICT))
		return -EINVAL;
	if (!config->reply_timeout_ms || config->reply_timeout_ms > SIGNAGE_TIME_MAX_MS ||
	    !config->byte_timeout_ms || config->byte_timeout_ms > SIGNAGE_TIME_MAX_MS ||
	    config->gap_ms > SIGNAGE_TIME_MAX_MS || config->guard_ms > SIGNAGE_TIME_MAX_MS)
		return -EINVAL;
	if (config->retries > SIGNAGE_RETRIES_MAX ||
	    !signage_is_zero(config->reserved, sizeof(config->reserved)))
		return -EINVAL;
	return 0;
}

int signage_timing_check(const struct signage_timing *timing)
{
	if (timing->byte_timeout_ms > SIGNAGE_TIME_MAX_MS || timing->gap_ms > SIGNAGE_TIME_MAX_MS ||
	    !signage_is_zero(timing->reserved, sizeof(timing->reserved)))
		return -EINVAL;
	return 0;
}

/* One fence would not do: the request may be that very Get. */
static bool request_fences_valid(const u16 *fences, enum signage_framing framing)
{
	const struct signage_framing_ops *ops = signage_framing_ops(framing);
	u8 buf[SIGNAGE_FRAME_MAX];
	size_t count, i;

	for (count = 0; count < SIGNAGE_FENCES_MAX && fences[count]; count++) {
		if (!ops->query || !ops->query(buf, 1, fences[count]))
			return false;
		for (i = 0; i < count; i++)
			if (fences[i] == fences[count])
				return false;
	}
	return count != 1 &&
	       signage_is_zero(fences + count, (SIGNAGE_FENCES_MAX - count) * sizeof(*fences));
}

static bool request_options_valid(const struct signage_request *request)
{
	return request->timeout_ms <= SIGNAGE_TIME_MAX_MS &&
	       request->quiet_ms <= SIGNAGE_TIME_MAX_MS &&
	       request->expect <= SIGNAGE_EXPECT_SEVERAL &&
	       request->priority <= SIGNAGE_PRIORITY_BACKGROUND &&
	       request->retries <= SIGNAGE_RETRIES_MAX &&
	       request->len && request->len <= SIGNAGE_FRAME_MAX &&
	       !(request->flags & ~(SIGNAGE_REQUEST_EXPLAIN | SIGNAGE_REQUEST_LINGER)) &&
	       !request->reserved[3] && !request->reserved[4];
}

int signage_req_init(struct signage_req *req, const struct signage_request *from,
		     const struct signage_config *config)
{
	const struct signage_context ctx = {
		.framings = config->framings,
		.strict = config->flags & SIGNAGE_CONFIG_STRICT,
		.outgoing = true,
		.final = true,
	};

	if (!request_options_valid(from))
		return -EINVAL;
	if (signage_frame_scan(&req->frame, from->data, from->len, &ctx) != SIGNAGE_SCAN_COMPLETE ||
	    req->frame.len != from->len || req->frame.kind != SIGNAGE_KIND_REQUEST ||
	    !request_fences_valid(from->fences, req->frame.framing))
		return -EINVAL;

	req->cookie = from->cookie;
	req->not_before_ns = from->not_before_ns;
	req->wait_until_ns = 0;
	req->timeout_ms = from->timeout_ms;
	req->quiet_ms = from->quiet_ms;
	req->expect = from->expect == SIGNAGE_EXPECT_AUTO ? req->frame.expect : from->expect;
	req->priority = from->priority;
	req->retries = from->retries;
	req->flags = from->flags;
	req->unattended = false;
	memcpy(req->fences, from->fences, sizeof(req->fences));
	return 0;
}
