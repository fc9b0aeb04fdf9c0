// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Attaches n_signage to a serial port, and keeps it attached. See signage-attach(8). */

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/service.h"
#include "ldisc/attach.h"
#include "line.h"
#include "options.h"
#include "tty.h"

#define DEFAULT_BAUD	9600

static int fail(int code, const struct sgn_problem *problem)
{
	log_line("%s", problem->text);
	return code;
}

static int explain_failure(const char *tty, unsigned int baud, int err)
{
	struct sgn_problem problem;

	switch (err) {
	case -ENOPKG:
		log_line("the n_signage module is not loaded; run 'modprobe n_signage', or %s",
			 "give signagectl the tty itself");
		return EXIT_FAILED;
	case -EPERM:
		log_line("%s: attaching needs CAP_NET_ADMIN; run this as root", tty);
		return EXIT_FAILED;
	case -EACCES:
		log_line("cannot open %s: permission denied; run this as root", tty);
		return EXIT_DEVICE;
	case -ENOTTY:
	case -EISDIR:
		log_line("%s is not a serial port; name a tty, such as /dev/ttyUSB0", tty);
		return EXIT_DEVICE;
	case -ENOSPC:
		log_line("%s: the module has no port left; detach another", tty);
		return EXIT_FAILED;
	case -EINVAL:
		log_line("%s cannot run at %u baud; choose another speed", tty, baud);
		return EXIT_USAGE;
	case -EBUSY:
		log_line("%s is already attached, or in use; see 'signagectl ports'", tty);
		return EXIT_DEVICE;
	default:
		sgn_fail_open(&problem, err, tty);
		return fail(EXIT_DEVICE, &problem);
	}
}

static int configure(struct signage_port *port, const struct line *line)
{
	struct signage_config config;
	int err = signage_port_get_config(port, &config);

	if (err || !line->needs.framings)
		return err;

	config.framings = line->needs.framings;
	config.gap_ms = line->needs.gap_ms;
	if (config.byte_timeout_ms < line->needs.byte_timeout_ms)
		config.byte_timeout_ms = line->needs.byte_timeout_ms;
	if (config.reply_timeout_ms < line->needs.reply_timeout_ms)
		config.reply_timeout_ms = line->needs.reply_timeout_ms;
	return signage_port_set_config(port, &config);
}

static int announce(const struct options *options, const char *node, struct sgn_problem *problem)
{
	if (puts(node) < 0 || fflush(stdout))
		return sgn_fail(problem, -errno, "cannot print the node: %s", strerror(errno));
	if (service_notify("Attached as", node, problem))
		return -EIO;
	return options->daemon ? service_daemonize(options->pidfile, problem) : 0;
}

static int hold(const char *tty, struct signage_port *port, int stop_fd)
{
	struct pollfd fds[] = {
		{ .fd = stop_fd, .events = POLLIN },
		{ .fd = signage_port_fd(port), .events = POLLIN },
	};

	while (fds[1].fd >= 0 && !signage_port_process(port, 0))
		if (poll(fds, ARRAY_SIZE(fds), -1) > 0 && fds[0].revents)
			return EXIT_DONE;

	log_line("%s: %s", tty, signage_port_error(port));
	return EXIT_DEVICE;
}

static int serve(const struct options *options, const struct line *line,
		 struct signage_attachment *attachment, int stop_fd)
{
	const char *node = signage_attachment_node(attachment);
	struct signage_port *port;
	struct sgn_problem problem;
	int err, code;

	err = signage_port_open(&port, node, NULL);
	if (err) {
		sgn_fail_open(&problem, err, node);
		return fail(EXIT_DEVICE, &problem);
	}

	err = configure(port, line);
	sgn_attach_finish(attachment);
	if (err) {
		log_line("%s: %s", node, signage_port_error(port));
		code = EXIT_FAILED;
	} else if (announce(options, node, &problem)) {
		code = fail(EXIT_FAILED, &problem);
	} else {
		code = hold(options->ttys[0], port, stop_fd);
		if (options->pidfile)
			unlink(options->pidfile);
	}
	signage_port_close(port);
	return code;
}

static int attach(const struct options *options, const struct line *line)
{
	struct signage_attachment *attachment;
	int code, stop_fd, err, pinned = -1;
	struct sgn_problem problem;

	/* Before the port is changed, so that it is always put back. */
	signal(SIGPIPE, SIG_IGN);
	stop_fd = stop_signals_fd();
	if (stop_fd < 0) {
		log_line("cannot catch signals: %s", strerror(-stop_fd));
		return EXIT_FAILED;
	}

	err = sgn_attach_begin(&attachment, options->ttys[0], line->baud);
	if (err)
		return explain_failure(options->ttys[0], line->baud, err);

	tty_warn_of_console(options->ttys[0]);
	if (options->pin && tty_pin(options->ttys[0], &pinned, &problem))
		code = fail(EXIT_FAILED, &problem);
	else
		code = serve(options, line, attachment, stop_fd);
	tty_unpin(pinned);
	signage_detach(attachment);
	return code;
}

/* Returns an exit code, or -1 once @line is filled. */
static int consult_rig(const struct options *options, struct line *line)
{
	struct sgn_problem problem;
	struct signage_rig rig = { 0 };
	int code = -1, err;

	err = sgn_rig_load(&rig, options->rig, &problem);
	log_rig_warnings(&rig);
	if (err) {
		code = fail(EXIT_USAGE, &problem);
	} else if (options->list) {
		bool found = list_ttys(&rig, options->ttys, options->num_ttys);

		code = (found || !options->num_ttys) && !fflush(stdout) ? EXIT_DONE : EXIT_FAILED;
	} else if (line_from_rig(line, &rig, options->ttys[0], &problem)) {
		log_line("%s: %s", options->rig, problem.text);
		code = EXIT_USAGE;
	}
	sgn_rig_clear(&rig);
	return code;
}

int main(int argc, char **argv)
{
	struct line line = { 0 };
	struct options options;
	int code;

	code = options_parse(&options, argc, argv);
	if (code < 0 && options.rig)
		code = consult_rig(&options, &line);
	if (options.model) {
		line_add_model(&line, options.model);
		line.baud = signage_model_baud(options.model);
	}
	signage_model_free(options.model);
	if (code >= 0)
		return code;

	line.baud = options.baud ?: line.baud ?: DEFAULT_BAUD;
	return attach(&options, &line);
}
