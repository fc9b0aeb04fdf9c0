// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Requests on their way from a file to the bus, and records on their way back.
 * All but the allocation runs under the port's lock.
 */

#include <linux/poll.h>
#include <linux/slab.h>

#include "n_signage.h"

static struct signage_call *to_call(struct signage_req *req)
{
	return container_of(req, struct signage_call, req);
}

struct signage_call *signage_call_alloc(struct signage_file *file, enum signage_origin origin,
					const struct signage_request *request,
					const struct signage_config *config)
{
	struct signage_call *call = kzalloc(sizeof(*call), GFP_KERNEL_ACCOUNT);
	int err;

	if (!call)
		return ERR_PTR(-ENOMEM);

	err = signage_req_init(&call->req, request, config);
	if (err) {
		kfree(call);
		return ERR_PTR(err);
	}

	call->req.unattended = origin == SIGNAGE_FROM_WRITE;
	call->origin = origin;
	call->file = file;
	return call;
}

/*
 * A script opens the node anew for each write, and expects its order kept. So a
 * new file's writes line up behind the orphans while there are any. That also
 * bounds them: a file that is new cannot add to a full queue.
 */
static bool signage_writes_as_orphan(const struct signage_file *file)
{
	return !file->has_written && file->port->num_orphans;
}

bool signage_call_can_write(const struct signage_file *file)
{
	lockdep_assert_held(&file->port->lock);

	if (signage_writes_as_orphan(file) && file->port->num_orphans >= SIGNAGE_REQUESTS_MAX)
		return false;
	return file->num_calls < SIGNAGE_REQUESTS_MAX;
}

static void signage_call_orphan(struct signage_port *port, struct signage_call *call)
{
	call->file = NULL;
	port->num_orphans++;
}

/* The port is live and there is room. The caller then runs the line. */
void signage_call_queue(struct signage_call *call)
{
	struct signage_file *file = call->file;
	struct signage_port *port = file->port;

	lockdep_assert_held(&port->lock);

	if (call->origin == SIGNAGE_FROM_WRITE && signage_writes_as_orphan(file)) {
		signage_call_orphan(port, call);
		signage_sched_add(&port->bus.sched, &port->orphans, &call->req);
		return;
	}

	if (call->origin == SIGNAGE_FROM_WRITE)
		file->has_written = true;
	/* A transaction needs no limit: it has a task waiting for it. */
	if (call->origin != SIGNAGE_FROM_TRANSACT)
		file->num_calls++;
	signage_sched_add(&port->bus.sched, &file->queue, &call->req);
}

/* Its caller leaves a call that has not ended. Writes are still sent. */
void signage_call_withdraw(struct signage_call *call)
{
	struct signage_file *file = call->file;
	struct signage_port *port = file->port;
	bool sent = port->bus.open.req == &call->req;

	lockdep_assert_held(&port->lock);

	if (!sent)
		signage_sched_remove(&port->bus.sched, &file->queue, &call->req);

	if (call->origin == SIGNAGE_FROM_WRITE) {
		signage_call_orphan(port, call);
		if (!sent)
			signage_sched_add(&port->bus.sched, &port->orphans, &call->req);
	} else if (sent) {
		call->origin = SIGNAGE_ABANDONED;
		call->file = NULL;
		signage_bus_abandon(&port->bus);
	} else {
		kfree(call);
	}
}

static void signage_call_free(struct signage_call *call)
{
	struct signage_file *file = call->file;

	if (file->num_calls-- == SIGNAGE_REQUESTS_MAX)
		signage_file_wake(file, EPOLLOUT | EPOLLWRNORM);
	kfree(call);
}

void signage_call_free_result(struct signage_call *call)
{
	list_del(&call->node);
	call->file->num_results--;
	signage_call_free(call);
}

/* The file is closing, so it has no transaction. The caller then runs a live line. */
void signage_calls_release(struct signage_file *file)
{
	struct signage_req *open = file->port->bus.open.req;
	struct signage_call *call, *next;

	if (open && to_call(open)->file == file)
		signage_call_withdraw(to_call(open));
	while (file->queue.head)
		signage_call_withdraw(to_call(file->queue.head));
	list_for_each_entry_safe(call, next, &file->results, node)
		signage_call_free_result(call);
}

/* The one place where a call ends */
void signage_call_end(struct signage_port *port, struct signage_req *req,
		      const struct signage_record *result)
{
	struct signage_call *call = to_call(req);
	struct signage_file *file = call->file;

	lockdep_assert_held(&port->lock);

	call->result = *result;

	switch (call->origin) {
	case SIGNAGE_FROM_TRANSACT:
		complete(call->waiter);
		break;
	case SIGNAGE_FROM_SUBMIT:
		call->after = file->inbox.in;
		list_add_tail(&call->node, &file->results);
		file->num_results++;
		signage_file_wake(file, EPOLLIN | EPOLLRDNORM);
		break;
	case SIGNAGE_FROM_WRITE:
		if (file) {
			signage_call_free(call);
			break;
		}
		if (port->num_orphans-- == SIGNAGE_REQUESTS_MAX)
			signage_files_wake(port, EPOLLOUT | EPOLLWRNORM);
		fallthrough;
	case SIGNAGE_ABANDONED:
		kfree(call);
		break;
	}
}

static void signage_file_deliver(struct signage_file *file, const struct signage_record *record)
{
	bool dropped = signage_inbox_put(&file->inbox, record);

	file->port->bus.stats.dropped += dropped;
	signage_file_wake(file, EPOLLIN | EPOLLRDNORM | (dropped ? EPOLLPRI : 0));
}

void signage_on_record(struct signage_bus *bus, const struct signage_record *record,
		       struct signage_req *req)
{
	struct signage_port *port = container_of(bus, struct signage_port, bus);
	bool private_reply = req && to_call(req)->origin != SIGNAGE_FROM_WRITE;
	struct signage_file *file;

	lockdep_assert_held(&port->lock);

	list_for_each_entry(file, &port->files, node)
		if (signage_filter_passes(&file->inbox.filter, record, private_reply))
			signage_file_deliver(file, record);
}

/* The parts that answer a write() have gone to every reader already. */
void signage_on_part(struct signage_bus *bus, const struct signage_record *part,
		     struct signage_req *req)
{
	struct signage_call *call = to_call(req);

	if (call->file && call->origin != SIGNAGE_FROM_WRITE)
		signage_file_deliver(call->file, part);
}
