// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Requests on their way to a transport, and records on their way to the caller. */

#include <stdlib.h>

#include "port.h"

/* Of results outstanding, and separately of other unread records */
#define RECORDS_MAX	1024

struct sgn_record {
	struct nl_list_head node;
	struct signage_record record;
};

static void record_free(struct signage_port *port, struct sgn_record *entry)
{
	if (entry->record.type == SIGNAGE_RECORD_RESULT)
		port->num_results--;
	else
		port->num_others--;
	nl_list_del(&entry->node);
	free(entry);
}

static void record_drop_oldest(struct signage_port *port)
{
	struct sgn_record *entry;

	nl_list_for_each_entry(entry, &port->records, node) {
		if (entry->record.type != SIGNAGE_RECORD_RESULT) {
			record_free(port, entry);
			port->lost_records++;
			return;
		}
	}
}

/* Queues a record that is not a result. */
void sgn_record_put(struct signage_port *port, const struct signage_record *record)
{
	struct sgn_record *entry;

	if (port->num_others == RECORDS_MAX)
		record_drop_oldest(port);

	entry = malloc(sizeof(*entry));
	if (!entry) {
		port->lost_records++;
		return;
	}
	entry->record = *record;
	nl_list_add_tail(&entry->node, &port->records);
	port->num_others++;
}

int signage_port_next_record(struct signage_port *port, struct signage_record *record)
{
	int lost = signage_sooner(port->lost_records, INT32_MAX);
	struct sgn_record *entry;

	if (nl_list_empty(&port->records))
		return -EAGAIN;

	entry = nl_list_first_entry(&port->records, struct sgn_record, node);
	*record = entry->record;
	record_free(port, entry);
	port->lost_records = 0;
	return lost;
}

static int call_check(struct signage_port *port, struct sgn_call *call)
{
	const struct signage_request *request = &call->request;
	struct signage_config config;
	unsigned int i;

	if (!signage_req_init(&call->req, request, &port->config))
		return 0;

	/* Another program may have enabled the framing since we last looked. */
	signage_port_get_config(port, &config);
	if (!signage_req_init(&call->req, request, &config))
		return 0;

	for (i = 1; i <= SIGNAGE_FRAMING_LAST; i++) {
		config.framings = SIGNAGE_FRAMING_BIT(i);
		if (!signage_req_init(&call->req, request, &config))
			return sgn_port_fail(port, -EINVAL, "the port lacks the framing %s; %s",
					     signage_framing_name(i),
					     "attach it for this model, or change its framings");
	}
	return sgn_port_fail(port, -EINVAL, "that is not exactly one valid request");
}

/* Puts a call in the backlog. */
int sgn_call_new(struct signage_port *port, const struct signage_request *request,
		 enum sgn_origin origin, struct sgn_call **result)
{
	struct sgn_call *call;
	int err;

	if (port->read_only)
		return sgn_port_fail(port, -EACCES, "no permission to write to the device");

	call = calloc(1, sizeof(*call));
	if (!call)
		return sgn_port_fail(port, -ENOMEM, "out of memory");

	call->request = *request;
	call->origin = origin;
	err = call_check(port, call);
	if (err) {
		free(call);
		return err;
	}

	nl_list_add_tail(&call->node, &port->backlog[request->priority]);
	port->num_calls++;
	port->new_work = true;
	*result = call;
	return 0;
}

/* Moves the oldest call of a class from the backlog to those in flight. NULL if there is none. */
struct sgn_call *sgn_call_next(struct signage_port *port, enum signage_priority priority)
{
	struct sgn_call *call;

	if (nl_list_empty(&port->backlog[priority]))
		return NULL;

	call = nl_list_first_entry(&port->backlog[priority], struct sgn_call, node);
	nl_list_del(&call->node);
	nl_list_add_tail(&call->node, &port->in_flight);
	call->in_flight = true;
	return call;
}

/* @err is why the result is an abort, or 0. */
static void call_end(struct signage_port *port, struct sgn_call *call,
		     const struct signage_record *result, int err)
{
	switch (call->origin) {
	case SGN_FROM_JOB:
		port->job_ops->record(call->run, result, err);
		break;
	case SGN_FROM_SUBMIT:
		call->entry->record = *result;
		nl_list_add_tail(&call->entry->node, &port->records);
		break;
	case SGN_FROM_TRANSACT:
		*call->transaction->result = *result;
		call->transaction->status = err;
		call->transaction->ended = true;
		break;
	case SGN_ABANDONED:
		break;
	}

	nl_list_del(&call->node);
	port->num_calls--;
	free(call);
}

