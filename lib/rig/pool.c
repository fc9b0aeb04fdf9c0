// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <glob.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <unistd.h>

#include "job/plan.h"
#include "pool.h"
#include "port/port.h"
#include "util/address.h"

#define REOPEN_NS	NS_PER_S
#define EVENTS_MAX	64
/* Looking for other connections takes milliseconds, so a larger rig does without. */
#define CAREFUL_MAX	64

/* Descriptors */
#define FOR_PROGRAM	16	/* a broker, files, Wake-on-LAN */
#define FOR_PORT	4	/* the line, its turn, a timer, and the set of them */
#define FOR_LOOKUP	4	/* its own, and a socket for each of three name servers */

/* An open port runs only while it has its share of the limit on open files. */
enum slot_state {
	SLOT_SUSPENDED,
	SLOT_WAITING,	/* in the waiting list, with jobs that have not begun */
	SLOT_BUSY,
	SLOT_IDLE,	/* in the idle list, and suspended when another port needs its share */
};

struct slot {
	struct nl_list_head peers;
	struct nl_list_head served;	/* in that list, it may have jobs to hand back */
	const struct sgn_chain *chain;
	struct signage_port *port;
	enum slot_state state;
	long share;			/* 0 if that is set aside for good */
	size_t waiting_jobs;
	bool lost;
	char *open_problem;
	uint64_t reopen_ns;
};

struct sgn_pool {
	struct signage_rig *rig;
	struct sgn_listener *listener;
	int epoll, stop_fd;
	struct nl_list_head waiting, idle, served;
	size_t waiting_jobs;
	long spare, room;		/* descriptors for shares: now, and with none taken */
	int resume_error;
	bool told_crowded;
	struct slot slots[];
};

static int pool_add_fd(struct sgn_pool *pool, int fd, void *owner)
{
	struct epoll_event event = { .events = EPOLLIN, .data.ptr = owner };

	if (fd < 0)
		return fd;
	return epoll_ctl(pool->epoll, EPOLL_CTL_ADD, fd, &event) ? -errno : 0;
}

/* Sharing the descriptors */

static bool is_running(const struct slot *slot)
{
	return slot->state == SLOT_BUSY || slot->state == SLOT_IDLE;
}

static void set_state(struct sgn_pool *pool, struct slot *slot, enum slot_state state)
{
	pool->waiting_jobs -= slot->waiting_jobs;
	slot->waiting_jobs = 0;
	pool->spare += is_running(slot) ? slot->share : 0;
	slot->state = state == SLOT_IDLE && !slot->share ? SLOT_BUSY : state;
	pool->spare -= is_running(slot) ? slot->share : 0;
	sgn_list_move(&slot->peers, slot->state == SLOT_WAITING ? &pool->waiting :
				    slot->state == SLOT_IDLE ? &pool->idle : NULL);
}

/* A port that is too big for any share has to try its luck alone. */
static bool has_room(const struct sgn_pool *pool, const struct slot *slot)
{
	return !slot->share || slot->share <= pool->spare || pool->spare == pool->room;
}

static int resume(struct sgn_pool *pool, struct slot *slot)
{
	int err = pool_add_fd(pool, signage_port_fd(slot->port), slot);

	if (!err)
		set_state(pool, slot, slot->port->num_runs ? SLOT_BUSY : SLOT_IDLE);
	return err;
}

static void suspend(struct sgn_pool *pool, struct slot *slot)
{
	set_state(pool, slot, signage_port_suspend(slot->port) ? SLOT_BUSY : SLOT_SUSPENDED);
}

static void resume_waiting(struct sgn_pool *pool)
{
	pool->resume_error = 0;
	while (!pool->resume_error && !nl_list_empty(&pool->waiting)) {
		struct slot *slot = nl_list_first_entry(&pool->waiting, struct slot, peers);

		while (!has_room(pool, slot) && !nl_list_empty(&pool->idle))
			suspend(pool, nl_list_first_entry(&pool->idle, struct slot, peers));
		if (!has_room(pool, slot))
			return;
		pool->resume_error = resume(pool, slot);
	}
}

static long spare_descriptors(void)
{
	struct rlimit limit;
	long open = FOR_PROGRAM;
	glob_t found;

	if (getrlimit(RLIMIT_NOFILE, &limit) || limit.rlim_cur > INT_MAX)
		return INT_MAX;
	if (!glob("/proc/self/fd/*", GLOB_NOSORT, NULL, &found)) {
		open = found.gl_pathc;
		globfree(&found);
	}
	return (long)limit.rlim_cur - open - FOR_PROGRAM;
}

