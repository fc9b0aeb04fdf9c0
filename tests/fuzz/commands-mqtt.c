// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A message from the broker, as far as the jobs that it would start. */

#include "programs.h"
#include "signage-mqtt/targets.h"

/* Nothing is ever opened. A tcp:// device is not even looked for. */
static const char rig_text[] =
	"[defaults]\ndevice = tcp://127.0.0.1:1\n"
	"[left]\nmodel = iiyama-lh54\ngroups = wall\n"
	"[right]\nmodel = hitachi-ds\nid = 2\ngroups = wall\n"
	"[menu]\nmodel = planar-ps\nid = 3\n"
	"[door]\nmodel = popai\nid = 4\n";

static struct sgn_problem problem;

static struct bridge *the_bridge(void)
{
	static struct bridge bridge;
	static struct config config;
	static struct signage_rig rig;

	if (bridge.rig)
		return &bridge;

	config_init(&config);
	REQUIRE(!sgn_rig_parse(&rig, rig_text, "rig", &problem));
	bridge.config = &config;
	bridge.rig = &rig;
	bridge.displays = xcalloc(rig.all.count, sizeof(*bridge.displays));
	for (size_t i = 0; i < rig.all.count; i++) {
		bridge.displays[i].bridge = &bridge;
		bridge.displays[i].entry = rig.all.displays[i];
	}
	return &bridge;
}

static void check_list(const struct target_list *list, const struct request *request)
{
	REQUIRE(list->count && list->count <= the_bridge()->rig->all.count);
	for (size_t i = 0; i < list->count; i++) {
		const struct target *target = &list->targets[i];
		const struct signage_value *change = signage_job_value_at(target->job, 0);

		check_value(change);
		REQUIRE(signage_value_property(change) ==
			signage_model_property_find(target->display->entry->model,
						    request->property));
		REQUIRE(!(target->property->flags & SIGNAGE_PROPERTY_DESTRUCTIVE));
		REQUIRE(list->once || !(target->property->flags & SIGNAGE_PROPERTY_ONCE));
		REQUIRE(!signage_job_check(target->job));
	}
}

static void check_request(const struct request *request, const char *levels)
{
	char *again = xasprintf("%s/%s/set", request->names, request->property);

	REQUIRE_SAME(again, levels);
	REQUIRE(!strchr(request->names, '/') && !strchr(request->property, '/'));
	REQUIRE(*request->value && strlen(request->value) <= REQUEST_PAYLOAD_MAX);
	free(again);
}

void try_mqtt_command(struct input *input)
{
	char *levels = take_line(input);
	struct request request = { 0 };
	struct target_list list = { 0 };

	if (accepted(request_parse(&request, levels, input->at, input->left, &problem), &problem)) {
		check_request(&request, levels);
		if (accepted(target_list_build(&list, the_bridge(), &request, &problem), &problem))
			check_list(&list, &request);
	}
	/* Even a refusal repeats the ID. */
	REQUIRE(!request.id || (is_printable(request.id) && strlen(request.id) <= REQUEST_ID_MAX));
	target_list_free(&list);
	request_free(&request);
	free(levels);
}
