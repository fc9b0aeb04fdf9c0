/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The ptys, and who has them open. */
#ifndef SHARE_PTY_H
#define SHARE_PTY_H

#include "share.h"

/* @path has to outlive it. With NO_GROUP it gets the default group, if it can. */
int pty_add(struct share *share, const char *path, gid_t group, struct sgn_problem *problem);
void ptys_close(void);

#endif
