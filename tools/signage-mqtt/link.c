// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "link.h"

void link_init(struct link *link, struct bridge *bridge, const struct sgn_chain *chain)
{
	link->bridge = bridge;
	link->chain = chain;
	link->counters = store_add(&bridge->store, xasprintf("%s/_link/%s", bridge->root,
							     chain->members.displays[0]->name));
}

/* Refusals are left out: a display in standby refuses some of every poll. */
static uint64_t count_faults(const struct signage_stats *stats)
{
	return stats->rejected_bytes + stats->checksum_errors + stats->malformed + stats->stalled +
	       stats->uart_errors + stats->timeouts + stats->retries + stats->late +
	       stats->send_errors + stats->dropped;
}

void link_report(struct link *link)
{
	struct signage_port *port = sgn_pool_port(link->bridge->rig->pool, link->chain);
	struct signage_stats stats;
	struct json_object *report;

	if (!port || signage_port_get_stats(port, &stats))
		return;
	if (retained_payload(link->counters) && count_faults(&stats) == link->faults)
		return;

	link->faults = count_faults(&stats);
	report = new_object();
	add_string(report, "device", link->chain->device);
	add_number(report, "faults", link->faults);
	add_counters(report, &stats);
	retained_set(link->counters, json_text(report));
	json_object_put(report);
}
