// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Carries out a job's plan on a port: waits for its turn at the display, takes the
 * display's lock if the plan needs it, and then makes one call for each step.
 */

#include <stdlib.h>

#include "model/fence.h"
#include "plan.h"
#include "port/port.h"

#define LOCK_POLL_MS	5
#define LOCK_WAIT_MS	30000
#define RELEASE_MS	250	/* for released jobs to begin their writes */
#define LOOKUP_POLL_MS	5
#define PRIORITY_FLAGS	(SIGNAGE_JOB_URGENT | SIGNAGE_JOB_BACKGROUND)

#define LOCK_TAKEN	"another program is still changing this display; try again"

enum run_stage {
	RUN_QUEUED,	/* behind another job of this port for the same display */
	RUN_LOCKING,	/* behind another program */
	RUN_STEPPING,
	RUN_CHECKING,	/* has its first write, and asks whether the peer serves this connection */
	RUN_HOLDING,	/* has its first write, and may not make it yet */
};

struct sgn_run {
	struct nl_list_head peers;	/* in the port's runs until it finishes */
	struct nl_list_head node;	/* runnable, paused, ready, or in no list */
	struct signage_port *port;
	struct signage_job *job;
	struct sgn_job_head *head;
	struct sgn_call *call;		/* outstanding */
	enum run_stage stage;
	bool needs_lock, has_read, checked, released, finished;
	int token;			/* of the lock; -EAGAIN while waiting for it; or -1 */
	u64 wake_ns;			/* while paused; never, if it waits for a connection */
	u64 lock_by_ns;
	u64 write_at_ns;
	struct signage_request request;
	struct signage_request write;	/* while it is checking */
};

static void run_pause(struct sgn_run *run, u64 until_ns)
{
	run->wake_ns = until_ns;
	sgn_list_move(&run->node, &run->port->paused);
}

static struct nl_list_head *run_bucket(const struct sgn_run *run)
{
	return &run->port->runs[(unsigned int)run->head->id % run->port->num_buckets];
}

/* Keeps a bucket for each run, and the order of a display's runs. */
static int runs_make_room(struct signage_port *port)
{
	unsigned int i, old_count = port->num_buckets, count = 2 * old_count + 1;
	struct nl_list_head *old = port->runs, *buckets;
	struct sgn_run *run, *next;

	if (port->num_runs < old_count)
		return 0;
	buckets = calloc(count, sizeof(*buckets));
	if (!buckets)
		return -ENOMEM;
	for (i = 0; i < count; i++)
		nl_init_list_head(&buckets[i]);

	port->runs = buckets;
	port->num_buckets = count;
	for (i = 0; i < old_count; i++)
		nl_list_for_each_entry_safe(run, next, &old[i], peers)
			nl_list_add_tail(&run->peers, run_bucket(run));
	free(old);
	return 0;
}

static bool run_must_queue(const struct sgn_run *run)
{
	bool earlier = true;
	struct sgn_run *peer;

	nl_list_for_each_entry(peer, run_bucket(run), peers) {
		if (peer == run)
			earlier = false;
		else if (peer->head->id != run->head->id)
			continue;
		else if (earlier && !((peer->head->flags ^ run->head->flags) & PRIORITY_FLAGS))
			return true;
		else if (run->needs_lock && peer->needs_lock && peer->stage != RUN_QUEUED)
			return true;
	}
	return false;
}

/* Whether all that @run queues behind is waiting for a release */
static bool run_is_deadlocked(const struct sgn_run *run)
{
	bool held = false;
	struct sgn_run *peer;

	nl_list_for_each_entry(peer, run_bucket(run), peers) {
		if (peer->head->id != run->head->id || peer->stage == RUN_QUEUED)
			continue;
		if (!peer->head->held)
			return false;
		held = true;
	}
	return held;
}

static void run_wake_queued(struct sgn_run *run)
{
	struct sgn_run *peer;

	nl_list_for_each_entry(peer, run_bucket(run), peers)
		if (peer->stage == RUN_QUEUED && peer->head->id == run->head->id)
			sgn_list_move(&peer->node, &run->port->runnable);
}

static void run_finish(struct sgn_run *run)
{
	struct signage_port *port = run->port;

	if (run->call)
		sgn_call_abandon(port, run->call);
	if (run->token >= 0 || run->token == -EAGAIN)
		port->transport->unlock(port, run->head->id, run->token);

	run->finished = true;
	run->head->held = false;
	port->num_runs--;
	nl_list_del(&run->peers);
	sgn_list_move(&run->node, &port->ready[run->head->polls]);
	run_wake_queued(run);
}

