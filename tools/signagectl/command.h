/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The commands. To add one, define it in a file of its own and list it in main.c. */
#ifndef SIGNAGECTL_COMMAND_H
#define SIGNAGECTL_COMMAND_H

#include "options.h"

#define ARGS_MAX	4096

struct command {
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

extern const struct command get_command, status_command;
extern const struct command set_command, do_command;
extern const struct command wall_command;
extern const struct command wake_command;
extern const struct command watch_command;
extern const struct command save_command;
extern const struct command apply_command;
extern const struct command raw_command;
extern const struct command encode_command;
extern const struct command decode_command;
extern const struct command models_command, properties_command;
extern const struct command ports_command;
extern const struct command port_command, stats_command;
extern const struct command monitor_command;
extern const struct command detect_command;
extern const struct command doctor_command;
extern const struct command keys_command;

#endif
