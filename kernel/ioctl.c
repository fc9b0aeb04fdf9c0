// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The ioctls of /dev/signageN. User memory is never touched under the port's lock. */

#include <linux/fs.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "n_signage.h"

/* Copies out @state, which the port's lock protects. */
static int signage_get(struct signage_port *port, void __user *arg, const void *state, size_t size)
{
	union {
		struct signage_info info;
		struct signage_config config;
		struct signage_filter filter;
		struct signage_stats stats;
	} copy;
	int err;

	err = signage_port_lock_live(port);
	if (err)
		return err;
	memcpy(&copy, state, size);
	mutex_unlock(&port->lock);

	return copy_to_user(arg, &copy, size) ? -EFAULT : 0;
}

int signage_get_info(struct signage_port *port, void __user *arg)
{
	return signage_get(port, arg, &port->info, sizeof(port->info));
}

static int signage_set_config(struct signage_port *port, const void __user *arg)
{
	struct signage_config config;
	int err;

	if (copy_from_user(&config, arg, sizeof(config)))
		return -EFAULT;

	err = signage_port_lock_live(port);
	if (err)
		return err;
	err = signage_bus_configure(&port->bus, &config, ktime_get_ns());
	signage_line_run(port);
	mutex_unlock(&port->lock);
	return err;
}

static int signage_set_filter(struct signage_file *file, const void __user *arg)
{
	struct signage_filter filter;
	int err;

	if (copy_from_user(&filter, arg, sizeof(filter)))
		return -EFAULT;

	err = signage_port_lock_live(file->port);
	if (err)
		return err;
	err = signage_filter_check(&filter);
	if (!err)
		file->inbox.filter = filter;
	mutex_unlock(&file->port->lock);
	return err;
}

static int signage_set_timing(struct signage_file *file, const void __user *arg)
{
	struct signage_timing timing;
	int err;

	if (copy_from_user(&timing, arg, sizeof(timing)))
		return -EFAULT;

	err = signage_timing_check(&timing) ?: signage_port_lock_live(file->port);
	if (err)
		return err;
	file->timing = timing;
	signage_line_set_timing(file->port);
	signage_line_run(file->port);
	mutex_unlock(&file->port->lock);
	return 0;
}

static int signage_change_lock(struct signage_file *file, const void __user *arg, bool take)
{
	struct signage_lock lock;

	if (copy_from_user(&lock, arg, sizeof(lock)))
		return -EFAULT;
	if (lock.id < -1 || lock.id > U16_MAX ||
	    !signage_is_zero(lock.reserved, sizeof(lock.reserved)))
		return -EINVAL;

	return take ? signage_lock_take(file, lock.id) : signage_lock_give_up(file, lock.id);
}

static struct signage_call *signage_call_from_user(struct signage_file *file,
						   enum signage_origin origin,
						   const struct signage_request __user *arg)
{
	struct signage_request request;
	struct signage_config config;
	int err;

	err = signage_port_config(file->port, &config);
	if (err)
		return ERR_PTR(err);
	if (copy_from_user(&request, arg, sizeof(request)))
		return ERR_PTR(-EFAULT);
	return signage_call_alloc(file, origin, &request, &config);
}

/*
 * Returns 0 once the call has ended; otherwise the call is no longer ours.
 *
 * Callers repeat an interrupted system call, and the kernel restarts one by
 * itself. So only a request that has not been sent can be interrupted.
 */
static int signage_transact_wait(struct signage_port *port, struct signage_call *call)
{
	struct completion *done = call->waiter;
	int err;

	if (!wait_for_completion_interruptible(done))
		return 0;

	mutex_lock(&port->lock);
	if (port->bus.open.req == &call->req) {
		mutex_unlock(&port->lock);
		if (!wait_for_completion_state(done, TASK_KILLABLE | TASK_FREEZABLE))
			return 0;
		mutex_lock(&port->lock);
	}

	/* A call ends under the lock, so one that has not is on a live port. */
	err = try_wait_for_completion(done) ? 0 : -ERESTARTSYS;
	if (err) {
		signage_call_withdraw(call);
		signage_line_run(port);
	}
	mutex_unlock(&port->lock);
	return err;
}

static int signage_transact(struct signage_file *file, struct signage_transaction __user *arg)
{
	struct signage_port *port = file->port;
	DECLARE_COMPLETION_ONSTACK(done);
	struct signage_call *call;
	int err;

	/* Do not send what cannot be reported. */
	if (clear_user(&arg->result, sizeof(arg->result)))
		return -EFAULT;

	call = signage_call_from_user(file, SIGNAGE_FROM_TRANSACT, &arg->request);
	if (IS_ERR(call))
		return PTR_ERR(call);
	call->waiter = &done;

	err = signage_port_lock_live(port);
	if (err)
		goto out;
	signage_call_queue(call);
	signage_line_run(port);
	mutex_unlock(&port->lock);

	err = signage_transact_wait(port, call);
	if (err)
		return err;

	if (copy_to_user(&arg->result, &call->result, sizeof(call->result)))
		err = -EFAULT;
	else if (call->result.outcome == SIGNAGE_OUTCOME_ABORTED)
		err = -ENODEV;
out:
	kfree(call);
	return err;
}

