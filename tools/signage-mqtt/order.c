// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/meaning.h"
#include "order.h"

#define BROADCAST	"_broadcast"

/* Displays that share a port and a framing all hear the same frame. */
static bool leads_chain(const struct rig_display *display)
{
	struct rig_display *const *member = display->port->members.displays;

	while (signage_model_framing((*member)->model) != signage_model_framing(display->model))
		member++;
	return *member == display;
}

static int add_change(const struct part *part, const struct request *request,
		      struct problem *problem)
{
	const struct signage_property *property = part->property;
	const char *argument = request->value;
	int err;

	if (!property || !(signage_property_flags(property) & SIGNAGE_PROPERTY_ACTION)) {
		err = signage_job_set(part->job, request->property, request->value);
	} else {
		if (signage_property_type(property) == SIGNAGE_TYPE_NONE) {
			if (strcasecmp(argument, PRESS))
				return problem_set(problem, -EINVAL,
						   "%s takes no value; send \"" PRESS "\"",
						   signage_property_name(property));
			argument = NULL;
		}
		err = signage_job_do(part->job, request->property, argument);
	}
	return err < 0 ? problem_set(problem, -EINVAL, "%s", signage_job_error(part->job)) : 0;
}

static int build_part(struct order *order, struct part *part, const struct request *request,
		      struct problem *problem)
{
	const struct rig_display *rig = part->display->rig;
	bool allowed = part->display->bridge->config->allow_destructive;
	unsigned int flags;

	if (signage_job_new(&part->job, rig->model, order->broadcast ? SIGNAGE_ID_ALL : rig->id))
		must(NULL);
	timing_give_job(order->broadcast ? &rig->port->timing : &rig->timing, part->job);
	signage_job_set_data(part->job, &part->owner);
	signage_job_set_flags(part->job, SIGNAGE_JOB_URGENT | (allowed ? SIGNAGE_JOB_FORCE : 0));
	part->property = signage_model_property_find(rig->model, request->property);
	if (add_change(part, request, problem))
		return -EINVAL;

	flags = signage_property_flags(part->property);
	if ((flags & SIGNAGE_PROPERTY_DESTRUCTIVE) && !allowed)
		return problem_set(problem, -EPERM,
				   "%s is destructive; set allow-destructive = yes on the player to allow it",
				   signage_property_name(part->property));
	if ((flags & SIGNAGE_PROPERTY_ONCE) || value_is_step(signage_job_value_at(part->job, 0)))
		order->once = true;

	if ((flags & SIGNAGE_PROPERTY_READ) && !(flags & SIGNAGE_PROPERTY_DESTRUCTIVE) &&
	    !order->broadcast)
		signage_job_get(part->job, request->property);
	if (signage_job_check(part->job))
		return problem_set(problem, -EINVAL, "%s", signage_job_error(part->job));
	return 0;
}

static int parts_agree(const struct part *a, const struct part *b, struct problem *problem)
{
	const struct meaning first = { a->display->rig->model, a->job };
	const struct meaning second = { b->display->rig->model, b->job };

	return first.model == second.model ? 0 : meanings_agree(&first, &second, problem);
}

/* The first part that cannot be built gives the cause. The rest are only named. */
static int build_parts(struct order *order, const struct request *request, bool with_names,
		       struct problem *problem)
{
	struct problem later;
	size_t unable = 0;
	int err = 0;

	for (struct part *part = order->parts; part < order->parts + order->count; part++) {
		const char *name = part->display->rig->name;
		int ret = build_part(order, part, request, err ? &later : problem);

		if (!ret)
			continue;
		if (unable++)
			problem_set(problem, 0, "%s%s %s", problem->text,
				    unable == 2 ? "; it also fails for" : ",", name);
		else if (with_names)
			problem_prefix(problem, 0, "%s", name);
		err = err ?: ret;
	}
	return err;
}

int order_build(struct order *order, struct bridge *bridge, const struct request *request,
		struct problem *problem)
{
	struct display_list list = { 0 };
	int err = -EINVAL;

	order->broadcast = !strcmp(request->target, BROADCAST);
	if (rig_select(bridge->rig, order->broadcast ? "all" : request->target, &list, problem))
		goto out;

	order->parts = xcalloc(list.count, sizeof(*order->parts));
	for (size_t i = 0; i < list.count; i++)
		if (!order->broadcast || leads_chain(list.displays[i]))
			order->parts[order->count++].display =
				&bridge->displays[list.displays[i]->index];
	err = build_parts(order, request, list.count > 1, problem);
	for (size_t i = 1; !err && i < order->count; i++)
		err = parts_agree(&order->parts[0], &order->parts[i], problem);
out:
	free(list.displays);
	return err;
}

void order_free(struct order *order)
{
	for (size_t i = 0; i < order->count; i++)
		signage_job_free(order->parts[i].job);
	free(order->parts);
}
