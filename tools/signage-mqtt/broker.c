// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/socket.h>

#include <mqtt_protocol.h>

#include "broker.h"
#include "lookup.h"
#include "tls.h"

#define ATTEMPT_NS	(20 * NS_PER_S)	/* for the lookup, and for each address */
#define PAUSE_FIRST_NS	NS_PER_S
#define PAUSE_MAX_NS	(30 * NS_PER_S)
#define STEADY_NS	(30 * NS_PER_S)	/* a connection that lasts so long ends the back-off */
#define PACKET_MAX	4096
#define RECEIVE_MAX	2048		/* unfinished deliveries with QoS 2 */
#define REASON_FAILURE	0x80		/* and above */

enum stage {
	STAGE_PAUSE,
	STAGE_LOOKUP,
	STAGE_CONNECT,
	STAGE_GREET,	/* TLS and CONNECT */
	STAGE_SUBSCRIBE,
	STAGE_READY,
};

struct broker {
	const struct config *config;
	const struct broker_client *client;
	enum stage stage;
	uint64_t deadline_ns;		/* of the stage, unless it is ready */
	uint64_t ready_ns;
	uint64_t pause_ns;
	struct lookup lookup;
	struct addresses addresses;
	unsigned int next_address;
	struct tls tls;
	struct mosquitto *session;
	int subscription;		/* the message ID of the one for commands */
	unsigned int backlog;
	bool warned;			/* of a refused message, in this session */
	struct problem failure;		/* what ends the session, or "" */
	struct problem told;		/* the failure that was logged last */
};

uint64_t spread_ns(uint64_t most_ns)
{
	uint64_t chance;

	if (getrandom(&chance, sizeof(chance), GRND_NONBLOCK) != sizeof(chance))
		chance = now_ns();
	return chance % most_ns;
}

/* The first cause is the one that counts. */
static void fail(struct broker *broker, const char *cause, const char *detail, const char *advice)
{
	if (*broker->failure.text)
		return;
	if (*broker->tls.failure.text)
		broker->failure = broker->tls.failure;
	else
		problem_set(&broker->failure, 0, "%s (%.*s); %s", cause, (int)strcspn(detail, "."),
			    detail, advice);
}

static void fail_connection(struct broker *broker, const char *detail)
{
	/* With a near broker, a whole handshake can come and go before the first poll. */
	if (broker->stage == STAGE_CONNECT && broker->tls.reached)
		broker->stage = STAGE_GREET;

	if (broker->stage == STAGE_READY)
		fail(broker, "the connection is lost", detail,
		     "if this repeats, check that no other player has this name");
	else if (broker->stage == STAGE_CONNECT)
		fail(broker, "cannot connect", detail, "check the address, and that the broker runs");
	else
		fail(broker, "it did not accept the connection", detail,
		     "check that the port, tls, cert-file and protocol suit the broker");
}

static void check(struct broker *broker, int result)
{
	if (result)
		fail_connection(broker, mosquitto_strerror(result));
}

static void warn_once(struct broker *broker, const char *what, const char *detail)
{
	if (!broker->warned)
		message("broker %s: %s was not published (%s); check the broker's limits and access rules",
			broker->config->host, what, detail);
	broker->warned = true;
}

static void on_connect(struct mosquitto *session, void *data, int reason)
{
	struct broker *broker = data;
	const struct broker_client *client = broker->client;
	bool mqtt5 = broker->config->mqtt5;

	if (reason == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION) {
		fail(broker, "it refused the connection", "no MQTT 5", "set protocol = 3.1.1");
		return;
	}
	if (reason) {
		fail(broker, "it refused the connection",
		     mqtt5 ? mosquitto_reason_string(reason) : mosquitto_connack_string(reason),
		     "check username, password-file and the broker's log");
		return;
	}

	broker->stage = STAGE_SUBSCRIBE;
	if (client->birth)
		check(broker, mosquitto_subscribe(session, NULL, client->birth, 0));
	check(broker, mosquitto_subscribe_v5(session, &broker->subscription, client->commands, 2,
					     mqtt5 ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED : 0, NULL));
}

static void on_subscribe(struct mosquitto *session, void *data, int id, int count, const int *qos)
{
	struct broker *broker = data;

	if (id != broker->subscription || broker->stage != STAGE_SUBSCRIBE)
		return;

	message("connected to broker %s as %s", broker->config->host, broker->config->name);
	if (count != 1 || qos[0] >= REASON_FAILURE)
		message("the broker does not let this player hear %s; check its access rules",
			broker->client->commands);
	broker->stage = STAGE_READY;
	broker->ready_ns = now_ns();
	broker->told.text[0] = '\0';
	broker->client->ready(broker->client->data);
}

static void on_message(struct mosquitto *session, void *data, const struct mosquitto_message *heard)
{
	const struct broker *broker = data;

	broker->client->message(heard, broker->client->data);
}

