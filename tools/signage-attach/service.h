/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Telling an init system that the port is ready. */
#ifndef ATTACH_SERVICE_H
#define ATTACH_SERVICE_H

#include "common/log.h"

/* Returns in the child. The parent exits once @pidfile, which may be NULL, is written. */
int service_daemonize(const char *pidfile, struct sgn_problem *problem);
/* The protocol of sd_notify(3). Does nothing without $NOTIFY_SOCKET. */
int service_notify(const char *node, struct sgn_problem *problem);

#endif
