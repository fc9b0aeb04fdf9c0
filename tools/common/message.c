// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <signage.h>

#include "device.h"
#include "message.h"
#include "text.h"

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

int exit_gravest(int code, int other)
{
	return code > other ? code : other;
}

int problem_set(struct problem *problem, int err, const char *format, ...)
{
	struct problem fresh;
	va_list args;

	va_start(args, format);
	vsnprintf(fresh.text, sizeof(fresh.text), format, args);
	va_end(args);
	*problem = fresh;
	return err;
}

int problem_prefix(struct problem *problem, int err, const char *format, ...)
{
	struct problem cause = *problem, prefix;
	va_list args;

	va_start(args, format);
	vsnprintf(prefix.text, sizeof(prefix.text), format, args);
	va_end(args);
	return problem_set(problem, err, "%s: %s", prefix.text, cause.text);
}

static const char *opening_cause(int err)
{
	switch (err) {
	case -ENOENT:
		return "no such device; check the path, and that the adapter is plugged in";
	case -EACCES:
	case -EPERM:
		return "permission denied; join the group that owns it, usually dialout";
	case -EBUSY:
		return "busy: another program holds it; stop that program, "
		       "or run signage-attach so that programs can share the port";
	case -ENOTTY:
	case -EISDIR:
		return "not a serial port; give a tty, /dev/signageN or tcp://HOST[:PORT]";
	case -ENODEV:
	case -ENXIO:
	case -EIO:
		return "no hardware answers behind it; check that the adapter is plugged in";
	case -EINVAL:
		return "not a valid address; "
		       "write tcp://HOST[:PORT], with an IPv6 address in brackets";
	case -EHOSTUNREACH:
		return "no such host; check the name, or give the IP address";
	case -EMFILE:
		return "too many open files; raise the hard limit (ulimit -Hn)";
	default:
		return strerror(-err);
	}
}

int problem_opening(struct problem *problem, int err, const char *device)
{
	struct problem advice;

	if (err == -ENOENT && device_lacks_scheme(device, &advice))
		return problem_set(problem, err, "cannot open %s: no such device; %s", device,
				   advice.text);
	return problem_set(problem, err, "cannot open %s: %s", device, opening_cause(err));
}

const char *lookup_cause(int err)
{
	if (err == -EHOSTUNREACH)
		return "no such host";
	return err == -EAGAIN ? "no name server answers" : strerror(-err);
}

void message(const char *format, ...)
{
	char raw[2 * PROBLEM_MAX], shown[4 * PROBLEM_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	fprintf(stderr, "%s: %s\n", program_invocation_short_name,
		printable(shown, sizeof(shown), raw));
}

void warn_of(const struct problem *doubt)
{
	message("warning: %s", doubt->text);
}

char *printable(char *out, size_t size, const char *text)
{
	size_t left = strlen(text), used = 0, len;
	uint32_t c;

	for (; left && used + sizeof("\\xNN") <= size; text += len, left -= len) {
		len = utf8_next(text, left, &c);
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