static void on_publish(struct mosquitto *session, void *data, int id, int reason,
		       const mosquitto_property *properties)
{
	struct broker *broker = data;

	(void)session, (void)id, (void)properties;
	if (broker->backlog)
		broker->backlog--;
	if (reason >= REASON_FAILURE)
		warn_once(broker, "a message", mosquitto_reason_string(reason));
}

static void on_disconnect(struct mosquitto *session, void *data, int reason)
{
	if (reason == MOSQ_ERR_KEEPALIVE)
		fail(data, "it has stopped answering", "timed out", "check the network");
	else if (reason >= REASON_FAILURE)
		fail_connection(data, mosquitto_reason_string(reason));
	else if (reason && reason != MOSQ_ERR_CONN_LOST)
		check(data, reason);
	else
		fail_connection(data, "closed by the broker");
}

/*
 * Only the blocking connect takes properties. Without a host it fails at once, and
 * leaves them for the next connect.
 */
static void limit_packets(struct mosquitto *session)
{
	mosquitto_property *limit = NULL;

	mosquitto_property_add_int32(&limit, MQTT_PROP_MAXIMUM_PACKET_SIZE, PACKET_MAX);
	mosquitto_connect_bind_v5(session, NULL, 0, 0, NULL, limit);
	mosquitto_property_free_all(&limit);
}

static int secure_session(struct broker *broker, struct problem *problem)
{
	const struct config *config = broker->config;
	char *password;
	int err;

	if (config->tls == CHOICE_YES) {
		if (tls_open(&broker->tls, config, problem))
			return -EINVAL;
		if (mosquitto_int_option(broker->session, MOSQ_OPT_SSL_CTX_WITH_DEFAULTS, 0) ||
		    mosquitto_void_option(broker->session, MOSQ_OPT_SSL_CTX, broker->tls.context))
			return problem_set(problem, -ENOTSUP, "this libmosquitto has no TLS");
	}

	if (config_password(config, &password, problem))
		return -EINVAL;
	err = mosquitto_username_pw_set(broker->session, config->username, password);
	free(password);
	if (err)
		return problem_set(problem, -EINVAL, "bad username: %s", mosquitto_strerror(err));
	return 0;
}

