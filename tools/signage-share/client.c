// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "client.h"
#include "common/hex.h"
#include "rig/framer.h"

#define BYTE_TIMEOUT_MS	500
#define JUNK_BYTE_NS	(50 * NS_PER_US)
/* The rest of the queue is for the frames of one more read. */
#define QUEUE_FULL	(QUEUE_MAX / 2)

static struct client *clients;

static void note_frame(struct client *client, const char *what, const struct signage_record *frame,
		       const char *cause)
{
	char hex[HEX_TEXT_SIZE(SIGNAGE_FRAME_MAX)];

	note(client->limiter, client->name, "%s %s: %s", what,
	     format_hex(hex, frame->data, frame->len), cause);
}

/* From the client */

static const char *rejection_cause(enum signage_reason reason)
{
	switch (reason) {
	case SIGNAGE_REASON_NONE:
		return "it is no request";
	case SIGNAGE_REASON_CHECKSUM:
		return "its checksum is wrong";
	case SIGNAGE_REASON_STALLED:
		return "the frame was never finished";
	default:
		return "it is no frame for these displays; check the model";
	}
}

static void client_take_frame(const struct signage_record *frame, void *data)
{
	struct client *client = data;
	uint64_t now = sgn_now();

	if (frame->type == SIGNAGE_RECORD_REJECTED) {
		client->resume_ns = MAX(client->resume_ns, now) + frame->len * JUNK_BYTE_NS;
		note_frame(client, "dropped", frame, rejection_cause(frame->reason));
	} else if (!queue_push(&client->queue, frame, now)) {
		note_frame(client, "dropped", frame, "its sender left too many frames behind");
	}
}

void client_take_bytes(struct client *client, const uint8_t *bytes, size_t len)
{
	uint64_t now = sgn_now();

	if (client->behind)
		client->queue.heard_ns = now;
	queue_hear(&client->queue, now);
	client->behind = len == CLIENT_CHUNK;
	sgn_framer_feed(client->framer, bytes, len);
}

void client_take_flush(struct client *client)
{
	client->queue.moved_on_ns = sgn_now();
	client->num_unwritten = 0;
}

void client_set_state(struct client *client, enum client_state state)
{
	if (state != CLIENT_PRESENT)
		sgn_framer_flush(client->framer);
	if (state == CLIENT_ABSENT) {
		queue_orphan(&client->queue, sgn_now());
		client->num_unwritten = 0;
		client->resume_ns = 0;
		client->behind = false;
	}
	client->state = state;
}

bool client_is_full(const struct client *client)
{
	return client->queue.count >= QUEUE_FULL;
}

/* To the client */

void client_write_rest(struct client *client)
{
	ssize_t count;

	if (!client->num_unwritten)
		return;
	if (client->before_write)
		client->before_write(client);
	count = write(client->source.fd, client->unwritten, client->num_unwritten);
	if (count < 0)
		count = errno == EAGAIN ? 0 : client->num_unwritten;
	client->num_unwritten -= count;
	memmove(client->unwritten, client->unwritten + count, client->num_unwritten);
}

/* As on a serial port, a program that never reads can go on sending. */
static void client_write(struct client *client, const struct signage_record *frame)
{
	if (client->num_unwritten) {
		note_frame(client, "withheld", frame, "the program does not read");
		return;
	}
	memcpy(client->unwritten, frame->data, frame->len);
	client->num_unwritten = frame->len;
	client_write_rest(client);
}

static void client_end_request(struct client *client, uint64_t served_ns)
{
	queue_pop(&client->queue, served_ns);
	client->submitted_ns = 0;
	client->withdrawn = false;
}

void client_take_record(struct client *client, const struct signage_record *record)
{
	if (record->len && queue_takes_reply(&client->queue, record, client->share->wait_ns))
		client_write(client, record);
	else if (record->len && !queue_first(&client->queue)->left_ns)
		note_frame(client, "withheld", record,
			   "the line was busy, and the program has moved on; give it a longer timeout");

	if (record->type == SIGNAGE_RECORD_RESULT)
		client_end_request(client, record->attempts ? record->time_ns : 0);
}

void clients_take_event(const struct lane *lane, const struct signage_record *event)
{
	for (struct client *client = clients; client; client = client->next)
		if (client->lane == lane && client->state != CLIENT_ABSENT)
			client_write(client, event);
}

/* As time passes. These return when to be called again. */

