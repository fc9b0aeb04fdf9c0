// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/socket.h>

#include <mqtt_protocol.h>
#include <signage.h>

#include "broker.h"
#include "tls.h"

#define ATTEMPT_NS	(20 * NS_PER_S)	/* for the lookup, and for each address */
#define SUBACK_NS	(5 * NS_PER_S)	/* for a subscription with QoS 2 */
#define PAUSE_FIRST_NS	NS_PER_S
#define PAUSE_MAX_NS	(30 * NS_PER_S)
#define STEADY_NS	(30 * NS_PER_S)	/* a connection that lasts so long ends the back-off */
#define PACKET_MAX	4096
#define RECEIVE_MAX	2048		/* unfinished deliveries with QoS 2 */
#define REASON_FAILURE	0x80		/* and above */

#define ADVICE_ACCESS	"check its access rules and its log"
#define ADVICE_RETAIN	"the will and the state are retained messages, so allow those on the broker"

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
	struct signage_lookup *lookup;
	unsigned int next_address;
	struct tls tls;
	struct mosquitto *session;
	int subscription;		/* the message ID of the one for commands */
	int qos;			/* what that asks for */
	unsigned int backlog;
	bool warned;			/* of a refused message, in this session */
	struct sgn_problem failure;	/* what ends the session, or "" */
	struct sgn_problem told;	/* the failure that was logged last */
};

