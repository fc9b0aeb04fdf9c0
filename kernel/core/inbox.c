// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Filtering and queueing of records for one reader. */

#include "inbox.h"

int signage_filter_check(const struct signage_filter *filter)
{
	size_t i;

	if (filter->receive > SIGNAGE_RECEIVE_MONITOR || filter->num_ranges > SIGNAGE_RANGES_MAX ||
	    !signage_is_zero(filter->reserved, sizeof(filter->reserved)))
		return -EINVAL;

	for (i = 0; i < SIGNAGE_RANGES_MAX; i++) {
		const struct signage_id_range *range = &filter->ranges[i];

		if (range->first > range->last || (i >= filter->num_ranges && range->last))
			return -EINVAL;
	}
	return 0;
}

static bool filter_passes_id(const struct signage_filter *filter,
			     const struct signage_record *record)
{
	size_t i;

	if (!filter->num_ranges || !(record->flags & SIGNAGE_FLAG_HAS_ID))
		return true;
	if (record->type != SIGNAGE_RECORD_RECEIVED && (record->flags & SIGNAGE_FLAG_BROADCAST))
		return true;

	for (i = 0; i < filter->num_ranges; i++)
		if (record->id >= filter->ranges[i].first && record->id <= filter->ranges[i].last)
			return true;
	return false;
}

/* @private_reply: the frame replies to a request whose caller gets the result. */
bool signage_filter_passes(const struct signage_filter *filter,
			   const struct signage_record *record, bool private_reply)
{
	if (filter->receive == SIGNAGE_RECEIVE_NOTHING)
		return false;

	if (filter->receive == SIGNAGE_RECEIVE_FRAMES) {
		if (record->type != SIGNAGE_RECORD_RECEIVED)
			return false;
		/* A notification that happens to answer a query is still news to everyone. */
		if (private_reply && record->kind != SIGNAGE_KIND_EVENT)
			return false;
	}
	return filter_passes_id(filter, record);
}

/* Returns whether the oldest record was dropped to make room. */
bool signage_inbox_put(struct signage_inbox *inbox, const struct signage_record *record)
{
	bool full = signage_inbox_count(inbox) == SIGNAGE_RECORDS_MAX;

	if (full) {
		inbox->out++;
		if (inbox->lost != ~0U)
			inbox->lost++;
	}
	inbox->records[(u32)inbox->in++ % SIGNAGE_RECORDS_MAX] = *record;
	return full;
}
