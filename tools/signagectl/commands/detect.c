// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* detect */

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "print/print.h"
#include "rig/probe.h"
#include "rig/search.h"
#include "selection.h"
#include "util/address.h"

static int report(const struct sgn_search *search, const char *device, int err)
{
	const char *next_step = sgn_device_is_tcp(device) ?
		"check that LAN control is on, and that no other controller is connected" :
		"check the cable, and that serial control is on";
	struct signage_stats stats = { 0 };

	if (err == -ECANCELED)
		return fail(EXIT_FAILED, "interrupted; the port is as it was");
	if (err)
		return fail(exit_for_status(err), "%s: %s", device,
			    signage_port_error(search->prober->port));
	if (search->finding.count) {
		print_finding(device, &search->finding, !search->model);
		return EXIT_DONE;
	}

	if (signage_port_transport(search->prober->port) != SIGNAGE_TRANSPORT_KERNEL)
		signage_port_get_stats(search->prober->port, &stats);
	if (stats.rejected_bytes)
		next_step = "bytes came that are no frame, so try another speed with -s";
	return fail(EXIT_NO_REPLY,
		    "%s: no display answered; %s. "
		    "IDs above %d need -i, and planar-ps-noid has no query, so it cannot be "
		    "detected",
		    device, next_step, SGN_SEARCH_REACH);
}

static int detect(const struct options *options, const struct port_selection *selected)
{
	bool has_ids = options->ids.count && options->ids.ids[0] != SIGNAGE_ID_ALL;
	struct sgn_prober prober;
	struct sgn_search search = {
		.prober = &prober,
		.model = options->model,
		.baud = options->baud,
		.one_baud = options->baud,
		.ids = options->ids.ids,
		.num_ids = has_ids ? options->ids.count : 0,
		.likely_id = SIGNAGE_ID_ALL,
		.progress = print_probe,
	};
	struct signage_port *port;
	int code, err, end_err;

	code = port_selection_open(selected, &port);
	if (code)
		return code;
	/* A reader that goes away must not end the program before the port is put back. */
	signal(SIGPIPE, SIG_IGN);
	signage_port_set_stop_fd(port, stop_signals_fd());

	err = sgn_probe_begin(&prober, port, options->timing.timeout_ms ?: SGN_SEARCH_TIMEOUT_MS) ?:
	      sgn_search_run(&search);
	print_probe_end();
	end_err = sgn_probe_end(&prober);
	code = report(&search, selected->device, end_err ? end_err : err);

	free(search.finding.displays);
	signage_port_close(port);
	return code;
}

static int run_detect(const struct options *options)
{
	struct port_selection selected;
	int code;

	if (options->model && !sgn_search_can_ask(options->model))
		return fail(EXIT_USAGE,
			    "%s has no query for power, so it cannot be detected; try a harmless set instead",
			    signage_model_name(options->model));
	code = port_selection_find(&selected, options);
	if (!code) {
		port_selection_set_model(&selected, NULL);
		selected.baud = 0;
		code = detect(options, &selected);
	}
	port_selection_free(&selected);
	return code;
}

const struct subcommand detect_command = {
	.name = "detect",
	.synopsis = "",
	.summary = "find the displays on a port, and print a rig file",
	.details = "Sends only queries. -m, -s and -i narrow the search; without -i it tries IDs\n"
		   "up to 16 past the last that answers. On an attached port it changes the\n"
		   "speed and the framings for every program while it runs. planar-ps-noid has\n"
		   "no query, and cannot be detected.\n",
	.options = OPTS_PORT | OPT(IDS) | OPT(TIMEOUT),
	.run = run_detect,
};
