// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "command.h"
#include "targets.h"
#include "wake.h"

#define TOPIC_MAX		512
#define IDS_MAX			1024	/* remembered */
#define RUNNING_MAX		512
#define QUEUE_ONLINE_MAX	64	/* for each display */
#define QUEUE_OFFLINE_MAX	4	/* each costs the whole chain a timeout */
#define BACKLOG_BUSY		512	/* unpublished messages at which no command starts */
#define BACKLOG_MUTE		1024	/* and at which that is no longer said */
#define WAKE_WAIT_MS		60000

struct mqtt_command {
	LIST_ENTRY(mqtt_command) peers;
	struct bridge *bridge;
	char *result_topic;
	struct request request;
	struct target_list list;
	size_t unfinished;		/* targets */
	struct json_object *outcomes;	/* one for each target */
	int status;			/* the worst so far */
	char *error;
};

struct mqtt_commands {
	LIST_HEAD(command_list, mqtt_command) running;
	unsigned int num_running;
	char *ids[IDS_MAX];		/* a ring */
	unsigned int next_id;
};

static const char *result_name(int status)
{
	switch (status) {
	case -EINVAL:
		return "invalid";
	case -EPERM:
		return "forbidden";
	case -EALREADY:
		return "duplicate";
	case -EAGAIN:
		return "busy";
	default:
		return status_name(status);
	}
}

static void add_outcome(struct json_object *object, int status, const char *error)
{
	add_string(object, "status", result_name(status));
	add_string(object, "error", status < 0 ? error : NULL);
}

/* Publishes the result, and frees the command. */
static void finish(struct mqtt_command *command, int qos)
{
	struct broker *broker = command->bridge->broker;
	struct json_object *result = new_object();

	add_string(result, "id", command->request.id);
	add_outcome(result, command->status, command->error);
	add_json(result, "displays", command->outcomes);
	if (qos || broker_backlog(broker) < BACKLOG_MUTE)
		broker_publish(broker, command->result_topic, json_text(result), qos, false);
	json_object_put(result);

	target_list_free(&command->list);
	request_free(&command->request);
	free(command->result_topic);
	free(command->error);
	free(command);
}

static void release(struct mqtt_command *command)
{
	struct bridge *bridge = command->bridge;

	if (--command->unfinished)
		return;
	LIST_REMOVE(command, peers);
	bridge->commands->num_running--;
	store_flush(&bridge->store, bridge->broker);
	finish(command, 1);
}

static void note_status(struct mqtt_command *command, const struct target *target, int status,
			const char *error)
{
	const struct signage_display *entry = target->display->entry;

	if (status >= 0) {
		command->status = command->status ?: status;
	} else if (exit_for_status(status) > exit_for_status(command->status)) {
		command->status = status;
		free(command->error);
		command->error = xasprintf("%s: %s",
					   command->list.broadcast ? entry->chain->device :
								     entry->name,
					   error);
	}
}

static void add_warning(struct json_object *outcome, const struct target *target)
{
	const char *warning = signage_value_warning(signage_job_value_at(target->job, 0));

	if (*warning)
		add_string(outcome, "warning", warning);
}

static void end_target(struct target *target, int status, const char *error)
{
	struct mqtt_command *command = target->command;
	struct signage_display addressed = *target->display->entry;
	struct json_object *outcome;

	if (command->list.broadcast) {
		addressed.name = NULL;
		addressed.label = NULL;
		addressed.id = SIGNAGE_ID_ALL;
	}
	outcome = new_display(&addressed);
	add_outcome(outcome, status, error);
	add_json(outcome, "value",
		 !status && (signage_property_flags(target->property) & SIGNAGE_PROPERTY_READ) ?
		 new_value(signage_job_value_at(target->job, 1)) : NULL);
	add_warning(outcome, target);
	if (json_object_array_put_idx(command->outcomes, target - command->list.targets, outcome))
		must(NULL);
	note_status(command, target, status, error);

	signage_job_free(target->job);
	target->job = NULL;
	target->display->commands--;
	release(command);
}

/* A step, a key, an input or a preset may change other properties than its own. */
static void follow_up(const struct target *target, int status)
{
	const struct signage_value *read_back = signage_job_value_at(target->job, 1);
	const struct sgn_display_list *chain = &target->display->entry->chain->members;
	struct signage_poller *poller = target->command->bridge->poller;
	const struct signage_display *display = target->display->entry;

	if (target->command->list.broadcast) {
		for (size_t i = 0; i < chain->count; i++)
			sgn_poller_refresh(poller, chain->displays[i]);
		return;
	}

	/* A display that has just been switched may acknowledge, and then fall silent. */
	if (read_back && signage_value_status(read_back))
		sgn_poller_learn(poller, display, signage_job_value_at(target->job, 0));
	for (size_t i = 1; signage_job_value_at(target->job, i); i++)
		sgn_poller_learn(poller, display, signage_job_value_at(target->job, i));
	if (!status || status == -EREMOTEIO)
		sgn_poller_heard(poller, display);
	if (!read_back || signage_value_status(read_back) ||
	    signage_property_type(target->property) != SIGNAGE_TYPE_NUMBER)
		sgn_poller_refresh(poller, display);
}

void command_take_job(struct signage_job *job)
{
	struct target *target = signage_job_data(job);
	const struct signage_value *change = signage_job_value_at(target->job, 0);
	int status = signage_value_status(change);

	/* Where a broadcast is answered, that speaks for one display alone. */
	if (!status && target->command->list.broadcast)
		status = SIGNAGE_SENT;
	follow_up(target, status);
	bridge_take_updates(target->command->bridge);
	end_target(target, status, signage_value_error(change));
}