static void run_abort(struct sgn_run *run, int err, const char *cause)
{
	sgn_plan_abort(run->job, err, cause);
	run_finish(run);
}

static void run_free(struct sgn_run *run)
{
	nl_list_del(&run->node);
	run->head->run = NULL;
	free(run);
}

/* After the caller has given up a run. Never from within the port's own work. */
static void runs_purge(struct signage_port *port)
{
	if (port->transport->purge)
		port->transport->purge(port);
	sgn_loop_rest(port);
	sgn_loop_kick(port);
}

void sgn_run_forget(struct sgn_run *run)
{
	if (!run->finished) {
		run_finish(run);
		runs_purge(run->port);
	}
	run_free(run);
}

bool sgn_run_wake_display(struct sgn_job_head *head)
{
	char address[SIGNAGE_TEXT_MAX];
	int err = signage_lookup_address(head->wake_host, 0, address, sizeof(address));

	if (err == -EINPROGRESS)
		return false;
	if (!err)
		signage_wake(head->wake_mac, address);
	signage_lookup_free(head->wake_host);
	head->wake_host = NULL;
	return true;
}

/* Returns whether the job may go on. */
static bool run_lock(struct sgn_run *run, u64 now)
{
	struct signage_port *port = run->port;

	if (!run->needs_lock)
		return true;

	run->token = port->transport->lock(port, run->head->id);
	if (run->token >= 0)
		return true;

	if (run->token != -EAGAIN)
		run_abort(run, run->token, port->error);
	else if (now >= run->lock_by_ns)
		run_abort(run, -EBUSY, LOCK_TAKEN);
	else
		run_pause(run, now + signage_ms_to_ns(LOCK_POLL_MS));
	return false;
}

/* Programs on the node have not seen the old lock, so what was read under it may be stale. */
static void run_relock(struct sgn_run *run)
{
	struct signage_port *port = run->port;

	if (run->token < 0)
		return;
	run->token = port->transport->lock(port, run->head->id);
	if (run->token < 0 && run->token != -EAGAIN)
		run_abort(run, run->token, port->error);
	else if (run->has_read)
		run_abort(run, -EBUSY,
			  "the port was attached during this change, which may have been made; read the value before trying again");
	else if (run->token == -EAGAIN)
		run_abort(run, -EBUSY, LOCK_TAKEN);
}

static void runs_relock(struct signage_port *port)
{
	struct sgn_run *run, *next;

	for (size_t i = 0; i < port->num_buckets; i++)
		nl_list_for_each_entry_safe(run, next, &port->runs[i], peers)
			run_relock(run);
}

/* The port refuses a job's frame only for its framing. */
static int run_error(int err)
{
	return err == -EINVAL ? -EPROTONOSUPPORT : err;
}

/* Adds what signage_job_encode() leaves out, since not every module takes it. */
static void run_prepare(struct sgn_run *run)
{
	struct signage_request *request = &run->request;
	u64 timeout_ms = run->head->timeout_ms ?: run->port->config.reply_timeout_ms;

	sgn_model_protect(run->head->model, request);
	if (request->expect == SIGNAGE_EXPECT_NOTHING)
		return;

	request->flags = SIGNAGE_REQUEST_EXPLAIN;
	/* What is not repeated waits as long as its retries would have. */
	timeout_ms *= 1 + run->head->retries - request->retries;
	if (request->timeout_ms || request->retries < run->head->retries)
		request->timeout_ms = signage_sooner(signage_later(timeout_ms, request->timeout_ms),
						     SIGNAGE_TIME_MAX_MS);
}

static void run_call(struct sgn_run *run)
{
	int err;

	run_prepare(run);
	err = sgn_call_new(run->port, &run->request, SGN_FROM_JOB, &run->call);
	if (err)
		run_abort(run, run_error(err), run->port->error);
	else
		run->call->run = run;
}

/*
 * A display that serves one connection may leave ours waiting, and carry out what we have
 * sent long after we have given up. Returns whether the write has to wait for a Get.
 */
static bool run_check(struct sgn_run *run)
{
	struct signage_port *port = run->port;
	struct signage_request check;
	int contested = 0;

	if (!run->checked && port->transport->contested && sgn_plan_check(run->job, &check))
		contested = port->transport->contested(port);
	run->checked = !contested;
	if (contested == -EAGAIN) {
		run_pause(run, sgn_now() + signage_ms_to_ns(LOCK_POLL_MS));
	} else if (contested) {
		run->stage = RUN_CHECKING;
		run->write = run->request;
		run->request = check;
		run_call(run);
	}
	return contested;
}

