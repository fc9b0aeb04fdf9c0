// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <signage.h>

#include "log.h"
#include "util/file.h"

int exit_for_status(int status)
{
	switch (status) {
	case -ENODEV:
	case -ENOTCONN:
	case -EACCES:
		return EXIT_DEVICE;
	case -ETIMEDOUT:
	case -ETIME:
	case -EBADMSG:
		return EXIT_NO_REPLY;
	case -EREMOTEIO:
		return EXIT_REFUSED;
	default:
		return status < 0 ? EXIT_FAILED : EXIT_DONE;
	}
}

const char *status_name(int status)
{
	switch (status) {
	case 0:
		return "ok";
	case SIGNAGE_SENT:
		return "sent";
	case STATUS_SKIPPED:
		return "skipped";
	case STATUS_PLANNED:
		return "planned";
	case -EINTR:
		return "interrupted";
	case -ENODATA:
		return "unavailable";
	case -EREMOTEIO:
		return "refused";
	case -ETIMEDOUT:
	case -ETIME:
		return "no-reply";
	case -EBADMSG:
		return "bad-reply";
	default:
		return exit_for_status(status) == EXIT_DEVICE ? "no-device" : "failed";
	}
}

int exit_worst(int code, int other)
{
	return code > other ? code : other;
}

const char *lookup_cause(int err)
{
	if (err == -EHOSTUNREACH)
		return "no such host";
	return err == -EAGAIN ? "no name server answers" : strerror(-err);
}

void log_line(const char *format, ...)
{
	char raw[2 * SIGNAGE_ERROR_MAX], shown[4 * SIGNAGE_ERROR_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	fprintf(stderr, "%s: %s\n", program_invocation_short_name,
		printable(shown, sizeof(shown), raw));
}

void log_warning(const struct sgn_problem *doubt)
{
	log_line("warning: %s", doubt->text);
}

void log_rig_warnings(struct signage_rig *rig)
{
	for (const char *warning; (warning = signage_rig_next_warning(rig));)
		log_line("warning: %s", warning);
}

char *printable(char *out, size_t size, const char *text)
{
	size_t left = strlen(text), used = 0, len;
	uint32_t c;

	for (; left && used + sizeof("\\xNN") <= size; text += len, left -= len) {
		len = sgn_utf8_next(text, left, &c);
		if (len && c >= ' ' && (c < 0x7f || c > 0x9f)) {
			memcpy(out + used, text, len);
			used += len;
		} else {
			used += sprintf(out + used, "\\x%02X", (unsigned char)*text);
			len = 1;
		}
	}
	out[used] = '\0';
	return out;
}
