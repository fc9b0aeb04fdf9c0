/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How signage-share is to offer a display's port, as rig keys and as options. */
#ifndef SGN_SHARE_KEYS_H
#define SGN_SHARE_KEYS_H

#include "util/arena.h"
#include "util/ini.h"

enum sgn_share_key {
	SGN_SHARE_PTY,
	SGN_SHARE_TCP,
	SGN_SHARE_ALLOW,
	SGN_SHARE_WAIT,
};

/* Zeroed, it offers nothing. */
struct sgn_share_keys {
	const char *lists[SGN_SHARE_WAIT];	/* each may be NULL */
	unsigned int wait_ms;
};

/* Checks @text, and keeps a pointer to it. @what names the key or option in a problem. */
int sgn_share_parse(struct sgn_share_keys *keys, enum sgn_share_key key, const char *what,
		    const char *text, struct sgn_problem *problem);
struct sgn_share_keys sgn_share_copy(struct sgn_arena *arena, const struct sgn_share_keys *keys);
/* Takes the next item of *@list, which may be NULL. Returns whether there was one. */
bool sgn_share_next(const char **list, char item[SGN_INI_LINE_MAX]);

#endif