static void run_checked(struct sgn_run *run, const struct signage_record *result)
{
	run->checked = result->outcome != SIGNAGE_OUTCOME_TIMEOUT;
	run->request = run->write;
	run->stage = run->checked ? RUN_HOLDING : RUN_STEPPING;
	if (!run->checked)
		sgn_plan_lost(run->job, -ETIMEDOUT,
			      "no reply to a Get, so the change was not sent; another program on this host is connected to the display, which may take only one");
}

static void run_write(struct sgn_run *run)
{
	struct signage_port *port = run->port;

	if (run_check(run))
		return;
	if (run->released) {
		run->stage = RUN_STEPPING;
		run->request.not_before_ns = signage_later(run->request.not_before_ns,
							   run->write_at_ns);
		run_call(run);
		return;
	}

	/* Connecting takes too long to leave until the release. */
	if (port->transport->connecting && port->transport->connecting(port)) {
		run_pause(run, SIGNAGE_NEVER);
		return;
	}
	run->head->held = true;
	port->reserved_ns = sgn_now() + signage_ms_to_ns(SGN_RESERVE_MS);
	sgn_list_move(&run->node, &port->ready[run->head->polls]);
	run_wake_queued(run);
}

static void run_step(struct sgn_run *run, u64 now)
{
	switch (sgn_plan_next(run->job, now, &run->request)) {
	case SGN_STEP_READ:
		run_call(run);
		if (run->call)
			run->call->only_reads = true;
		break;
	case SGN_STEP_WRITE:
		run->stage = RUN_HOLDING;
		run_write(run);
		break;
	case SGN_STEP_PAUSE:
		run_pause(run, run->request.not_before_ns);
		break;
	case SGN_STEP_DONE:
		run_finish(run);
		break;
	}
}

static void run_advance(struct sgn_run *run, u64 now)
{
	sgn_list_move(&run->node, NULL);

	if (run->stage == RUN_QUEUED) {
		if (run_must_queue(run)) {
			if (run->head->blocks && run_is_deadlocked(run))
				run_abort(run, -EDEADLK,
					  "another job for this display is held; release or free it first");
			return;
		}
		if (run->head->wake_host && !sgn_run_wake_display(run->head)) {
			run_pause(run, now + signage_ms_to_ns(LOOKUP_POLL_MS));
			return;
		}
		run->stage = RUN_LOCKING;
		run->lock_by_ns = now + signage_ms_to_ns(LOCK_WAIT_MS);
	}
	if (run->stage == RUN_LOCKING) {
		if (!run_lock(run, now))
			return;
		run->stage = RUN_STEPPING;
	}

	if (run->stage == RUN_HOLDING)
		run_write(run);
	else
		run_step(run, now);
}

static void runs_advance(struct signage_port *port)
{
	struct sgn_run *run, *next;
	u64 now = sgn_now();

	nl_list_for_each_entry_safe(run, next, &port->paused, node)
		if (run->wake_ns <= now || (run->stage == RUN_HOLDING && run->checked))
			sgn_list_move(&run->node, &port->runnable);

	while (!nl_list_empty(&port->runnable))
		run_advance(nl_list_first_entry(&port->runnable, struct sgn_run, node), now);
}

static u64 runs_deadline(struct signage_port *port)
{
	u64 deadline = SIGNAGE_NEVER;
	struct sgn_run *run;

	nl_list_for_each_entry(run, &port->paused, node)
		deadline = signage_sooner(deadline, run->wake_ns);
	return deadline;
}

static void run_feed(struct sgn_run *run, const struct signage_record *record)
{
	const struct sgn_transport *transport = run->port->transport;
	char advice[SIGNAGE_TEXT_MAX];
	bool has_advice;

	has_advice = record->outcome == SIGNAGE_OUTCOME_TIMEOUT && transport->advise &&
		     transport->advise(run->port, run->head->model, advice);
	sgn_plan_feed(run->job, record, has_advice ? advice : NULL);
}

