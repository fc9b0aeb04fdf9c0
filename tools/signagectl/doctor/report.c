// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "report.h"

static PRINTF(1, 0) char *new_text(const char *format, va_list args)
{
	char *text;

	return must(vasprintf(&text, format, args) < 0 ? NULL : text);
}

struct check *report_add(struct report *report, const char *topic, int result,
			 const char *format, ...)
{
	struct check *check;
	va_list args;

	report->checks = xgrow(report->checks, report->count, sizeof(*check));
	check = &report->checks[report->count++];
	*check = (struct check){ .device = report->device, .topic = topic, .result = result };
	va_start(args, format);
	check->text = new_text(format, args);
	va_end(args);
	return check;
}

void report_advise(struct report *report, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report->checks[report->count - 1].advice = new_text(format, args);
	va_end(args);
}

const struct check *report_worst(const struct report *report)
{
	const struct check *worst = NULL;

	for (size_t i = 0; i < report->count; i++)
		if (exit_for_status(report->checks[i].result) >
		    exit_for_status(worst ? worst->result : CHECK_OK))
			worst = &report->checks[i];
	return worst;
}

void report_free(struct report *report)
{
	for (size_t i = 0; i < report->count; i++) {
		free(report->checks[i].text);
		free(report->checks[i].advice);
	}
	free(report->checks);
}
