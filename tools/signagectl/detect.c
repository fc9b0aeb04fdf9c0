// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* detect */

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "command.h"
#include "common/device.h"
#include "common/names.h"
#include "print/print.h"
#include "probe.h"
#include "targets.h"

#define PROBE_TIMEOUT_MS	100
/* IDs are tried up to this far past the last that answered. */
#define ID_REACH		16
/* How often an ID is asked before it counts as absent */
#define PASSES			2
#define OWN_SPEED		0

/* The likeliest first. Only the models' own speeds get more than ID 1. */
static const struct round {
	unsigned int baud;
	bool other_ids;
} rounds[] = {
	{ OWN_SPEED, false },
	{ 115200, false },
	{ OWN_SPEED, true },
	{ 9600, false },
	{ 19200, false },
	{ 38400, false },
	{ 57600, false },
	{ 4800, false },
	{ 2400, false },
};

struct search {
	const struct options *options;
	struct prober prober;
	bool has_speed;
	struct finding finding;
};

static bool can_ask(const struct signage_model *model)
{
	const struct signage_property *power = signage_model_property_find(model, "power");

	return power && signage_property_flags(power) & SIGNAGE_PROPERTY_READ;
}

/* Models that share a framing answer the same query, so the first stands for all. */
static bool is_tried(const struct search *search, const struct signage_model *model)
{
	if (search->options->model)
		return model == search->options->model;
	return can_ask(model) && model == model_of_framing(signage_model_framing(model));
}

static bool has_id_list(const struct options *options)
{
	return options->ids.count && options->ids.ids[0] != SIGNAGE_ID_ALL;
}

static int ask(struct search *search, const struct signage_model *model, int id)
{
	print_probe(model, search->prober.baud, id);
	return probe_ask(&search->prober, model, id);
}

static int highest_id(const struct search *search)
{
	const struct finding *finding = &search->finding;

	return MAX(probe_highest(&search->prober),
		   finding->count ? finding->displays[finding->count - 1].id : 0);
}

/* Asks the IDs that are not found yet, upward for as long as displays keep answering. */
static int sweep(struct search *search, const struct signage_model *model)
{
	const struct id_list *ids = &search->options->ids;
	int first, last, err = 0;

	if (has_id_list(search->options)) {
		for (size_t i = 0; !err && i < ids->count; i++)
			if (!finding_has(&search->finding, ids->ids[i]))
				err = ask(search, model, ids->ids[i]);
		return err;
	}

	if (signage_model_ids(model, &first, &last))
		return 0;
	for (int id = 1; !err && id <= last && id <= highest_id(search) + ID_REACH; id++)
		if (!finding_has(&search->finding, id))
			err = ask(search, model, id);
	return err;
}

static int ask_round(struct search *search, const struct signage_model *model,
		     const struct round *round)
{
	int err;

	if (has_id_list(search->options))
		return sweep(search, model);
	if (!round->other_ids)
		return ask(search, model, 1);

	err = sweep(search, model);
	for (int i = 0; i < PASSES && !err && !search->prober.num_heard; i++)
		err = ask(search, model, 0);
	return err;
}

static int confirm(struct search *search)
{
	return probe_confirm(&search->prober, search->options->model, &search->finding);
}

static bool is_repeat(const struct search *search, const struct signage_model *model,
		      const struct round *round)
{
	return round->baud != OWN_SPEED && (!search->has_speed || search->options->baud ||
					    round->baud == signage_model_baud(model));
}

static int try_model(struct search *search, const struct signage_model *model,
		     const struct round *round)
{
	unsigned int baud = search->options->baud ? search->options->baud : round->baud;
	int err = 0;

	if (baud == OWN_SPEED)
		baud = signage_model_baud(model);
	if (!search->has_speed)
		baud = 0;

	if (probe_must_tune(&search->prober, model, baud))
		err = confirm(search);
	if (err || search->finding.count)
		return err;
	err = probe_tune(&search->prober, model, baud);
	/* The line cannot run at that speed, or is pinned. */
	if (err == -EINVAL && !search->options->baud)
		return 0;
	if (!err)
		err = ask_round(search, model, round);
	return err || !search->prober.num_heard ? err : confirm(search);
}

/* One display has shown the framing and the speed. Any one reply may be lost. */
static int find_rest(struct search *search)
{
	int err = 0;

	if (!search->finding.displays[0].id && !has_id_list(search->options))
		return 0;
	for (int i = 0; i < PASSES && !err; i++)
		err = sweep(search, search->finding.model) ?: confirm(search);
	return err;
}

static int search_port(struct search *search)
{
	const struct signage_model *model;
	int err = 0;

	for (const struct round *round = rounds; round < rounds + ARRAY_SIZE(rounds); round++) {
		for (size_t i = 0; (model = signage_model_at(i)); i++) {
			if (is_tried(search, model) && !is_repeat(search, model, round))
				err = try_model(search, model, round);
			if (err)
				return err;
			if (search->finding.count)
				return find_rest(search);
		}
	}
	err = confirm(search);
	return err || !search->finding.count ? err : find_rest(search);
}

static int report(const struct search *search, const char *device, int err)
{
	const char *next_step = device_is_tcp(device) ?
		"check that LAN control is on, and that no other controller is connected" :
		"check the cable, and that serial control is on";
	struct signage_stats stats = { 0 };

	if (err == -ECANCELED)
		return fail(EXIT_FAILED, "interrupted; the port is as it was");
	if (err)
		return fail(exit_for_status(err), "%s: %s", device,
			    signage_port_error(search->prober.port));
	if (search->finding.count) {
		print_finding(device, &search->finding, !search->options->model);
		return EXIT_DONE;
	}

	if (signage_port_transport(search->prober.port) != SIGNAGE_TRANSPORT_KERNEL)
		signage_port_get_stats(search->prober.port, &stats);
	if (stats.rejected_bytes)
		next_step = "bytes came that are no frame, so try another speed with -s";
	return fail(EXIT_NO_REPLY,
		    "%s: no display answered; %s. "
		    "IDs above %d need -i, and planar-ps-noid has no query, so it cannot be "
		    "detected",
		    device, next_step, ID_REACH);
}

static int detect(const struct options *options, const struct port_target *target)
{
	struct search search = { .options = options };
	struct signage_port *port;
	int code, err, end_err;

	code = port_target_open(target, &port);
	if (code)
		return code;
	/* A reader that goes away must not end the program before the port is put back. */
	signal(SIGPIPE, SIG_IGN);
	search.has_speed = signage_port_transport(port) != SIGNAGE_TRANSPORT_TCP;

	err = probe_begin(&search.prober, port, options->timing.timeout_ms ?: PROBE_TIMEOUT_MS);
	if (!err)
		err = search_port(&search);
	print_probe_end();
	end_err = probe_end(&search.prober);
	code = report(&search, target->device, end_err ? end_err : err);

	free(search.finding.displays);
	signage_port_close(port);
	return code;
}

static int run_detect(const struct options *options)
{
	struct port_target target;
	int code;

	if (options->model && !can_ask(options->model))
		return fail(EXIT_USAGE,
			    "%s has no query, so it cannot be detected; try a harmless set instead",
			    signage_model_name(options->model));
	code = port_target_find(&target, options);
	target.model = NULL;
	target.baud = 0;
	if (!code)
		code = detect(options, &target);
	port_target_free(&target);
	return code;
}

const struct command detect_command = {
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
