// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "client.h"
#include "rig/raw.h"

#define REOPEN_NS	(250 * NS_PER_MS)

static struct lane *lanes;

static void share_lose(struct share *share, const char *name, const char *cause)
{
	if (!share->unreachable)
		note(&share->limiter, name, "%s", cause);
	share->unreachable = true;
}

static void share_regain(struct share *share)
{
	if (share->unreachable)
		note(&share->limiter, share->chain->device, "it can be reached now");
	share->unreachable = false;
}

static void lane_close(struct lane *lane)
{
	source_forget(&lane->source);
	signage_port_close(lane->port);
	lane->port = NULL;
	lane->has_work = true;
	if (lane->share->common == lane)
		lane->share->common = NULL;
}

static void lane_note_outcome(struct lane *lane, const struct signage_record *result)
{
	struct share *share = lane->share;
	bool *silent = &share->silent[result->id % ARRAY_SIZE(share->silent)];

	if (result->outcome == SIGNAGE_OUTCOME_ABORTED ||
	    result->outcome == SIGNAGE_OUTCOME_SEND_FAILED) {
		if (!share->unreachable && result->attempts)
			note(&share->limiter, share->chain->device,
			     "a frame could not be sent; check the link and flow control");
		return;
	}

	share_regain(share);
	if (result->outcome == SIGNAGE_OUTCOME_TIMEOUT && !*silent)
		note(&share->limiter, share->chain->device,
		     "display %u: no reply; check its ID and the cable, or give a longer --timeout",
		     result->id);
	*silent = result->outcome == SIGNAGE_OUTCOME_TIMEOUT;
}

static void lane_take_result(struct lane *lane, const struct signage_record *result)
{
	struct client *client = (struct client *)(uintptr_t)result->cookie;

	if (lane->ack.len && lane->ack.sent_ns == result->sent_ns && result->len &&
	    result->kind != SIGNAGE_KIND_ACK)
		client_take_record(client, &lane->ack);
	if (result->attempts)
		lane->sent.len = 0;
	lane_note_outcome(lane, result);
	client_take_record(client, result);
}

/* Of what was received, only an event is everyone's, and not even that if it is a reply. */
static void lane_take(struct lane *lane, const struct signage_record *record)
{
	bool is_reply = record->flags & SIGNAGE_FLAG_REPLY;

	switch (record->type) {
	case SIGNAGE_RECORD_SENT:
		lane->sent = *record;
		lane->ack.len = 0;
		break;
	case SIGNAGE_RECORD_RECEIVED:
		if (is_reply && record->kind == SIGNAGE_KIND_ACK)
			lane->ack = *record;
		else if (!is_reply && record->kind == SIGNAGE_KIND_EVENT)
			clients_take_event(lane, record);
		break;
	case SIGNAGE_RECORD_PART:
		client_take_record((struct client *)(uintptr_t)record->cookie, record);
		break;
	case SIGNAGE_RECORD_RESULT:
		lane_take_result(lane, record);
		break;
	}
}

static void lane_run(void *data, uint32_t events)
{
	struct lane *lane = data;
	struct share *share = lane->share;
	int err = signage_port_process(lane->port, 0);
	struct signage_record record;

	if (err && err != -EINTR)
		share_lose(share, share->chain->device, signage_port_error(lane->port));
	while (signage_port_next_record(lane->port, &record) >= 0)
		lane_take(lane, &record);
	sgn_raw_rest(lane->port, share->chain);

	/* The port would reopen its device only for a request, and miss events until then. */
	if (err == -ENODEV) {
		lane_close(lane);
		share->reopen_ns = sgn_now() + REOPEN_NS;
	}
}

static struct signage_port *open_port(struct share *share)
{
	const struct sgn_chain *chain = share->chain;
	struct sgn_problem problem;
	struct signage_port *port;

	if (sgn_chain_open(&port, chain, false, &problem)) {
		share_lose(share, NULL, problem.text);
		return NULL;
	}
	if (signage_port_fd(port) < 0) {
		share_lose(share, chain->device, signage_port_error(port));
		signage_port_close(port);
		return NULL;
	}
	share_regain(share);
	return port;
}

static struct lane *lane_open(struct share *share)
{
	struct signage_port *port;
	struct lane *lane;

	if (sgn_now() < share->reopen_ns)
		return NULL;
	port = open_port(share);
	if (!port) {
		share->reopen_ns = sgn_now() + REOPEN_NS;
		return NULL;
	}

	lane = xcalloc(1, sizeof(*lane));
	*lane = (struct lane) {
		.next = lanes, .share = share, .port = port,
		.source = {
			.fd = signage_port_fd(port), .rank = RANK_PORTS,
			.ready = lane_run, .data = lane,
		},
	};
	lanes = lane;
	source_watch(&lane->source, EPOLLIN);
	return lane;
}

static bool lane_is_attached(const struct lane *lane)
{
	return signage_port_transport(lane->port) == SIGNAGE_TRANSPORT_KERNEL;
}

struct lane *lane_join(struct share *share)
{
	struct lane *lane = share->common;

	/* A bare tty may have been attached since it was opened. */
	if (!lane || (lane->users && lane_is_attached(lane)))
		lane = lane_open(share);
	if (!lane)
		return NULL;

	share->common = lane_is_attached(lane) ? NULL : lane;
	if (!lane->users && sgn_raw_listen(lane->port, share->chain, true)) {
		share_lose(share, share->chain->device, signage_port_error(lane->port));
		share->reopen_ns = sgn_now() + REOPEN_NS;
		lane_close(lane);
		return NULL;
	}
	lane->users++;
	return lane;
}

void lane_leave(struct lane *lane)
{
	if (--lane->users || !lane->port)
		return;
	/* The next client must not get what the displays still owe to the last. */
	if (lane == lane->share->common)
		sgn_raw_listen(lane->port, lane->share->chain, false);
	else
		lane_close(lane);
}

int lane_submit(struct lane *lane, const struct signage_record *frame, void *client)
{
	const struct share *share = lane->share;

	lane->has_work = true;
	return sgn_raw_relay(lane->port, share->chain, frame,
			     share->silent[frame->id % ARRAY_SIZE(share->silent)],
			     (uintptr_t)client);
}

void lane_withdraw(struct lane *lane, void *client)
{
	lane->has_work = true;
	if (sgn_raw_withdraw(lane->port, (uintptr_t)client))
		lane_close(lane);
}

bool lane_carries(const struct lane *lane, const struct signage_record *frame, uint64_t since_ns)
{
	return lane->sent.time_ns >= since_ns && lane->sent.len == frame->len &&
	       !memcmp(lane->sent.data, frame->data, frame->len);
}

bool lanes_advance(void)
{
	struct lane **link = &lanes, *lane;
	bool news = false;

	while ((lane = *link)) {
		if (lane->has_work && lane->port)
			lane_run(lane, 0);
		news |= lane->has_work;
		lane->has_work = false;

		if (lane->port || lane->users) {
			link = &lane->next;
		} else {
			*link = lane->next;
			free(lane);
		}
	}
	return news;
}

void lanes_close(void)
{
	for (struct lane *lane = lanes; lane; lane = lane->next)
		lane_close(lane);
	lanes_advance();
}
