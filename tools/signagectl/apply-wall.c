// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <string.h>

#include "apply-wall.h"
#include "change.h"

static const char *const layout[] = { "wall", "wall-columns", "wall-rows" };

static const char *name_at(const struct sgn_settings *settings, size_t index)
{
	return signage_property_name(settings->list[index].property);
}

static bool file_has(const struct sgn_settings *settings, const char *name)
{
	for (size_t i = 0; i < settings->count; i++)
		if (!strcmp(name_at(settings, i), name))
			return true;
	return false;
}

/* save never wrote a display's place, so a file with one means its layout too. */
static bool has_bare_layout(const struct sgn_settings *settings)
{
	if (file_has(settings, "wall-column") && file_has(settings, "wall-row"))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(layout); i++)
		if (file_has(settings, layout[i]))
			return true;
	return false;
}

static bool reports_layout(const struct signage_model *model)
{
	const struct signage_property *columns = signage_model_property_find(model, "wall-columns");

	return columns && signage_property_flags(columns) & SIGNAGE_PROPERTY_READ;
}

/* Why the display's layout is to stay, or NULL */
static const char *wall_reason(const struct target *target)
{
	const char *reason = NULL;
	struct reading reading;
	int number;

	for (size_t i = 0; target_reading(target, i, &reading); i++) {
		if (!reading.value) {
			if (reading.status != -ENODATA && !reason)
				reason = "the display does not tell whether it is part of a wall";
		} else if (!strcmp(signage_value_text(reading.value), "off")) {
			return NULL;
		} else if (!signage_value_number(reading.value, &number) && number > 1) {
			reason = "the display is part of a wall; \"signagectl wall\" changes that";
		}
	}
	return reason;
}

static void keep_wall(struct target *target, const struct sgn_settings *settings)
{
	const char *reason = wall_reason(target);
	struct change *changes = target->data;

	for (size_t i = 0; i < settings->count; i++)
		for (size_t j = 0; j < ARRAY_SIZE(layout); j++)
			if (!strcmp(name_at(settings, i), layout[j]))
				changes[i].kept = reason;

	if (target_status(target) < 0 && !status_is_absence(target_status(target)))
		target_fail(target, target_status(target), target_error(target));
	target_drop_job(target);
}

int keep_walls(struct batch *batch, const struct sgn_settings *settings)
{
	int code;

	if (!has_bare_layout(settings) || !reports_layout(settings->model))
		return 0;

	for (size_t i = 0; i < batch->count; i++) {
		if (batch->targets[i].status)
			continue;
		target_new_job(&batch->targets[i], batch->options, 0);
		for (size_t j = 0; j < ARRAY_SIZE(layout); j++)
			if (signage_model_property_find(settings->model, layout[j]))
				signage_job_get(batch->targets[i].job, layout[j]);
	}
	code = batch_run(batch);
	for (size_t i = 0; i < batch->count && !code; i++)
		keep_wall(&batch->targets[i], settings);
	return code;
}
