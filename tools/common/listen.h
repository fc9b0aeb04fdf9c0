/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* TCP ports to listen on. */
#ifndef COMMON_LISTEN_H
#define COMMON_LISTEN_H

#include <sys/socket.h>

#include "util.h"

#define SOCKET_NAME_MAX	96

/*
 * Listens on [HOST:]PORT, and stores the address that it got. Returns a descriptor that does
 * not block; -EINVAL for a bad address; or -EIO.
 */
int listen_on(const char *text, struct sockaddr_storage *address, struct sgn_problem *problem);
/* Writes tcp://HOST:PORT to @name, and returns it. */
char *socket_name(char name[SOCKET_NAME_MAX], const struct sockaddr_storage *address);

#endif
