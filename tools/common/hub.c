// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/queue.h>
#include <unistd.h>

#include "descriptors.h"
#include "hub.h"

#define REOPEN_NS	NS_PER_S
#define EVENTS_MAX	64

/* An open port runs only while it has a seat: its share of the limit on open files. */
enum seat {
	SEAT_NONE,
	SEAT_WANTED,	/* in the waiting list, with jobs that have not begun */
	SEAT_TAKEN,
	SEAT_IDLE,	/* in the idle list, and given up when another port needs it */
};

TAILQ_HEAD(slot_list, hub_slot);

struct hub_slot {
	TAILQ_ENTRY(hub_slot) peers;
	const struct rig_port *rig_port;
	struct signage_port *port;
	struct hub_slot *next_touched;
	enum seat seat;
	long cost;		/* of the seat; 0 if it is set aside for good */
	size_t jobs;		/* started and not finished */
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
	struct slot_list waiting, idle;
	size_t waiting_jobs;
	long spare, room;	/* descriptors for seats: now, and with none taken */
	int seat_error;
	bool told_crowded;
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

static int open_with(typeof(signage_port_open) *open, struct signage_port **port,
		     const struct rig_port *wanted, struct problem *problem)
{
	int err = open(port, wanted->device,
		       wanted->model ? signage_model_name(wanted->model) : NULL);

	if (err)
		return problem_opening(problem, err, wanted->device);
	err = set_speed(*port, wanted->device, wanted->baud, problem);
	if (!err && timing_give_port(&wanted->timing, *port))
		err = problem_set(problem, -EINVAL, "%s: %s", wanted->device,
				  signage_port_error(*port));
	if (err) {
		signage_port_close(*port);
		*port = NULL;
	}
	return err;
}

int port_open(struct signage_port **port, const struct rig_port *wanted, struct problem *problem)
{
	return open_with(signage_port_open, port, wanted, problem);
}

static int watch_fd(struct hub *hub, int fd, struct hub_slot *slot)
{
	struct epoll_event event = { .events = EPOLLIN, .data.ptr = slot };

	if (fd < 0)
		return fd;
	return epoll_ctl(hub->epoll, EPOLL_CTL_ADD, fd, &event) ? -errno : 0;
}

static bool is_seated(const struct hub_slot *slot)
{
	return slot->seat == SEAT_TAKEN || slot->seat == SEAT_IDLE;
}

static void set_seat(struct hub *hub, struct hub_slot *slot, enum seat seat)
{
	if (slot->seat == SEAT_WANTED) {
		TAILQ_REMOVE(&hub->waiting, slot, peers);
		hub->waiting_jobs -= slot->jobs;
	} else if (slot->seat == SEAT_IDLE) {
		TAILQ_REMOVE(&hub->idle, slot, peers);
	}
	hub->spare += is_seated(slot) ? slot->cost : 0;

	slot->seat = seat == SEAT_IDLE && !slot->cost ? SEAT_TAKEN : seat;
	hub->spare -= is_seated(slot) ? slot->cost : 0;
	if (slot->seat == SEAT_WANTED)
		TAILQ_INSERT_TAIL(&hub->waiting, slot, peers);
	else if (slot->seat == SEAT_IDLE)
		TAILQ_INSERT_TAIL(&hub->idle, slot, peers);
}

/* A port that is too big for any share has to try its luck alone. */
static bool has_room(const struct hub *hub, const struct hub_slot *slot)
{
	return !slot->cost || slot->cost <= hub->spare || hub->spare == hub->room;
}

static int take_seat(struct hub *hub, struct hub_slot *slot)
{
	int err = watch_fd(hub, signage_port_fd(slot->port), slot);

	if (!err)
		set_seat(hub, slot, slot->jobs ? SEAT_TAKEN : SEAT_IDLE);
	return err;
}

static void give_up_seat(struct hub *hub, struct hub_slot *slot)
{
	set_seat(hub, slot, signage_port_suspend(slot->port) ? SEAT_TAKEN : SEAT_NONE);
}

static void seat_waiting(struct hub *hub)
{
	struct hub_slot *slot;

	hub->seat_error = 0;
	while (!hub->seat_error && (slot = TAILQ_FIRST(&hub->waiting))) {
		while (!has_room(hub, slot) && !TAILQ_EMPTY(&hub->idle))
			give_up_seat(hub, TAILQ_FIRST(&hub->idle));
		if (!has_room(hub, slot))
			return;
		hub->seat_error = take_seat(hub, slot);
		hub_touch(hub, slot->rig_port);
	}
}

static void close_slot(struct hub *hub, struct hub_slot *slot)
{
	set_seat(hub, slot, SEAT_NONE);
	signage_port_close(slot->port);
	slot->port = NULL;
	slot->lost = false;
}

static void tell_crowded(struct hub *hub)
{
	if (hub->ops.record && !hub->told_crowded)
		message("the limit on open files is too low to stay connected to every display, "
			"so they take turns and notifications may be missed; "
			"raise the hard limit (ulimit -Hn, or LimitNOFILE in a service)");
	hub->told_crowded = true;
}

static int open_slot(struct hub *hub, struct hub_slot *slot, struct problem *problem)
{
	static const struct signage_filter frames = { .receive = SIGNAGE_RECEIVE_FRAMES };
	int err = open_with(signage_port_open_nowait, &slot->port, slot->rig_port, problem);

	if (err)
		return err;
	if (hub->ops.record)
		err = signage_port_set_filter(slot->port, &frames);
	if (!has_room(hub, slot))
		tell_crowded(hub);
	else if (!err)
		err = take_seat(hub, slot);
	if (!err)
		return 0;
	close_slot(hub, slot);
	return problem_opening(problem, err, slot->rig_port->device);
}

int hub_open(struct hub *hub, const struct rig_port *port, struct problem *problem)
{
	struct hub_slot *slot = &hub->slots[port->index];

	/* A job opens a lost device again, but a port that is only listened to has none. */
	if (slot->lost && !slot->has_had_job && !slot->touched)
		close_slot(hub, slot);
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

	if (slot->touched || !is_seated(slot))
		return;
	slot->touched = true;
	slot->next_touched = NULL;
	*hub->touched_end = slot;
	hub->touched_end = &slot->next_touched;
}

static void count_job(struct hub *hub, struct hub_slot *slot)
{
	if (!slot->jobs)
		set_seat(hub, slot, is_seated(slot) ? SEAT_TAKEN : SEAT_WANTED);
	slot->jobs++;
	slot->has_had_job = true;
	hub->waiting_jobs += slot->seat == SEAT_WANTED;
}

int hub_start(struct hub *hub, const struct rig_port *port, struct signage_job *job,
	      struct problem *problem)
{
	struct hub_slot *slot = &hub->slots[port->index];
	int err = hub_open(hub, port, problem);

