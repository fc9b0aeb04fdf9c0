/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The command line. */
#ifndef SHARE_OPTIONS_H
#define SHARE_OPTIONS_H

#include <sys/types.h>

#include "rig/rig.h"
#include "words.h"

#define DEFAULT_GROUP	"dialout"
#define NO_GROUP	((gid_t)-1)

struct options {
	struct sgn_rig_entry display;	/* in place of a rig, if it has a device */
	const char *rig, *names, *pidfile;
	struct words links, addresses, allowed;
	struct sgn_timing timing;
	unsigned int id, wait_ms;
	gid_t group;
	bool has_id, list, daemon;
};

/* Returns an exit code, or -1 to go on. Free @options either way. */
int options_parse(struct options *options, int argc, char **argv);
void options_free(struct options *options);
/* NO_GROUP if there is none. */
gid_t find_group(const char *name);

/* Whether they take the place of the rig's share-pty and share-tcp */
static inline bool options_name_ends(const struct options *options)
{
	return options->links.count || options->addresses.count;
}

#endif
