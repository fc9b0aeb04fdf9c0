/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The command line. */
#ifndef SIGNAGECTL_OPTIONS_H
#define SIGNAGECTL_OPTIONS_H

#include <stdbool.h>

#include <signage.h>

#include "common/ids.h"
#include "rig/timing.h"
#include "util/number.h"

enum option_id {
	OPT_DEVICE,
	OPT_MODEL,
	OPT_IDS,
	OPT_BAUD,
	OPT_RIG,
	OPT_TARGETS,
	OPT_TIMEOUT,
	OPT_RETRIES,
	OPT_BYTE_TIMEOUT,
	OPT_GAP,
	OPT_FORCE,
	OPT_WAIT,
	OPT_SYNC,
	OPT_STAGGER,
	OPT_SKIP_UNSUPPORTED,
	OPT_MAC,
	OPT_WAKE_ADDRESS,
	OPT_ALL,
	OPT_INTERVAL,
	OPT_DRY_RUN,
	OPT_FOLLOW,
	OPT_PCAP,
	OPT_EXPORT,
	OPT_JSON,
	OPT_HELP,
	OPT_VERSION,
	NUM_OPTIONS,
};

#define OPT(name)	(1U << OPT_##name)
#define OPTS_PORT	(OPT(DEVICE) | OPT(MODEL) | OPT(BAUD) | OPT(RIG) | OPT(TARGETS))
#define OPTS_TIMING	(OPT(TIMEOUT) | OPT(RETRIES) | OPT(BYTE_TIMEOUT) | OPT(GAP))
#define OPTS_DISPLAYS	(OPTS_PORT | OPT(IDS) | OPTS_TIMING)
/* Every command accepts these, so that an alias or a script can always give them. */
#define OPTS_GENERAL	(OPTS_DISPLAYS | OPT(JSON) | OPT(HELP) | OPT(VERSION))

struct option_info {
	const char *name;
	char letter;		/* or 0 */
	const char *argument;	/* NULL if it takes none; in brackets if it may be left out */
	const char *help;
};

extern const struct option_info option_table[NUM_OPTIONS];

/* What was not given is zero. */
struct options {
	unsigned int given;	/* OPT() of each */
	const char *device;
	const struct signage_model *model;
	struct id_list ids;
	unsigned int baud;
	const char *rig;
	const char *names;
	struct sgn_timing timing;
	unsigned int wait_ms;
	unsigned int stagger_ms;
	const char *mac;
	const char *wake_address;
	unsigned int interval_ms;
	const char *pcap;
	const struct signage_model *exported;

	const char *command;
	char **args;		/* the words after the command */
	size_t num_args;
};

/* @options needs options_free() even if this fails, and says even then whether JSON is wanted. */
int options_parse(struct options *options, int argc, char **argv, struct sgn_problem *problem);
void options_free(struct options *options);

/* A new string of the words, with spaces between them. */
char *join_words(char *const *words, size_t count);

#endif
