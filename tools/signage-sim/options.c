// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The command line. */

#include <getopt.h>
#include <limits.h>
#include <stdlib.h>

#include "common/ids.h"
#include "sim.h"
#include "util/name.h"

#define BITS_PER_CHAR	10	/* 8N1 */
#define SILENCE_MAX_MS	3600000

static const char usage[] =
"Usage: signage-sim -m MODEL [-i IDS] (--pty LINK | --tcp [HOST:]PORT | --device TTY) [OPTION]...\n"
"Simulate a chain of displays. Once ready, print the DEVICE that a client should open.\n"
"\n"
"  -m, --model MODEL       the displays' model\n"
"  -i, --ids IDS           their IDs, such as 1-4,7 (default: the model's, mostly 1)\n"
"      --pty LINK          serve a new pseudo-terminal, and make LINK point to it\n"
"      --tcp [HOST:]PORT   listen on HOST (default 127.0.0.1); port 0 picks a free one\n"
"      --device TTY        serve a serial port\n"
"  -s, --baud BAUD         the line speed (default: the model's)\n"
"      --pace              take as long as a wire of that speed would\n"
"      --set NAME=VALUE    start with this value\n"
"      --control PATH      obey commands from this FIFO, or from standard input for -\n"
"      --log FILE          append each frame and event; --timestamps adds the time\n"
"      --seed N            for what happens by chance (default 1)\n"
"\n"
"Faults. WHEN is all, N (the first N), N-M (the Nth to the Mth), or a chance such as 10%.\n"
"      --ignore WHEN       miss a request       --drop WHEN         obey, but do not reply\n"
"      --refuse WHEN       refuse a request     --parse-error WHEN  call it garbled\n"
"      --stubborn WHEN     accept, not obey     --ack-first WHEN    acknowledge, then report\n"
"      --corrupt WHEN      damage a reply       --garbage WHEN      send junk in its place\n"
"      --noise WHEN        noise before it      --lf WHEN           a line feed after it\n"
"      --delay MS[:WHEN]   reply late           --split MS[:WHEN]   pause inside a reply\n"
"      --echo WHEN         send a request back\n"
"\n"
"Quirks.\n"
"      --short-reports     one-byte volume, five video parameters, one sensor\n"
"      --long-reports      two more bytes in packed commands\n"
"      --unsupported NAME  refuse this property's command\n"
"      --power-silence MS  hear nothing for this long after a power change\n"
"      --no-power-ack      do not acknowledge power on\n"
"      --standby-refuses   in standby, refuse all but power\n"
"      --standby-silent    in standby, hear nothing but a Set of power\n"
"      --standby-closes    close TCP connections on entering standby\n"
"      --lock-up           after overlapping requests, be deaf until reopened\n"
"      --strict-speed      hear nothing from a pty that is set to another speed\n"
"      --clients HOW       a second connection: each, wait, refuse, drop-first, reply-all or\n"
"                          reply-oldest\n"
"\n"
"  -h, --help              show this\n"
"      --version           show the version\n";

enum {
	OPT_PTY = 256, OPT_TCP, OPT_DEVICE, OPT_PACE, OPT_SET, OPT_CONTROL, OPT_LOG, OPT_SEED,
	OPT_UNSUPPORTED, OPT_POWER_SILENCE, OPT_CLIENTS, OPT_VERSION, OPT_FAULT,
};

/* What can only be understood once the model is known */
struct later {
	const char *ids;
	bool pace;
	char **sets;
	size_t num_sets;
	char **unsupported;
	size_t num_unsupported;
};

static int clients_parse(struct quirks *quirks, const char *text, struct sgn_problem *problem)
{
	static const char *const names[] = {
		"each", "wait", "refuse", "drop-first", "reply-all", "reply-oldest",
	};
	int found = sgn_name_find(text, names, ARRAY_SIZE(names), "kind of --clients",
				  "see --help", problem);

	if (found < 0)
		return found;
	quirks->clients = found;
	return 0;
}

static int option_take(struct sim *sim, struct options *options, struct later *later, int option,
		       struct sgn_problem *problem)
{
	unsigned int seed;