/* Over TCP, the lock on each display is a socket. */
static long tcp_share(const struct sgn_chain *chain)
{
	struct sgn_address address;
	bool named = !sgn_address_parse(&address, sgn_device_host(chain->device), "") &&
		     address.host[strspn(address.host, "0123456789.")] &&
		     !strchr(address.host, ':');

	return FOR_PORT + chain->members.count + (named ? FOR_LOOKUP : 0);
}

/* Opening ports */

static void close_slot(struct sgn_pool *pool, struct slot *slot)
{
	set_state(pool, slot, SLOT_SUSPENDED);
	sgn_list_move(&slot->served, NULL);
	signage_port_close(slot->port);
	slot->port = NULL;
	slot->lost = false;
}

static int set_filter(struct sgn_pool *pool, struct slot *slot)
{
	if (pool->listener && !is_running(slot) && !has_room(pool, slot) && !pool->told_crowded) {
		sgn_rig_warn(pool->rig,
			     "the limit on open files is too low to stay connected to every display, "
			     "so they take turns and notifications may be missed; "
			     "raise the hard limit (ulimit -Hn, or LimitNOFILE in a service)");
		pool->told_crowded = true;
	}
	return sgn_chain_listen(slot->port, slot->chain, pool->listener);
}

static int open_slot(struct sgn_pool *pool, struct slot *slot, struct sgn_problem *problem)
{
	int err = sgn_chain_open(&slot->port, slot->chain, false, problem);

	if (err)
		return err;
	slot->port->trusts_peer = pool->rig->num_chains > CAREFUL_MAX;
	err = pool->listener ? set_filter(pool, slot) : 0;
	if (!err && has_room(pool, slot))
		err = resume(pool, slot);
	if (!err)
		return 0;
	close_slot(pool, slot);
	return sgn_fail_open(problem, err, slot->chain->device);
}

int sgn_pool_open(struct sgn_pool *pool, const struct sgn_chain *chain, struct sgn_problem *problem)
{
	struct slot *slot = &pool->slots[chain->index];

	/* A job opens a lost device again, but a port that is only listened to has none. */
	if (slot->lost && !slot->port->job_ops)
		close_slot(pool, slot);
	if (slot->port)
		return 0;
	if (slot->open_problem && sgn_now() < slot->reopen_ns)
		return sgn_fail(problem, -ENODEV, "%s", slot->open_problem);
	if (!open_slot(pool, slot, problem))
		return 0;
	free(slot->open_problem);
	slot->open_problem = strdup(problem->text);
	slot->reopen_ns = sgn_now() + REOPEN_NS;
	return -ENODEV;
}

struct signage_port *sgn_pool_port(const struct sgn_pool *pool, const struct sgn_chain *chain)
{
	return pool->slots[chain->index].port;
}

/* Running them */

int sgn_pool_start(struct sgn_pool *pool, struct signage_job *job, struct sgn_problem *problem)
{
	const struct sgn_chain *chain = sgn_job_head(job)->display->chain;
	struct slot *slot = &pool->slots[chain->index];
	int err = sgn_pool_open(pool, chain, problem);

	if (err)
		return err;
	/* A port that always has a next job must not keep the others waiting for ever. */
	if (slot->state == SLOT_IDLE && pool->waiting_jobs)
		suspend(pool, slot);
	err = signage_job_start(job, slot->port);
	if (err)
		return sgn_fail(problem, err, "%s", signage_job_error(job));

	if (slot->state != SLOT_WAITING)
		set_state(pool, slot, is_running(slot) ? SLOT_BUSY : SLOT_WAITING);
	slot->waiting_jobs += slot->state == SLOT_WAITING;
	pool->waiting_jobs += slot->state == SLOT_WAITING;
	resume_waiting(pool);
	return 0;
}

size_t sgn_pool_waiting(const struct sgn_pool *pool)
{
	return pool->waiting_jobs;
}

/* A lost device shows in the status of its jobs, and the next job opens it again. */
static void serve(struct sgn_pool *pool, struct slot *slot)
{
	struct sgn_listener *listener = pool->listener;
	struct signage_record record;
	struct signage_job *job;
	int lost;

	if (!is_running(slot))
		return;
	if (signage_port_process(slot->port, 0) == -ENODEV)
		slot->lost = true;
	if (slot->state == SLOT_BUSY && !slot->port->num_runs && !slot->port->num_calls)
		set_state(pool, slot, SLOT_IDLE);
	if (!nl_list_empty(&slot->port->ready[0]) && nl_list_empty(&slot->served))
		sgn_list_move(&slot->served, &pool->served);

	while ((job = sgn_run_next(slot->port, true)))
		listener->job(listener, job);
	while (slot->port && (lost = signage_port_next_record(slot->port, &record)) >= 0)
		if (listener)
			listener->record(listener, slot->chain, &record, lost);
	resume_waiting(pool);
}