/* A display whose network port sleeps needs Wake-on-LAN, and then time. */
static void wake_if_needed(const struct target *target)
{
	struct display *display = target->display;

	if (!display->entry->mac || display->online || target->command->list.broadcast ||
	    !display->power || target->property != display->power->property ||
	    strcmp(signage_value_text(signage_job_value_at(target->job, 0)), "on"))
		return;

	if (wake_start(display))
		signage_job_set_wait(target->job, WAKE_WAIT_MS);
}

/* Returns whether it runs. */
static bool start_target(struct mqtt_command *command, struct target *target)
{
	struct display *display = target->display;
	struct sgn_problem problem;
	int err;

	target->command = command;
	if (display->commands++ >= (display->online ? QUEUE_ONLINE_MAX : QUEUE_OFFLINE_MAX)) {
		err = sgn_fail(&problem, -EAGAIN, "too many commands are waiting; try again");
	} else {
		wake_if_needed(target);
		err = sgn_pool_start(command->bridge->rig->pool, target->job, &problem);
	}
	if (err)
		end_target(target, err, problem.text);
	return !err;
}

static char *id_key(const struct mqtt_command *command)
{
	return xasprintf("%s %s", command->result_topic, command->request.id);
}

static bool id_is_known(const struct mqtt_command *command)
{
	char *const *ids = command->bridge->commands->ids;
	char *key = id_key(command);
	bool known = false;

	for (size_t i = 0; !known && i < IDS_MAX && ids[i]; i++)
		known = !strcmp(ids[i], key);
	free(key);
	return known;
}

static void remember_id(const struct mqtt_command *command)
{
	struct mqtt_commands *commands = command->bridge->commands;

	free(commands->ids[commands->next_id]);
	commands->ids[commands->next_id] = id_key(command);
	commands->next_id = (commands->next_id + 1) % IDS_MAX;
}

static void start(struct mqtt_command *command)
{
	struct mqtt_commands *commands = command->bridge->commands;
	bool runs = false;

	/* One more than the targets, so that none of them can finish it in mid-loop. */
	command->unfinished = command->list.count + 1;
	for (size_t i = 0; i < command->list.count; i++)
		runs |= start_target(command, &command->list.targets[i]);
	if (!runs) {
		finish(command, 0);
		return;
	}

	command->unfinished--;
	LIST_INSERT_HEAD(&commands->running, command, peers);
	commands->num_running++;
	if (command->request.id)
		remember_id(command);
}

static int admit(struct mqtt_command *command, const struct mosquitto_message *heard,
		 struct sgn_problem *problem)
{
	struct bridge *bridge = command->bridge;
	struct request *request = &command->request;
	int err = request_parse(request, heard->topic + strlen(bridge->root) + 1, heard->payload,
				heard->payloadlen, problem);

	if (heard->retain)
		return sgn_fail(problem, -EPERM,
				"a retained command is never executed; clear it with an empty retained message, and send it without retain");
	if (err)
		return -EINVAL;
	if (request->id && id_is_known(command))
		return sgn_fail(problem, -EALREADY,
				"a command with this id has already started; to repeat it, give a new id");
	if (bridge->commands->num_running >= RUNNING_MAX ||
	    broker_backlog(bridge->broker) >= BACKLOG_BUSY)
		return sgn_fail(problem, -EAGAIN, "the player has too many commands; try again");

	err = target_list_build(&command->list, bridge, request, problem);
	/* A broker passes on a sender's second try as a new message. */
	if (!err && command->list.once && heard->qos == 1 && !request->id)
		return sgn_fail(problem, -EPERM,
				"%s is unsafe to repeat, and QoS 1 may deliver it twice; use QoS 0 or 2, or send {\"value\": ..., \"id\": ...}",
				request->property);
	return err;
}

void command_take(struct bridge *bridge, const struct mosquitto_message *heard)
{
	size_t len = strlen(heard->topic);
	struct mqtt_command *command;
	struct sgn_problem problem;

	/* An empty retained message only clears the topic. */
	if (len > TOPIC_MAX || len < strlen(bridge->root) + strlen("///set") ||
	    (heard->retain && !heard->payloadlen))
		return;

	command = xcalloc(1, sizeof(*command));
	command->bridge = bridge;
	command->outcomes = new_array();
	command->result_topic = xasprintf("%.*sresult", (int)(len - strlen("set")), heard->topic);
	command->status = admit(command, heard, &problem);
	if (!command->status) {
		start(command);
		return;
	}
	/* With QoS 0, a flood of refusals waits for no acknowledgements. */
	command->error = xstrdup(problem.text);
	finish(command, 0);
}

void commands_cancel(struct bridge *bridge)
{
	struct mqtt_command *command;

	while ((command = LIST_FIRST(&bridge->commands->running))) {
		command->unfinished++;
		for (size_t i = 0; i < command->list.count; i++)
			if (command->list.targets[i].job)
				end_target(&command->list.targets[i], -ECANCELED,
					   "the bridge stopped first; the command may have been sent");
		release(command);
	}
}

struct mqtt_commands *commands_new(void)
{
	return xcalloc(1, sizeof(struct mqtt_commands));
}

void commands_free(struct mqtt_commands *commands)
{
	for (size_t i = 0; i < IDS_MAX; i++)
		free(commands->ids[i]);
	free(commands);
}
