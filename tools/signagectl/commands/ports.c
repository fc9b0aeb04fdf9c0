// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* ports */

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "print/print.h"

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
	struct pollfd fds[] = {
		{ .fd = stop_signals_fd(), .events = POLLIN },
		{ .fd = signage_watcher_fd(watcher), .events = POLLIN },
	};
	int err = signage_watcher_list(watcher);

	while (err >= 0 && print_flush()) {
		if (poll(fds, ARRAY_SIZE(fds), -1) < 0 && errno != EINTR)
			return -errno;
		if (fds[0].revents)
			return 0;
		err = signage_watcher_process(watcher);
		if (err == -ENOBUFS) {
			log_line("some changes were lost; listing the ports again");
			err = signage_watcher_list(watcher);
		}
	}
	return err;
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

const struct subcommand ports_command = {
	.name = "ports",
	.synopsis = "",
	.summary = "list the attached ports",
	.details = "",
	.options = OPT(FOLLOW),
	.run = run_ports,
};