static uint64_t client_keep_lane(struct client *client)
{
	bool wanted = client->state != CLIENT_ABSENT || client->queue.count;

	if (client->lane && (!wanted || !client->lane->port)) {
		if (client->submitted_ns)
			client_end_request(client, 0);
		lane_leave(client->lane);
		client->lane = NULL;
	}
	if (wanted && !client->lane)
		client->lane = lane_join(client->share);
	return wanted && !client->lane ? client->share->reopen_ns : NEVER;
}

/* Returns why the first request is to be dropped, or NULL. */
static const char *client_submit(struct client *client, uint64_t now)
{
	if (!client->lane)
		return "the device cannot be opened";
	if (lane_submit(client->lane, &queue_first(&client->queue)->frame, client))
		return signage_port_error(client->lane->port);
	client->submitted_ns = now;
	return NULL;
}

static bool client_awaits(const struct client *client, const struct share *share)
{
	return client->share == share && client->lane && client->submitted_ns &&
	       lane_carries(client->lane, &queue_first(&client->queue)->frame,
			    client->submitted_ns);
}

/* Whose request is on the wire, or NULL. Frames that are alike go in the order of asking. */
static const struct client *sender_on(const struct share *share)
{
	const struct client *sender = NULL;

	for (const struct client *client = clients; client; client = client->next)
		if (client_awaits(client, share) &&
		    (!sender || client->submitted_ns < sender->submitted_ns))
			sender = client;
	return sender;
}

static uint64_t client_send(struct client *client, uint64_t now)
{
	while (client->queue.count && !client->withdrawn) {
		const struct signage_record *frame = &queue_first(&client->queue)->frame;
		uint64_t deadline = queue_deadline(&client->queue, client->share->wait_ns);
		const char *cause = "the line was not free in time; see --max-wait";

		if (now < deadline)
			cause = client->submitted_ns ? NULL : client_submit(client, now);
		if (!cause)
			return deadline;
		if (sender_on(client->share) == client)
			break;

		note_frame(client, "dropped", frame, cause);
		client->withdrawn = client->submitted_ns;
		if (client->withdrawn)
			lane_withdraw(client->lane, client);
		else
			client_end_request(client, 0);
	}
	return NEVER;
}

static uint64_t client_end_frame(struct client *client, uint64_t now)
{
	unsigned int timeout_ms = client->share->chain->timing.line.byte_timeout_ms;
	uint64_t deadline = client->queue.heard_ns + MAX(timeout_ms, BYTE_TIMEOUT_MS) * NS_PER_MS;

	if (!sgn_framer_busy(client->framer) || !(client->source.events & EPOLLIN))
		return NEVER;
	if (now < deadline)
		return deadline;
	sgn_framer_flush(client->framer);
	client->behind = false;
	return now;
}

static uint64_t client_watch(struct client *client, uint64_t now)
{
	bool reads = client->state == CLIENT_PRESENT && !client_is_full(client) &&
		     now >= client->resume_ns;

	if (client->state == CLIENT_ABSENT)
		return NEVER;
	/* While nobody listened, there was no telling whether it paused. */
	if (reads && !(client->source.events & EPOLLIN))
		client->queue.heard_ns = now;
	source_watch(&client->source,
		     (reads ? EPOLLIN : 0) | (client->num_unwritten ? EPOLLOUT : 0));
	return now < client->resume_ns ? client->resume_ns : NEVER;
}

uint64_t clients_advance(void)
{
	uint64_t now = sgn_now(), deadline = NEVER;

	for (struct client *client = clients; client; client = client->next) {
		uint64_t lane_ns = client_keep_lane(client);
		uint64_t send_ns = client_send(client, now);
		uint64_t watch_ns = client_watch(client, now);
		uint64_t frame_ns = client_end_frame(client, now);

		deadline = MIN(deadline, MIN(MIN(lane_ns, send_ns), MIN(watch_ns, frame_ns)));
	}
	return deadline;
}

void client_add(struct client *client)
{
	struct client **link = &clients;

	while (*link)
		link = &(*link)->next;
	*link = client;
	client->framer = must(sgn_framer_new(client->share->chain, client_take_frame, client));
}

void client_remove(struct client *client)
{
	struct client **link = &clients;

	while (*link != client)
		link = &(*link)->next;
	*link = client->next;
	if (client->lane)
		lane_leave(client->lane);
	source_close(&client->source);
	free(client->framer);
}
