/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Turns on a line, among the programs of one host. The line is held by whoever has a
 * listening socket with its name, in the abstract namespace. Others connect to that, so
 * its backlog is the queue. The holder passes the socket itself to the first of them. If
 * the holder dies, all are reset, and start anew.
 */
#ifndef SGN_TURN_H
#define SGN_TURN_H

#include <sys/socket.h>
#include <sys/stat.h>

#include "util/base.h"
#include "util/name.h"

/* What a line is called: ADDRESS/PORT, or tty/FILESYSTEM/DEVICE */
#define SGN_PLACE_SIZE	72

/* How long a program waits for its turn */
#define SGN_TURN_WAIT_MS	30000

/* Start it with an @fd of -1. */
struct sgn_turn {
	int fd;		/* readable when it is asked for, if held; else when the wait is over */
	bool held;
};

/* A socket with this name bound, or connected to it; or a negative errno. */
int sgn_name_socket(const char *name, typeof(bind) *how);
void sgn_tty_place(char *place, const struct stat *status);

/*
 * Takes the turn at @place, or if it @queues joins the queue. Returns the size of the
 * note that the last holder left in @note, 0 for none, or -EINPROGRESS: call again once
 * the descriptor is readable, or soon if there is none.
 */
int sgn_turn_take(struct sgn_turn *turn, const char *place, bool queues, void *note, size_t size);
/* The same, blocking. -EBUSY after @wait_ms. */
int sgn_turn_await(struct sgn_turn *turn, const char *place, unsigned int wait_ms);
bool sgn_turn_is_asked(const struct sgn_turn *turn);
/* Passes the turn on with @note, which is not empty; or leaves the queue. */
void sgn_turn_give(struct sgn_turn *turn, const void *note, size_t size);

#endif /* SGN_TURN_H */
