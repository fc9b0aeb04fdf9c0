/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SIGNAGE_ATTACH_H
#define SIGNAGE_ATTACH_H

#include <signage.h>

/*
 * signage_attach() in two steps. Programs that were using the bare tty wait in between,
 * so that they find the node configured.
 */
int sgn_attach_begin(struct signage_attachment **result, const char *tty, unsigned int baud);
void sgn_attach_finish(struct signage_attachment *attachment);

#endif
