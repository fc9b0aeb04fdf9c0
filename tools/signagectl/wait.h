/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SIGNAGECTL_WAIT_H
#define SIGNAGECTL_WAIT_H

#include <stdint.h>

/*
 * Waits for input on @fd, which may be -1, or until @deadline_ns. Returns 0,
 * -ECANCELED if @stop_fd is readable, or another errno.
 */
int wait_for_input(int fd, int stop_fd, uint64_t deadline_ns);

#endif
