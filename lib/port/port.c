// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Opening and closing a port, and its settings. */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/catalog.h"
#include "port.h"
#include "serial.h"
#include "util/address.h"

int sgn_port_fail(struct signage_port *port, int err, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(port->error, sizeof(port->error), format, args);
	va_end(args);
	return err;
}

/* Notes that the line is lost, ahead of ending its calls. @cause is a negative errno. */
void sgn_port_lose(struct signage_port *port, int err, int cause)
{
	if (err == -ENOTCONN)
		sgn_port_fail(port, err, "cannot connect (%s); %s", strerror(-cause),
			      "check the address, that LAN control is on, in standby too, and that no other controller is connected");
	else if (cause == -EBUSY)
		sgn_port_fail(port, err, "busy: another program holds it; stop that program, or %s",
			      "run signage-attach and signage-share so that programs can share the port");
	else
		sgn_port_fail(port, err, "the device is gone (%s); %s", strerror(-cause),
			      "check the adapter, and that the port is still attached");
	port->lost = err;
	port->lost_untold = true;
}

static void admit_gap(struct signage_port *port, unsigned int gap_ms)
{
	struct signage_timing timing = port->timing;

	timing.gap_ms = gap_ms;
	if (gap_ms > port->timing.gap_ms)
		signage_port_set_timing(port, &timing);
}

/* A port that no other program shares takes on the framing and gap of any model it is given. */
void sgn_port_admit(struct signage_port *port, const struct signage_model *model)
{
	struct signage_config config = port->config;

	if (port->transport->type == SIGNAGE_TRANSPORT_KERNEL)
		return;
	signage_model_configure(model, &config);
	if (model != port->model && config.gap_ms > port->config.gap_ms)
		admit_gap(port, config.gap_ms);
	if (port->config.framings & SIGNAGE_FRAMING_BIT(signage_model_framing(model)))
		return;

	if (signage_framings_valid(config.framings | port->config.framings))
		config.framings |= port->config.framings;
	else if (port->num_runs || port->num_calls)
		return;
	signage_port_set_config(port, &config);
}

static struct signage_port *port_alloc(const char *device)
{
	struct signage_port *port = calloc(1, sizeof(*port));
	size_t i;

	if (!port)
		return NULL;

	port->device = strdup(device);
	if (!port->device) {
		free(port);
		return NULL;
	}

	port->fd = -1;
	port->turn_fd = -1;
	port->stop_fd = -1;
	port->epoll_fd = -1;
	port->timer_fd = -1;
	port->deadline_ns = SIGNAGE_NEVER;
	port->filter.receive = SIGNAGE_RECEIVE_NOTHING;
	signage_config_init(&port->config);

	for (i = 0; i < ARRAY_SIZE(port->backlog); i++)
		nl_init_list_head(&port->backlog[i]);
	nl_init_list_head(&port->in_flight);
	nl_init_list_head(&port->records);
	nl_init_list_head(&port->runnable);
	nl_init_list_head(&port->paused);
	for (i = 0; i < ARRAY_SIZE(port->ready); i++)
		nl_init_list_head(&port->ready[i]);
	return port;
}

static int port_connect(struct signage_port *port, bool wait)
{
	bool node;
	int fd;

	if (sgn_device_is_tcp(port->device))
		return sgn_tcp_open(port, sgn_device_host(port->device), wait);

	fd = sgn_device_open(port->device, &node);
	if (fd == -EBUSY && port->sharing == SGN_SHARES_TURNS)
		return sgn_tty_open(port, -1);
	if (fd < 0)
		return fd;
	return node ? sgn_node_open(port, fd) : sgn_tty_open(port, fd);
}

int sgn_port_open(struct signage_port **result, const char *device,
		  const struct signage_model *model, unsigned int flags)
{
	struct signage_port *port = port_alloc(device);
	int err;

	*result = NULL;
	if (!port)
		return -ENOMEM;

	port->model = sgn_model_hold(model);
	port->sharing = flags & SGN_OPEN_ALONE ? SGN_SHARES_NEVER : SGN_SHARES_TURNS;
	if (model)
		signage_model_configure(model, &port->config);
	err = port_connect(port, flags & SGN_OPEN_WAIT);
	if (err)
		signage_port_close(port);
	else
		*result = port;
	return err;
}

int sgn_port_open_named(struct signage_port **port, const char *device, const char *name,
			unsigned int flags)
{
	const struct signage_model *model = NULL;
	int err = name ? signage_model_load(&model, name, NULL, 0) : 0;

	*port = NULL;
	if (err)
		return err == -ENOMEM ? err : -EINVAL;
	err = sgn_port_open(port, device, model, flags);
	signage_model_free(model);
	return err;
}

