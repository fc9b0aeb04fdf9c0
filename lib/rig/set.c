// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One change on many displays. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "job/meaning.h"
#include "job/plan.h"
#include "pool.h"
#include "port/port.h"

static int build(struct signage_job **job, const struct signage_display *display,
		 const char *property, const char *value, struct sgn_problem *problem)
{
	int err;

	*job = sgn_display_job(display, display->id);
	if (!*job)
		return sgn_fail_memory(problem);
	err = signage_job_set(*job, property, value) ?: signage_job_check(*job);
	return err ? sgn_fail(problem, err, "%s: %s", display->name, signage_job_error(*job)) : 0;
}

/* A failure is not told: if the display needed it, the job fails too. */
static void wake(const struct signage_display *display, struct sgn_job_head *head)
{
	head->wake_mac = display->mac;
	if (!display->wake_address)
		signage_wake(display->mac, NULL);
	else if (!signage_lookup_start(&head->wake_host, display->wake_address))
		sgn_run_wake_display(head);
}

static void start(struct signage_rig *rig, struct signage_job *job)
{
	const struct signage_display *display = signage_job_display(job);
	struct sgn_problem problem;
	int err;

	if (display->mac && sgn_job_sets_power(job, "on"))
		wake(display, sgn_job_head(job));
	err = sgn_pool_start(rig->pool, job, &problem);
	if (err && !sgn_plan_begin(job))
		sgn_plan_abort(job, err, problem.text);
}

int signage_rig_start_set(struct signage_rig *rig, const char *names, const char *property,
			  const char *value, struct signage_job **jobs, size_t count)
{
	struct sgn_problem *problem = &rig->problem;
	struct sgn_display_list list;
	int err = sgn_rig_select(rig, names, &list, problem);
	size_t built;

	if (!err && list.count > count)
		err = sgn_fail(problem, -EMSGSIZE, "that takes %zu jobs", list.count);
	for (built = 0; !err && built < list.count; built++)
		err = build(&jobs[built], list.displays[built], property, value, problem) ?:
		      sgn_jobs_agree(jobs[0], jobs[built], problem);
	for (size_t i = 0; i < built; i++) {
		if (err) {
			signage_job_free(jobs[i]);
			jobs[i] = NULL;
		} else {
			start(rig, jobs[i]);
		}
	}
	free(list.displays);
	return err ?: (int)built;
}

static int worst_status(struct signage_job *const *jobs, size_t count, struct sgn_problem *problem)
{
	const struct signage_job *worst = jobs[0];
	size_t failed = 0;

	for (size_t i = 0; i < count; i++) {
		int status = signage_job_status(jobs[i]);

		failed += status < 0;
		if (sgn_status_order(status) < sgn_status_order(signage_job_status(worst)))
			worst = jobs[i];
	}
	if (failed)
		sgn_describe(problem, "%s: %s", signage_job_display(worst)->name,
			     signage_job_error(worst));
	if (failed > 1)
		sgn_fail_at(problem, 0, "%zu of %zu displays failed", failed, count);
	return signage_job_status(worst);
}

int signage_rig_set(struct signage_rig *rig, const char *names, const char *property,
		    const char *value)
{
	struct signage_job **jobs = calloc(rig->all.count, sizeof(*jobs));
	int count, err;

	if (!jobs)
		return sgn_fail_memory(&rig->problem);
	count = sgn_pool_is_stopped(rig->pool) ?
			sgn_fail(&rig->problem, -ECANCELED, "interrupted") :
			signage_rig_start_set(rig, names, property, value, jobs, rig->all.count);
	for (int i = 0; i < count; i++)
		sgn_job_head(jobs[i])->blocks = true;
	err = count < 0 ? count : 0;
	for (int i = 0; i < count; i++)
		while ((!err || err == -EINTR) && signage_job_status(jobs[i]) == SIGNAGE_PENDING)
			err = sgn_pool_run(rig->pool, NEVER);
	if (!err || err == -EINTR)
		err = worst_status(jobs, count, &rig->problem);

	for (int i = 0; i < count; i++) {
		struct signage_port *port = sgn_pool_port(rig->pool,
							  signage_job_display(jobs[i])->chain);

		/* Other jobs may have finished meanwhile, which the rig must announce. */
		if (port)
			sgn_loop_kick(port);
		signage_job_free(jobs[i]);
	}
	free(jobs);
	return err;
}
