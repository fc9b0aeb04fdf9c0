// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <unistd.h>

#include "hub.h"

#define REOPEN_NS	NS_PER_S
#define EVENTS_MAX	64

struct hub_slot {
	const struct rig_port *rig_port;
	struct signage_port *port;
	struct hub_slot *next_touched;
	bool touched;
	bool has_had_job;
	bool lost;
	char *open_problem;
	uint64_t reopen_ns;
};

struct hub {
	struct hub_ops ops;
	void *data;
	int epoll;
	struct hub_slot *touched, **touched_end;
	size_t count;
	struct hub_slot slots[];
};

static int set_speed(struct signage_port *port, const char *device, unsigned int baud,
		     struct problem *problem)
{
	struct signage_info info;
	int err;

	if (!baud || signage_port_transport(port) == SIGNAGE_TRANSPORT_TCP)
		return 0;
	err = signage_port_get_info(port, &info);
	if (!err && info.baud == baud)
		return 0;
	if (!err && signage_port_transport(port) == SIGNAGE_TRANSPORT_KERNEL)
		return problem_set(problem, -EINVAL,
				   "%s is attached at %u baud, not %u; "
				   "change it for every program with \"signagectl -d %s port baud "
				   "%u\"",
				   device, info.baud, baud, device, baud);
	if (!err)
		err = signage_port_set_baud(port, baud);
	if (err)
		return problem_set(problem, err, "cannot set %s to %u baud: %s", device, baud,
				   strerror(-err));
	return 0;
}

int port_open(struct signage_port **port, const char *device, const struct signage_model *model,
	      unsigned int baud, struct problem *problem)
{
	int err = signage_port_open(port, device, model ? signage_model_name(model) : NULL);

	if (err) {
		*port = NULL;
		return problem_opening(problem, err, device);
	}
	err = set_speed(*port, device, baud, problem);
	if (err) {
		signage_port_close(*port);
		*port = NULL;
	}
	return err;
}

static int watch_fd(struct hub *hub, int fd, struct hub_slot *slot)
{
	struct epoll_event event = { .events = EPOLLIN, .data.ptr = slot };

	if (fd < 0)
		return fd;
	return epoll_ctl(hub->epoll, EPOLL_CTL_ADD, fd, &event) ? -errno : 0;
}

static int open_slot(struct hub *hub, struct hub_slot *slot, struct problem *problem)
{
	static const struct signage_filter frames = { .receive = SIGNAGE_RECEIVE_FRAMES };
	const struct rig_port *rig_port = slot->rig_port;
	int err;

	err = port_open(&slot->port, rig_port->device, rig_port->model, rig_port->baud, problem);
	if (err)
		return err;
	if (hub->ops.record)
		err = signage_port_set_filter(slot->port, &frames);
	if (!err)
		err = watch_fd(hub, signage_port_fd(slot->port), slot);
	if (!err)
		return 0;
	signage_port_close(slot->port);
	slot->port = NULL;
	return problem_opening(problem, err, rig_port->device);
}

int hub_open(struct hub *hub, const struct rig_port *port, struct problem *problem)
{
	struct hub_slot *slot = &hub->slots[port->index];

	/* A job opens a lost device again, but a port that is only listened to has none. */
	if (slot->lost && !slot->has_had_job && !slot->touched) {
		signage_port_close(slot->port);
		slot->port = NULL;
		slot->lost = false;
	}
	if (slot->port)
		return 0;
	if (slot->open_problem && now_ns() < slot->reopen_ns)
		return problem_set(problem, -ENODEV, "%s", slot->open_problem);
	if (!open_slot(hub, slot, problem))
		return 0;
	free(slot->open_problem);
	slot->open_problem = xstrdup(problem->text);
	slot->reopen_ns = now_ns() + REOPEN_NS;
	return -ENODEV;
}

struct signage_port *hub_port(const struct hub *hub, const struct rig_port *port)
{
	return hub->slots[port->index].port;
}