int sgn_pool_run(struct sgn_pool *pool, uint64_t deadline_ns)
{
	struct epoll_event events[EVENTS_MAX];
	struct sgn_problem *problem = &pool->rig->problem;
	int err = pool->spare == pool->room ? pool->resume_error : 0;
	int count = err ? 0 :
			  epoll_wait(pool->epoll, events, EVENTS_MAX, sgn_ms_until(deadline_ns));

	if (count < 0)
		err = -errno;
	if (err)
		return sgn_fail(problem, err, "cannot wait for the ports: %s", strerror(-err));
	for (int i = 0; i < count; i++) {
		if (!events[i].data.ptr)
			err = sgn_fail(problem, -ECANCELED, "interrupted");
		else if (events[i].data.ptr == pool->listener)
			pool->listener->readable(pool->listener);
		else
			serve(pool, events[i].data.ptr);
	}
	return err;
}

/* A port with a job to hand back, or NULL. A job may have been freed meanwhile. */
static struct signage_port *port_with_job(struct sgn_pool *pool)
{
	while (!nl_list_empty(&pool->served)) {
		struct slot *slot = nl_list_first_entry(&pool->served, struct slot, served);

		if (!nl_list_empty(&slot->port->ready[0]))
			return slot->port;
		sgn_list_move(&slot->served, NULL);
	}
	return NULL;
}

bool sgn_pool_has_jobs(struct sgn_pool *pool)
{
	return port_with_job(pool);
}

struct signage_job *signage_rig_next_job(struct signage_rig *rig)
{
	struct signage_port *port = port_with_job(rig->pool);

	return port ? signage_port_next_job(port) : NULL;
}

bool sgn_pool_is_stopped(const struct sgn_pool *pool)
{
	return poll(&(struct pollfd){ pool->stop_fd, POLLIN, 0 }, 1, 0) > 0;
}

int sgn_pool_listen(struct sgn_pool *pool, struct sgn_listener *listener)
{
	int err = listener ? pool_add_fd(pool, listener->fd, listener) : 0;

	if (pool->listener)
		epoll_ctl(pool->epoll, EPOLL_CTL_DEL, pool->listener->fd, NULL);
	pool->listener = err ? NULL : listener;
	for (size_t i = 0; i < pool->rig->num_chains; i++) {
		struct slot *slot = &pool->slots[i];

		if (!slot->port)
			continue;
		set_filter(pool, slot);
		/* The program may never run the rig again. */
		if (!pool->listener)
			sgn_loop_rest(slot->port);
	}
	return err;
}

int signage_rig_set_stop_fd(struct signage_rig *rig, int fd)
{
	struct sgn_pool *pool = rig->pool;
	int err;

	if (pool->stop_fd >= 0)
		epoll_ctl(pool->epoll, EPOLL_CTL_DEL, pool->stop_fd, NULL);
	err = fd < 0 ? 0 : pool_add_fd(pool, fd, NULL);
	pool->stop_fd = err ? -1 : fd;
	return err ? sgn_fail(&rig->problem, err, "cannot wait for that descriptor: %s",
			      strerror(-err)) : 0;
}

int signage_rig_fd(const struct signage_rig *rig)
{
	return rig->pool->epoll;
}

int sgn_pool_new(struct signage_rig *rig, struct sgn_problem *problem)
{
	struct sgn_pool *pool;

	if (rig->pool)
		return 0;
	pool = calloc(1, sizeof(*pool) + rig->num_chains * sizeof(pool->slots[0]));
	if (!pool)
		return sgn_fail_memory(problem);
	pool->epoll = epoll_create1(EPOLL_CLOEXEC);
	if (pool->epoll < 0) {
		free(pool);
		return sgn_fail(problem, -EMFILE, "cannot wait for ports: %m");
	}

	rig->pool = pool;
	pool->rig = rig;
	pool->stop_fd = -1;
	nl_init_list_head(&pool->waiting);
	nl_init_list_head(&pool->idle);
	nl_init_list_head(&pool->served);
	pool->room = spare_descriptors();
	for (size_t i = 0; i < rig->num_chains; i++) {
		struct slot *slot = &pool->slots[i];

		nl_init_list_head(&slot->peers);
		nl_init_list_head(&slot->served);
		slot->chain = rig->chains[i];
		/* Only TCP ports can take turns. */
		if (sgn_device_is_tcp(slot->chain->device))
			slot->share = tcp_share(slot->chain);
		else
			pool->room -= FOR_PORT;
	}
	pool->spare = pool->room;
	return 0;
}

void sgn_pool_free(struct sgn_pool *pool)
{
	if (!pool)
		return;
	close(pool->epoll);
	for (size_t i = 0; i < pool->rig->num_chains; i++) {
		signage_port_close(pool->slots[i].port);
		free(pool->slots[i].open_problem);
	}
	free(pool);
}
