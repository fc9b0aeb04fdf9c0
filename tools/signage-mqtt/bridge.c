// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Sets the parts up, and runs them from one loop. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "command.h"
#include "discovery.h"
#include "display.h"
#include "link.h"
#include "reader.h"
#include "wake.h"

/* Home Assistant asks for a random delay between its birth message and discovery. */
#define BIRTH_SPREAD_NS	(2 * NS_PER_S)
#define FAREWELL_NS	(3 * NS_PER_S)

static uint64_t sooner(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

static void on_job(struct signage_job *job, void *data)
{
	struct job_owner *owner = signage_job_data(job);

	owner->done(owner);
}

static void on_record(const struct rig_port *port, const struct signage_record *record,
		      unsigned int lost, void *data)
{
	struct bridge *bridge = data;
	const struct rig_display *sender;

	if (record->kind != SIGNAGE_KIND_EVENT)
		return;

	/* A remote key may carry no ID. The first display of a chain passes it on. */
	sender = rig_find_sender(bridge->rig, port, record);
	if (!sender && (port->members.count == 1 ? !record->id :
						   !(record->flags & SIGNAGE_FLAG_HAS_ID)))
		sender = port->members.displays[0];
	if (sender)
		display_take_event(&bridge->displays[sender->index], record);
}

/* The broker may have lost what it retained, and has published the will. */
static void repeat_all(void *data)
{
	struct bridge *bridge = data;

	store_repeat(&bridge->store);
	discovery_restart(bridge);
	bridge->repeat_ns = NEVER;
}

static void on_message(const struct mosquitto_message *heard, void *data)
{
	struct bridge *bridge = data;

	if (bridge->stopping)
		return;
	if (!strncmp(heard->topic, bridge->root, strlen(bridge->root)))
		command_take(bridge, heard);
	else if (!heard->retain && heard->payloadlen == strlen(ONLINE) &&
		 !memcmp(heard->payload, ONLINE, strlen(ONLINE)))
		bridge->repeat_ns = sooner(bridge->repeat_ns,
					   now_ns() + spread_ns(BIRTH_SPREAD_NS));
}

static void keep_time(struct bridge *bridge)
{
	uint64_t now = now_ns();
	bool settings = cycle_tick(&bridge->settings, now);
	bool health = cycle_tick(&bridge->health, now);

	for (size_t i = 0; (settings || health) && i < bridge->rig->all.count; i++) {
		if (settings)
			reader_want_settings(&bridge->displays[i]);
		if (health)
			reader_tick(&bridge->displays[i]);
	}
	for (size_t i = 0; (settings || health) && i < bridge->rig->num_ports; i++)
		if (settings || !retained_payload(bridge->links[i].counters))
			link_report(&bridge->links[i]);
	if (now >= bridge->repeat_ns)
		repeat_all(bridge);
}

static int serve(struct bridge *bridge, int stop_fd)
{
	struct pollfd fds[] = {
		{ .fd = -1 },
		{ .fd = hub_fd(bridge->hub), .events = POLLIN },
		{ .fd = stop_fd, .events = POLLIN },
		{ .fd = bridge->wake_fd, .events = POLLIN },
	};
	uint64_t deadline;

	while (!fds[2].revents) {
		keep_time(bridge);
		hub_flush(bridge->hub);
		while (store_flush(&bridge->store, bridge->broker) && discovery_step(bridge))
			;

		deadline = sooner(broker_prepare(bridge->broker, &fds[0]), bridge->repeat_ns);
		deadline = sooner(deadline, cycle_deadline(&bridge->health));
		deadline = sooner(deadline, cycle_deadline(&bridge->settings));
		if (poll(fds, ARRAY_SIZE(fds), ms_until(deadline)) < 0 && errno != EINTR) {
			message("cannot wait: %m");
			return EXIT_FAILED;
		}

		broker_process(bridge->broker, fds[0].revents);
		if (fds[1].revents)
			hub_run(bridge->hub, 0);
		if (fds[3].revents)
			wake_process(bridge);
	}
	return EXIT_DONE;
}

static void say_farewell(struct bridge *bridge)
{
	uint64_t deadline = now_ns() + FAREWELL_NS;
	struct pollfd pollfd;

	bridge->stopping = true;
	commands_cancel(bridge);
	for (size_t i = 0; i < bridge->rig->all.count; i++)
		retained_set(bridge->displays[i].status, OFFLINE);
	retained_set(bridge->status, OFFLINE);

	while (broker_is_ready(bridge->broker) && now_ns() < deadline) {
		if (store_flush(&bridge->store, bridge->broker) && !broker_backlog(bridge->broker))
			return;
		broker_prepare(bridge->broker, &pollfd);
		poll(&pollfd, 1, ms_until(deadline));
		broker_process(bridge->broker, pollfd.revents);
	}
}

static int run_parts(struct bridge *bridge, int stop_fd)
{
	const struct rig *rig = bridge->rig;
	int code;

	bridge->wake_fd = epoll_create1(EPOLL_CLOEXEC);
	if (bridge->wake_fd < 0) {
		message("cannot wait: %m");
		return EXIT_FAILED;
	}
	bridge->commands = commands_new();
	bridge->links = xcalloc(rig->num_ports, sizeof(*bridge->links));
	bridge->displays = xcalloc(rig->all.count, sizeof(*bridge->displays));
	for (size_t i = 0; i < rig->num_ports; i++)
		link_init(&bridge->links[i], bridge, rig->ports[i]);
	for (size_t i = 0; i < rig->all.count; i++)
		display_init(&bridge->displays[i], bridge, rig->all.displays[i]);
	cycle_init(&bridge->health, bridge->config->poll_ms * NS_PER_MS, now_ns());
	cycle_init(&bridge->settings, bridge->config->settings_ms * NS_PER_MS, now_ns());
	retained_set(bridge->status, ONLINE);

	code = serve(bridge, stop_fd);
	say_farewell(bridge);

	for (size_t i = 0; i < rig->all.count; i++)
		display_free(&bridge->displays[i]);
	free(bridge->displays);
	free(bridge->links);
	commands_free(bridge->commands);
	close(bridge->wake_fd);
	return code;
}

int bridge_run(const struct config *config, const struct rig *rig, int stop_fd)
{
	static const struct hub_ops ops = { .job = on_job, .record = on_record };
	struct bridge bridge = { .config = config, .rig = rig, .repeat_ns = NEVER };
	char *birth = config->discovery ? xasprintf("%s/status", config->discovery_prefix) : NULL;
	char *commands = xasprintf("signage/%s/+/+/set", config->name);
	struct broker_client client = {
		.will = OFFLINE, .commands = commands, .birth = birth,
		.ready = repeat_all, .message = on_message, .data = &bridge,
	};
	struct problem problem;
	int code = EXIT_DONE;

	/* Added first, so the player shows as online only when the rest is up to date. */
	bridge.root = xasprintf("signage/%s", config->name);
	bridge.status = store_add(&bridge.store, xasprintf("%s/_status", bridge.root));
	client.will_topic = retained_topic(bridge.status);

	if (broker_new(&bridge.broker, config, &client, &problem))
		code = EXIT_USAGE;
	else if (hub_new(&bridge.hub, rig, &ops, &bridge, &problem))
		code = EXIT_FAILED;
	if (code)
		message("%s", problem.text);
	else
		code = run_parts(&bridge, stop_fd);

	hub_free(bridge.hub);
	broker_free(bridge.broker);
	store_free(&bridge.store);
	free(bridge.root);
	free(commands);
	free(birth);
	return code;
}
