// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/hex.h"
#include "model/catalog.h"
#include "options.h"
#include "rig/rig.h"
#include "util/address.h"
#include "util/name.h"

/* A power change can take a minute. */
#define WAIT_DEFAULT_MS		90000
#define HOUR_MS			3600000
#define INTERVAL_MIN_MS		10
#define LONG_ONLY		256

const struct option_info option_table[NUM_OPTIONS] = {
	[OPT_DEVICE] = { "device", 'd', "DEVICE", "/dev/signageN, a tty, tcp:// or rfc2217://" },
	[OPT_MODEL] = { "model", 'm', "MODEL", "a name from \"models\", or a model file's path" },
	[OPT_IDS] = { "ids", 'i', "IDS", "decimal display IDs: 1, 1-4,7 or all" },
	[OPT_BAUD] = { "baud", 's', "BAUD", "the line speed, if it is not the model's" },
	[OPT_RIG] = { "rig", 'r', "FILE", "the rig file (" SGN_RIG_DEFAULT_PATH ")" },
	[OPT_TARGETS] = { "targets", 't', "NAMES", "displays or groups of the rig, or all" },
	[OPT_TIMEOUT] = { "timeout", 0, "MS", "how long to wait for each reply" },
	[OPT_RETRIES] = { "retries", 0, "N", "how often to repeat what is safe to repeat" },
	[OPT_BYTE_TIMEOUT] = { "byte-timeout", 0, "MS", "allow this long a pause inside a frame" },
	[OPT_GAP] = { "gap", 0, "MS", "leave at least this long between requests" },
	[OPT_FORCE] = { "force", 0, NULL, "allow a reset or a change of ID" },
	[OPT_WAIT] = { "wait", 0, "[=MS]", "read back, and ride out silence (90s)" },
	[OPT_SYNC] = { "sync", 0, NULL, "start on every port at the same instant" },
	[OPT_STAGGER] = { "stagger", 0, "MS", "leave at least this long between displays" },
	[OPT_SKIP_UNSUPPORTED] = { "skip-unsupported", 0, NULL,
				   "pass over displays that cannot take this" },
	[OPT_MAC] = { "mac", 0, "MAC", "the display's address for Wake-on-LAN" },
	[OPT_WAKE_ADDRESS] = { "wake-address", 0, "HOST", "send Wake-on-LAN to HOST[:PORT]" },
	[OPT_ALL] = { "all", 0, NULL, "read every property, even of several displays" },
	[OPT_INTERVAL] = { "interval", 0, "MS", "the time from one poll to the next (5s)" },
	[OPT_DRY_RUN] = { "dry-run", 0, NULL, "show what differs, and change nothing" },
	[OPT_FOLLOW] = { "follow", 0, NULL, "go on to report each attach and detach" },
	[OPT_PCAP] = { "pcap", 0, "FILE",
		       "write pcapng to FILE, or to standard output if it is -" },
	[OPT_EXPORT] = { "export", 0, "MODEL", "print a built-in model as a model file" },
	[OPT_JSON] = { "json", 0, NULL, "print JSON" },
	[OPT_HELP] = { "help", 'h', NULL, "describe the program, or one command" },
	[OPT_VERSION] = { "version", 0, NULL, "print the version" },
};

static int take_option(struct options *options, enum option_id id, const char *text,
		       struct sgn_problem *problem)
{
	switch (id) {
	case OPT_DEVICE:
		options->device = text;
		return 0;
	case OPT_MODEL:
		return sgn_model_load(&options->model, text, NULL, problem);
	case OPT_EXPORT:
		return sgn_model_load(&options->exported, text, NULL, problem);
	case OPT_IDS:
		return parse_ids(text, &options->ids, problem);
	case OPT_BAUD:
		return sgn_parse_baud(text, &options->baud, problem);
	case OPT_RIG:
		options->rig = text;
		return 0;
	case OPT_TARGETS:
		options->names = text;
		return 0;
	case OPT_TIMEOUT:
		return sgn_timing_parse(&options->timing, SGN_TIMING_TIMEOUT, "--timeout", text,
					problem);
	case OPT_RETRIES:
		return sgn_timing_parse(&options->timing, SGN_TIMING_RETRIES, "--retries", text,
					problem);
	case OPT_BYTE_TIMEOUT:
		return sgn_timing_parse(&options->timing, SGN_TIMING_BYTE_TIMEOUT, "--byte-timeout",
					text, problem);
	case OPT_GAP:
		return sgn_timing_parse(&options->timing, SGN_TIMING_GAP, "--gap", text, problem);
	case OPT_WAIT:
		options->wait_ms = WAIT_DEFAULT_MS;
		if (!text)
			return 0;
		return sgn_parse_duration(text, "--wait", 1, HOUR_MS, &options->wait_ms, problem);
	case OPT_STAGGER:
		return sgn_parse_duration(text, "--stagger", 1, HOUR_MS, &options->stagger_ms,
					  problem);
	case OPT_MAC:
		options->mac = text;
		return sgn_parse_mac(text, &(struct sgn_mac){ 0 }, problem);
	case OPT_WAKE_ADDRESS:
		options->wake_address = text;
		return 0;
	case OPT_INTERVAL:
		return sgn_parse_duration(text, "--interval", INTERVAL_MIN_MS, 24 * HOUR_MS,
					  &options->interval_ms, problem);
	case OPT_PCAP:
		options->pcap = text;
		return 0;
	default:
		return 0;
	}
}

