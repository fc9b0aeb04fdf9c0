// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The transport through /dev/signageN, where the kernel runs the bus. */

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "port.h"
#include "serial.h"

#define COLLECT_BATCH	32

/* The classes in order, each with the room that it may fill. Polls leave some for commands. */
static const struct {
	enum signage_priority priority;
	unsigned int room;
} node_classes[] = {
	{ SIGNAGE_PRIORITY_URGENT,	SIGNAGE_REQUESTS_MAX },
	{ SIGNAGE_PRIORITY_NORMAL,	SIGNAGE_REQUESTS_MAX - 8 },
	{ SIGNAGE_PRIORITY_BACKGROUND,	SIGNAGE_REQUESTS_MAX - 16 },
};

struct node {
	unsigned int submitted;		/* calls whose results the kernel owes us */
	unsigned int locks;		/* that jobs hold */
	unsigned int baud;		/* when the node was opened, or as we have set it */
	bool first_release;		/* the module has no fences, flags, timing or locks */
};

static int node_ioctl(const struct signage_port *port, unsigned long request, void *arg)
{
	int ret;

	if (port->fd < 0)
		return -ENODEV;

	/* The module never sends twice for a call that is repeated after a signal. */
	do {
		ret = ioctl(port->fd, request, arg);
	} while (ret < 0 && errno == EINTR);
	return ret < 0 ? -errno : ret;
}

static void node_drop(struct signage_port *port)
{
	struct node *node = port->state;
	int fd = port->fd;

	sgn_loop_set_fd(port, -1, 0);
	if (fd >= 0)
		close(fd);
	node->submitted = 0;
}

static void node_lose(struct signage_port *port, int cause)
{
	sgn_port_lose(port, -ENODEV, cause);
	node_drop(port);
	sgn_calls_fail_all(port, -ENODEV);
}

static int node_tell_timing(struct signage_port *port)
{
	struct node *node = port->state;
	int err = port->read_only ? 0 : node_ioctl(port, SIGNAGE_SET_TIMING, &port->timing);

	node->first_release = err == -ENOTTY;
	return node->first_release ? 0 : err;
}