	switch (option) {
	case 0:
		return 0;
	case 'm':
		signage_model_free(sim->model);
		return sgn_model_load(&sim->model, optarg, NULL, problem);
	case 'i':
		later->ids = optarg;
		return 0;
	case 's':
		return sgn_parse_baud(optarg, &sim->baud, problem);
	case OPT_PACE:
		later->pace = true;
		return 0;
	case OPT_PTY:
		options->pty = optarg;
		return 0;
	case OPT_TCP:
		options->tcp = optarg;
		return 0;
	case OPT_DEVICE:
		options->device = optarg;
		return 0;
	case OPT_CONTROL:
		options->control = optarg;
		return 0;
	case OPT_LOG:
		options->log = optarg;
		return 0;
	case OPT_SET:
		later->sets[later->num_sets++] = optarg;
		return 0;
	case OPT_UNSUPPORTED:
		later->unsupported[later->num_unsupported++] = optarg;
		return 0;
	case OPT_SEED:
		if (sgn_parse_number(optarg, "--seed", 0, INT_MAX, &seed, problem))
			return -EINVAL;
		sim->seed = seed;
		return 0;
	case OPT_POWER_SILENCE:
		return sgn_parse_duration(optarg, "--power-silence", 0, SILENCE_MAX_MS,
					  &sim->quirks.power_silence_ms, problem);
	case OPT_CLIENTS:
		return clients_parse(&sim->quirks, optarg, problem);
	case 'h':
		fputs(usage, stdout);
		return 1;
	case OPT_VERSION:
		puts("signage-sim " SIGNAGE_VERSION);
		return 1;
	default:
		return fault_parse(sim, option - OPT_FAULT, optarg, problem);
	}
}

static int words_take(struct sim *sim, struct options *options, struct later *later, int argc,
		      char **argv, struct sgn_problem *problem)
{
	const struct option fixed[] = {
		{ "model", required_argument, NULL, 'm' },
		{ "ids", required_argument, NULL, 'i' },
		{ "baud", required_argument, NULL, 's' },
		{ "pace", no_argument, NULL, OPT_PACE },
		{ "pty", required_argument, NULL, OPT_PTY },
		{ "tcp", required_argument, NULL, OPT_TCP },
		{ "device", required_argument, NULL, OPT_DEVICE },
		{ "set", required_argument, NULL, OPT_SET },
		{ "control", required_argument, NULL, OPT_CONTROL },
		{ "log", required_argument, NULL, OPT_LOG },
		{ "seed", required_argument, NULL, OPT_SEED },
		{ "unsupported", required_argument, NULL, OPT_UNSUPPORTED },
		{ "power-silence", required_argument, NULL, OPT_POWER_SILENCE },
		{ "clients", required_argument, NULL, OPT_CLIENTS },
		{ "timestamps", no_argument, &sim->timestamps, 1 },
		{ "short-reports", no_argument, &sim->quirks.short_reports, 1 },
		{ "long-reports", no_argument, &sim->quirks.long_reports, 1 },
		{ "no-power-ack", no_argument, &sim->quirks.no_power_ack, 1 },
		{ "standby-refuses", no_argument, &sim->quirks.standby_refuses, 1 },
		{ "standby-silent", no_argument, &sim->quirks.standby_silent, 1 },
		{ "standby-closes", no_argument, &sim->quirks.standby_closes, 1 },
		{ "lock-up", no_argument, &sim->quirks.lock_up, 1 },
		{ "strict-speed", no_argument, &sim->quirks.strict_speed, 1 },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, OPT_VERSION },
	};
	struct option all[FAULT_KINDS + ARRAY_SIZE(fixed) + 1] = { 0 };
	int i, option, ret = 0;

	for (i = 0; i < FAULT_KINDS; i++)
		all[i] = (struct option) { fault_name(i), required_argument, NULL, OPT_FAULT + i };
	memcpy(all + FAULT_KINDS, fixed, sizeof(fixed));

	while (!ret && (option = getopt_long(argc, argv, "m:i:s:h", all, NULL)) != -1) {
		if (option == '?')
			return sgn_fail(problem, -EINVAL, "see signage-sim --help");
		ret = option_take(sim, options, later, option, problem);
	}
	if (!ret && optind < argc)
		return sgn_fail(problem, -EINVAL, "unexpected \"%s\"; see signage-sim --help",
				argv[optind]);
	return ret;
}

