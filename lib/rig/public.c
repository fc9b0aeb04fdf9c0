// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A rig and its displays, as programs see them. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "model/model.h"
#include "poller.h"
#include "pool.h"

int signage_rig_open(struct signage_rig **result, const char *path, char *error, size_t size)
{
	struct signage_rig *rig = calloc(1, sizeof(*rig));
	struct sgn_problem problem;
	int err = sgn_fail_memory(&problem);

	if (rig)
		err = sgn_rig_load(rig, path ?: SGN_RIG_DEFAULT_PATH, &problem) ?:
		      sgn_pool_new(rig, &problem);
	if (err)
		signage_rig_close(rig);
	*result = err ? NULL : rig;
	return sgn_problem_copy(&problem, err, error, size);
}

void signage_rig_close(struct signage_rig *rig)
{
	if (!rig)
		return;
	signage_poller_free(rig->poller);
	sgn_rig_clear(rig);
	free(rig);
}

const char *signage_rig_error(const struct signage_rig *rig)
{
	return rig->problem.text;
}

int signage_rig_select(struct signage_rig *rig, const char *names,
		       const struct signage_display **displays, size_t count)
{
	struct sgn_display_list list;
	int err = sgn_rig_select(rig, names, &list, &rig->problem);

	for (size_t i = 0; i < list.count && i < count; i++)
		displays[i] = list.displays[i];
	free(list.displays);
	return err ?: (int)list.count;
}

int signage_rig_start(struct signage_rig *rig, struct signage_job *job)
{
	const struct signage_display *display = signage_job_display(job);

	if (!display || display->index >= rig->all.count ||
	    rig->all.displays[display->index] != display)
		return sgn_fail(&rig->problem, -EINVAL, "the job is for no display of this rig");
	return sgn_pool_start(rig->pool, job, &rig->problem);
}

int signage_rig_process(struct signage_rig *rig, int timeout_ms)
{
	uint64_t deadline_ns = timeout_ms < 0 ? NEVER : sgn_now() + timeout_ms * NS_PER_MS;

	if (sgn_pool_has_jobs(rig->pool) || (rig->poller && sgn_poller_has_updates(rig->poller)))
		deadline_ns = 0;
	return sgn_pool_run(rig->pool, deadline_ns);
}

const char *signage_display_name(const struct signage_display *display)
{
	return display->name;
}

const char *signage_display_label(const struct signage_display *display)
{
	return display->label;
}

const char *signage_display_device(const struct signage_display *display)
{
	return display->chain->device;
}

const struct signage_model *signage_display_model(const struct signage_display *display)
{
	return display->model;
}

int signage_display_job_new(struct signage_job **job, const struct signage_display *display)
{
	*job = sgn_display_job(display, display->id);
	return *job ? 0 : -ENOMEM;
}

static int check_readable(const struct signage_display *display, const char *property,
			  struct sgn_problem *problem)
{
	struct signage_job *job = sgn_display_job(display, display->id);
	int err = job ? signage_job_get(job, property) : sgn_fail_memory(problem);

	if (job && err)
		sgn_fail(problem, err, "%s: %s", display->name, signage_job_error(job));
	signage_job_free(job);
	return err;
}

static int poll_display(struct signage_poller *poller, const struct signage_display *display,
			const char *name)
{
	const unsigned int health = SIGNAGE_PROPERTY_HEALTH | SIGNAGE_PROPERTY_READ;
	const struct signage_property *property;
	int err = sgn_poller_add(poller, display,
				 sgn_model_lookup(display->model, name, SIGNAGE_PROPERTY_READ),
				 false);

	for (size_t i = 0; !name && (property = signage_model_property_at(display->model, i)); i++)
		if (!err && (signage_property_flags(property) & health) == health)
			err = sgn_poller_add(poller, display, property, false);
	return err;
}

int signage_poller_add(struct signage_poller *poller, const char *names, const char *property)
{
	struct signage_rig *rig = sgn_poller_rig(poller);
	struct sgn_display_list list;
	int err = sgn_rig_select(rig, names, &list, &rig->problem);

	for (size_t i = 0; !err && property && i < list.count; i++)
		err = check_readable(list.displays[i], property, &rig->problem);
	for (size_t i = 0; !err && i < list.count; i++)
		if (poll_display(poller, list.displays[i], property))
			err = sgn_fail_memory(&rig->problem);
	free(list.displays);
	return err;
}
