// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One line that changes, on standard error, and only if that is a terminal. */

#include <unistd.h>

#include "base.h"

/* What is over by then needs no progress. */
#define QUIET_NS	(500 * NS_PER_MS)

static bool is_shown;

static void show(const char *text)
{
	size_t room = terminal_width(STDERR_FILENO), width;
	pid_t foreground = tcgetpgrp(STDERR_FILENO);

	if (!room || (foreground > 0 && foreground != getpgrp()))
		return;
	fprintf(stderr, CLEAR_LINE "%.*s", (int)text_fit(text, room - 1, &width), text);
	is_shown = true;
}

void print_progress(const char *activity, size_t done, size_t count)
{
	static uint64_t began_ns, due_ns;
	uint64_t now = sgn_now();
	char text[128];

	if (!began_ns) {
		began_ns = now;
		due_ns = now + QUIET_NS;
	}
	if (now < due_ns)
		return;
	due_ns = now + PROGRESS_TICK_NS;
	snprintf(text, sizeof(text), "%s: %zu of %zu displays done, %llu s", activity ?: "waiting",
		 done, count, (now - began_ns) / NS_PER_S);
	show(text);
}

void print_asking(const char *device, size_t count)
{
	char shown[SIGNAGE_ERROR_MAX];
	struct sgn_problem line;

	sgn_describe(&line, "asking %zu display%s on %s", count, count == 1 ? "" : "s", device);
	show(printable(shown, sizeof(shown), line.text));
}

void print_progress_end(void)
{
	if (is_shown)
		fputs(CLEAR_LINE, stderr);
	is_shown = false;
}
