// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A message from the broker, as far as the jobs that it would start. */

#include "programs.h"
#include "signage-mqtt/order.h"

/* Nothing is ever opened. A tcp:// device is not even looked for. */
static const char rig_text[] =
	"[defaults]\ndevice = tcp://127.0.0.1:1\n"
	"[left]\nmodel = iiyama-lh54\ngroups = wall\n"
	"[right]\nmodel = hitachi-ds\nid = 2\ngroups = wall\n"
	"[menu]\nmodel = planar-ps\nid = 3\n"
	"[door]\nmodel = popai\nid = 4\n";

static struct problem problem;

static struct bridge *the_bridge(void)
{
	static struct bridge bridge;
	static struct config config;
	static struct rig rig;

	if (bridge.rig)
		return &bridge;

	config_init(&config);
	REQUIRE(!rig_parse(&rig, rig_text, "rig", &problem));
	bridge.config = &config;
	bridge.rig = &rig;
	bridge.displays = xcalloc(rig.all.count, sizeof(*bridge.displays));
	for (size_t i = 0; i < rig.all.count; i++) {
		bridge.displays[i].bridge = &bridge;
		bridge.displays[i].rig = rig.all.displays[i];
	}
	return &bridge;
}

static void check_order(const struct order *order, const struct request *request)
{
	REQUIRE(order->count && order->count <= the_bridge()->rig->all.count);
	for (size_t i = 0; i < order->count; i++) {
		const struct part *part = &order->parts[i];
		const struct signage_value *change = signage_job_value_at(part->job, 0);

		check_value(change);
		REQUIRE(signage_value_property(change) ==
			signage_model_property_find(part->display->rig->model, request->property));
		REQUIRE(!(part->property->flags & SIGNAGE_PROPERTY_DESTRUCTIVE));
		REQUIRE(order->once || !(part->property->flags & SIGNAGE_PROPERTY_ONCE));
		REQUIRE(!signage_job_check(part->job));
	}
}

static void check_request(const struct request *request, const char *levels)
{
	char *again = xasprintf("%s/%s/set", request->target, request->property);

	REQUIRE_SAME(again, levels);
	REQUIRE(!strchr(request->target, '/') && !strchr(request->property, '/'));
	REQUIRE(*request->value && strlen(request->value) <= REQUEST_PAYLOAD_MAX);
	free(again);
}

void try_mqtt_command(struct input *input)
{
	char *levels = take_line(input);
	struct request request = { 0 };
	struct order order = { 0 };

	if (accepted(request_parse(&request, levels, input->at, input->left, &problem), &problem)) {
		check_request(&request, levels);
		if (accepted(order_build(&order, the_bridge(), &request, &problem), &problem))
			check_order(&order, &request);
	}
	/* Even a refusal repeats the ID. */
	REQUIRE(!request.id || (is_printable(request.id) && strlen(request.id) <= REQUEST_ID_MAX));
	order_free(&order);
	request_free(&request);
	free(levels);
}
