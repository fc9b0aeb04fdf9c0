// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Usage: fleet-console PORT PLAYERS DISPLAYS
 *
 * Sets the volume of each display of fleet.sh in turn, and times the result. Before
 * each, it times a message to itself. Prints "bare US" and "command US" lines.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <mosquitto.h>

#include "common/log.h"

#define WAIT_NS		(60 * NS_PER_S)
#define CONFIRMED	"{\"id\":null,\"status\":\"ok\""

struct wait {
	const char *topic;
	bool heard;
};

static void give_up(const char *why, const char *what)
{
	log_line("%s: %s", why, what);
	exit(EXIT_FAILED);
}

static void on_message(struct mosquitto *session, void *data, const struct mosquitto_message *heard)
{
	struct wait *wait = data;

	if (strcmp(heard->topic, wait->topic))
		return;
	if (!heard->payload || strncmp(heard->payload, CONFIRMED, strlen(CONFIRMED)))
		give_up("not confirmed", heard->topic);
	wait->heard = true;
}

static double time_us(struct mosquitto *session, const char *topic, const char *payload,
		      const char *answer)
{
	struct wait wait = { .topic = answer };
	uint64_t start = sgn_now();

	mosquitto_user_data_set(session, &wait);
	mosquitto_publish(session, NULL, topic, strlen(payload), payload, 0, false);
	while (!wait.heard)
		if (mosquitto_loop(session, 1000, 1) || sgn_now() - start > WAIT_NS)
			give_up("no answer", topic);
	return (double)(sgn_now() - start) / NS_PER_US;
}

static void time_display(struct mosquitto *session, int player, int display)
{
	char *set = xasprintf("signage/p%d/d%d/volume/set", player, display);
	char *result = xasprintf("signage/p%d/d%d/volume/result", player, display);

	printf("bare %.0f\n", time_us(session, "echo", CONFIRMED, "echo"));
	printf("command %.0f\n", time_us(session, set, "25", result));
	free(set);
	free(result);
}

int main(int argc, char **argv)
{
	struct mosquitto *session;

	if (argc != 4)
		give_up("usage", "PORT PLAYERS DISPLAYS");

	mosquitto_lib_init();
	session = must(mosquitto_new(NULL, true, NULL));
	mosquitto_int_option(session, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_message_callback_set(session, on_message);
	if (mosquitto_connect(session, "127.0.0.1", atoi(argv[1]), 60) ||
	    mosquitto_subscribe(session, NULL, "echo", 0) ||
	    mosquitto_subscribe(session, NULL, "signage/+/+/+/result", 0))
		give_up("cannot connect to port", argv[1]);
	time_us(session, "echo", CONFIRMED, "echo");

	for (int display = 1; display <= atoi(argv[3]); display++)
		for (int player = 1; player <= atoi(argv[2]); player++)
			time_display(session, player, display);
	mosquitto_destroy(session);
	mosquitto_lib_cleanup();
	return EXIT_DONE;
}
