// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A job of one value, in one call. */

#include <stdio.h>

#include "plan.h"
#include "port/port.h"

static int simple_new(struct signage_port *port, int id, struct signage_job **job)
{
	int err;

	if (!port->model)
		return sgn_port_fail(port, -EINVAL, "the port was opened without a model");

	err = signage_job_new(job, port->model, id);
	if (err == -ERANGE)
		return sgn_port_fail(port, err, "%s has no display ID %d",
				     signage_model_name(port->model), id);
	return err ? sgn_port_fail(port, err, "%s", strerror(-err)) : 0;
}

static int simple_copy(struct signage_job *job, char *text, size_t size)
{
	const char *value = signage_value_text(signage_job_value_at(job, 0));

	if (strlen(value) >= size)
		return sgn_job_fail(job, -EMSGSIZE, "the value needs %zu bytes", strlen(value) + 1);
	snprintf(text, size, "%s", value);
	return 0;
}

static int simple_end(struct signage_port *port, struct signage_job *job, int status)
{
	if (status < 0)
		sgn_port_fail(port, status, "%s", signage_job_error(job));
	signage_job_free(job);
	return status;
}

int signage_get(struct signage_port *port, int id, const char *property, char *text, size_t size)
{
	struct signage_job *job;
	int status = simple_new(port, id, &job);

	if (status)
		return status;

	status = signage_job_get(job, property);
	if (status >= 0)
		status = signage_job_run(job, port);
	if (!status)
		status = simple_copy(job, text, size);
	return simple_end(port, job, status);
}

static int simple_change(struct signage_port *port, int id, const char *name, const char *value,
			 int (*add)(struct signage_job *, const char *, const char *))
{
	struct signage_job *job;
	int status = simple_new(port, id, &job);

	if (status)
		return status;

	status = add(job, name, value);
	if (status >= 0)
		status = signage_job_run(job, port);
	return simple_end(port, job, status);
}

int signage_set(struct signage_port *port, int id, const char *property, const char *value)
{
	return simple_change(port, id, property, value, signage_job_set);
}

int signage_do(struct signage_port *port, int id, const char *action, const char *argument)
{
	return simple_change(port, id, action, argument, signage_job_do);
}