static int displays_make(struct sim *sim, const char *ids, struct sgn_problem *problem)
{
	struct id_list list;
	int err = parse_ids(ids, &list, problem);
	size_t i;

	if (err)
		return err;
	if (list.ids[0] == SIGNAGE_ID_ALL)
		err = sgn_fail(problem, -EINVAL, "\"all\" is no display's ID; list them");
	else if (list.count > 1 && !sgn_model_has_ids(sim->model))
		err = sgn_fail(problem, -EINVAL, "%s has no IDs, so there is one display",
			       sim->model->name);
	for (i = 0; !err && i < list.count; i++)
		err = sgn_model_check_id(sim->model, list.ids[i], problem);

	if (!err) {
		sim->displays = xcalloc(list.count, sizeof(*sim->displays));
		for (; sim->num_displays < list.count; sim->num_displays++)
			display_init(&sim->displays[sim->num_displays], sim->model,
				     list.ids[sim->num_displays]);
	}
	id_list_free(&list);
	return err;
}

static int start_value_take(struct sim *sim, const char *word, struct sgn_problem *problem)
{
	const struct signage_property *property;
	const char *equals = strchr(word, '=');
	char name[SIGNAGE_TEXT_MAX];
	size_t i;
	int err;

	if (!equals)
		return sgn_fail(problem, -EINVAL, "--set %s: write NAME=VALUE", word);
	snprintf(name, sizeof(name), "%.*s", (int)(equals - word), word);

	err = property_find(sim, name, &property, problem);
	for (i = 0; !err && i < sim->num_displays; i++)
		err = display_assign(&sim->displays[i], property, equals + 1, problem);
	return err;
}

static int later_take(struct sim *sim, const struct later *later, struct sgn_problem *problem)
{
	struct quirks *quirks = &sim->quirks;
	const struct signage_property *property;
	char usual[sizeof("-2147483648")];
	size_t i;
	int err;

	snprintf(usual, sizeof(usual), "%d", sim->model->default_id);
	err = displays_make(sim, later->ids ?: usual, problem);
	for (i = 0; !err && i < later->num_sets; i++)
		err = start_value_take(sim, later->sets[i], problem);

	quirks->unsupported = xcalloc(later->num_unsupported, sizeof(*quirks->unsupported));
	for (i = 0; !err && i < later->num_unsupported; i++) {
		err = property_find(sim, later->unsupported[i], &property, problem);
		if (!err)
			quirks->unsupported[quirks->num_unsupported++] = property->command;
	}
	return err;
}

static int options_finish(struct sim *sim, const struct options *options,
			  const struct later *later, struct sgn_problem *problem)
{
	if (!sim->model)
		return sgn_fail(problem, -EINVAL,
				"give the model with -m; \"signagectl models\" lists them");
	if (!!options->pty + !!options->tcp + !!options->device != 1)
		return sgn_fail(problem, -EINVAL,
				"give exactly one of --pty, --tcp and --device");

	sim->codec = sgn_codec(sim->model->framing);
	if (!sim->baud)
		sim->baud = sim->model->baud;
	if (later->pace)
		sim->char_ns = BITS_PER_CHAR * NS_PER_S / sim->baud;
	return later_take(sim, later, problem);
}

int options_parse(struct sim *sim, struct options *options, int argc, char **argv,
		  struct sgn_problem *problem)
{
	struct later later = {
		.sets = xcalloc(argc, sizeof(char *)),
		.unsupported = xcalloc(argc, sizeof(char *)),
	};
	int ret = words_take(sim, options, &later, argc, argv, problem);

	if (!ret)
		ret = options_finish(sim, options, &later, problem);
	free(later.sets);
	free(later.unsupported);
	return ret;
}
