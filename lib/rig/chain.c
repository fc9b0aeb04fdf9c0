// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Opens the port of a chain, with the speed and the timing that its displays need. */

#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <time.h>

#include <linux/major.h>

#include "port/port.h"
#include "rig.h"

#define ATTACH_GRACE_S	3

static int set_speed(struct signage_port *port, const char *device, unsigned int baud,
		     struct sgn_problem *problem)
{
	struct signage_info info;
	int err;

	if (!baud || signage_port_transport(port) == SIGNAGE_TRANSPORT_TCP)
		return 0;
	err = signage_port_get_info(port, &info);
	if (!err && info.baud == baud)
		return 0;
	if (!err && signage_port_transport(port) == SIGNAGE_TRANSPORT_KERNEL)
		return sgn_fail(problem, -EINVAL,
				"%s is attached at %u baud, not %u; "
				"change it for every program with \"signagectl -d %s port baud "
				"%u\"",
				device, info.baud, baud, device, baud);
	if (!err)
		err = signage_port_set_baud(port, baud);
	if (err)
		return sgn_fail(problem, err, "cannot set %s to %u baud: %s", device, baud,
				strerror(-err));
	return 0;
}

int sgn_chain_open(struct signage_port **port, const struct sgn_chain *chain, bool wait,
		   struct sgn_problem *problem)
{
	int err = sgn_port_open(port, chain->device, chain->model, wait);

	if (err)
		return sgn_fail_open(problem, err, chain->device);
	err = set_speed(*port, chain->device, chain->baud, problem);
	if (!err && sgn_timing_give_port(&chain->timing, *port))
		err = sgn_fail(problem, -EINVAL, "%s: %s", chain->device,
			       signage_port_error(*port));
	if (err) {
		signage_port_close(*port);
		*port = NULL;
	}
	return err;
}

int sgn_chain_listen(struct signage_port *port, const struct sgn_chain *chain, bool listens)
{
	const struct signage_filter filter = {
		.receive = listens ? SIGNAGE_RECEIVE_FRAMES : SIGNAGE_RECEIVE_NOTHING,
	};

	return signage_port_set_filter(port, &filter);
}

bool sgn_chain_awaits_attach(const struct sgn_chain *chain)
{
	time_t now = time(NULL);
	struct stat status;

	if (stat(chain->device, &status) || major(status.st_rdev) == UNIX98_PTY_SLAVE_MAJOR)
		return false;
	return status.st_ctime <= now && now - status.st_ctime < ATTACH_GRACE_S &&
	       signage_ldisc() >= 0;
}
