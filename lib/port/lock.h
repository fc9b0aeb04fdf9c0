/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The locks that a port without the module holds on its displays. */
#ifndef SGN_LOCK_H
#define SGN_LOCK_H

#include "turn.h"

struct sgn_lock {
	struct sgn_lock *next;
	int id;
	int fd;		/* -1 while it is not bound */
};

struct sgn_locks {
	struct sgn_lock *held;
	char place[SGN_PLACE_SIZE];	/* "" while that is unknown */
};

/* -EAGAIN if another program has it. With no place, it is only noted for sgn_locks_move(). */
int sgn_lock(struct sgn_locks *locks, int id);
void sgn_unlock(struct sgn_locks *locks, int id);
/* Takes the locks at @place instead. What fails is tried by the next call. */
int sgn_locks_move(struct sgn_locks *locks, const char *place);

#endif /* SGN_LOCK_H */
