// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <getopt.h>
#include <grp.h>
#include <stdio.h>
#include <string.h>

#include "common/log.h"
#include "model/catalog.h"
#include "options.h"
#include "util/address.h"
#include "util/number.h"

static const char usage[] =
	"Usage: signage-share -d DEVICE -m MODEL [--pty LINK]... [--tcp [HOST:]PORT]...\n"
	"       signage-share [-r RIGFILE] [-t NAMES] [--pty LINK]... [--tcp [HOST:]PORT]...\n"
	"\n"
	"Lets programs that know nothing of signage use a chain of displays together. Each\n"
	"pty and each TCP client gets its own replies, and the displays' events.\n"
	"\n"
	"  -d, --device DEVICE    /dev/signageN, a tty, tcp:// or rfc2217://\n"
	"  -m, --model MODEL      the displays' model; see 'signagectl models'\n"
	"  -s, --baud BAUD        line speed (default: the model's)\n"
	"  -i, --id ID            a display answers to this broadcast ID, such as 0\n"
	"  -r, --rig RIGFILE      the displays (default: " SGN_RIG_DEFAULT_PATH ")\n"
	"  -t, --targets NAMES    only the ports of these displays or groups\n"
	"      --pty LINK         make LINK lead to a new pty, for one program\n"
	"      --tcp [HOST:]PORT  listen for clients (default host: 127.0.0.1)\n"
	"      --allow ADDRESSES  take only these TCP clients, such as 192.0.2.0/24,::1\n"
	"      --group GROUP      who may open the ptys (default: " DEFAULT_GROUP ")\n"
	"      --timeout TIME     how long a display may take to reply (usually 1.5s)\n"
	"      --max-wait TIME    drop a frame that gets no turn in this time (default: 5s)\n"
	"      --list             only print what would be shared\n"
	"      --daemon           go into the background once ready\n"
	"      --pidfile FILE     with --daemon, keep the process ID in FILE\n"
	"  -h, --help             show this help\n"
	"      --version          show the version\n";

static const struct option known[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "model", required_argument, NULL, 'm' },
	{ "baud", required_argument, NULL, 's' },
	{ "id", required_argument, NULL, 'i' },
	{ "rig", required_argument, NULL, 'r' },
	{ "targets", required_argument, NULL, 't' },
	{ "pty", required_argument, NULL, 'Y' },
	{ "tcp", required_argument, NULL, 'C' },
	{ "allow", required_argument, NULL, 'A' },
	{ "group", required_argument, NULL, 'G' },
	{ "timeout", required_argument, NULL, 'T' },
	{ "max-wait", required_argument, NULL, 'W' },
	{ "list", no_argument, NULL, 'L' },
	{ "daemon", no_argument, NULL, 'D' },
	{ "pidfile", required_argument, NULL, 'P' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ 0 },
};

static int take_allowed(struct options *options, const char *list, struct sgn_problem *problem)
{
	struct sgn_share_keys unused;
	char item[SGN_INI_LINE_MAX];

	if (sgn_share_parse(&unused, SGN_SHARE_ALLOW, "--allow", list, problem))
		return -EINVAL;
	while (sgn_share_next(&list, item))
		words_add(&options->allowed, item);
	return 0;
}

gid_t find_group(const char *name)
{
	/* cppcheck-suppress getgrnamCalled ; no other thread looks up groups */
	const struct group *group = getgrnam(name);

	return group ? group->gr_gid : NO_GROUP;
}

static int take_group(struct options *options, const char *name, struct sgn_problem *problem)
{
	options->group = find_group(name);
	if (options->group == NO_GROUP &&
	    sgn_parse_number(name, "", 0, NO_GROUP - 1, &options->group, problem))
		return sgn_fail(problem, -EINVAL, "there is no group \"%.60s\"; see /etc/group",
				name);
	return 0;
}

static int take_time(const char *text, const char *what, unsigned int *ms,
		     struct sgn_problem *problem)
{
	if (sgn_duration_is_doubtful(text, what, SGN_LINE_DOUBT_MS, problem))
		log_warning(problem);
	return sgn_parse_duration(text, what, 1, SIGNAGE_TIME_MAX_MS, ms, problem);
}

static int take_value(struct options *options, int option, const char *value,
		      struct sgn_problem *problem)
{
	switch (option) {
	case 'd':
		options->display.device = value;
		if (sgn_device_is_doubtful(value, problem))
			log_warning(problem);
		return 0;
	case 'm':
		signage_model_free(options->display.model);
		return sgn_model_load(&options->display.model, value, NULL, problem);
	case 's':
		return sgn_parse_baud(value, &options->display.baud, problem);
	case 'i':
		options->has_id = true;
		return sgn_parse_number(value, "--id", 0, SGN_ID_MAX, &options->id, problem);
	case 'r':
		options->rig = value;
		return 0;
	case 't':
		options->names = value;
		return 0;
	case 'Y':
		words_add(&options->links, value);
		return 0;
	case 'C':
		words_add(&options->addresses, value);
		return sgn_parse_listener(value, &(struct sgn_address){ 0 }, problem);
	case 'A':
		return take_allowed(options, value, problem);
	case 'G':
		return take_group(options, value, problem);
	case 'T':
		return take_time(value, "--timeout", &options->timing.timeout_ms, problem);
	case 'W':
		return take_time(value, "--max-wait", &options->wait_ms, problem);
	case 'P':
		options->pidfile = value;
		return 0;
	default:
		return sgn_fail(problem, -EINVAL, "see 'signage-share --help'");
	}
}

/* NULL if the options fit together. */
static const char *find_conflict(const struct options *options)
{
	const struct sgn_rig_entry *display = &options->display;

	if (display->device && (options->rig || options->names))
		return "the rig names the device; leave out -d, or -r and -t";
	if (display->device && !display->model)
		return "-d needs a model; add -m MODEL ('signagectl models' lists them)";
	if (!display->device && (display->model || display->baud || options->has_id))
		return "-m, -s and -i need a device; add -d DEVICE, or leave them to the rig";
	if (options->pidfile && (!options->daemon || *options->pidfile != '/'))
		return "--pidfile needs --daemon, and an absolute path";
	return options->list && options->daemon ? "--list shares nothing; leave out --daemon" : NULL;
}

int options_parse(struct options *options, int argc, char **argv)
{
	const char *conflict = NULL;
	struct sgn_problem problem;
	int option;

	*options = (struct options){ .group = NO_GROUP };
	while (!conflict && (option = getopt_long(argc, argv, "d:m:s:i:r:t:h", known, NULL)) >= 0) {
		if (option == 'h' || option == 'V') {
			fputs(option == 'h' ? usage : "signage-share " SIGNAGE_VERSION "\n", stdout);
			return EXIT_DONE;
		}
		if (option == 'L')
			options->list = true;
		else if (option == 'D')
			options->daemon = true;
		else if (take_value(options, option, optarg, &problem))
			conflict = problem.text;
	}

	if (!conflict && optind < argc)
		conflict = "it takes only options; see 'signage-share --help'";
	conflict = conflict ?: find_conflict(options);
	if (!conflict)
		return -1;
	log_line("%s", conflict);
	return EXIT_USAGE;
}

void options_free(struct options *options)
{
	signage_model_free(options->display.model);
	words_free(&options->links);
	words_free(&options->addresses);
	words_free(&options->allowed);
}
