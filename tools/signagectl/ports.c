// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* ports */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "print/print.h"
#include "wait.h"

struct listing {
	bool follows;
	struct attached_port *ports;
	size_t count;
};

static void take_port(enum signage_change change, const struct signage_info *info,
		      const struct signage_config *config, const struct signage_stats *stats,
		      void *data)
{
	struct attached_port port = { *info, *config, *stats };
	struct listing *listing = data;

	if (listing->follows) {
		print_port_change(change, &port);
		return;
	}
	listing->ports = xgrow(listing->ports, listing->count, sizeof(port));
	listing->ports[listing->count++] = port;
}

static int follow(struct signage_watcher *watcher)
{
	int stop_fd = stop_signals_open();
	int err = signage_watcher_list(watcher);

	while (err >= 0 && print_flush()) {
		err = wait_for_input(signage_watcher_fd(watcher), stop_fd, NEVER);
		if (!err)
			err = signage_watcher_process(watcher);
		if (err == -ENOBUFS) {
			message("some changes were lost; listing the ports again");
			err = signage_watcher_list(watcher);
		}
	}
	return err == -ECANCELED ? 0 : err;
}

static int run_ports(const struct options *options)
{
	struct listing listing = { .follows = options->given & OPT(FOLLOW) };
	struct signage_watcher *watcher;
	int err;

	err = signage_watcher_open(&watcher, take_port, &listing);
	if (err == -ENOPKG)
		return fail(EXIT_FAILED,
			    "the module n_signage is not loaded, so no port is attached; "
			    "run \"modprobe n_signage\", or give other commands a tty with -d");
	if (!err) {
		err = listing.follows ? follow(watcher) : signage_watcher_list(watcher);
		signage_watcher_close(watcher);
	}
	if (err >= 0 && !listing.follows)
		print_ports(listing.ports, listing.count);
	free(listing.ports);
	return err < 0 ? fail(EXIT_FAILED, "cannot list the ports: %s", strerror(-err)) : EXIT_DONE;
}

const struct command ports_command = {
	.name = "ports",
	.synopsis = "",
	.summary = "list the attached ports",
	.details = "",
	.options = OPT(FOLLOW),
	.run = run_ports,
};
