// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <getopt.h>
#include <stdio.h>

#include "common/log.h"
#include "model/catalog.h"
#include "options.h"
#include "util/number.h"

static const char usage[] =
	"Usage: signage-attach [-m MODEL] [-s BAUD] [--pin] [--daemon] TTY\n"
	"       signage-attach -r RIGFILE [--pin] [--daemon] TTY\n"
	"       signage-attach -r RIGFILE --list [TTY]...\n"
	"\n"
	"Sets TTY up, attaches the n_signage line discipline and prints the path of its\n"
	"node. The port stays attached until this program is stopped or TTY is unplugged.\n"
	"\n"
	"  -m, --model MODEL   take the speed and framing from MODEL; see 'signagectl models'\n"
	"  -s, --baud BAUD     line speed (default: the model's, or 9600)\n"
	"  -r, --rig RIGFILE   take both from the displays that RIGFILE has on TTY\n"
	"      --list          only print the rig's serial ports, or those among TTY...\n"
	"      --pin           let no program change the speed or format of the line\n"
	"      --daemon        go into the background once attached\n"
	"      --pidfile FILE  with --daemon, keep the process ID in FILE\n"
	"  -h, --help          show this help\n"
	"      --version       show the version\n";

static const struct option known[] = {
	{ "model", required_argument, NULL, 'm' },
	{ "baud", required_argument, NULL, 's' },
	{ "rig", required_argument, NULL, 'r' },
	{ "list", no_argument, NULL, 'L' },
	{ "pin", no_argument, NULL, 'N' },
	{ "daemon", no_argument, NULL, 'D' },
	{ "pidfile", required_argument, NULL, 'P' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ 0 },
};

/* NULL if the options fit together. */
static const char *find_conflict(const struct options *options)
{
	if (options->rig && (options->model || options->baud))
		return "the rig gives the model and the speed; leave out -m and -s, or -r";
	if (options->pidfile && !options->daemon)
		return "--pidfile needs --daemon";
	if (options->pidfile && *options->pidfile != '/')
		return "--pidfile needs an absolute path";
	if (!options->list)
		return options->num_ttys == 1 ? NULL : "name one tty, such as /dev/ttyUSB0";
	if (options->daemon || options->pin)
		return "--list attaches nothing; leave out --daemon and --pin";
	return options->rig ? NULL : "--list needs a rig; add -r RIGFILE";
}

int options_parse(struct options *options, int argc, char **argv)
{
	struct sgn_problem problem;
	const char *conflict;
	int option, err = 0;

	*options = (struct options){ 0 };
	while (!err && (option = getopt_long(argc, argv, "m:s:r:h", known, NULL)) != -1) {
		switch (option) {
		case 'm':
			signage_model_free(options->model);
			err = sgn_model_load(&options->model, optarg, NULL, &problem);
			break;
		case 's':
			err = sgn_parse_baud(optarg, &options->baud, &problem);
			break;
		case 'r':
			options->rig = optarg;
			break;
		case 'L':
			options->list = true;
			break;
		case 'N':
			options->pin = true;
			break;
		case 'D':
			options->daemon = true;
			break;
		case 'P':
			options->pidfile = optarg;
			break;
		case 'h':
			fputs(usage, stdout);
			return EXIT_DONE;
		case 'V':
			puts("signage-attach " SIGNAGE_VERSION);
			return EXIT_DONE;
		default:
			err = sgn_fail(&problem, -EINVAL, "see 'signage-attach --help'");
		}
	}

	options->ttys = argv + optind;
	options->num_ttys = argc - optind;
	conflict = err ? problem.text : find_conflict(options);
	if (!conflict)
		return -1;
	log_line("%s", conflict);
	return EXIT_USAGE;
}