static int signage_queue_batch(struct signage_file *file, struct list_head *batch, u32 count)
{
	struct signage_call *call, *next;
	int err;

	err = signage_port_lock_live(file->port);
	if (err)
		return err;

	if (file->num_calls + count > SIGNAGE_REQUESTS_MAX) {
		mutex_unlock(&file->port->lock);
		return -EAGAIN;
	}

	list_for_each_entry_safe(call, next, batch, node) {
		list_del(&call->node);
		signage_call_queue(call);
	}
	signage_line_run(file->port);
	mutex_unlock(&file->port->lock);
	return 0;
}

static int signage_submit(struct signage_file *file, const void __user *arg)
{
	const struct signage_request __user *requests;
	struct signage_call *call, *next;
	struct signage_submit submit;
	LIST_HEAD(batch);
	int err = 0;
	u32 i;

	if (copy_from_user(&submit, arg, sizeof(submit)))
		return -EFAULT;
	if (!submit.count || submit.count > SIGNAGE_REQUESTS_MAX ||
	    !signage_is_zero(submit.reserved, sizeof(submit.reserved)))
		return -EINVAL;

	requests = u64_to_user_ptr(submit.requests);
	for (i = 0; i < submit.count && !err; i++) {
		call = signage_call_from_user(file, SIGNAGE_FROM_SUBMIT, requests + i);
		if (IS_ERR(call))
			err = PTR_ERR(call);
		else
			list_add_tail(&call->node, &batch);
	}
	if (!err)
		err = signage_queue_batch(file, &batch, submit.count);

	list_for_each_entry_safe(call, next, &batch, node)
		kfree(call);
	return err;
}

static int signage_collect(struct file *filp, struct signage_collect __user *arg)
{
	struct signage_collect collect;

	if (copy_from_user(&collect, arg, sizeof(collect)))
		return -EFAULT;
	if (collect.min_count > min_t(u32, collect.count, SIGNAGE_RECORDS_MAX) ||
	    !signage_is_zero(collect.reserved, sizeof(collect.reserved)))
		return -EINVAL;

	return signage_file_collect(filp, &collect, arg);
}

static fmode_t signage_mode_needed(unsigned int cmd)
{
	switch (cmd) {
	case SIGNAGE_GET_FILTER:
	case SIGNAGE_SET_FILTER:
	case SIGNAGE_COLLECT:
		return FMODE_READ;
	case SIGNAGE_SET_CONFIG:
	case SIGNAGE_SET_TIMING:
	case SIGNAGE_LOCK:
	case SIGNAGE_UNLOCK:
		return FMODE_WRITE;
	case SIGNAGE_TRANSACT:
	case SIGNAGE_SUBMIT:
		return FMODE_READ | FMODE_WRITE;
	default:
		return 0;
	}
}

long signage_ioctl(struct file *filp, unsigned int cmd, unsigned long user_arg)
{
	struct signage_file *file = filp->private_data;
	void __user *arg = (void __user *)user_arg;
	struct signage_port *port = file->port;

	if (signage_mode_needed(cmd) & ~filp->f_mode)
		return -EBADF;

	switch (cmd) {
	case SIGNAGE_GET_INFO:
		return signage_get_info(port, arg);
	case SIGNAGE_GET_CONFIG:
		return signage_get(port, arg, &port->bus.config, sizeof(port->bus.config));
	case SIGNAGE_GET_STATS:
		return signage_get(port, arg, &port->bus.stats, sizeof(port->bus.stats));
	case SIGNAGE_GET_FILTER:
		return signage_get(port, arg, &file->inbox.filter, sizeof(file->inbox.filter));
	case SIGNAGE_SET_CONFIG:
		return signage_set_config(port, arg);
	case SIGNAGE_SET_FILTER:
		return signage_set_filter(file, arg);
	case SIGNAGE_SET_TIMING:
		return signage_set_timing(file, arg);
	case SIGNAGE_LOCK:
	case SIGNAGE_UNLOCK:
		return signage_change_lock(file, arg, cmd == SIGNAGE_LOCK);
	case SIGNAGE_TRANSACT:
		return signage_transact(file, arg);
	case SIGNAGE_SUBMIT:
		return signage_submit(file, arg);
	case SIGNAGE_COLLECT:
		return signage_collect(filp, arg);
	default:
		return -ENOTTY;
	}
}
