// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>

#include "model/value.h"
#include "updates.h"

struct sgn_update_entry {
	struct sgn_update update;
	struct sgn_update_entry *next;
	struct signage_value value;
	char text[];
};

static void spell(const struct sgn_update *update, struct sgn_text *text)
{
	const struct signage_value *value = update->base.value;

	if (!value)
		sgn_text_add(text, "%s", update->detail);
	else if (value->status < 0)
		sgn_text_add(text, "%s: %s", value->property->name, value->error);
	else
		sgn_text_add(text, "%s is %s", value->property->name, value->text);
}

bool sgn_updates_put(struct sgn_updates *updates, const struct sgn_update *update)
{
	const struct signage_display *display = update->base.display;
	char buf[SIGNAGE_ERROR_MAX];
	struct sgn_text text = sgn_text_start(buf, sizeof(buf));
	struct sgn_update_entry *entry;
	size_t lead;

	sgn_text_add(&text, "%.200s: ", display && display->name ? display->name :
								   update->chain->device);
	lead = text.len;
	spell(update, &text);
	entry = calloc(1, sizeof(*entry) + strlen(buf) + 1);
	if (!entry)
		return false;

	entry->update = *update;
	entry->update.base.text = strcpy(entry->text, buf);
	entry->update.detail = entry->text + lead;
	if (update->base.value) {
		entry->value = *update->base.value;
		entry->update.base.value = &entry->value;
		entry->update.base.status = entry->value.status;
	}
	*(updates->count++ ? &updates->last->next : &updates->first) = entry;
	updates->last = entry;
	return true;
}

const struct signage_update *sgn_updates_take(struct sgn_updates *updates)
{
	struct sgn_problem loss;

	if (updates->lost && !updates->count) {
		sgn_describe(&loss, "%u frames were lost, as the output was not read in time",
			     updates->lost);
		updates->lost = 0;
		sgn_updates_put(updates, &(struct sgn_update) {
			.base.type = SIGNAGE_UPDATE_LOSS, .chain = updates->lost_on,
			.detail = loss.text,
		});
	}

	free(updates->taken);
	updates->taken = updates->first;
	if (!updates->taken)
		return NULL;
	updates->first = updates->taken->next;
	updates->count--;
	return &updates->taken->update.base;
}
