/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The TCP ports, and their clients. */
#ifndef SHARE_TCP_H
#define SHARE_TCP_H

#include "share.h"

/* Returns the listener's name, tcp://HOST:PORT, or NULL. */
const char *listener_add(struct share *share, const char *address, struct sgn_problem *problem);
/* Closes the connections that are done, and returns when to be called again. */
uint64_t listeners_advance(void);
void listeners_close(void);

#endif
