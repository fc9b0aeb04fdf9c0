/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Looks for the displays on a port: which framing, at which speed, with which IDs. */
#ifndef SGN_SEARCH_H
#define SGN_SEARCH_H

#include "probe.h"

#define SGN_SEARCH_TIMEOUT_MS	100
/* IDs are tried up to this far past the last that answered. */
#define SGN_SEARCH_REACH	16

/**
 * struct sgn_search - where to look, and what was found
 * @prober: has begun
 * @model: or NULL for every framing
 * @others_last: if @model finds nothing, the other framings get one query each
 * @baud: to try in place of each model's own, or 0
 * @one_baud: no other is tried
 * @keeps_port: its speed and framings are not changed
 * @ids: if @num_ids is not 0, the only ones to try
 * @num_ids: how many
 * @likely_id: otherwise the one to try at every speed; SIGNAGE_ID_ALL for each model's default
 * @first_only: one display is enough
 * @progress: if set, is told of each query
 * @finding: the result. The caller frees its displays.
 */
struct sgn_search {
	struct sgn_prober *prober;
	const struct signage_model *model;
	bool others_last;
	unsigned int baud;
	bool one_baud;
	bool keeps_port;
	const int *ids;
	size_t num_ids;
	int likely_id;
	bool first_only;
	void (*progress)(const struct signage_model *model, unsigned int baud, int id);
	struct sgn_finding finding;
};

/* Whether it has the query that a search makes */
bool sgn_search_can_ask(const struct signage_model *model);
/* Returns as the calls of probe.h do. */
int sgn_search_run(struct sgn_search *search);

#endif /* SGN_SEARCH_H */
