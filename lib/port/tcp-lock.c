// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A lock is a name in the abstract socket namespace, which any user can take and
 * which goes away with its holder. It binds the programs of this host only. Every
 * release has to arrive at the same name: see Documentation/library.rst.
 */

#include <errno.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/un.h>
#include <unistd.h>

#include "tcp-lock.h"

struct sgn_tcp_lock {
	struct sgn_tcp_lock *next;
	int id;
	int fd;		/* -1 while it is not bound */
};

static void lock_unbind(struct sgn_tcp_lock *lock)
{
	if (lock->fd >= 0)
		close(lock->fd);
	lock->fd = -1;
}

static int lock_bind(struct sgn_tcp_lock *lock, const char *place)
{
	struct sockaddr_un name = { .sun_family = AF_UNIX };
	int len, err;

	len = snprintf(name.sun_path + 1, sizeof(name.sun_path) - 1, "signage/%s/%d",
		       place, lock->id);
	lock->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (lock->fd >= 0 && !bind(lock->fd, (struct sockaddr *)&name,
				   offsetof(struct sockaddr_un, sun_path) + 1 + len))
		return 0;

	err = errno;
	lock_unbind(lock);
	return err == EADDRINUSE ? -EAGAIN : -err;
}

int sgn_tcp_lock(struct sgn_tcp_locks *locks, int id)
{
	struct sgn_tcp_lock *lock = malloc(sizeof(*lock));
	int err;

	if (!lock)
		return -ENOMEM;

	*lock = (struct sgn_tcp_lock) { .next = locks->held, .id = id, .fd = -1 };
	err = *locks->place ? lock_bind(lock, locks->place) : 0;
	if (err)
		free(lock);
	else
		locks->held = lock;
	return err;
}

void sgn_tcp_unlock(struct sgn_tcp_locks *locks, int id)
{
	struct sgn_tcp_lock **link = &locks->held, *lock;

	while ((*link)->id != id)
		link = &(*link)->next;
	lock = *link;
	*link = lock->next;
	lock_unbind(lock);
	free(lock);
}

int sgn_tcp_locks_move(struct sgn_tcp_locks *locks, const struct addrinfo *addresses)
{
	char host[64] = "", service[8] = "", place[sizeof(locks->place)];
	struct sgn_tcp_lock *lock;
	int err = 0;

	getnameinfo(addresses->ai_addr, addresses->ai_addrlen, host, sizeof(host),
		    service, sizeof(service), NI_NUMERICHOST | NI_NUMERICSERV);
	snprintf(place, sizeof(place), "%s/%s", host, service);

	for (lock = locks->held; lock; lock = lock->next) {
		if (strcmp(place, locks->place))
			lock_unbind(lock);
		if (lock->fd < 0 && !err)
			err = lock_bind(lock, place);
	}
	memcpy(locks->place, place, sizeof(place));
	return err;
}
