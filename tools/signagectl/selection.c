// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "print/print.h"
#include "selection.h"
#include "util/address.h"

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
	return !options->device && (!access(SGN_RIG_DEFAULT_PATH, F_OK) || errno == EACCES);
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

static int load_rig(struct selection *selection, const struct options *options)
{
	struct sgn_problem problem;
	int err = sgn_rig_load(&selection->rig, options->rig ?: SGN_RIG_DEFAULT_PATH, &problem);

	log_rig_warnings(&selection->rig);
	if (err ||
	    sgn_rig_select(&selection->rig, options->names ?: "all", &selection->chosen, &problem))
		return fail_with(EXIT_USAGE, &problem);
	sgn_rig_override_timing(&selection->rig, &options->timing);
	return 0;
}

void port_selection_set_model(struct port_selection *selected, const struct signage_model *model)
{
	unsigned int tcp_port = sgn_model_tcp_port(selected->model);
	char full[SGN_DEVICE_SIZE];

	if (tcp_port != sgn_model_tcp_port(model) &&
	    sgn_device_in_full(full, selected->device, tcp_port)) {
		free(selected->device);
		selected->device = xstrdup(full);
	}
	selected->model = model;
}

static int take_rig_port(struct port_selection *selected, const struct options *options)
{
	const struct sgn_display_list *chosen = &selected->selection.chosen;
	const struct signage_display *first;

	if (load_rig(&selected->selection, options))
		return EXIT_USAGE;
	first = chosen->displays[0];
	for (size_t i = 1; i < chosen->count; i++)
		if (chosen->displays[i]->chain != first->chain)
			return fail(EXIT_USAGE,
				    "the rig has displays on %s and on %s; "
				    "choose one port with -d or -t",
				    first->chain->device, chosen->displays[i]->chain->device);

	selected->chain = first->chain;
	selected->device = xstrdup(first->chain->device);
	selected->timing = first->chain->timing;
	selected->model = first->model;
	port_selection_set_model(selected, options->model ?: first->model);
	if (!selected->baud)
		selected->baud = first->chain->baud;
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

static int take_only_attached(struct port_selection *selected)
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
			    SGN_RIG_DEFAULT_PATH);
	if (attached.count > 1)
		return fail(EXIT_USAGE,
			    "%u ports are attached; "
			    "choose one with -d (\"signagectl ports\" lists them)",
			    attached.count);
	selected->device = xasprintf("/dev/signage%u", attached.index);
	return 0;
}

int port_selection_find(struct port_selection *selected, const struct options *options)
{
	*selected = (struct port_selection){
		.model = options->model, .baud = options->baud, .timing = options->timing,
	};
	if (check_mixing(options, OPT(DEVICE)))
		return EXIT_USAGE;
	if (uses_rig(options))
		return take_rig_port(selected, options);
	if (!options->device)
		return take_only_attached(selected);
	selected->device = xstrdup(options->device);
	return 0;
}

void port_selection_free(struct port_selection *selected)
{
	selection_free(&selected->selection);
	free(selected->device);
}

int port_selection_open(const struct port_selection *selected, struct signage_port **port)
{
	const struct sgn_chain wanted = {
		.device = selected->device, .model = selected->model, .baud = selected->baud,
		.timing = selected->timing,
	};
	struct sgn_problem problem;

	if (sgn_chain_open(port, &wanted, true, &problem))
		return fail_with(EXIT_DEVICE, &problem);
	return 0;
}

/* A model is only taken from the default rig if it leaves no doubt. */
static bool knows_model(const struct port_selection *port, const struct options *options)
{
	const struct sgn_display_list *chosen = &port->selection.chosen;

	for (size_t i = 0; !options->model && i < chosen->count; i++)
		if (chosen->displays[i]->model != port->model)
			return false;
	return port->model;
}

static int add_displays(struct selection *selection, const struct port_selection *port,
			const struct options *options)
{
	struct sgn_rig_entry entry = {
		.device = port->device,
		.model = port->model,
		.id = sgn_model_default_id(port->model),
		.baud = port->baud,
		.timing = port->timing,
		.mac = options->mac,
	};
	struct sgn_problem problem;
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
		if (sgn_rig_add(&selection->rig, &entry, &problem))
			return fail_with(EXIT_USAGE, &problem);
	} while (++i < options->ids.count);
	return sgn_rig_select(&selection->rig, "all", &selection->chosen, &problem);
}

int selection_find(struct selection *selection, const struct options *options)
{
	struct port_selection port;
	int code;

	*selection = (struct selection){ 0 };
	if (check_mixing(options, OPTS_NO_RIG))
		return EXIT_USAGE;
	if (!(options->given & OPTS_NO_RIG) && uses_rig(options))
		return load_rig(selection, options);

	code = port_selection_find(&port, options);
	if (!code)
		code = add_displays(selection, &port, options);
	port_selection_free(&port);
	return code;
}

void selection_free(struct selection *selection)
{
	free(selection->chosen.displays);
	sgn_rig_clear(&selection->rig);
}