static void run_record(struct sgn_run *run, const struct signage_record *record, int err)
{
	if (record->type == SIGNAGE_RECORD_RESULT) {
		run->call = NULL;
		run->has_read |= record->outcome == SIGNAGE_OUTCOME_ANSWERED;
		sgn_list_move(&run->node, &run->port->runnable);
	}
	if (run->stage == RUN_CHECKING && !err && record->outcome != SIGNAGE_OUTCOME_SEND_FAILED) {
		run_checked(run, record);
		return;
	}
	run->stage = RUN_STEPPING;

	if ((err == -ENODEV || err == -ENOTCONN) && !run->port->unknown_host)
		sgn_plan_lost(run->job, err, run->port->error);
	else if (err)
		run_abort(run, run_error(err), run->port->error);
	else if (record->outcome == SIGNAGE_OUTCOME_SEND_FAILED)
		sgn_plan_lost(run->job, -EIO, "the request could not be sent; check the link");
	else
		run_feed(run, record);
}

static void runs_close(struct signage_port *port)
{
	size_t i;

	for (i = 0; i < port->num_buckets; i++)
		while (!nl_list_empty(&port->runs[i]))
			run_abort(nl_list_first_entry(&port->runs[i], struct sgn_run, peers),
				  -ENODEV, "the port was closed");
	while (sgn_run_next(port, false) || sgn_run_next(port, true))
		;
	free(port->runs);
}

static const struct sgn_job_ops run_ops = {
	.record		= run_record,
	.advance	= runs_advance,
	.deadline	= runs_deadline,
	.relock		= runs_relock,
	.close		= runs_close,
};

struct signage_job *signage_port_next_job(struct signage_port *port)
{
	return sgn_run_next(port, false);
}

struct signage_job *sgn_run_next(struct signage_port *port, bool polls)
{
	struct signage_job *job;
	struct sgn_run *run;

	if (nl_list_empty(&port->ready[polls]))
		return NULL;

	run = nl_list_first_entry(&port->ready[polls], struct sgn_run, node);
	job = run->job;
	if (run->finished)
		run_free(run);
	else
		sgn_list_move(&run->node, NULL);
	return job;
}

int signage_job_start(struct signage_job *job, struct signage_port *port)
{
	struct sgn_job_head *head = sgn_job_head(job);
	struct sgn_run *run;
	int err;

	if (head->run && !head->run->finished)
		return sgn_job_fail(job, -EBUSY, "the job is already running");
	if (head->run)
		run_free(head->run);
	if (port->read_only)
		return sgn_job_fail(job, -EACCES, "no permission to write to the device");

	run = runs_make_room(port) ? NULL : calloc(1, sizeof(*run));
	if (!run)
		return sgn_job_fail(job, -ENOMEM, "out of memory");

	err = sgn_plan_begin(job);
	if (err) {
		free(run);
		return err;
	}
	sgn_port_admit(port, head->model);

	head->run = run;
	head->networked = port->transport->type == SIGNAGE_TRANSPORT_TCP;
	run->port = port;
	run->job = job;
	run->head = head;
	run->token = -1;
	run->needs_lock = sgn_plan_needs_lock(job);
	run->released = !(head->flags & SIGNAGE_JOB_HOLD);

	port->job_ops = &run_ops;
	port->num_runs++;
	nl_list_add_tail(&run->peers, run_bucket(run));
	nl_list_add_tail(&run->node, &port->runnable);
	sgn_loop_kick(port);
	return 0;
}

int signage_job_release(struct signage_job *job, uint64_t at_ns)
{
	struct sgn_run *run = sgn_job_head(job)->run;

	/* The job's own failure, if it has one, is worth more than a message about this. */
	if (!run || run->finished || run->released)
		return -EINVAL;

	run->released = true;
	run->write_at_ns = at_ns;
	run->port->reserved_ns = signage_later(at_ns, sgn_now()) + signage_ms_to_ns(RELEASE_MS);
	run->head->held = false;
	if (run->stage == RUN_HOLDING) {
		sgn_list_move(&run->node, &run->port->runnable);
		sgn_loop_kick(run->port);
	}
	return 0;
}

int signage_job_run(struct signage_job *job, struct signage_port *port)
{
	struct sgn_job_head *head = sgn_job_head(job);
	int err;

	if (head->flags & SIGNAGE_JOB_HOLD)
		return sgn_job_fail(job, -EINVAL, "a job that is held has to be started, not run");

	err = signage_job_start(job, port);
	if (err)
		return err;

	head->blocks = true;
	err = sgn_loop_until(port, &head->run->finished);
	head->blocks = false;
	if (err) {
		run_abort(head->run, err, port->error);
		runs_purge(port);
	}
	run_free(head->run);
	return signage_job_status(job);
}
