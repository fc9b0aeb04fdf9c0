// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A lock is a name in the abstract socket namespace, which any user can take and
 * which goes away with its holder. It binds the programs of this host only. Every
 * release has to arrive at the same name: see Documentation/library.rst.
 */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lock.h"

static void lock_unbind(struct sgn_lock *lock)
{
	if (lock->fd >= 0)
		close(lock->fd);
	lock->fd = -1;
}

static int lock_bind(struct sgn_lock *lock, const char *place)
{
	char name[SGN_PLACE_SIZE + sizeof("/-65535")];
	int err;

	snprintf(name, sizeof(name), "%s/%d", place, lock->id);
	lock->fd = sgn_name_socket(name, bind);
	if (lock->fd >= 0)
		return 0;

	err = lock->fd;
	lock->fd = -1;
	/* A sandbox may allow no such sockets. */
	if (err == -EAFNOSUPPORT)
		return 0;
	return err == -EADDRINUSE ? -EAGAIN : err;
}

int sgn_lock(struct sgn_locks *locks, int id)
{
	struct sgn_lock *lock = malloc(sizeof(*lock));
	int err;

	if (!lock)
		return -ENOMEM;

	*lock = (struct sgn_lock) { .next = locks->held, .id = id, .fd = -1 };
	err = *locks->place ? lock_bind(lock, locks->place) : 0;
	if (err)
		free(lock);
	else
		locks->held = lock;
	return err;
}

void sgn_unlock(struct sgn_locks *locks, int id)
{
	struct sgn_lock **link = &locks->held, *lock;

	while ((*link)->id != id)
		link = &(*link)->next;
	lock = *link;
	*link = lock->next;
	lock_unbind(lock);
	free(lock);
}

int sgn_locks_move(struct sgn_locks *locks, const char *place)
{
	struct sgn_lock *lock;
	int err = 0;

	for (lock = locks->held; lock; lock = lock->next) {
		if (strcmp(place, locks->place))
			lock_unbind(lock);
		if (lock->fd < 0 && !err)
			err = lock_bind(lock, place);
	}
	snprintf(locks->place, sizeof(locks->place), "%s", place);
	return err;
}