static int node_adopt(struct signage_port *port, int fd)
{
	struct node *node = port->state;
	struct signage_info info = { 0 };
	int err;

	sgn_loop_set_fd(port, fd, POLLIN);
	port->read_only = (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY;

	err = node_ioctl(port, SIGNAGE_SET_FILTER, &port->filter);
	if (!err)
		err = node_ioctl(port, SIGNAGE_GET_CONFIG, &port->config);
	if (!err)
		err = node_ioctl(port, SIGNAGE_GET_INFO, &info) ?: node_tell_timing(port);
	node->baud = info.baud;
	if (err)
		node_drop(port);
	return err;
}

static int node_reopen(struct signage_port *port)
{
	bool is_node;
	int fd = sgn_device_open(port->device, &is_node);

	if (fd < 0)
		return fd;
	if (is_node)
		return node_adopt(port, fd);

	/* Holding the bare tty would keep it from being attached again. */
	close(fd);
	return -ENODEV;
}

/* Opens the device again if it was lost. */
static int node_revive(struct signage_port *port)
{
	int err = port->fd < 0 ? node_reopen(port) : 0;

	if (err)
		node_lose(port, err);
	return err ? -ENODEV : 0;
}

/*
 * The device may have been unplugged and have come back while we were not looking.
 * Returns whether to try again, because it is open anew and no call was under way.
 */
static bool node_replugged(struct signage_port *port, int err)
{
	const struct node *node = port->state;

	if (err != -ENODEV || node->submitted || port->fd < 0)
		return false;

	node_drop(port);
	return !node_reopen(port);
}

static void node_take(struct signage_port *port, const struct signage_record *record)
{
	struct node *node = port->state;

	if (record->type != SIGNAGE_RECORD_RESULT && record->type != SIGNAGE_RECORD_PART) {
		sgn_record_put(port, record);
		return;
	}

	node->submitted -= record->type == SIGNAGE_RECORD_RESULT;
	if (record->outcome == SIGNAGE_OUTCOME_ABORTED)
		sgn_port_lose(port, -ENODEV, -ENODEV);
	sgn_call_record(port, (struct sgn_call *)(uintptr_t)record->cookie, record);
}

static void node_receive(struct signage_port *port)
{
	struct signage_record records[COLLECT_BATCH];
	struct signage_collect collect = { .records = (uintptr_t)records, .count = COLLECT_BATCH };
	int left = SIGNAGE_RECORDS_MAX + SIGNAGE_REQUESTS_MAX, count, i;

	if (port->fd < 0)
		return;

	do {
		count = node_ioctl(port, SIGNAGE_COLLECT, &collect);
		if (count < 0) {
			node_lose(port, count);
			return;
		}

		port->lost_records += collect.lost;
		for (i = 0; i < count; i++)
			node_take(port, &records[i]);
		left -= count;
		/* After an abort, go on to the error that closes the node. */
	} while (left > 0 && (count == COLLECT_BATCH || (count && port->lost_untold)));
}

static void node_request(const struct node *node, const struct sgn_call *call,
			 struct signage_request *request)
{
	*request = call->request;
	request->cookie = (uintptr_t)call;
	if (node->first_release)
		memset(request->reserved, 0, sizeof(request->reserved));
}

/* The kernel would not take a call that is in flight. */
static void node_refused(struct signage_port *port, struct sgn_call *call, int err)
{
	if (err == -ENODEV) {
		node_receive(port);
		node_lose(port, err);
		return;
	}

	if (err == -EINVAL) {
		node_ioctl(port, SIGNAGE_GET_CONFIG, &port->config);
		sgn_port_fail(port, err, "the port no longer has the framing %s",
			      signage_framing_name(call->req.frame.framing));
	} else {
		sgn_port_fail(port, err, "cannot queue the request: %s", strerror(-err));
	}
	sgn_call_fail(port, call, err);
}

/* One system call and one wake-up */
static void node_transact(struct signage_port *port, struct sgn_call *call)
{
	struct signage_transaction transaction = { 0 };
	int err;

	node_request(port->state, call, &transaction.request);
	err = node_ioctl(port, SIGNAGE_TRANSACT, &transaction);
	if (!transaction.result.attempts && node_replugged(port, err))
		err = node_ioctl(port, SIGNAGE_TRANSACT, &transaction);

	if (!transaction.result.type) {
		node_refused(port, call, err);
		return;
	}

	/* A request that was cut short has a result too, which says whether it was sent. */
	if (err)
		sgn_port_lose(port, -ENODEV, err);
	sgn_call_record(port, call, &transaction.result);
	if (err)
		node_lose(port, err);
}

static int node_submit(struct signage_port *port, struct sgn_call *const *calls, size_t count)
{
	struct signage_request requests[SIGNAGE_REQUESTS_MAX];
	struct signage_submit submit = { .requests = (uintptr_t)requests, .count = count };
	struct node *node = port->state;
	size_t i;
	int err;

	for (i = 0; i < count; i++)
		node_request(node, calls[i], &requests[i]);

	err = node_ioctl(port, SIGNAGE_SUBMIT, &submit);
	if (node_replugged(port, err))
		err = node_ioctl(port, SIGNAGE_SUBMIT, &submit);
	if (!err)
		node->submitted += count;
	return err;
}

static size_t node_gather(struct signage_port *port, struct sgn_call **calls)
{
	const struct node *node = port->state;
	size_t count = 0, i;

	for (i = 0; i < ARRAY_SIZE(node_classes); i++) {
		while (node->submitted + count < node_classes[i].room) {
			calls[count] = sgn_call_next(port, node_classes[i].priority);
			if (!calls[count])
				break;
			count++;
		}
	}
	return count;
}

static void node_send(struct signage_port *port)
{
	struct sgn_call *calls[SIGNAGE_REQUESTS_MAX];
	size_t count, i;

	if (!port->num_calls || node_revive(port))
		return;

	count = node_gather(port, calls);
	/* Several replies have to be collected as they come, or they could overflow. */
	if (count == 1 && port->num_calls == 1 && port->may_block &&
	    calls[0]->req.expect != SIGNAGE_EXPECT_SEVERAL) {
		node_transact(port, calls[0]);
		return;
	}
	if (!count || !node_submit(port, calls, count))
		return;
	if (port->fd < 0)
		node_lose(port, -ENODEV);

	/* A batch is refused as a whole, so find the calls that were at fault. */
	for (i = 0; i < count && port->fd >= 0; i++) {
		int err = node_submit(port, &calls[i], 1);

		if (err)
			node_refused(port, calls[i], err);
	}
	port->new_work = true;
}

/*
 * Only closing the file withdraws a request. That takes its other requests and its
 * locks along, so it cannot be done while another job is changing something.
 */
static void node_purge(struct signage_port *port)
{
	const struct node *node = port->state;
	bool is_node;
	int fd;

	if (node->locks || !sgn_calls_want_recall(port))
		return;
	node_receive(port);
	if (!sgn_calls_want_recall(port))
		return;

	/* A program may have given up the right to open it. */
	fd = sgn_device_open(port->device, &is_node);
	if (fd < 0)
		return;
	if (!is_node || (fcntl(fd, F_GETFL) & O_ACCMODE) != O_RDWR) {
		close(fd);
		return;
	}
	node_drop(port);
	sgn_calls_recall(port);
	node_adopt(port, fd);
}

/* The first release's lock: a byte of the node for each display, which it locks for writing */
static int node_lock_byte(const struct signage_port *port, int id, short type)
{
	struct flock lock = {
		.l_type = type, .l_whence = SEEK_SET, .l_start = id - SIGNAGE_ID_ALL, .l_len = 1,
	};

	return fcntl(port->fd, F_OFD_SETLK, &lock) ? -errno : 0;
}

/* A read lock on the byte keeps the first release out, and no reader can block it. */
static int node_try_lock(struct signage_port *port, int id)
{
	const struct node *node = port->state;
	struct signage_lock lock = { .id = id };

	if (node->first_release)
		return node_lock_byte(port, id, F_WRLCK);
	return node_ioctl(port, SIGNAGE_LOCK, &lock) ?: node_lock_byte(port, id, F_RDLCK);
}

static void node_unlock(struct signage_port *port, int id, int token)
{
	struct signage_lock lock = { .id = id };
	struct node *node = port->state;

	node->locks -= token >= 0;
	if (port->fd < 0)
		return;
	node_lock_byte(port, id, F_UNLCK);
	node_ioctl(port, SIGNAGE_UNLOCK, &lock);
}

static int node_lock(struct signage_port *port, int id)
{
	struct node *node = port->state;
	int err = node_revive(port);

	if (err)
		return err;

	err = node_try_lock(port, id);
	if (node_replugged(port, err))
		err = node_try_lock(port, id);
	node->locks += !err;
	if (!err || err == -EAGAIN || err == -ENOLCK)
		return err ? -EAGAIN : 0;

	node_unlock(port, id, -EAGAIN);
	return sgn_port_fail(port, err, "cannot lock the display: %s", strerror(-err));
}

/* Any program that opens the tty can change its speed. */
static bool node_advise(struct signage_port *port, const struct signage_model *model,
			char advice[SIGNAGE_TEXT_MAX])
{
	const struct node *node = port->state;
	unsigned int usual = signage_model_baud(model);
	struct signage_info info;

	if (node_ioctl(port, SIGNAGE_GET_INFO, &info) ||
	    (info.baud == usual && info.baud == node->baud))
		return false;

	if (info.baud != node->baud)
		snprintf(advice, SIGNAGE_TEXT_MAX,
			 "the line now runs at %u baud, not %u: another program has changed it",
			 info.baud, node->baud);
	else
		snprintf(advice, SIGNAGE_TEXT_MAX,
			 "the line runs at %u baud, and this model usually at %u; if that is right, check the ID and the cable",
			 info.baud, usual);
	return true;
}

static int node_control(struct signage_port *port, unsigned long request, void *arg)
{
	int err = node_revive(port) ?: node_ioctl(port, request, arg);

	return node_replugged(port, err) ? node_ioctl(port, request, arg) : err;
}

static int node_set_filter(struct signage_port *port, const struct signage_filter *filter)
{
	return node_control(port, SIGNAGE_SET_FILTER, (void *)filter);
}

static int node_get_config(struct signage_port *port, struct signage_config *config)
{
	return node_control(port, SIGNAGE_GET_CONFIG, config);
}

static int node_set_config(struct signage_port *port, const struct signage_config *config)
{
	return node_control(port, SIGNAGE_SET_CONFIG, (void *)config);
}

static int node_set_timing(struct signage_port *port, const struct signage_timing *timing)
{
	return node_control(port, SIGNAGE_SET_TIMING, (void *)timing);
}

static int node_get_stats(struct signage_port *port, struct signage_stats *stats)
{
	return node_control(port, SIGNAGE_GET_STATS, stats);
}

static int node_get_info(struct signage_port *port, struct signage_info *info)
{
	return node_control(port, SIGNAGE_GET_INFO, info);
}

static int node_set_baud(struct signage_port *port, unsigned int baud)
{
	struct signage_info info;
	int fd, err;

	err = node_get_info(port, &info);
	if (err || info.baud == baud)
		return err;

	fd = sgn_device_open_tty(&info);
	if (fd < 0)
		return fd;
	err = sgn_serial_set_baud(fd, baud);
	if (!err)
		((struct node *)port->state)->baud = baud;
	close(fd);
	return err;
}

static void node_close(struct signage_port *port)
{
	node_drop(port);
	free(port->state);
}

static const struct sgn_transport node_transport = {
	.type		= SIGNAGE_TRANSPORT_KERNEL,
	.receive	= node_receive,
	.send		= node_send,
	.purge		= node_purge,
	.lock		= node_lock,
	.unlock		= node_unlock,
	.advise		= node_advise,
	.set_filter	= node_set_filter,
	.get_config	= node_get_config,
	.set_config	= node_set_config,
	.set_timing	= node_set_timing,
	.get_stats	= node_get_stats,
	.get_info	= node_get_info,
	.set_baud	= node_set_baud,
	.close		= node_close,
};

int sgn_node_open(struct signage_port *port, int fd)
{
	struct node *node = calloc(1, sizeof(*node));

	if (!node) {
		close(fd);
		return -ENOMEM;
	}

	port->state = node;
	port->transport = &node_transport;
	return node_adopt(port, fd);
}
