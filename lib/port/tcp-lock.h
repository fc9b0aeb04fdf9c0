/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The locks that a TCP port holds on its displays. */
#ifndef SGN_TCP_LOCK_H
#define SGN_TCP_LOCK_H

#include <netdb.h>

struct sgn_tcp_locks {
	struct sgn_tcp_lock *held;
	char place[72];		/* ADDRESS/PORT, or "" while that is unknown */
};

/* -EAGAIN if another program has it. With no place, it is only noted for sgn_tcp_locks_move(). */
int sgn_tcp_lock(struct sgn_tcp_locks *locks, int id);
void sgn_tcp_unlock(struct sgn_tcp_locks *locks, int id);
/* Takes the locks at the first of @addresses instead. What fails is tried by the next call. */
int sgn_tcp_locks_move(struct sgn_tcp_locks *locks, const struct addrinfo *addresses);

#endif /* SGN_TCP_LOCK_H */
