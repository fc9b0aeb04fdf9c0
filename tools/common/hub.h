/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Runs the ports of a rig from one thread. Each is opened once, when it is first
 * needed, and a turn costs time only for those that have work. Nothing waits for a
 * host name. TCP ports take turns if the limit on open files is too low for them all.
 */
#ifndef TOOLS_HUB_H
#define TOOLS_HUB_H

#include "rig.h"

struct hub;

/* Any may be NULL. They may start jobs. */
struct hub_ops {
	/* A job has finished, or is held. */
	void (*job)(struct signage_job *job, void *data);
	/* A frame came in that answers no job. Without this, ports receive none. */
	void (*record)(const struct rig_port *port, const struct signage_record *record,
		       unsigned int lost, void *data);
};

/* The rig must outlive the hub, and gain no ports. Raises the limit on open files. */
int hub_new(struct hub **hub, const struct rig *rig, const struct hub_ops *ops, void *data,
	    struct problem *problem);
/* Closes the ports. Jobs remain to be freed. Accepts NULL. */
void hub_free(struct hub *hub);

/*
 * Opens the port unless it is open. After a failure, tries again at most once a
 * second. Call it now and then, outside the callbacks, for a port that gets no jobs.
 */
int hub_open(struct hub *hub, const struct rig_port *port, struct problem *problem);
/* The open port, or NULL. */
struct signage_port *hub_port(const struct hub *hub, const struct rig_port *port);
/*
 * Opens the port and starts the job, which goes out in the next hub_flush() or
 * hub_run(). Fails with a job status, which is -ENODEV if the port cannot be opened.
 * The hub counts its jobs, so free one that is running only when the hub runs no more.
 */
int hub_start(struct hub *hub, const struct rig_port *port, struct signage_job *job,
	      struct problem *problem);
/* How many started jobs cannot begin until those of other ports have finished. */
size_t hub_waiting(const struct hub *hub);
/* Notes that an open port has work, as after signage_job_release(). */
void hub_touch(struct hub *hub, const struct rig_port *port);
/* Does the work of the ports that were touched or had a job started. */
void hub_flush(struct hub *hub);

/*
 * Flushes; or else waits until a port has work, or until @deadline_ns, and does
 * that work. Returns 0, -ECANCELED if the stop descriptor is readable, or an errno.
 */
int hub_run(struct hub *hub, uint64_t deadline_ns);
int hub_set_stop_fd(struct hub *hub, int fd);
/* For another event loop: flush, poll this for input, then call hub_run(hub, 0). */
int hub_fd(const struct hub *hub);

/*
 * Opens one port with the device, model, timing and speed of @wanted, which need be in no
 * rig. An attached port must already have that speed. It may block.
 */
int port_open(struct signage_port **port, const struct rig_port *wanted, struct problem *problem);

#endif