static bool is_doubtful(enum option_id id, const char *text, struct sgn_problem *doubt)
{
	static const unsigned int likely_ms[NUM_OPTIONS] = {
		[OPT_TIMEOUT] = SGN_LINE_DOUBT_MS, [OPT_BYTE_TIMEOUT] = SGN_LINE_DOUBT_MS,
		[OPT_GAP] = SGN_LINE_DOUBT_MS, [OPT_STAGGER] = 100, [OPT_INTERVAL] = 100,
		[OPT_WAIT] = 1000,
	};
	char name[32];

	if (id == OPT_DEVICE)
		return sgn_device_is_doubtful(text, doubt);
	if (id == OPT_WAKE_ADDRESS)
		return sgn_address_is_doubtful(text, doubt);
	snprintf(name, sizeof(name), "--%s", option_table[id].name);
	return likely_ms[id] && sgn_duration_is_doubtful(text, name, likely_ms[id], doubt);
}

static int option_value(int id)
{
	return option_table[id].letter ? option_table[id].letter : LONG_ONLY + id;
}

static void describe_for_getopt(struct option *longs, char *letters)
{
	/* "+" leaves the words in place, and ":" tells a missing argument from a wrong name. */
	letters = stpcpy(letters, "+:");
	for (int id = 0; id < NUM_OPTIONS; id++) {
		const struct option_info *info = &option_table[id];

		longs[id].name = info->name;
		longs[id].val = option_value(id);
		if (info->argument)
			longs[id].has_arg = *info->argument == '[' ? optional_argument :
								     required_argument;
		if (info->letter)
			letters += sprintf(letters, "%c%s", info->letter,
					   info->argument ? ":" : "");
	}
}

static int take_result(struct options *options, int result, const char *word,
		       struct sgn_problem *problem)
{
	struct sgn_guess guess = { .typed = word };
	struct sgn_problem doubt;

	if (result == ':')
		return sgn_fail(problem, -EINVAL, "%s needs a value", word);
	for (int id = 0; id < NUM_OPTIONS; id++) {
		const struct option_info *info = &option_table[id];

		if (result == '?' && optopt == option_value(id))
			return sgn_fail(problem, -EINVAL, "--%s takes no value", info->name);
		if (result != option_value(id))
			continue;
		/* Keeping the last of "-t left -t right" would silently leave a display out. */
		if (info->argument && options->given & 1U << id)
			return sgn_fail(problem, -EINVAL, "--%s is given twice; give it once",
					info->name);
		options->given |= 1U << id;
		if (optarg && !*optarg)
			return sgn_fail(problem, -EINVAL, "--%s is empty; give a value",
					info->name);
		if (take_option(options, id, optarg, problem))
			return -EINVAL;
		if (optarg && is_doubtful(id, optarg, &doubt))
			log_warning(&doubt);
		return 0;
	}
	for (int id = 0; id < NUM_OPTIONS; id++)
		sgn_guess_offer(&guess, option_table[id].name);
	return sgn_fail_unknown(&guess, "option", "see \"signagectl --help\"", problem);
}

/* A negative number is a value. */
static bool is_option(const char *word)
{
	return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

static void take_word(struct options *options, char *word)
{
	if (options->command)
		options->args[options->num_args++] = word;
	else
		options->command = word;
}

int options_parse(struct options *options, int argc, char **argv, struct sgn_problem *problem)
{
	struct option longs[NUM_OPTIONS + 1] = { 0 };
	char letters[2 * NUM_OPTIONS + 3];
	struct sgn_problem later;
	int err = 0;

	*options = (struct options){ .args = xcalloc(argc, sizeof(*options->args)) };
	describe_for_getopt(longs, letters);
	while (optind < argc && strcmp(argv[optind], "--")) {
		char *word = argv[optind];
		int result;

		if (!is_option(word)) {
			take_word(options, argv[optind++]);
			continue;
		}
		optarg = NULL;
		result = getopt_long(argc, argv, letters, longs, NULL);
		if (take_result(options, result, word, err ? &later : problem))
			err = -EINVAL;
	}
	while (++optind < argc)
		take_word(options, argv[optind]);
	return err;
}

void options_free(struct options *options)
{
	signage_model_free(options->model);
	signage_model_free(options->exported);
	id_list_free(&options->ids);
	free(options->args);
}

char *join_words(char *const *words, size_t count)
{
	size_t size = 1;
	char *text, *at;

	for (size_t i = 0; i < count; i++)
		size += strlen(words[i]) + 1;
	at = text = xcalloc(size, 1);
	for (size_t i = 0; i < count; i++)
		at += sprintf(at, "%s%s", i ? " " : "", words[i]);
	return text;
}
