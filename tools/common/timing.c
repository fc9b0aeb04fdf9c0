// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <sys/param.h>

#include "number.h"
#include "timing.h"

int timing_parse(struct timing *timing, enum timing_key key, const char *what, const char *text,
		 struct problem *problem)
{
	switch (key) {
	case TIMING_TIMEOUT:
		return parse_duration(text, what, 1, SIGNAGE_TIME_MAX_MS, &timing->timeout_ms,
				      problem);
	case TIMING_RETRIES:
		timing->has_retries = true;
		return parse_number(text, what, 0, SIGNAGE_RETRIES_MAX, &timing->retries, problem);
	case TIMING_BYTE_TIMEOUT:
		return parse_duration(text, what, 1, SIGNAGE_TIME_MAX_MS,
				      &timing->line.byte_timeout_ms, problem);
	default:
		return parse_duration(text, what, 0, SIGNAGE_TIME_MAX_MS, &timing->line.gap_ms,
				      problem);
	}
}

void timing_override(struct timing *timing, const struct timing *over)
{
	timing->timeout_ms = over->timeout_ms ?: timing->timeout_ms;
	timing->retries = over->has_retries ? over->retries : timing->retries;
	timing->has_retries |= over->has_retries;
	timing->line.byte_timeout_ms = over->line.byte_timeout_ms ?: timing->line.byte_timeout_ms;
	timing->line.gap_ms = over->line.gap_ms ?: timing->line.gap_ms;
}

void timing_widen(struct timing *timing, const struct timing *other)
{
	timing->timeout_ms = MAX(timing->timeout_ms, other->timeout_ms);
	timing->retries = MAX(timing->retries, other->retries);
	timing->has_retries |= other->has_retries;
	timing->line.byte_timeout_ms = MAX(timing->line.byte_timeout_ms,
					   other->line.byte_timeout_ms);
	timing->line.gap_ms = MAX(timing->line.gap_ms, other->line.gap_ms);
}

void timing_give_job(const struct timing *timing, struct signage_job *job)
{
	signage_job_set_timeout(job, timing->timeout_ms);
	if (timing->has_retries)
		signage_job_set_retries(job, timing->retries);
}

int timing_give_port(const struct timing *timing, struct signage_port *port)
{
	int err;

	if (!timing->line.byte_timeout_ms && !timing->line.gap_ms)
		return 0;
	err = signage_port_set_timing(port, &timing->line);
	/* Someone who may only listen has to take the port as it is. */
	return err == -EACCES ? 0 : err;
}