/* The files are read each time, so that a new password or certificate needs no restart. */
static int open_session(struct broker *broker, struct problem *problem)
{
	const struct broker_client *client = broker->client;
	char *id = xasprintf("signage-%s", broker->config->name);
	struct mosquitto *session = mosquitto_new(id, true, broker);

	free(id);
	broker->session = session;
	if (!session ||
	    mosquitto_will_set(session, client->will_topic, strlen(client->will), client->will, 1,
			       true))
		return problem_set(problem, -ENOMEM, "cannot set up a session: %m");

	mosquitto_connect_callback_set(session, on_connect);
	mosquitto_subscribe_callback_set(session, on_subscribe);
	mosquitto_message_callback_set(session, on_message);
	mosquitto_publish_v5_callback_set(session, on_publish);
	mosquitto_disconnect_callback_set(session, on_disconnect);
	mosquitto_int_option(session, MOSQ_OPT_TCP_NODELAY, 1);
	if (broker->config->mqtt5) {
		mosquitto_int_option(session, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
		limit_packets(session);
	}
	return secure_session(broker, problem);
}

static void close_session(struct broker *broker)
{
	lookup_stop(&broker->lookup);
	mosquitto_destroy(broker->session);
	tls_close(&broker->tls);
	broker->session = NULL;
	broker->backlog = 0;
	broker->warned = false;
	broker->failure.text[0] = '\0';
}

static void enter(struct broker *broker, enum stage stage, uint64_t for_ns)
{
	broker->stage = stage;
	broker->deadline_ns = now_ns() + for_ns;
}

static void try_next_address(struct broker *broker)
{
	const char *address = broker->addresses.text[broker->next_address++];

	enter(broker, STAGE_CONNECT, ATTEMPT_NS);
	if (open_session(broker, &broker->failure))
		return;
	check(broker, mosquitto_connect_async(broker->session, address, broker->config->port,
					      broker->config->keepalive_ms / 1000));

	/*
	 * In a burst, Mosquitto 2.0 sends more than the 20 that CONNECT has just asked
	 * for, and libmosquitto would hang up.
	 */
	mosquitto_int_option(broker->session, MOSQ_OPT_RECEIVE_MAXIMUM, RECEIVE_MAX);
}

static void pause_after_failure(struct broker *broker)
{
	if (strcmp(broker->failure.text, broker->told.text))
		message("broker %s port %u: %s", broker->config->host, broker->config->port,
			broker->failure.text);
	broker->told = broker->failure;
	close_session(broker);

	if (broker->stage == STAGE_READY && now_ns() - broker->ready_ns > STEADY_NS)
		broker->pause_ns = PAUSE_FIRST_NS;
	enter(broker, STAGE_PAUSE, broker->pause_ns / 2 + spread_ns(broker->pause_ns / 2));
	broker->pause_ns = 2 * broker->pause_ns < PAUSE_MAX_NS ? 2 * broker->pause_ns :
								 PAUSE_MAX_NS;
}

static void recover(struct broker *broker)
{
	while (*broker->failure.text) {
		if (broker->stage != STAGE_CONNECT ||
		    broker->next_address == broker->addresses.count) {
			pause_after_failure(broker);
		} else {
			close_session(broker);
			try_next_address(broker);
		}
	}
}

static void follow_connect(struct broker *broker, short revents)
{
	int error = 0;
	socklen_t size = sizeof(error);

	if (revents & (POLLERR | POLLHUP)) {
		getsockopt(mosquitto_socket(broker->session), SOL_SOCKET, SO_ERROR, &error, &size);
		/* OpenSSL may have taken the error already. */
		if (!error)
			error = broker->tls.reached ? ECONNRESET : ECONNREFUSED;
	}
	if (!error || error == ECONNRESET || error == EPIPE)
		broker->stage = STAGE_GREET;
	if (error)
		fail_connection(broker, strerror(error));
}

static void serve_session(struct broker *broker, short revents)
{
	struct mosquitto *session = broker->session;

	/* Reading is also what drives a TLS handshake. */
	if (revents)
		check(broker, mosquitto_loop_read(session, 1));
	if (!*broker->failure.text && mosquitto_want_write(session))
		check(broker, mosquitto_loop_write(session, 1));
	if (!*broker->failure.text && broker->stage == STAGE_READY)
		check(broker, mosquitto_loop_misc(session));

	/* In a handshake, libmosquitto takes a dead socket for one that is not ready yet. */
	if (broker->stage == STAGE_GREET && (revents & (POLLERR | POLLHUP | POLLRDHUP)))
		fail_connection(broker, "closed by the broker");
}

void broker_process(struct broker *broker, short revents)
{
	if (broker->stage == STAGE_PAUSE) {
		if (now_ns() < broker->deadline_ns)
			return;
		enter(broker, STAGE_LOOKUP, ATTEMPT_NS);
		lookup_start(&broker->lookup, broker->config->host, &broker->failure);
	} else if (broker->stage == STAGE_LOOKUP && revents) {
		broker->next_address = 0;
		if (!lookup_finish(&broker->lookup, &broker->addresses, &broker->failure))
			try_next_address(broker);
	} else {
		if (broker->stage == STAGE_CONNECT && revents)
			follow_connect(broker, revents);
		if (broker->stage >= STAGE_GREET)
			serve_session(broker, revents);
	}

	if (broker->stage != STAGE_READY && now_ns() >= broker->deadline_ns)
		fail(broker, broker->stage == STAGE_LOOKUP ? "cannot look up its name" :
							     "it does not answer",
		     "timed out", "check the network and the address");
	recover(broker);
}

uint64_t broker_prepare(const struct broker *broker, struct pollfd *pollfd)
{
	*pollfd = (struct pollfd){ .fd = -1, .events = POLLIN };
	if (broker->stage == STAGE_LOOKUP)
		pollfd->fd = broker->lookup.fd;
	else if (broker->session)
		pollfd->fd = mosquitto_socket(broker->session);

	/* In a handshake, libmosquitto may want to write for as long as it lasts. */
	if (broker->stage == STAGE_CONNECT)
		pollfd->events = POLLOUT;
	else if (broker->stage == STAGE_GREET)
		pollfd->events |= POLLRDHUP;
	else if (broker->session && mosquitto_want_write(broker->session))
		pollfd->events |= POLLOUT;

	/* libmosquitto does not say when its next ping is due. */
	return broker->stage == STAGE_READY ? now_ns() + NS_PER_S : broker->deadline_ns;
}

bool broker_is_ready(const struct broker *broker)
{
	return broker->stage == STAGE_READY;
}

unsigned int broker_backlog(const struct broker *broker)
{
	return broker->backlog;
}

void broker_publish(struct broker *broker, const char *topic, const char *payload, int qos,
		    bool retain)
{
	int result;

	if (!broker_is_ready(broker))
		return;

	broker->backlog++;
	result = mosquitto_publish(broker->session, NULL, topic, strlen(payload), payload, qos,
				   retain);
	/* The next read finds a broken connection. */
	if (!result || result == MOSQ_ERR_CONN_LOST || result == MOSQ_ERR_ERRNO ||
	    result == MOSQ_ERR_NO_CONN)
		return;
	broker->backlog--;
	warn_once(broker, topic, mosquitto_strerror(result));
}

int broker_new(struct broker **new, const struct config *config,
	       const struct broker_client *client, struct problem *problem)
{
	struct broker *broker = xcalloc(1, sizeof(*broker));
	int err;

	mosquitto_lib_init();
	broker->config = config;
	broker->client = client;
	broker->pause_ns = PAUSE_FIRST_NS;

	err = open_session(broker, problem);
	close_session(broker);
	if (err)
		broker_free(broker);
	*new = err ? NULL : broker;
	return err;
}

void broker_free(struct broker *broker)
{
	if (!broker)
		return;
	if (broker_is_ready(broker) && !broker->backlog)
		mosquitto_disconnect(broker->session);
	close_session(broker);
	mosquitto_lib_cleanup();
	free(broker);
}