uint64_t spread_ns(uint64_t most_ns)
{
	uint64_t chance;

	if (getrandom(&chance, sizeof(chance), GRND_NONBLOCK) != sizeof(chance))
		chance = sgn_now();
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
		sgn_describe(&broker->failure, "%s (%.*s); %s", cause, (int)strcspn(detail, "."),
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
		fail(broker, "cannot connect", detail,
		     "check the address, and that the broker runs");
	else if (broker->stage == STAGE_SUBSCRIBE)
		fail(broker, "it did not accept the subscription", detail, ADVICE_ACCESS);
	else
		fail(broker, "it did not accept the connection", detail,
		     "check that the port, tls, cert-file and protocol suit the broker, and that it allows retained messages");
}

static void check(struct broker *broker, int result)
{
	if (result)
		fail_connection(broker, mosquitto_strerror(result));
}

static void warn_once(struct broker *broker, const char *what, const char *detail)
{
	if (!broker->warned)
		log_line("broker %s: %s was not published (%s); check the broker's limits and access rules",
			 broker->config->host, what, detail);
	broker->warned = true;
}

static void enter(struct broker *broker, enum stage stage, uint64_t for_ns)
{
	broker->stage = stage;
	broker->deadline_ns = sgn_now() + for_ns;
}

static const char *refusal_advice(int reason)
{
	switch (reason) {
	case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
	case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
		return "check username, password-file and the broker's log";
	case CONNACK_REFUSED_NOT_AUTHORIZED:
	case MQTT_RC_NOT_AUTHORIZED:
		return "check username, password-file, and that the player may leave a retained will";
	case CONNACK_REFUSED_IDENTIFIER_REJECTED:
	case MQTT_RC_CLIENTID_NOT_VALID:
		return "the client ID is signage- and the player's name, so check name";
	case MQTT_RC_RETAIN_NOT_SUPPORTED:
		return ADVICE_RETAIN;
	case MQTT_RC_QOS_NOT_SUPPORTED:
		return "the will and the state have QoS 1, so allow that on the broker";
	default:
		return "check the broker's log";
	}
}

static void subscribe(struct broker *broker, int qos)
{
	int options = broker->config->mqtt5 ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED : 0;

	broker->qos = qos;
	enter(broker, STAGE_SUBSCRIBE, qos == 2 ? SUBACK_NS : ATTEMPT_NS);
	check(broker, mosquitto_subscribe_v5(broker->session, &broker->subscription,
					     broker->client->commands, qos, options, NULL));
}

static void on_connect(struct mosquitto *session, void *data, int reason, int flags,
		       const mosquitto_property *properties)
{
	struct broker *broker = data;
	uint8_t most_qos = 2, retains = 1;

	if (reason == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION) {
		fail(broker, "it refused the connection", "no MQTT 5", "set protocol = 3.1.1");
		return;
	}
	if (reason) {
		fail(broker, "it refused the connection",
		     broker->config->mqtt5 ? mosquitto_reason_string(reason) :
					     mosquitto_connack_string(reason),
		     refusal_advice(reason));
		return;
	}

	mosquitto_property_read_byte(properties, MQTT_PROP_MAXIMUM_QOS, &most_qos, false);
	mosquitto_property_read_byte(properties, MQTT_PROP_RETAIN_AVAILABLE, &retains, false);
	if (!retains) {
		fail(broker, "it cannot serve the player", "Retain not supported", ADVICE_RETAIN);
		return;
	}
	if (broker->client->birth)
		check(broker, mosquitto_subscribe(session, NULL, broker->client->birth, 0));
	subscribe(broker, most_qos < 2 ? 1 : broker->qos);
}

static void on_subscribe(struct mosquitto *session, void *data, int id, int count, const int *qos)
{
	struct broker *broker = data;
	bool refused = count != 1 || qos[0] >= REASON_FAILURE;

	if (id != broker->subscription || broker->stage != STAGE_SUBSCRIBE)
		return;
	if (refused && broker->qos == 2) {
		subscribe(broker, 1);
		return;
	}

	log_line("connected to broker %s as %s", broker->config->host, broker->config->name);
	if (refused)
		log_line("the broker does not let this player hear %s; check its access rules",
			 broker->client->commands);
	else if (qos[0] == 1)
		log_line("the broker grants no QoS 2, so commands come with QoS 1 at most");
	broker->stage = STAGE_READY;
	broker->ready_ns = sgn_now();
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

static int secure_session(struct broker *broker, struct sgn_problem *problem)
{
	const struct config *config = broker->config;
	char *password;
	int err;

	if (config->tls == CHOICE_YES) {
		if (tls_open(&broker->tls, config, problem))
			return -EINVAL;
		if (mosquitto_int_option(broker->session, MOSQ_OPT_SSL_CTX_WITH_DEFAULTS, 0) ||
		    mosquitto_void_option(broker->session, MOSQ_OPT_SSL_CTX, broker->tls.context))
			return sgn_fail(problem, -ENOTSUP, "this libmosquitto has no TLS");
	}

	if (config_password(config, &password, problem))
		return -EINVAL;
	err = mosquitto_username_pw_set(broker->session, config->username, password);
	free(password);
	if (err)
		return sgn_fail(problem, -EINVAL, "bad username: %s", mosquitto_strerror(err));
	return 0;
}

/* The files are read each time, so that a new password or certificate needs no restart. */
static int open_session(struct broker *broker, struct sgn_problem *problem)
{
	const struct broker_client *client = broker->client;
	char *id = xasprintf("signage-%s", broker->config->name);
	struct mosquitto *session = mosquitto_new(id, true, broker);

	free(id);
	broker->session = session;
	if (!session ||
	    mosquitto_will_set(session, client->will_topic, strlen(client->will), client->will, 1,
			       true))
		return sgn_fail(problem, -ENOMEM, "cannot set up a session: %m");

	mosquitto_connect_v5_callback_set(session, on_connect);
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
	mosquitto_destroy(broker->session);
	tls_close(&broker->tls);
	broker->session = NULL;
	broker->backlog = 0;
	broker->warned = false;
	broker->failure.text[0] = '\0';
}

/* Returns 0, or why the look-up has no further address. */
static int try_next_address(struct broker *broker)
{
	char address[SIGNAGE_TEXT_MAX];
	int err = signage_lookup_address(broker->lookup, broker->next_address, address,
					 sizeof(address));

	if (err)
		return err;
	broker->next_address++;
	close_session(broker);
	enter(broker, STAGE_CONNECT, ATTEMPT_NS);
	if (open_session(broker, &broker->failure))
		return 0;
	check(broker, mosquitto_connect_async(broker->session, address, broker->config->port,
					      broker->config->keepalive_ms / 1000));

	/*
	 * In a burst, Mosquitto 2.0 sends more than the 20 that CONNECT has just asked
	 * for, and libmosquitto would hang up.
	 */
	mosquitto_int_option(broker->session, MOSQ_OPT_RECEIVE_MAXIMUM, RECEIVE_MAX);
	return 0;
}

static void follow_lookup(struct broker *broker, int err)
{
	if (err && err != -EINPROGRESS)
		fail(broker, "cannot look up its name", lookup_cause(err),
		     "check the name and the network");
}

static void start_lookup(struct broker *broker)
{
	char address[SIGNAGE_TEXT_MAX];
	int err = 0;

	enter(broker, STAGE_LOOKUP, ATTEMPT_NS);
	broker->next_address = 0;
	/* A resolver that hangs would otherwise collect a thread for each attempt. */
	if (!broker->lookup ||
	    signage_lookup_address(broker->lookup, 0, address, sizeof(address)) != -EINPROGRESS) {
		signage_lookup_free(broker->lookup);
		err = signage_lookup_start(&broker->lookup, broker->config->host);
	}
	follow_lookup(broker, err ?: try_next_address(broker));
}

static void pause_after_failure(struct broker *broker)
{
	if (strcmp(broker->failure.text, broker->told.text))
		log_line("broker %s port %u: %s", broker->config->host, broker->config->port,
			 broker->failure.text);
	broker->told = broker->failure;
	close_session(broker);

	/* Some brokers hang up on QoS 2, but so does one that is restarting. */
	if (broker->stage == STAGE_SUBSCRIBE)
		broker->qos = 1;
	if (broker->stage == STAGE_READY && sgn_now() - broker->ready_ns > STEADY_NS) {
		broker->pause_ns = PAUSE_FIRST_NS;
		broker->qos = 2;
	}
	enter(broker, STAGE_PAUSE, broker->pause_ns / 2 + spread_ns(broker->pause_ns / 2));
	broker->pause_ns = 2 * broker->pause_ns < PAUSE_MAX_NS ? 2 * broker->pause_ns :
								 PAUSE_MAX_NS;
}

static void recover(struct broker *broker)
{
	while (*broker->failure.text)
		if (broker->stage != STAGE_CONNECT || try_next_address(broker))
			pause_after_failure(broker);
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

static void time_out(struct broker *broker)
{
	if (broker->stage == STAGE_LOOKUP)
		follow_lookup(broker, -EAGAIN);
	else if (broker->stage != STAGE_SUBSCRIBE)
		fail(broker, "it does not answer", "timed out",
		     "check the network and the address");
	else if (broker->qos == 2)
		subscribe(broker, 1);	/* AWS IoT ignores a subscription with QoS 2. */
	else
		fail_connection(broker, "timed out");
}

void broker_process(struct broker *broker, short revents)
{
	if (broker->stage == STAGE_PAUSE) {
		if (sgn_now() < broker->deadline_ns)
			return;
		start_lookup(broker);
	} else if (broker->stage == STAGE_LOOKUP) {
		follow_lookup(broker, try_next_address(broker));
	} else {
		if (broker->stage == STAGE_CONNECT && revents)
			follow_connect(broker, revents);
		if (broker->stage >= STAGE_GREET)
			serve_session(broker, revents);
	}

	if (broker->stage != STAGE_READY && sgn_now() >= broker->deadline_ns)
		time_out(broker);
	recover(broker);
}

uint64_t broker_prepare(const struct broker *broker, struct pollfd *pollfd)
{
	*pollfd = (struct pollfd){ .fd = -1, .events = POLLIN };
	if (broker->stage == STAGE_LOOKUP)
		pollfd->fd = signage_lookup_fd(broker->lookup);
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
	return broker->stage == STAGE_READY ? sgn_now() + NS_PER_S : broker->deadline_ns;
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
	       const struct broker_client *client, struct sgn_problem *problem)
{
	struct broker *broker = xcalloc(1, sizeof(*broker));
	int err;

	mosquitto_lib_init();
	broker->config = config;
	broker->client = client;
	broker->pause_ns = PAUSE_FIRST_NS;
	broker->qos = 2;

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
	signage_lookup_free(broker->lookup);
	mosquitto_lib_cleanup();
	free(broker);
}
