// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* signagectl: controls displays by name. See signagectl(1). */

#include "command.h"
#include "interrupt.h"
#include "print/print.h"
#include "util/name.h"

static const struct subcommand *const commands[] = {
	&get_command,
	&set_command,
	&do_command,
	&status_command,
	&watch_command,
	&wall_command,
	&wake_command,
	&keys_command,
	&save_command,
	&apply_command,
	&models_command,
	&properties_command,
	&raw_command,
	&encode_command,
	&decode_command,
	&detect_command,
	&doctor_command,
	&monitor_command,
	&ports_command,
	&port_command,
	&stats_command,
	NULL,
};

static const struct subcommand *find_command(const char *name)
{
	struct sgn_guess guess = { .typed = name };
	struct sgn_problem problem;

	for (size_t i = 0; commands[i]; i++) {
		sgn_guess_offer(&guess, commands[i]->name);
		if (!guess.distance)
			return commands[i];
	}
	sgn_fail_unknown(&guess, "command", "see \"signagectl --help\"", &problem);
	fail_with(EXIT_USAGE, &problem);
	return NULL;
}

static int check_usage(const struct subcommand *command, const struct options *options)
{
	unsigned int strays = options->given & ~(command->options | OPTS_GENERAL);

	if (strays)
		return fail(EXIT_USAGE, "%s takes no --%s; see \"signagectl %s --help\"",
			    command->name, option_table[__builtin_ctz(strays)].name, command->name);
	if (options->num_args < command->min_args || options->num_args > command->max_args)
		return fail(EXIT_USAGE, "too %s arguments; usage: signagectl [OPTION]... %s %s",
			    options->num_args < command->min_args ? "few" : "many", command->name,
			    command->synopsis);
	return 0;
}

static int run(const struct options *options)
{
	bool help = options->given & OPT(HELP);
	const char *name = options->command;
	const struct subcommand *command;

	if (options->given & OPT(VERSION)) {
		print_version();
		return EXIT_DONE;
	}
	if (name && sgn_name_equal(name, "help")) {
		help = true;
		name = options->num_args ? options->args[0] : NULL;
	}
	if (!name && !help)
		return fail(EXIT_USAGE, "no command; see \"signagectl --help\"");
	if (!name) {
		print_help(commands);
		return EXIT_DONE;
	}

	command = find_command(name);
	if (!command)
		return EXIT_USAGE;
	if (help) {
		print_command_help(command);
		return EXIT_DONE;
	}
	if (check_usage(command, options))
		return EXIT_USAGE;
	return command->run(options);
}

int main(int argc, char **argv)
{
	struct options options;
	struct sgn_problem problem;
	int code;

	reserve_standard_fds();
	raise_file_limit();
	code = options_parse(&options, argc, argv, &problem);
	print_use_json(options.given & OPT(JSON));
	code = code ? fail_with(EXIT_USAGE, &problem) : run(&options);
	options_free(&options);
	code = print_finish(code);
	interrupt_deliver();
	return code;
}
