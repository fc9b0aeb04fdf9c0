// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Sets the bridge up, and runs it from one loop. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "command.h"
#include "discovery.h"
#include "display.h"
#include "link.h"
#include "wake.h"

/* Home Assistant asks for a random delay between its birth message and discovery. */
#define BIRTH_SPREAD_NS	(2 * NS_PER_S)
#define SHUTDOWN_NS	(3 * NS_PER_S)

static uint64_t sooner(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

void bridge_take_updates(struct bridge *bridge)
{
	const struct sgn_update *update;

	while ((update = (const struct sgn_update *)signage_poller_next(bridge->poller))) {
		const struct signage_display *sender = update->base.display;

		/* A remote key may carry no ID. The first display of a chain passes it on. */
		if (!sender && update->base.value && !update->has_id)
			sender = update->chain->members.displays[0];
		if (sender)
			display_take_update(&bridge->displays[sender->index], update);
	}
}

static void run_rig(struct bridge *bridge)
{
	struct signage_job *job;

	sgn_pool_run(bridge->rig->pool, 0);
	bridge_take_updates(bridge);
	while ((job = signage_rig_next_job(bridge->rig)))
		command_take_job(job);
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
					   sgn_now() + spread_ns(BIRTH_SPREAD_NS));
}

static void keep_time(struct bridge *bridge)
{
	uint64_t now = sgn_now();

	if (now >= bridge->report_ns) {
		for (size_t i = 0; i < bridge->rig->num_chains; i++)
			link_report(&bridge->links[i]);
		bridge->report_ns = now + bridge->config->settings_ms * NS_PER_MS;
	}
	if (now >= bridge->repeat_ns)
		repeat_all(bridge);
}

static int serve(struct bridge *bridge, int stop_fd)
{
	struct pollfd fds[] = {
		{ .fd = -1 },
		{ .fd = signage_rig_fd(bridge->rig), .events = POLLIN },
		{ .fd = stop_fd, .events = POLLIN },
		{ .fd = bridge->wake_fd, .events = POLLIN },
	};
	uint64_t deadline;

	while (!fds[2].revents) {
		keep_time(bridge);
		log_rig_warnings(bridge->rig);
		bridge_take_updates(bridge);
		while (store_flush(&bridge->store, bridge->broker) && discovery_step(bridge))
			;

		deadline = sooner(broker_prepare(bridge->broker, &fds[0]), bridge->repeat_ns);
		deadline = sooner(deadline, bridge->report_ns);
		if (poll(fds, ARRAY_SIZE(fds), sgn_ms_until(deadline)) < 0 && errno != EINTR) {
			log_line("cannot wait: %m");
			return EXIT_FAILED;
		}

		broker_process(bridge->broker, fds[0].revents);
		if (fds[1].revents)
			run_rig(bridge);
		if (fds[3].revents)
			wake_process(bridge);
	}
	return EXIT_DONE;
}

static void shut_down(struct bridge *bridge)
{
	uint64_t deadline = sgn_now() + SHUTDOWN_NS;
	struct pollfd pollfd;

	bridge->stopping = true;
	commands_cancel(bridge);
	for (size_t i = 0; i < bridge->rig->all.count; i++)
		retained_set(bridge->displays[i].status, OFFLINE);
	retained_set(bridge->status, OFFLINE);

	while (broker_is_ready(bridge->broker) && sgn_now() < deadline) {
		if (store_flush(&bridge->store, bridge->broker) && !broker_backlog(bridge->broker))
			return;
		broker_prepare(bridge->broker, &pollfd);
		poll(&pollfd, 1, sgn_ms_until(deadline));
		broker_process(bridge->broker, pollfd.revents);
	}
}

static int run_bridge(struct bridge *bridge, int stop_fd)
{
	const struct signage_rig *rig = bridge->rig;
	int code;

	bridge->wake_fd = epoll_create1(EPOLL_CLOEXEC);
	if (bridge->wake_fd < 0) {
		log_line("cannot wait: %m");
		return EXIT_FAILED;
	}
	bridge->commands = commands_new();
	bridge->links = xcalloc(rig->num_chains, sizeof(*bridge->links));
	bridge->displays = xcalloc(rig->all.count, sizeof(*bridge->displays));
	for (size_t i = 0; i < rig->num_chains; i++)
		link_init(&bridge->links[i], bridge, rig->chains[i]);
	for (size_t i = 0; i < rig->all.count; i++)
		display_init(&bridge->displays[i], bridge, rig->all.displays[i]);
	sgn_poller_set_slow(bridge->poller, bridge->config->settings_ms);
	retained_set(bridge->status, ONLINE);

	code = serve(bridge, stop_fd);
	shut_down(bridge);

	for (size_t i = 0; i < rig->all.count; i++)
		display_free(&bridge->displays[i]);
	free(bridge->displays);
	free(bridge->links);
	commands_free(bridge->commands);
	close(bridge->wake_fd);
	return code;
}

int bridge_run(const struct config *config, struct signage_rig *rig, int stop_fd)
{
	struct bridge bridge = { .config = config, .rig = rig, .repeat_ns = NEVER };
	char *birth = config->discovery ? xasprintf("%s/status", config->discovery_prefix) : NULL;
	char *commands = xasprintf("signage/%s/+/+/set", config->name);
	struct broker_client client = {
		.will = OFFLINE, .commands = commands, .birth = birth,
		.ready = repeat_all, .message = on_message, .data = &bridge,
	};
	struct sgn_problem *problem = &rig->problem;
	int code = EXIT_DONE;

	/* Added first, so the player shows as online only when the rest is up to date. */
	bridge.root = xasprintf("signage/%s", config->name);
	bridge.status = store_add(&bridge.store, xasprintf("%s/_status", bridge.root));
	client.will_topic = retained_topic(bridge.status);

	if (broker_new(&bridge.broker, config, &client, problem))
		code = EXIT_USAGE;
	else if (sgn_pool_new(rig, problem) ||
		 signage_poller_new(&bridge.poller, rig, config->poll_ms))
		code = EXIT_FAILED;
	if (code)
		log_line("%s", problem->text);
	else
		code = run_bridge(&bridge, stop_fd);

	signage_poller_free(bridge.poller);
	broker_free(bridge.broker);
	store_free(&bridge.store);
	free(bridge.root);
	free(commands);
	free(birth);
	return code;
}
