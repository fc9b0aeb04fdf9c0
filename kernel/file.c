// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The file operations of /dev/signageN, and how a file waits.
 *
 * Nothing here touches user memory under the port's lock. A fault can take for
 * ever, and the receive hook, and with it a hangup, would wait just as long.
 */

#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "n_signage.h"

void signage_file_wake(struct signage_file *file, __poll_t events)
{
	lockdep_assert_held(&file->port->lock);

	WRITE_ONCE(file->changes, file->changes + 1);
	wake_up_interruptible_poll(&file->wait, events);
}

void signage_files_wake(struct signage_port *port, __poll_t events)
{
	struct signage_file *file;

	list_for_each_entry(file, &port->files, node)
		signage_file_wake(file, events);
}

/* Sleeps until something changes for the file. Drops the port's lock meanwhile. */
static int signage_file_sleep(struct file *filp, ktime_t deadline)
{
	struct signage_file *file = filp->private_data;
	unsigned int seen = file->changes;
	ktime_t timeout = deadline;
	int err;

	if (!file->port->tty)
		return -ENODEV;
	if (filp->f_flags & O_NONBLOCK)
		return -EAGAIN;
	if (deadline != KTIME_MAX)
		timeout = ktime_sub(deadline, ktime_get());
	if (timeout <= 0)
		return -ETIMEDOUT;

	mutex_unlock(&file->port->lock);
	err = wait_event_interruptible_hrtimeout(file->wait, READ_ONCE(file->changes) != seen,
						 timeout);
	mutex_lock(&file->port->lock);

	/* A restart would begin the timeout anew, and under a ticking signal never end it. */
	if (err == -ERESTARTSYS && deadline != KTIME_MAX)
		return -EINTR;
	return err == -ETIME ? 0 : err;
}

static ktime_t signage_read_deadline(const struct signage_file *file)
{
	u32 timeout_ms;

	mutex_lock(&file->port->lock);
	timeout_ms = file->inbox.filter.read_timeout_ms;
	mutex_unlock(&file->port->lock);

	return timeout_ms ? ktime_add_ms(ktime_get(), timeout_ms) : KTIME_MAX;
}

/* Results count only if @results. */
static unsigned int signage_num_records(const struct signage_file *file, bool results)
{
	return signage_inbox_count(&file->inbox) + (results ? file->num_results : 0);
}

static int signage_wait_records(struct file *filp, unsigned int count, bool results,
				ktime_t deadline)
{
	struct signage_file *file = filp->private_data;
	int err = 0;

	mutex_lock(&file->port->lock);
	while (!err && signage_num_records(file, results) < count)
		err = signage_file_sleep(filp, deadline);
	mutex_unlock(&file->port->lock);
	return err;
}

/**
 * struct signage_peek - a record that is being copied out, under the file's read_lock
 * @record: a copy of it
 * @call: the call whose result it is, or NULL if it is in the inbox
 * @position: where in the inbox
 */
struct signage_peek {
	struct signage_record record;
	struct signage_call *call;
	u64 position;
};

/* Finds the oldest record, among which results count only if @results. */
static bool signage_peek(struct signage_file *file, struct signage_peek *peek, bool results)
{
	const struct signage_record *record;

	lockdep_assert_held(&file->read_lock);

	mutex_lock(&file->port->lock);
	record = signage_inbox_peek(&file->inbox);
	peek->position = file->inbox.out;
	peek->call = list_first_entry_or_null(&file->results, struct signage_call, node);
	if (results && peek->call && peek->call->after <= peek->position)
		record = &peek->call->result;
	else
		peek->call = NULL;
	if (record)
		peek->record = *record;
	mutex_unlock(&file->port->lock);
	return record;
}

static void signage_take(struct signage_file *file, const struct signage_peek *peek)
{
	mutex_lock(&file->port->lock);
	if (peek->call) {
		signage_call_free_result(peek->call);
	} else if (file->inbox.out == peek->position) {
		file->inbox.out++;
	} else {
		/* Overflow dropped it during the copy, but it got out after all. */
		file->inbox.lost--;
		file->port->bus.stats.dropped--;
	}
	mutex_unlock(&file->port->lock);
}

/* Returns 0 if there is no frame. */
static ssize_t signage_read_frame(struct signage_file *file, char __user *buf, size_t size)
{
	struct signage_peek peek;
	const struct signage_record *record = &peek.record;

	if (!signage_peek(file, &peek, false))
		return 0;

	if (record->type != SIGNAGE_RECORD_RECEIVED && record->type != SIGNAGE_RECORD_PART) {
		signage_take(file, &peek);
		return 0;
	}
	if (record->len > size)
		return -EMSGSIZE;
	if (copy_to_user(buf, record->data, min_t(size_t, record->len, sizeof(record->data))))
		return -EFAULT;

	signage_take(file, &peek);
	return record->len;
}

static ssize_t signage_read(struct file *filp, char __user *buf, size_t size, loff_t *pos)
{
	struct signage_file *file = filp->private_data;
	ktime_t deadline = signage_read_deadline(file);
	ssize_t ret;

	do {
		ret = signage_wait_records(filp, 1, false, deadline);
		if (ret)
			break;

		if (mutex_lock_interruptible(&file->read_lock))
			return -ERESTARTSYS;
		ret = signage_read_frame(file, buf, size);
		mutex_unlock(&file->read_lock);
	} while (!ret);

	return ret;
}

