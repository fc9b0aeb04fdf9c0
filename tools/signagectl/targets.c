// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/hub.h"
#include "print/print.h"
#include "targets.h"

#define OPTS_RIG	(OPT(RIG) | OPT(TARGETS))

struct attached {
	unsigned int count;
	unsigned int index;
};

bool uses_rig(const struct options *options)
{
	if (options->given & OPTS_RIG)
		return true;
	/* A default rig that may not be read is an error, not a reason to choose another port. */
	return !options->device && (!access(RIG_DEFAULT_PATH, F_OK) || errno == EACCES);
}

static int check_mixing(const struct options *options, unsigned int excluded)
{
	unsigned int strays = options->given & excluded;

	if (!strays || !(options->given & OPTS_RIG))
		return 0;
	return fail(EXIT_USAGE,
		    "--%s does not go with a rig file; "
		    "choose its displays with -t, or give -d and -m",
		    option_table[__builtin_ctz(strays)].name);
}

static int load_rig(struct targets *targets, const struct options *options)
{
	struct problem problem;

	if (rig_load(&targets->rig, options->rig ? options->rig : RIG_DEFAULT_PATH, &problem) ||
	    rig_select(&targets->rig, options->targets ? options->targets : "all",
		       &targets->chosen, &problem))
		return fail_with(EXIT_USAGE, &problem);
	rig_override_timing(&targets->rig, &options->timing);
	return 0;
}

static int take_rig_port(struct port_target *target, const struct options *options)
{
	const struct display_list *chosen = &target->targets.chosen;
	const struct rig_display *first;

	if (load_rig(&target->targets, options))
		return EXIT_USAGE;
	first = chosen->displays[0];
	for (size_t i = 1; i < chosen->count; i++)
		if (chosen->displays[i]->port != first->port)
			return fail(EXIT_USAGE,
				    "the rig has displays on %s and on %s; "
				    "choose one port with -d or -t",
				    first->port->device, chosen->displays[i]->port->device);

	target->rig_port = first->port;
	target->device = xstrdup(first->port->device);
	target->timing = first->port->timing;
	if (!target->model)
		target->model = first->model;
	if (!target->baud)
		target->baud = first->port->baud;
	return 0;
}

static void count_attached(enum signage_change change, const struct signage_info *info,
			   const struct signage_config *config, const struct signage_stats *stats,
			   void *data)
{
	struct attached *attached = data;

	attached->count++;
	attached->index = info->index;
}

static int take_only_attached(struct port_target *target)
{
	struct attached attached = { 0 };
	struct signage_watcher *watcher;

	if (!signage_watcher_open(&watcher, count_attached, &attached)) {
		if (signage_watcher_list(watcher) < 0)
			attached.count = 0;
		signage_watcher_close(watcher);
	}
	if (!attached.count)
		return fail(EXIT_USAGE,
			    "no device: no port is attached and there is no %s; "
			    "give -d DEVICE or -r FILE",
			    RIG_DEFAULT_PATH);
	if (attached.count > 1)
		return fail(EXIT_USAGE,
			    "%u ports are attached; "
			    "choose one with -d (\"signagectl ports\" lists them)",
			    attached.count);
	target->device = xasprintf("/dev/signage%u", attached.index);
	return 0;
}

int port_target_find(struct port_target *target, const struct options *options)
{
	*target = (struct port_target){
		.model = options->model, .baud = options->baud, .timing = options->timing,
	};
	if (check_mixing(options, OPT(DEVICE)))
		return EXIT_USAGE;
	if (uses_rig(options))
		return take_rig_port(target, options);
	if (!options->device)
		return take_only_attached(target);
	target->device = xstrdup(options->device);
	return 0;
}

void port_target_free(struct port_target *target)
{
	targets_free(&target->targets);
	free(target->device);
}

int port_target_open(const struct port_target *target, struct signage_port **port)
{
	const struct rig_port wanted = {
		.device = target->device, .model = target->model, .baud = target->baud,
		.timing = target->timing,
	};
	struct problem problem;

	if (port_open(port, &wanted, &problem))
		return fail_with(EXIT_DEVICE, &problem);
	return 0;
}

/* A model is only taken from the default rig if it leaves no doubt. */
static bool knows_model(const struct port_target *port, const struct options *options)
{
	const struct display_list *chosen = &port->targets.chosen;

	for (size_t i = 0; !options->model && i < chosen->count; i++)
		if (chosen->displays[i]->model != port->model)
			return false;
	return port->model;
}

static int add_displays(struct targets *targets, const struct port_target *port,
			const struct options *options)
{
	struct rig_entry entry = {
		.device = port->device,
		.model = port->model,
		.id = 1,
		.baud = port->baud,
		.timing = port->timing,
		.mac = options->mac,
	};
	struct problem problem;
	size_t i = 0;

	if (!knows_model(port, options))
		return fail(EXIT_USAGE,
			    "no model for %s; "
			    "give -m MODEL (\"signagectl models\" lists them, and \"signagectl "
			    "detect\" looks for one)",
			    port->device);
	do {
		if (options->ids.count)
			entry.id = options->ids.ids[i];
		if (rig_add(&targets->rig, &entry, &problem))
			return fail_with(EXIT_USAGE, &problem);
	} while (++i < options->ids.count);
	return rig_select(&targets->rig, "all", &targets->chosen, &problem);
}

int targets_find(struct targets *targets, const struct options *options)
{
	struct port_target port;
	int code;

	*targets = (struct targets){ 0 };
	if (check_mixing(options, OPTS_NO_RIG))
		return EXIT_USAGE;
	if (!(options->given & OPTS_NO_RIG) && uses_rig(options))
		return load_rig(targets, options);

	code = port_target_find(&port, options);
	if (!code)
		code = add_displays(targets, &port, options);
	port_target_free(&port);
	return code;
}

void targets_free(struct targets *targets)
{
	free(targets->chosen.displays);
	rig_free(&targets->rig);
}
