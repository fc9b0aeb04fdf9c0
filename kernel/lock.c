// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Advisory locks on displays, for programs that read a value and write it back.
 *
 * File locks would belong to an inode, of which a port has several once a container
 * has its own node. They would also be open to readers, and granted in no order.
 */

#include <linux/slab.h>

#include "n_signage.h"

/**
 * struct signage_locker - a file's place in the queue for a display; the first holds the lock
 * @node: in the port's lockers, oldest first
 * @file: whose it is
 * @id: the display
 */
struct signage_locker {
	struct list_head node;
	struct signage_file *file;
	s32 id;
};

/* With a NULL @file, the holder */
static struct signage_locker *signage_locker_find(struct signage_port *port,
						  const struct signage_file *file, s32 id)
{
	struct signage_locker *locker;

	lockdep_assert_held(&port->lock);

	list_for_each_entry(locker, &port->lockers, node)
		if (locker->id == id && (!file || locker->file == file))
			return locker;
	return NULL;
}

static void signage_locker_free(struct signage_locker *locker)
{
	locker->file->num_lockers--;
	list_del(&locker->node);
	kfree(locker);
}

int signage_lock_take(struct signage_file *file, s32 id)
{
	struct signage_port *port = file->port;
	struct signage_locker *locker;
	int err;

	locker = kzalloc(sizeof(*locker), GFP_KERNEL_ACCOUNT);
	if (!locker)
		return -ENOMEM;

	err = signage_port_lock_live(port);
	if (err)
		goto out_free;

	if (!signage_locker_find(port, file, id)) {
		if (file->num_lockers == SIGNAGE_LOCKS_MAX) {
			err = -ENOLCK;
			goto out_unlock;
		}
		locker->file = file;
		locker->id = id;
		list_add_tail(&locker->node, &port->lockers);
		file->num_lockers++;
		locker = NULL;
	}
	if (signage_locker_find(port, NULL, id)->file != file)
		err = -EAGAIN;

out_unlock:
	mutex_unlock(&port->lock);
out_free:
	kfree(locker);
	return err;
}

int signage_lock_give_up(struct signage_file *file, s32 id)
{
	struct signage_locker *locker;
	int err;

	err = signage_port_lock_live(file->port);
	if (err)
		return err;

	locker = signage_locker_find(file->port, file, id);
	if (locker)
		signage_locker_free(locker);
	mutex_unlock(&file->port->lock);
	return 0;
}

/* The file is closing. */
void signage_locks_release(struct signage_file *file)
{
	struct signage_locker *locker, *next;

	lockdep_assert_held(&file->port->lock);

	list_for_each_entry_safe(locker, next, &file->port->lockers, node)
		if (locker->file == file)
			signage_locker_free(locker);
}
