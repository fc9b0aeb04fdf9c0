// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* --help and --version */

#include "base.h"

static void print_options(unsigned int mask)
{
	struct table table = { .columns = 2 };

	puts("\nOptions, before or after the command:");
	for (int id = 0; id < NUM_OPTIONS; id++) {
		const struct option_info *info = &option_table[id];
		const char *argument = info->argument ? info->argument : "";
		char letter[] = { '-', info->letter, ',', '\0' };

		if (!(mask & 1U << id))
			continue;
		table_add(&table, "  %3s --%s%s%s", info->letter ? letter : "", info->name,
			  *argument && *argument != '[' ? " " : "", argument);
		table_add(&table, "%s", info->help);
	}
	table_print(&table);
}

void print_version(void)
{
	struct json_object *object;

	if (!wants_json()) {
		puts("signagectl " SIGNAGE_VERSION);
		return;
	}
	object = new_object();
	add_string(object, "version", SIGNAGE_VERSION);
	emit_json(object);
}

void print_help(const struct subcommand *const *commands)
{
	struct table table = { .columns = 2 };

	puts("Usage: signagectl [-d DEVICE] [-m MODEL] [-i IDS] [OPTION]... COMMAND\n"
	     "       signagectl [-r RIGFILE] [-t NAMES] [OPTION]... COMMAND\n\n"
	     "Controls commercial displays over RS-232 and TCP. For example:\n"
	     "  signagectl -d /dev/ttyUSB0 -m planar-ps -i 3 set input hdmi1\n\n"
	     "Commands (\"signagectl COMMAND --help\" tells more):");
	for (; *commands; commands++) {
		table_add(&table, "  %s", (*commands)->name);
		table_add(&table, "%s", (*commands)->summary);
	}
	table_print(&table);
	print_options(OPTS_GENERAL);
	puts("\nExit status: 0 done; 1 another failure; 2 bad usage, and nothing was sent;\n"
	     "3 refused; 4 no valid reply; 5 the device cannot be opened, or is gone.");
}

void print_command_help(const struct subcommand *command)
{
	printf("Usage: signagectl [OPTION]... %s%s%s\n\n%s: %s.\n%s", command->name,
	       *command->synopsis ? " " : "", command->synopsis, command->name, command->summary,
	       command->details);
	print_options(command->options | OPT(JSON));
}
