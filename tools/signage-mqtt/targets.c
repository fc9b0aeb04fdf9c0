// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "job/meaning.h"
#include "targets.h"

#define BROADCAST	"_broadcast"

static bool hear_alike(const struct signage_model *a, const struct signage_model *b)
{
	return signage_model_framing(a) == signage_model_framing(b) &&
	       sgn_model_broadcast_id(a) == sgn_model_broadcast_id(b);
}

/* One frame serves all the displays of a port that hear it. */
static bool leads_chain(const struct signage_display *display)
{
	struct signage_display *const *member = display->chain->members.displays;

	while (!hear_alike((*member)->model, display->model))
		member++;
	return *member == display;
}

static int add_change(const struct target *target, const struct request *request,
		      struct sgn_problem *problem)
{
	const struct signage_property *property = target->property;
	const char *argument = request->value;
	int err;

	if (!property || !(signage_property_flags(property) & SIGNAGE_PROPERTY_ACTION)) {
		err = signage_job_set(target->job, request->property, request->value);
	} else {
		if (signage_property_type(property) == SIGNAGE_TYPE_NONE) {
			if (strcasecmp(argument, PRESS))
				return sgn_fail(problem, -EINVAL,
						"%s takes no value; send \"" PRESS "\"",
						signage_property_name(property));
			argument = NULL;
		}
		err = signage_job_do(target->job, request->property, argument);
	}
	return err < 0 ? sgn_fail(problem, -EINVAL, "%s", signage_job_error(target->job)) : 0;
}

static int build_target(struct target_list *list, struct target *target,
			const struct request *request, struct sgn_problem *problem)
{
	const struct signage_display *entry = target->display->entry;
	bool allowed = target->display->bridge->config->allow_destructive;
	unsigned int flags;

	target->job = must(sgn_display_job(entry, list->broadcast ? SIGNAGE_ID_ALL : entry->id));
	signage_job_set_data(target->job, target);
	signage_job_set_flags(target->job, SIGNAGE_JOB_URGENT | (allowed ? SIGNAGE_JOB_FORCE : 0));
	target->property = signage_model_property_find(entry->model, request->property);
	if (add_change(target, request, problem))
		return -EINVAL;

	flags = signage_property_flags(target->property);
	if ((flags & SIGNAGE_PROPERTY_DESTRUCTIVE) && !allowed)
		return sgn_fail(problem, -EPERM,
				"%s is destructive; set allow-destructive = yes on the player to allow it",
				signage_property_name(target->property));
	if ((flags & SIGNAGE_PROPERTY_ONCE) ||
	    sgn_value_is_step(signage_job_value_at(target->job, 0)))
		list->once = true;

	if ((flags & SIGNAGE_PROPERTY_READ) && !(flags & SIGNAGE_PROPERTY_DESTRUCTIVE) &&
	    !list->broadcast)
		signage_job_get(target->job, request->property);
	if (signage_job_check(target->job))
		return sgn_fail(problem, -EINVAL, "%s", signage_job_error(target->job));
	return 0;
}

/* The first target that cannot be built gives the cause. The rest are only named. */
static int build_targets(struct target_list *list, const struct request *request, bool with_names,
			 struct sgn_problem *problem)
{
	struct sgn_problem later;
	size_t unable = 0;
	int err = 0;

	for (struct target *target = list->targets; target < list->targets + list->count;
	     target++) {
		const char *name = target->display->entry->name;
		int ret = build_target(list, target, request, err ? &later : problem);

		if (!ret)
			continue;
		if (unable++)
			sgn_describe(problem, "%s%s %s", problem->text,
				     unable == 2 ? "; it also fails for" : ",", name);
		else if (with_names)
			sgn_fail_at(problem, 0, "%s", name);
		err = err ?: ret;
	}
	return err;
}

int target_list_build(struct target_list *list, struct bridge *bridge,
		      const struct request *request, struct sgn_problem *problem)
{
	struct sgn_display_list chosen = { 0 };
	int err = -EINVAL;

	list->broadcast = !strcmp(request->names, BROADCAST);
	if (sgn_rig_select(bridge->rig, list->broadcast ? "all" : request->names, &chosen, problem))
		goto out;

	list->targets = xcalloc(chosen.count, sizeof(*list->targets));
	for (size_t i = 0; i < chosen.count; i++)
		if (!list->broadcast || leads_chain(chosen.displays[i]))
			list->targets[list->count++].display =
				&bridge->displays[chosen.displays[i]->index];
	err = build_targets(list, request, chosen.count > 1, problem);
	for (size_t i = 1; !err && i < list->count; i++)
		err = sgn_jobs_agree(list->targets[0].job, list->targets[i].job, problem);
out:
	free(chosen.displays);
	return err;
}

void target_list_free(struct target_list *list)
{
	for (size_t i = 0; i < list->count; i++)
		signage_job_free(list->targets[i].job);
	free(list->targets);
}
