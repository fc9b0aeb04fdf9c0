// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <time.h>

#include <linux/major.h>

#include "link.h"

#define ATTACH_GRACE_S	3

void link_init(struct link *link, struct bridge *bridge, const struct rig_port *port)
{
	link->bridge = bridge;
	link->port = port;
	link->counters = store_add(&bridge->store, xasprintf("%s/_link/%s", bridge->root,
							     port->members.displays[0]->name));
}

/* Opening a new adapter before signage-attach does would lock every other program out. */
static bool may_await_attach(const char *device)
{
	time_t now = time(NULL);
	struct stat status;

	if (stat(device, &status) || major(status.st_rdev) == UNIX98_PTY_SLAVE_MAJOR)
		return false;
	return status.st_ctime <= now && now - status.st_ctime < ATTACH_GRACE_S &&
	       signage_ldisc() >= 0;
}

static int link_open(struct link *link, struct problem *problem)
{
	struct hub *hub = link->bridge->hub;
	const char *device = link->port->device;

	if (hub_port(hub, link->port))
		return 0;
	if (may_await_attach(device))
		return problem_set(problem, -ENODEV, "%s has only just appeared; wait a moment",
				   device);
	if (hub_open(hub, link->port, problem))
		return -ENODEV;
	if (signage_port_transport(hub_port(hub, link->port)) == SIGNAGE_TRANSPORT_TTY)
		message("%s is not attached, so no other program can use it; see signage-attach(8)",
			device);
	return 0;
}

int link_start(struct link *link, struct signage_job *job, struct problem *problem)
{
	return link_open(link, problem) ?: hub_start(link->bridge->hub, link->port, job, problem);
}

int link_check(struct link *link, struct problem *problem)
{
	struct signage_port *port;
	struct signage_info info;
	int err = link_open(link, problem);

	if (err)
		return err;
	port = hub_port(link->bridge->hub, link->port);
	err = signage_port_get_info(port, &info);
	if (err && err != -ENOTSUP)
		return problem_set(problem, -ENODEV, "%s", signage_port_error(port));
	return 0;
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
	struct signage_port *port = hub_port(link->bridge->hub, link->port);
	struct signage_stats stats;
	struct json_object *report;

	if (!port || signage_port_get_stats(port, &stats))
		return;
	if (retained_payload(link->counters) && count_faults(&stats) == link->faults)
		return;

	link->faults = count_faults(&stats);
	report = new_object();
	add_string(report, "device", link->port->device);
	add_number(report, "faults", link->faults);
	add_counters(report, &stats);
	retained_set(link->counters, json_text(report));
	json_object_put(report);
}