/* A part or the result of @call */
void sgn_call_record(struct signage_port *port, struct sgn_call *call,
		     const struct signage_record *record)
{
	struct signage_record own = *record;

	own.cookie = call->request.cookie;
	if (own.type == SIGNAGE_RECORD_RESULT)
		call_end(port, call, &own, own.outcome == SIGNAGE_OUTCOME_ABORTED ? port->lost : 0);
	else if (call->origin == SGN_FROM_JOB)
		port->job_ops->record(call->run, &own, 0);
	else if (call->origin != SGN_ABANDONED)
		sgn_record_put(port, &own);
}

/* Ends a call that the transport will not. The port's error says why. */
void sgn_call_fail(struct signage_port *port, struct sgn_call *call, int err)
{
	const struct signage_record result = {
		.cookie = call->request.cookie,
		.time_ns = sgn_now(),
		.type = SIGNAGE_RECORD_RESULT,
		.outcome = SIGNAGE_OUTCOME_ABORTED,
		.framing = call->req.frame.framing,
		.id = call->req.frame.id,
		.flags = call->req.frame.flags & (SIGNAGE_FLAG_HAS_ID | SIGNAGE_FLAG_BROADCAST),
	};

	call_end(port, call, &result, err);
}

/* Nobody waits for @call any more, so it must not be sent at some later time. */
void sgn_call_abandon(struct signage_port *port, struct sgn_call *call)
{
	call->origin = SGN_ABANDONED;
	if (!call->in_flight ||
	    (port->transport->withdraw && port->transport->withdraw(port, call)))
		sgn_call_fail(port, call, -ECANCELED);
}

/* Whether a call in flight is abandoned, and every other may be sent again */
bool sgn_calls_want_recall(struct signage_port *port)
{
	struct sgn_call *call;
	bool any = false;

	nl_list_for_each_entry(call, &port->in_flight, node) {
		if (call->origin == SGN_ABANDONED)
			any = true;
		else if (!call->only_reads || call->req.expect == SIGNAGE_EXPECT_SEVERAL)
			return false;
	}
	return any;
}

/* The transport has forgotten the calls in flight. Those that are still wanted go first. */
void sgn_calls_recall(struct signage_port *port)
{
	while (!nl_list_empty(&port->in_flight)) {
		struct sgn_call *call = nl_list_entry(port->in_flight.prev, struct sgn_call, node);

		nl_list_del(&call->node);
		nl_list_add_head(&call->node, &port->backlog[call->request.priority]);
		call->in_flight = false;
		if (call->origin == SGN_ABANDONED)
			sgn_call_fail(port, call, -ECANCELED);
	}
}

static void calls_fail(struct signage_port *port, struct nl_list_head *calls, int err)
{
	while (!nl_list_empty(calls))
		sgn_call_fail(port, nl_list_first_entry(calls, struct sgn_call, node), err);
}

void sgn_calls_fail_all(struct signage_port *port, int err)
{
	size_t i;

	calls_fail(port, &port->in_flight, err);
	for (i = 0; i < ARRAY_SIZE(port->backlog); i++)
		calls_fail(port, &port->backlog[i], err);
}

/* As signage_port_submit(), for a caller that runs the port next. */
int sgn_call_submit(struct signage_port *port, const struct signage_request *request)
{
	struct sgn_record *entry;
	struct sgn_call *call;
	int err;

	if (port->num_results == RECORDS_MAX)
		return sgn_port_fail(port, -EAGAIN, "%d results are outstanding", RECORDS_MAX);

	/* A request that is accepted always gets its result, so that is allocated now. */
	entry = malloc(sizeof(*entry));
	if (!entry)
		return sgn_port_fail(port, -ENOMEM, "out of memory");

	err = sgn_call_new(port, request, SGN_FROM_SUBMIT, &call);
	if (err) {
		free(entry);
		return err;
	}

	call->entry = entry;
	port->num_results++;
	return 0;
}

int signage_port_submit(struct signage_port *port, const struct signage_request *request)
{
	int err = sgn_call_submit(port, request);

	if (!err)
		sgn_loop_kick(port);
	return err;
}

int signage_port_transact(struct signage_port *port, const struct signage_request *request,
			  struct signage_record *result)
{
	struct sgn_transaction transaction = { .result = result };
	struct sgn_call *call;
	int err;

	err = sgn_call_new(port, request, SGN_FROM_TRANSACT, &call);
	if (err)
		return err;

	call->transaction = &transaction;
	err = sgn_loop_until(port, &transaction.ended);
	if (err) {
		sgn_call_abandon(port, call);
		sgn_loop_rest(port);
		return err;
	}
	return transaction.status;
}
