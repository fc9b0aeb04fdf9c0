// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Attaches n_signage to a serial port, and keeps it attached. */

#include <errno.h>
#include <getopt.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <signage.h>

#include "common/names.h"
#include "common/number.h"

#define DEFAULT_BAUD	9600

struct options {
	const char *tty;
	const struct signage_model *model;
	unsigned int baud;
	bool daemon;
};

static const char usage[] =
	"Usage: signage-attach [-m MODEL] [-s BAUD] [--daemon] TTY\n"
	"\n"
	"Sets TTY up, attaches the n_signage line discipline and prints the path of its\n"
	"node. The port stays attached until this program is stopped or TTY is unplugged.\n"
	"\n"
	"  -m, --model MODEL  take the speed and framing from MODEL; see 'signagectl models'\n"
	"  -s, --baud BAUD    line speed (default: the model's, or 9600)\n"
	"      --daemon       go into the background once attached\n"
	"  -h, --help         show this help\n"
	"      --version      show the version\n";

/* Returns an exit code, or -1 to go on. */
static int parse_options(int argc, char **argv, struct options *options)
{
	static const struct option known[] = {
		{ "model", required_argument, NULL, 'm' },
		{ "baud", required_argument, NULL, 's' },
		{ "daemon", no_argument, NULL, 'D' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	struct problem problem;
	int option, err = 0;

	while (!err && (option = getopt_long(argc, argv, "m:s:h", known, NULL)) != -1) {
		switch (option) {
		case 'm':
			err = parse_model(optarg, &options->model, &problem);
			break;
		case 's':
			err = parse_baud(optarg, &options->baud, &problem);
			break;
		case 'D':
			options->daemon = true;
			break;
		case 'h':
			fputs(usage, stdout);
			return EXIT_DONE;
		case 'V':
			puts("signage-attach " SIGNAGE_VERSION);
			return EXIT_DONE;
		default:
			err = problem_set(&problem, -EINVAL, "see 'signage-attach --help'");
		}
	}
	if (!err && argc - optind != 1)
		err = problem_set(&problem, -EINVAL, "name one tty, such as /dev/ttyUSB0");
	if (err) {
		message("%s", problem.text);
		return EXIT_USAGE;
	}

	options->tty = argv[optind];
	if (!options->baud)
		options->baud = options->model ? signage_model_baud(options->model) : DEFAULT_BAUD;
	return -1;
}

static int explain_failure(const struct options *options, int err)
{
	struct problem problem;

	switch (err) {
	case -ENOPKG:
		message("the n_signage module is not loaded; run 'modprobe n_signage', or %s",
			"give signagectl the tty itself");
		return EXIT_FAILED;
	case -EPERM:
		message("%s: attaching needs CAP_NET_ADMIN; run this as root", options->tty);
		return EXIT_FAILED;
	case -ENOSPC:
		message("%s: the module has no port left; detach another", options->tty);
		return EXIT_FAILED;
	case -EINVAL:
		message("%s cannot run at %u baud", options->tty, options->baud);
		return EXIT_USAGE;
	case -EBUSY:
		message("%s is already attached, or in use; see 'signagectl ports'", options->tty);
		return EXIT_DEVICE;
	default:
		problem_opening(&problem, err, options->tty);
		message("%s", problem.text);
		return EXIT_DEVICE;
	}
}

static int configure(struct signage_port *port, const struct signage_model *model)
{
	struct signage_config config;
	int err = signage_port_get_config(port, &config);

	if (err || !model)
		return err;

	signage_model_configure(model, &config);
	return signage_port_set_config(port, &config);
}

static int announce(const struct options *options, const char *node)
{
	if (puts(node) < 0 || fflush(stdout) || (options->daemon && daemon(0, 0))) {
		message("cannot start: %s", strerror(errno));
		return EXIT_FAILED;
	}
	return EXIT_DONE;
}

static int hold(const struct options *options, struct signage_port *port, int stop_fd)
{
	struct pollfd fds[] = {
		{ .fd = stop_fd, .events = POLLIN },
		{ .fd = signage_port_fd(port), .events = POLLIN },
	};

	while (fds[1].fd >= 0 && !signage_port_process(port, 0))
		if (poll(fds, ARRAY_SIZE(fds), -1) > 0 && fds[0].revents)
			return EXIT_DONE;

	message("%s: %s", options->tty, signage_port_error(port));
	return EXIT_DEVICE;
}

static int serve(const struct options *options, const char *node, int stop_fd)
{
	struct signage_port *port;
	struct problem problem;
	int err, code;

	err = signage_port_open(&port, node, NULL);
	if (err) {
		problem_opening(&problem, err, node);
		message("%s", problem.text);
		return EXIT_DEVICE;
	}

	if (configure(port, options->model)) {
		message("%s: %s", node, signage_port_error(port));
		code = EXIT_FAILED;
	} else {
		code = announce(options, node) ?: hold(options, port, stop_fd);
	}
	signage_port_close(port);
	return code;
}

int main(int argc, char **argv)
{
	struct signage_attachment *attachment;
	struct options options = { 0 };
	int code, stop_fd, err;

	code = parse_options(argc, argv, &options);
	if (code >= 0)
		return code;

	/* Before the port is changed, so that it is always put back. */
	stop_fd = stop_signals_open();
	if (stop_fd < 0) {
		message("cannot catch signals: %s", strerror(-stop_fd));
		return EXIT_FAILED;
	}

	err = signage_attach(&attachment, options.tty, options.baud);
	if (err)
		return explain_failure(&options, err);

	code = serve(&options, signage_attachment_node(attachment), stop_fd);
	signage_detach(attachment);
	return code;
}