static int signage_collect_records(struct signage_file *file, struct signage_collect *collect,
				   struct signage_collect __user *arg)
{
	struct signage_record __user *records = u64_to_user_ptr(collect->records);
	struct signage_peek peek;
	int taken = 0;

	/* Bounded, since a busy line refills the inbox as fast as it is emptied */
	while (taken < min_t(u32, collect->count, SIGNAGE_RECORDS_MAX + SIGNAGE_REQUESTS_MAX) &&
	       signage_peek(file, &peek, true)) {
		if (copy_to_user(records + taken, &peek.record, sizeof(peek.record))) {
			if (!taken)
				return -EFAULT;
			break;
		}
		signage_take(file, &peek);
		taken++;
	}

	mutex_lock(&file->port->lock);
	collect->lost = file->inbox.lost;
	mutex_unlock(&file->port->lock);

	/* If this fails, the loss is told next time, and the records must not be lost as well. */
	if (put_user(collect->lost, &arg->lost))
		return taken ?: -EFAULT;

	mutex_lock(&file->port->lock);
	file->inbox.lost -= collect->lost;
	if (!taken && !collect->lost && !file->port->tty && !signage_num_records(file, true))
		taken = -ENODEV;
	mutex_unlock(&file->port->lock);
	return taken;
}

/* SIGNAGE_COLLECT, with @collect a checked copy of @arg */
int signage_file_collect(struct file *filp, struct signage_collect *collect,
			 struct signage_collect __user *arg)
{
	struct signage_file *file = filp->private_data;
	ktime_t deadline = signage_read_deadline(file);
	int err, taken;

	do {
		err = signage_wait_records(filp, collect->min_count, true, deadline);
		if (err == -ERESTARTSYS || err == -EINTR)
			return err;
		if (mutex_lock_interruptible(&file->read_lock))
			return -ERESTARTSYS;
		taken = signage_collect_records(file, collect, arg);
		mutex_unlock(&file->read_lock);

		/* With no error and no record, another reader of this file was quicker. */
	} while (!taken && !err && !collect->lost && collect->min_count);

	return taken || collect->lost ? taken : err;
}

static ssize_t signage_write(struct file *filp, const char __user *buf, size_t size, loff_t *pos)
{
	struct signage_file *file = filp->private_data;
	struct signage_port *port = file->port;
	struct signage_request request = { .len = size };
	struct signage_config config;
	struct signage_call *call;
	int err;

	err = signage_port_config(port, &config);
	if (err)
		return err;
	if (size > sizeof(request.data))
		return -EINVAL;
	if (copy_from_user(request.data, buf, size))
		return -EFAULT;

	request.retries = config.retries;
	call = signage_call_alloc(file, SIGNAGE_FROM_WRITE, &request, &config);
	if (IS_ERR(call))
		return PTR_ERR(call);

	mutex_lock(&port->lock);
	while (!err && !(port->tty && signage_call_can_write(file)))
		err = signage_file_sleep(filp, KTIME_MAX);
	if (err) {
		mutex_unlock(&port->lock);
		kfree(call);
		return err;
	}

	signage_call_queue(call);
	signage_line_run(port);
	mutex_unlock(&port->lock);
	return size;
}

static __poll_t signage_poll(struct file *filp, poll_table *wait)
{
	struct signage_file *file = filp->private_data;
	struct signage_port *port = file->port;
	__poll_t events = 0;

	poll_wait(filp, &file->wait, wait);

	mutex_lock(&port->lock);
	if (signage_num_records(file, true))
		events |= EPOLLIN | EPOLLRDNORM;
	if (file->inbox.lost)
		events |= EPOLLPRI;
	if (!port->tty)
		events |= EPOLLHUP | EPOLLERR;
	else if ((filp->f_mode & FMODE_WRITE) && signage_call_can_write(file))
		events |= EPOLLOUT | EPOLLWRNORM;
	mutex_unlock(&port->lock);
	return events;
}

static int signage_open(struct inode *inode, struct file *filp)
{
	struct signage_port *port = container_of(inode->i_cdev, struct signage_port, cdev);
	struct signage_file *file;
	int err;

	file = kvzalloc(sizeof(*file), GFP_KERNEL_ACCOUNT);
	if (!file)
		return -ENOMEM;

	file->port = port;
	init_waitqueue_head(&file->wait);
	mutex_init(&file->read_lock);
	INIT_LIST_HEAD(&file->results);
	if (!(filp->f_mode & FMODE_READ))
		file->inbox.filter.receive = SIGNAGE_RECEIVE_NOTHING;

	err = signage_port_lock_live(port);
	if (err) {
		kvfree(file);
		return err;
	}
	list_add_tail(&file->node, &port->files);
	mutex_unlock(&port->lock);

	filp->private_data = file;
	return stream_open(inode, filp);
}

static int signage_release(struct inode *inode, struct file *filp)
{
	struct signage_file *file = filp->private_data;
	struct signage_port *port = file->port;

	mutex_lock(&port->lock);
	list_del(&file->node);
	signage_calls_release(file);
	signage_locks_release(file);
	signage_line_set_timing(port);
	if (port->tty)
		signage_line_run(port);
	mutex_unlock(&port->lock);

	mutex_destroy(&file->read_lock);
	kvfree(file);
	return 0;
}

const struct file_operations signage_fops = {
	.owner		= THIS_MODULE,
	.open		= signage_open,
	.release	= signage_release,
	.read		= signage_read,
	.write		= signage_write,
	.poll		= signage_poll,
	.unlocked_ioctl	= signage_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};
