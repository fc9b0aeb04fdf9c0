// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The Gets that the bus may send on its own, to tell late replies from fresh ones. */

#include "fence.h"

/* The core fills a Get that needs padding with this many digits. */
#define FENCE_PADDING	3

static bool can_fence(const struct signage_model *model, const struct signage_property *property)
{
	const struct sgn_command *command = property->command;

	return (property->flags & SIGNAGE_PROPERTY_READ) &&
	       !(property->flags & SIGNAGE_PROPERTY_INFERRED) && command->get > 0 &&
	       !command->family && !command->members &&
	       (!sgn_codec(model->framing)->padded_get || command->size == FENCE_PADDING);
}

/* Every table starts with power, which a display is likeliest to report in standby too. */
void sgn_model_fences(const struct signage_model *model, u16 fences[SIGNAGE_FENCES_MAX])
{
	const struct signage_property *property;
	size_t count = 0, i;

	memset(fences, 0, SIGNAGE_FENCES_MAX * sizeof(*fences));
	sgn_for_each_property(property, model) {
		if (!can_fence(model, property))
			continue;
		for (i = 0; i < count && fences[i] != property->command->get; i++)
			;
		fences[i] = property->command->get;
		if (i == count && ++count == SIGNAGE_FENCES_MAX)
			break;
	}
	if (count == 1)
		fences[0] = 0;
}

void sgn_model_protect(const struct signage_model *model, struct signage_request *request)
{
	if (request->expect != SIGNAGE_EXPECT_NOTHING) {
		sgn_model_fences(model, request->fences);
		return;
	}
	request->quiet_ms = model->broadcast_gap_ms;
	request->flags = request->quiet_ms ? SIGNAGE_REQUEST_LINGER : 0;
}