void hub_touch(struct hub *hub, const struct rig_port *port)
{
	struct hub_slot *slot = &hub->slots[port->index];

	if (slot->touched || !slot->port)
		return;
	slot->touched = true;
	slot->next_touched = NULL;
	*hub->touched_end = slot;
	hub->touched_end = &slot->next_touched;
}

int hub_start(struct hub *hub, const struct rig_port *port, struct signage_job *job,
	      struct problem *problem)
{
	int err = hub_open(hub, port, problem);

	if (err)
		return err;
	err = signage_job_start(job, hub_port(hub, port));
	if (err < 0)
		return problem_set(problem, err, "%s",
				   *signage_job_error(job) ? signage_job_error(job) :
							     strerror(-err));
	hub->slots[port->index].has_had_job = true;
	hub_touch(hub, port);
	return 0;
}

/* A lost device shows in the status of its jobs, and the next job opens it again. */
static void serve(struct hub *hub, struct hub_slot *slot)
{
	struct signage_record record;
	struct signage_job *job;
	int lost;

	if (signage_port_process(slot->port, 0) == -ENODEV)
		slot->lost = true;
	while ((job = signage_port_next_job(slot->port)))
		if (hub->ops.job)
			hub->ops.job(job, hub->data);
	while ((lost = signage_port_next_record(slot->port, &record)) >= 0)
		if (hub->ops.record)
			hub->ops.record(slot->rig_port, &record, lost, hub->data);
}

void hub_flush(struct hub *hub)
{
	struct hub_slot *slot;

	while ((slot = hub->touched)) {
		hub->touched = slot->next_touched;
		if (!hub->touched)
			hub->touched_end = &hub->touched;
		slot->touched = false;
		serve(hub, slot);
	}
}

int hub_run(struct hub *hub, uint64_t deadline_ns)
{
	struct epoll_event events[EVENTS_MAX];
	int count, err = 0;

	/* A flush may finish what the caller waits for, so there is no sleep after one. */
	if (hub->touched)
		deadline_ns = 0;
	hub_flush(hub);

	count = epoll_wait(hub->epoll, events, EVENTS_MAX, ms_until(deadline_ns));
	if (count < 0)
		return errno == EINTR ? 0 : -errno;
	for (int i = 0; i < count; i++) {
		if (events[i].data.ptr)
			serve(hub, events[i].data.ptr);
		else
			err = -ECANCELED;
	}
	return err;
}

int hub_set_stop_fd(struct hub *hub, int fd)
{
	return watch_fd(hub, fd, NULL);
}

int hub_fd(const struct hub *hub)
{
	return hub->epoll;
}

static void raise_file_limit(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) || limit.rlim_cur == limit.rlim_max)
		return;
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
}

int hub_new(struct hub **new, const struct rig *rig, const struct hub_ops *ops, void *data,
	    struct problem *problem)
{
	int epoll = epoll_create1(EPOLL_CLOEXEC);
	struct hub *hub;

	*new = NULL;
	if (epoll < 0)
		return problem_set(problem, -EMFILE, "cannot wait for ports: %m");
	if (rig->num_ports > 1)
		raise_file_limit();

	hub = xcalloc(1, sizeof(*hub) + rig->num_ports * sizeof(hub->slots[0]));
	hub->ops = *ops;
	hub->data = data;
	hub->epoll = epoll;
	hub->touched_end = &hub->touched;
	hub->count = rig->num_ports;
	for (size_t i = 0; i < hub->count; i++)
		hub->slots[i].rig_port = rig->ports[i];
	*new = hub;
	return 0;
}

void hub_free(struct hub *hub)
{
	if (!hub)
		return;
	close(hub->epoll);
	for (size_t i = 0; i < hub->count; i++) {
		signage_port_close(hub->slots[i].port);
		free(hub->slots[i].open_problem);
	}
	free(hub);
}
