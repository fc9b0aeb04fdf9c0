/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An inbox holds the unread records of one reader, and knows which it wants. */
#ifndef SIGNAGE_CORE_INBOX_H
#define SIGNAGE_CORE_INBOX_H

#include "base.h"

/**
 * struct signage_inbox - start it zeroed
 * @filter: what the reader wants
 * @in: records ever put in
 * @out: records ever taken or dropped
 * @lost: records dropped since the owner last cleared this
 * @records: a ring
 */
struct signage_inbox {
	struct signage_filter filter;
	u64 in;
	u64 out;
	u32 lost;
	struct signage_record records[SIGNAGE_RECORDS_MAX];
};

int signage_filter_check(const struct signage_filter *filter);
bool signage_filter_passes(const struct signage_filter *filter,
			   const struct signage_record *record, bool private_reply);
bool signage_inbox_put(struct signage_inbox *inbox, const struct signage_record *record);

static inline unsigned int signage_inbox_count(const struct signage_inbox *inbox)
{
	return inbox->in - inbox->out;
}

/* The oldest record, or NULL. Increment @out to take it. */
static inline const struct signage_record *signage_inbox_peek(const struct signage_inbox *inbox)
{
	if (!signage_inbox_count(inbox))
		return NULL;
	return &inbox->records[(u32)inbox->out % SIGNAGE_RECORDS_MAX];
}

#endif /* SIGNAGE_CORE_INBOX_H */