int signage_port_open(struct signage_port **port, const char *device, const char *model)
{
	return sgn_port_open_named(port, device, model, SGN_OPEN_WAIT);
}

int signage_port_open_nowait(struct signage_port **port, const char *device, const char *model)
{
	return sgn_port_open_named(port, device, model, 0);
}

int signage_port_suspend(struct signage_port *port)
{
	if (!port->transport->suspend)
		return sgn_port_fail(port, -ENOTSUP, "only a TCP port can be suspended");
	if (port->num_runs || port->num_calls)
		return sgn_port_fail(port, -EBUSY, "the port still has work");

	port->transport->suspend(port);
	sgn_loop_close(port);
	return 0;
}

void signage_port_close(struct signage_port *port)
{
	struct signage_record record;

	if (!port)
		return;

	if (port->job_ops)
		port->job_ops->close(port);
	if (port->transport)
		port->transport->close(port);
	sgn_calls_fail_all(port, -ENODEV);
	while (signage_port_next_record(port, &record) >= 0)
		;

	sgn_loop_close(port);
	signage_model_free(port->model);
	free(port->device);
	free(port);
}

enum signage_transport signage_port_transport(const struct signage_port *port)
{
	return port->transport->type;
}

const char *signage_port_error(const struct signage_port *port)
{
	return port->error;
}

static int port_result(struct signage_port *port, int err, const char *action)
{
	return err ? sgn_port_fail(port, err, "cannot %s: %s", action, strerror(-err)) : 0;
}

int signage_port_set_filter(struct signage_port *port, const struct signage_filter *filter)
{
	int err = signage_filter_check(filter);

	if (!err && port->transport->set_filter)
		err = port->transport->set_filter(port, filter);
	if (!err) {
		port->filter = *filter;
		sgn_loop_rest(port);
		sgn_loop_kick(port);
	}
	return port_result(port, err, "set the filter");
}

int signage_port_get_config(struct signage_port *port, struct signage_config *config)
{
	int err = 0;

	if (port->transport->get_config)
		err = port->transport->get_config(port, &port->config);
	*config = port->config;
	return port_result(port, err, "read the settings");
}

int signage_port_set_config(struct signage_port *port, const struct signage_config *config)
{
	int err;

	if (!signage_framings_valid(config->framings))
		return sgn_port_fail(port, -EINVAL,
				     "a port needs a framing, and a classic one must be alone");
	if (signage_config_check(config))
		return sgn_port_fail(port, -EINVAL,
				     "times go up to %d ms, timeouts from 1 ms, retries up to %d",
				     SIGNAGE_TIME_MAX_MS, SIGNAGE_RETRIES_MAX);

	err = port->read_only ? -EACCES : port->transport->set_config(port, config);
	if (!err) {
		port->config = *config;
		sgn_loop_kick(port);
	}
	return port_result(port, err, "change the settings");
}

int signage_port_set_timing(struct signage_port *port, const struct signage_timing *timing)
{
	int err;

	if (signage_timing_check(timing))
		return sgn_port_fail(port, -EINVAL, "times go up to %d ms", SIGNAGE_TIME_MAX_MS);

	err = port->read_only ? -EACCES : port->transport->set_timing(port, timing);
	if (err == -ENOTTY)
		return sgn_port_fail(port, -ENOTSUP,
				     "the module is too old for that; change the port's settings");
	if (!err)
		port->timing = *timing;
	return port_result(port, err, "change the timing");
}

int signage_port_get_stats(struct signage_port *port, struct signage_stats *stats)
{
	return port_result(port, port->transport->get_stats(port, stats), "read the counters");
}

int signage_port_get_info(struct signage_port *port, struct signage_info *info)
{
	if (!sgn_device_has_speed(port->device))
		return sgn_port_fail(port, -ENOTSUP, "a TCP connection has no serial line");
	return port_result(port, port->transport->get_info(port, info), "describe the line");
}

int signage_port_set_baud(struct signage_port *port, unsigned int baud)
{
	int err;

	if (!sgn_device_has_speed(port->device))
		return sgn_port_fail(port, -ENOTSUP, "a TCP connection has no line speed");

	err = port->transport->set_baud(port, baud);
	if (err == -EINVAL)
		return sgn_port_fail(port, err, "the line cannot run at %u baud, or is pinned",
				     baud);
	return port_result(port, err, "change the line speed");
}

const char *signage_framing_name(enum signage_framing framing)
{
	const struct signage_framing_ops *ops = signage_framing_ops(framing);

	return ops ? ops->name : NULL;
}
