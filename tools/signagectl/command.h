/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The commands. To add one, define it in a file of its own and list it in main.c. */
#ifndef SIGNAGECTL_COMMAND_H
#define SIGNAGECTL_COMMAND_H

#include "options.h"

#define ARGS_MAX	4096

struct subcommand {
	const char *name;
	const char *synopsis;	/* of its arguments */
	const char *summary;
	const char *details;
	unsigned int options;	/* OPT() of each that it uses */
	size_t min_args;
	size_t max_args;
	/* Returns the exit code. */
	int (*run)(const struct options *options);
};

extern const struct subcommand get_command, status_command;
extern const struct subcommand set_command, do_command;
extern const struct subcommand wall_command;
extern const struct subcommand wake_command;
extern const struct subcommand watch_command;
extern const struct subcommand save_command;
extern const struct subcommand apply_command;
extern const struct subcommand raw_command;
extern const struct subcommand encode_command;
extern const struct subcommand decode_command;
extern const struct subcommand models_command, properties_command;
extern const struct subcommand ports_command;
extern const struct subcommand port_command, stats_command;
extern const struct subcommand monitor_command;
extern const struct subcommand detect_command;
extern const struct subcommand doctor_command;
extern const struct subcommand keys_command;

#endif
