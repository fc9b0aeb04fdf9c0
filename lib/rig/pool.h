/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Runs the ports of a rig from one thread. Each is opened once, when it is first
 * needed, and a turn costs time only for those that have work. Nothing waits for a
 * host name. TCP ports take turns if the limit on open files is too low for them all.
 */
#ifndef SGN_POOL_H
#define SGN_POOL_H

#include "rig.h"
#include "util/base.h"

/* The poller, as the pool sees it. Its calls may start jobs. */
struct sgn_listener {
	int fd;
	void (*readable)(struct sgn_listener *listener);
	void (*job)(struct sgn_listener *listener, struct signage_job *job);
	/* A frame came in that answers no job. */
	void (*record)(struct sgn_listener *listener, const struct sgn_chain *chain,
		       const struct signage_record *record, unsigned int lost);
};

/* Gives @rig a pool unless it has one. It gains no chains afterwards. */
int sgn_pool_new(struct signage_rig *rig, struct sgn_problem *problem);
/* Closes the ports. Jobs remain to be freed. Accepts NULL. */
void sgn_pool_free(struct sgn_pool *pool);
/* NULL for none. Without one, ports receive only their replies. */
int sgn_pool_listen(struct sgn_pool *pool, struct sgn_listener *listener);

/*
 * Opens the port unless it is open. After a failure, which is -ENODEV, it tries again
 * at most once a second. Call it now and then for a port that gets no jobs.
 */
int sgn_pool_open(struct sgn_pool *pool, const struct sgn_chain *chain,
		  struct sgn_problem *problem);
/* The open port, or NULL. */
struct signage_port *sgn_pool_port(const struct sgn_pool *pool, const struct sgn_chain *chain);
/* Opens the port of a job from sgn_display_job(), and starts it. Fails with a job status. */
int sgn_pool_start(struct sgn_pool *pool, struct signage_job *job, struct sgn_problem *problem);
/* How many started jobs cannot begin until those of other ports have finished. */
size_t sgn_pool_waiting(const struct sgn_pool *pool);

/*
 * Waits until a port has work, or until @deadline_ns, and does that work. Returns 0,
 * -EINTR, -ECANCELED if the stop descriptor is readable, or another errno; the rig has the cause.
 */
int sgn_pool_run(struct sgn_pool *pool, uint64_t deadline_ns);
bool sgn_pool_is_stopped(const struct sgn_pool *pool);
/* Whether signage_rig_next_job() has one */
bool sgn_pool_has_jobs(struct sgn_pool *pool);

#endif /* SGN_POOL_H */
