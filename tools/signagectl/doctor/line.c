// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The settings of the line, and of an attached port. */

#include <errno.h>
#include <inttypes.h>
#include <linux/serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <termios.h>

#include "doctor.h"

#define FORMAT_FLAGS	(CSIZE | PARENB | CSTOPB)

static bool has_flow_control(const struct termios *termios)
{
	return termios->c_cflag & CRTSCTS || termios->c_iflag & (IXON | IXOFF);
}

static void describe_line(struct sgn_problem *text, const struct termios *termios)
{
	tcflag_t flags = termios->c_cflag, size = flags & CSIZE;
	const char *flow = has_flow_control(termios) ? "XON/XOFF" : "no";

	sgn_describe(text, "%d%c%d, %s flow control, %s",
		     size == CS8 ? 8 : size == CS7 ? 7 : size == CS6 ? 6 : 5,
		     !(flags & PARENB) ? 'N' : flags & PARODD ? 'O' : 'E', flags & CSTOPB ? 2 : 1,
		     flags & CRTSCTS ? "RTS/CTS" : flow,
		     flags & CLOCAL ? "carrier ignored" : "carrier needed");
}

void check_line(const struct inspection *inspection)
{
	struct termios termios;
	struct sgn_problem text;
	int result = CHECK_OK;

	if (inspection->tty_fd < 0 || tcgetattr(inspection->tty_fd, &termios)) {
		report_add(inspection->report, "line", CHECK_NOTE, "unknown: %s cannot be opened",
			   inspection->tty);
		return;
	}
	describe_line(&text, &termios);
	if ((termios.c_cflag & FORMAT_FLAGS) != CS8 || termios.c_cflag & CRTSCTS ||
	    !(termios.c_cflag & CREAD))
		result = -EINVAL;
	else if (has_flow_control(&termios) || !(termios.c_cflag & CLOCAL))
		result = CHECK_WARNING;

	if (result && !inspection->is_attached) {
		report_add(inspection->report, "line", CHECK_NOTE,
			   "%s; signage uses its own settings while it has the tty", text.text);
		return;
	}
	report_add(inspection->report, "line", result, "%s%s", text.text,
		   termios.c_cflag & CREAD ? "" : ", receiver off");
	if (result)
		report_advise(inspection->report,
			      "stty -F %s cs8 -parenb -cstopb -crtscts -ixon -ixoff clocal cread",
			      inspection->tty);
}

/* -1 if the driver has no such attribute. */
static int read_attribute(const struct inspection *inspection, const char *name)
{
	char text[16];

	if (!read_first_line(text, sizeof(text), "/sys/dev/char/%u:%u/%s",
			     major(inspection->tty_device), minor(inspection->tty_device), name))
		return -1;
	return atoi(text);
}

static const char *describe_flag(const struct inspection *inspection)
{
	struct serial_struct settings;

	if (inspection->tty_fd < 0 || ioctl(inspection->tty_fd, TIOCGSERIAL, &settings))
		return "no low-latency flag to read";
	return settings.flags & ASYNC_LOW_LATENCY ? "low latency is on" : "low latency is off";
}

/* The flag has no effect of its own, but to set an FTDI adapter's timer. */
void check_latency(const struct inspection *inspection)
{
	static const struct {
		const char *attribute, *label;
	} delays[] = {
		{ "device/latency_timer", "the adapter's latency timer, in ms," },
		{ "rx_trig_bytes", "the UART's receive trigger, in bytes," },
	};

	for (size_t i = 0; i < ARRAY_SIZE(delays); i++) {
		int value = read_attribute(inspection, delays[i].attribute);

		if (value < 0)
			continue;
		report_add(inspection->report, "latency", value > 1 ? CHECK_WARNING : CHECK_OK,
			   "%s, and %s is %d", describe_flag(inspection), delays[i].label, value);
		if (value > 1)
			report_advise(inspection->report,
				      "replies are slower than they need be: use "
				      "signage-attach, or write 1 to /sys/dev/char/%u:%u/%s",
				      major(inspection->tty_device), minor(inspection->tty_device),
				      delays[i].attribute);
		return;
	}
	report_add(inspection->report, "latency", CHECK_OK,
		   "%s, and the driver has no timer or trigger", describe_flag(inspection));
}

static void check_speed(const struct inspection *inspection, unsigned int baud)
{
	unsigned int wanted = inspection->baud;

	if (!wanted && inspection->model)
		wanted = signage_model_baud(inspection->model);
	if (!wanted || wanted == baud) {
		report_add(inspection->report, "speed", CHECK_OK, "%u baud", baud);
		return;
	}
	/* A display can be set to another speed than its model's usual one. */
	if (inspection->baud)
		report_add(inspection->report, "speed", -EINVAL, "%u baud, but %u is asked for",
			   baud, wanted);
	else
		report_add(inspection->report, "speed", CHECK_WARNING, "%u baud, but %s uses %u",
			   baud, signage_model_name(inspection->model), wanted);
	report_advise(inspection->report, "signagectl -d %s port baud %u; if another program changed it, "
		      "attach with --pin", inspection->device, wanted);
}

static void name_framings(char *text, unsigned int framings)
{
	const char *name, *comma = "";

	*text = '\0';
	for (int i = 1; (name = signage_framing_name(i)); i++) {
		if (!(framings & SIGNAGE_FRAMING_BIT(i)))
			continue;
		text += sprintf(text, "%s%s", comma, name);
		comma = ",";
	}
}

static void check_framings(const struct inspection *inspection, unsigned int enabled)
{
	unsigned int needed = 0;
	char has[256], needs[256];

	for (size_t i = 0; inspection->model && i < inspection->count; i++)
		needed |= SIGNAGE_FRAMING_BIT(signage_model_framing(inspection->subjects[i].model));
	name_framings(has, enabled);
	name_framings(needs, needed);
	if (!(needed & ~enabled)) {
		report_add(inspection->report, "framings", CHECK_OK, "%s", has);
		return;
	}
	report_add(inspection->report, "framings", -EPROTONOSUPPORT, "%s, but the displays need %s",
		   has, needs);
	report_advise(inspection->report, "signagectl -d %s port framings %s", inspection->device,
		      needs);
}

static void check_counters(const struct inspection *inspection, const struct signage_stats *stats)
{
	bool has_errors = stats->timeouts || stats->rejected_bytes || stats->send_errors;

	report_add(inspection->report, "counters", has_errors ? CHECK_NOTE : CHECK_OK,
		   "so far: sent %" PRIu64 ", timeouts %" PRIu64 ", send errors %" PRIu64
		   ", rejected bytes %" PRIu64, (uint64_t)stats->tx_frames,
		   (uint64_t)stats->timeouts, (uint64_t)stats->send_errors,
		   (uint64_t)stats->rejected_bytes);
}

/* If the port has gone meanwhile, the queries will say so. */
void check_attachment(const struct inspection *inspection)
{
	struct signage_config config;
	struct signage_stats stats;
	struct signage_info info;

	if (!signage_port_get_info(inspection->port, &info))
		check_speed(inspection, info.baud);
	if (!signage_port_get_config(inspection->port, &config))
		check_framings(inspection, config.framings);
	if (!signage_port_get_stats(inspection->port, &stats))
		check_counters(inspection, &stats);
}
