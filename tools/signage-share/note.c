// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <syslog.h>

#include "note.h"

#define LINES_MAX	10
#define PERIOD_NS	(60 * NS_PER_S)

static bool use_syslog;

void notes_use_syslog(void)
{
	openlog(program_invocation_short_name, LOG_PID, LOG_DAEMON);
	use_syslog = true;
}

static bool limiter_admits(struct limiter *limiter)
{
	uint64_t now = sgn_now();

	if (now >= limiter->until_ns) {
		limiter->until_ns = now + PERIOD_NS;
		limiter->lines = 0;
	}
	if (limiter->lines == LINES_MAX) {
		limiter->omitted++;
		return false;
	}
	limiter->lines++;
	return true;
}

void note(struct limiter *limiter, const char *name, const char *format, ...)
{
	struct sgn_problem line;
	va_list args;

	if (!limiter_admits(limiter))
		return;

	va_start(args, format);
	vsnprintf(line.text, sizeof(line.text), format, args);
	va_end(args);
	if (limiter->omitted)
		sgn_describe(&line, "%s (%lu messages were left out)", line.text, limiter->omitted);
	else if (limiter->lines == LINES_MAX)
		sgn_describe(&line, "%s (no more for up to a minute)", line.text);
	limiter->omitted = 0;
	if (name)
		sgn_fail_at(&line, 0, "%s", name);

	if (use_syslog)
		syslog(LOG_WARNING, "%s", line.text);
	else
		log_line("%s", line.text);
}
