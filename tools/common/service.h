/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Telling an init system that a program is ready. */
#ifndef COMMON_SERVICE_H
#define COMMON_SERVICE_H

#include "log.h"

/* Returns in the child. The parent exits once @pidfile, which may be NULL, is written. */
int service_daemonize(const char *pidfile, struct sgn_problem *problem);
/* As sd_notify(3), with the status "@state @name". Does nothing without $NOTIFY_SOCKET. */
int service_notify(const char *state, const char *name, struct sgn_problem *problem);

#endif
