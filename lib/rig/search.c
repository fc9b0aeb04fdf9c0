// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <sys/param.h>

#include "model/model.h"
#include "search.h"

/* How often an ID is asked before it counts as absent */
#define PASSES			2
#define OWN_SPEED		0

/* The likeliest first. Only the models' own speeds get more than the likely ID. */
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

bool sgn_search_can_ask(const struct signage_model *model)
{
	const struct signage_property *power = signage_model_property_find(model, "power");

	return power && signage_property_flags(power) & SIGNAGE_PROPERTY_READ;
}

/* Models that share a framing answer the same query, so one stands for all. */
static bool is_tried(const struct sgn_search *search, const struct signage_model *model,
		     const struct signage_model *except)
{
	enum signage_framing framing = signage_model_framing(model);

	return model == sgn_framing_model(framing) && sgn_search_can_ask(search->model ?: model) &&
	       (!search->model || framing == signage_model_framing(search->model)) &&
	       (!except || framing != signage_model_framing(except));
}

static int ask(struct sgn_search *search, const struct signage_model *model, int id)
{
	if (!sgn_model_has_id(model, id))
		return 0;
	if (search->progress)
		search->progress(model, search->prober->baud, id);
	return sgn_probe_ask(search->prober, model, id);
}

static int broadcast_of(const struct signage_model *model)
{
	return sgn_codec(model->framing)->broadcast;
}

static int highest_id(const struct sgn_search *search)
{
	const struct sgn_finding *finding = &search->finding;

	return MAX(sgn_probe_highest(search->prober),
		   finding->count ? finding->displays[finding->count - 1].id : 0);
}

/* Asks the IDs that are not found yet, upward for as long as displays keep answering. */
static int sweep(struct sgn_search *search, const struct signage_model *model)
{
	int first, last, err = 0;

	if (search->num_ids) {
		for (size_t i = 0; !err && i < search->num_ids; i++)
			if (!sgn_finding_has(&search->finding, search->ids[i]))
				err = ask(search, model, search->ids[i]);
		return err;
	}

	if (signage_model_ids(model, &first, &last))
		return 0;
	for (int id = first; !err && id <= MIN(last, highest_id(search) + SGN_SEARCH_REACH); id++)
		if (!sgn_finding_has(&search->finding, id))
			err = ask(search, model, id);
	return err;
}

static int ask_round(struct sgn_search *search, const struct signage_model *model,
		     const struct round *round)
{
	int err;

	if (search->num_ids)
		return sweep(search, model);
	if (!round->other_ids)
		return ask(search, model, search->likely_id == SIGNAGE_ID_ALL ? model->default_id :
									       search->likely_id);

	err = sweep(search, model);
	for (int i = 0; i < PASSES && !err && !search->prober->num_heard; i++)
		err = ask(search, model, broadcast_of(model));
	return err;
}

static int confirm(struct sgn_search *search)
{
	return sgn_probe_confirm(search->prober, search->model, &search->finding);
}

static int try_model(struct sgn_search *search, const struct signage_model *model,
		     const struct round *round)
{
	unsigned int own = search->baud ?: signage_model_baud(model);
	unsigned int baud = search->prober->has_speed && !search->keeps_port ? round->baud ?: own :
									       0;
	int err = 0;

	if (round->baud != OWN_SPEED && (!baud || baud == own || search->one_baud))
		return 0;
	if (search->keeps_port && sgn_probe_must_tune(search->prober, model, 0))
		return 0;

	if (sgn_probe_must_tune(search->prober, model, baud))
		err = confirm(search);
	if (err || search->finding.count)
		return err;
	err = sgn_probe_tune(search->prober, model, baud);
	/* The line cannot run at that speed, or is pinned. */
	if (err == -EINVAL && !search->one_baud)
		return 0;
	if (!err)
		err = ask_round(search, model, round);
	return err || !search->prober->num_heard ? err : confirm(search);
}

/* One display has shown the framing and the speed. Any one reply may be lost. */
static int find_rest(struct sgn_search *search)
{
	const struct sgn_finding *finding = &search->finding;
	int err = 0;

	if (search->first_only ||
	    (finding->displays[0].id == broadcast_of(finding->model) && !search->num_ids))
		return 0;
	for (int i = 0; i < PASSES && !err; i++)
		err = sweep(search, finding->model) ?: confirm(search);
	return err;
}

static int try_rounds(struct sgn_search *search, size_t count,
		      const struct signage_model *except)
{
	const struct signage_model *model;
	int err = 0;

	for (const struct round *round = rounds; round < rounds + count; round++) {
		for (size_t i = 0; (model = signage_model_at(i)); i++) {
			if (is_tried(search, model, except))
				err = try_model(search, search->model ?: model, round);
			if (err || search->finding.count)
				return err;
		}
	}
	return confirm(search);
}

int sgn_search_run(struct sgn_search *search)
{
	const struct signage_model *model = search->model;
	int err = try_rounds(search, ARRAY_SIZE(rounds), NULL);

	if (!err && !search->finding.count && model && search->others_last) {
		search->model = NULL;
		err = try_rounds(search, 1, model);
	}
	return err || !search->finding.count ? err : find_rest(search);
}