	if (err)
		return err;
	/* A port that always has a next job must not keep the others waiting for ever. */
	if (slot->seat == SEAT_IDLE && hub->waiting_jobs)
		give_up_seat(hub, slot);
	err = signage_job_start(job, slot->port);
	if (err < 0)
		return problem_set(problem, err, "%s",
				   *signage_job_error(job) ? signage_job_error(job) :
							     strerror(-err));
	count_job(hub, slot);
	hub_touch(hub, port);
	seat_waiting(hub);
	return 0;
}

size_t hub_waiting(const struct hub *hub)
{
	return hub->waiting_jobs;
}

/* A lost device shows in the status of its jobs, and the next job opens it again. */
static void serve(struct hub *hub, struct hub_slot *slot)
{
	struct signage_record record;
	struct signage_job *job;
	int lost;

	if (!is_seated(slot))
		return;
	if (signage_port_process(slot->port, 0) == -ENODEV)
		slot->lost = true;
	while ((job = signage_port_next_job(slot->port))) {
		if (signage_job_status(job) != SIGNAGE_HELD && !--slot->jobs)
			set_seat(hub, slot, SEAT_IDLE);
		if (hub->ops.job)
			hub->ops.job(job, hub->data);
	}
	while ((lost = signage_port_next_record(slot->port, &record)) >= 0)
		if (hub->ops.record)
			hub->ops.record(slot->rig_port, &record, lost, hub->data);
	seat_waiting(hub);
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
	if (hub->seat_error && hub->spare == hub->room)
		return hub->seat_error;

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

/* Only TCP ports can take turns. */
static void share_descriptors(struct hub *hub)
{
	TAILQ_INIT(&hub->waiting);
	TAILQ_INIT(&hub->idle);
	hub->room = descriptors_spare();
	for (size_t i = 0; i < hub->count; i++) {
		const struct rig_port *port = hub->slots[i].rig_port;

		if (device_is_tcp(port->device))
			hub->slots[i].cost = descriptors_of_port(port);
		else
			hub->room -= descriptors_of_port(port);
	}
	hub->spare = hub->room;
}

int hub_new(struct hub **new, const struct rig *rig, const struct hub_ops *ops, void *data,
	    struct problem *problem)
{
	int epoll = epoll_create1(EPOLL_CLOEXEC);
	struct hub *hub;

	*new = NULL;
	if (epoll < 0)
		return problem_set(problem, -EMFILE, "cannot wait for ports: %m");

	hub = xcalloc(1, sizeof(*hub) + rig->num_ports * sizeof(hub->slots[0]));
	hub->ops = *ops;
	hub->data = data;
	hub->epoll = epoll;
	hub->touched_end = &hub->touched;
	hub->count = rig->num_ports;
	for (size_t i = 0; i < hub->count; i++)
		hub->slots[i].rig_port = rig->ports[i];
	share_descriptors(hub);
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
