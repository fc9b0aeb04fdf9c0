// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* port and stats */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "model/catalog.h"
#include "port-settings.h"
#include "print/print.h"
#include "selection.h"
#include "util/name.h"

#define FIELD(name)	offsetof(struct signage_config, name)

const struct port_setting port_settings[] = {
	{ "reply-timeout", "reply_timeout_ms", FIELD(reply_timeout_ms), true, 1,
	  SIGNAGE_TIME_MAX_MS },
	{ "byte-timeout", "byte_timeout_ms", FIELD(byte_timeout_ms), true, 1, SIGNAGE_TIME_MAX_MS },
	{ "gap", "gap_ms", FIELD(gap_ms), true, 0, SIGNAGE_TIME_MAX_MS },
	{ "guard", "guard_ms", FIELD(guard_ms), true, 0, SIGNAGE_TIME_MAX_MS },
	{ "retries", "retries", FIELD(retries), false, 0, SIGNAGE_RETRIES_MAX },
	{ NULL },
};

static int add_framing(const char *name, __u32 *framings, struct sgn_problem *problem)
{
	struct sgn_guess guess = { .typed = name };
	enum signage_framing framing = sgn_framing_find(name);

	if (framing || sgn_name_equal(name, "default")) {
		*framings |= framing ? SIGNAGE_FRAMING_BIT(framing) : SIGNAGE_FRAMINGS_DEFAULT;
		return 0;
	}
	while (signage_framing_name(++framing))
		sgn_guess_offer(&guess, signage_framing_name(framing));
	return sgn_fail_unknown(&guess, "framing", "\"signagectl models\" shows each model's",
				problem);
}

static int parse_framings(const char *text, __u32 *framings, struct sgn_problem *problem)
{
	char *copy = xstrdup(text), *rest = copy;
	int err = 0;

	*framings = 0;
	while (rest && !err)
		err = add_framing(strsep(&rest, ","), framings, problem);
	free(copy);
	if (!err && !sgn_framings_can_share(*framings))
		return sgn_fail(problem, -EINVAL,
				"a classic framing has no start byte; enable it alone");
	return err;
}

static int parse_strict(const char *text, __u32 *flags, struct sgn_problem *problem)
{
	if (sgn_name_equal(text, "on"))
		*flags |= SIGNAGE_CONFIG_STRICT;
	else if (sgn_name_equal(text, "off"))
		*flags &= ~SIGNAGE_CONFIG_STRICT;
	else
		return sgn_fail(problem, -EINVAL, "strict is on or off, not \"%.40s\"", text);
	return 0;
}

static int parse_field(struct signage_config *config, const struct port_setting *setting,
		       const char *text, struct sgn_problem *problem)
{
	void *field = (char *)config + setting->offset;
	const char *name = setting->name;
	struct sgn_problem doubt;

	if (setting->is_time && sgn_duration_is_doubtful(text, name, SGN_LINE_DOUBT_MS, &doubt))
		log_warning(&doubt);
	if (setting->is_time)
		return sgn_parse_duration(text, name, setting->min, setting->max, field, problem);
	return sgn_parse_number(text, name, setting->min, setting->max, field, problem);
}

static int parse_setting(struct attached_port *state, const char *name, const char *text,
			 struct sgn_problem *problem)
{
	struct sgn_guess guess = { .typed = name };

	if (sgn_name_equal(name, "baud"))
		return sgn_parse_baud(text, &state->info.baud, problem);
	if (sgn_name_equal(name, "framings"))
		return parse_framings(text, &state->config.framings, problem);
	if (sgn_name_equal(name, "strict"))
		return parse_strict(text, &state->config.flags, problem);
	for (const struct port_setting *setting = port_settings; setting->name; setting++) {
		sgn_guess_offer(&guess, setting->name);
		if (!guess.distance)
			return parse_field(&state->config, setting, text, problem);
	}
	sgn_guess_offer(&guess, "baud");
	sgn_guess_offer(&guess, "framings");
	sgn_guess_offer(&guess, "strict");
	return sgn_fail_unknown(&guess, "setting", "see \"signagectl port --help\"", problem);
}

static int change_settings(struct attached_port *state, const struct options *options)
{
	struct sgn_problem problem;

	if (options->num_args % 2)
		return fail(EXIT_USAGE, "\"%.40s\" has no value; give SETTING VALUE pairs",
			    options->args[options->num_args - 1]);
	for (size_t i = 0; i < options->num_args; i += 2)
		if (parse_setting(state, options->args[i], options->args[i + 1], &problem))
			return fail_with(EXIT_USAGE, &problem);
	return 0;
}

static int read_state(struct signage_port *port, struct attached_port *state)
{
	int err = signage_port_get_info(port, &state->info);

	if (!err)
		err = signage_port_get_config(port, &state->config);
	return err ? err : signage_port_get_stats(port, &state->stats);
}

/* The speed goes first, as it needs the tty too and is the likelier to be refused. */
static int write_state(struct signage_port *port, struct attached_port *state, unsigned int baud)
{
	int err = state->info.baud == baud ? 0 : signage_port_set_baud(port, state->info.baud);

	if (!err)
		err = signage_port_set_config(port, &state->config);
	return err ? err : read_state(port, state);
}

static int use_port(struct signage_port *port, const char *device, const struct options *options,
		    struct attached_port *state)
{
	unsigned int baud;
	int err;

	if (signage_port_transport(port) != SIGNAGE_TRANSPORT_KERNEL)
		return fail(EXIT_FAILED,
			    "%s is not attached, and so keeps no settings or counters; "
			    "signage-attach attaches a tty",
			    device);
	err = read_state(port, state);
	if (!err && options->num_args) {
		baud = state->info.baud;
		change_settings(state, options);
		err = write_state(port, state, baud);
	}
	return err ? fail(exit_for_status(err), "%s: %s", device, signage_port_error(port)) : 0;
}

static int run_on_port(const struct options *options, void (*print)(const struct attached_port *))
{
	struct attached_port state = { 0 };
	struct signage_port *port = NULL;
	struct port_selection selected;
	int code;

	if (change_settings(&state, options))
		return EXIT_USAGE;
	code = port_selection_find(&selected, options);
	/* The speed is to be shown or changed, whatever it should be. */
	selected.baud = 0;
	selected.model = NULL;
	if (!code)
		code = port_selection_open(&selected, &port);
	if (!code)
		code = use_port(port, selected.device, options, &state);
	if (!code)
		print(&state);
	signage_port_close(port);
	port_selection_free(&selected);
	return code;
}

static int run_port(const struct options *options)
{
	return run_on_port(options, print_port);
}

static int run_stats(const struct options *options)
{
	return run_on_port(options, print_stats);
}

const struct subcommand port_command = {
	.name = "port",
	.synopsis = "[SETTING VALUE]...",
	.summary = "show or change the settings of an attached port",
	.details = "A change affects every program on the port, until it is detached. The\n"
		   "settings are baud, framings (names with commas between them, or default),\n"
		   "strict (on or off), retries, and in milliseconds reply-timeout,\n"
		   "byte-timeout, gap and guard.\n",
	.options = OPT(DEVICE) | OPT(RIG) | OPT(TARGETS),
	.max_args = ARGS_MAX,
	.run = run_port,
};

const struct subcommand stats_command = {
	.name = "stats",
	.synopsis = "",
	.summary = "show the counters of an attached port",
	.details = "They count from when the port was attached.\n",
	.options = OPT(DEVICE) | OPT(RIG) | OPT(TARGETS),
	.run = run_stats,
};
