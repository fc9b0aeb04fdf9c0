// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <sys/param.h>

#include "timing.h"
#include "util/number.h"

int sgn_timing_parse(struct sgn_timing *timing, enum sgn_timing_key key, const char *what,
		     const char *text, struct sgn_problem *problem)
{
	switch (key) {
	case SGN_TIMING_TIMEOUT:
		return sgn_parse_duration(text, what, 1, SIGNAGE_TIME_MAX_MS, &timing->timeout_ms,
					  problem);
	case SGN_TIMING_RETRIES:
		timing->has_retries = true;
		return sgn_parse_number(text, what, 0, SIGNAGE_RETRIES_MAX, &timing->retries,
					problem);
	case SGN_TIMING_BYTE_TIMEOUT:
		return sgn_parse_duration(text, what, 1, SIGNAGE_TIME_MAX_MS,
					  &timing->line.byte_timeout_ms, problem);
	default:
		return sgn_parse_duration(text, what, 0, SIGNAGE_TIME_MAX_MS, &timing->line.gap_ms,
					  problem);
	}
}

void sgn_timing_override(struct sgn_timing *timing, const struct sgn_timing *over)
{
	timing->timeout_ms = over->timeout_ms ?: timing->timeout_ms;
	timing->retries = over->has_retries ? over->retries : timing->retries;
	timing->has_retries |= over->has_retries;
	timing->line.byte_timeout_ms = over->line.byte_timeout_ms ?: timing->line.byte_timeout_ms;
	timing->line.gap_ms = over->line.gap_ms ?: timing->line.gap_ms;
}

void sgn_timing_widen(struct sgn_timing *timing, const struct sgn_timing *other)
{
	timing->timeout_ms = MAX(timing->timeout_ms, other->timeout_ms);
	timing->retries = MAX(timing->retries, other->retries);
	timing->has_retries |= other->has_retries;
	timing->line.byte_timeout_ms = MAX(timing->line.byte_timeout_ms,
					   other->line.byte_timeout_ms);
	timing->line.gap_ms = MAX(timing->line.gap_ms, other->line.gap_ms);
}

void sgn_timing_give_job(const struct sgn_timing *timing, struct signage_job *job)
{
	signage_job_set_timeout(job, timing->timeout_ms);
	if (timing->has_retries)
		signage_job_set_retries(job, timing->retries);
}

int sgn_timing_give_port(const struct sgn_timing *timing, struct signage_port *port)
{
	int err;

	if (!timing->line.byte_timeout_ms && !timing->line.gap_ms)
		return 0;
	err = signage_port_set_timing(port, &timing->line);
	/* Someone who may only listen has to take the port as it is. */
	return err == -EACCES ? 0 : err;
}
