// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Opens the port of a chain, with the speed and the timing that its displays need. */

#include "model/model.h"
#include "port/port.h"
#include "rig.h"
#include "util/address.h"

static int set_speed(struct signage_port *port, const char *device, unsigned int baud,
		     struct sgn_problem *problem)
{
	struct signage_info info;
	int err;

	if (!baud || !sgn_device_has_speed(device))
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
	int err = sgn_port_open(port, chain->device, chain->model, wait ? SGN_OPEN_WAIT : 0);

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

int sgn_chain_hold(struct signage_port *port, struct sgn_problem *problem)
{
	int err = sgn_loop_hold(port);

	return err ? sgn_fail(problem, err, "%s: %s", port->device, port->error) : 0;
}

int sgn_chain_listen(struct signage_port *port, const struct sgn_chain *chain, bool listens)
{
	struct signage_filter filter = { .receive = SIGNAGE_RECEIVE_NOTHING };

	for (size_t i = 0; listens && i < chain->members.count; i++) {
		const struct sgn_codec *codec = sgn_codec(chain->members.displays[i]->model->framing);

		if (codec->keys || codec->notifies)
			filter.receive = SIGNAGE_RECEIVE_FRAMES;
	}
	port->lingers = listens;
	return signage_port_set_filter(port, &filter);
}
