/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Gives frames their meaning, which for a reply can depend on the request before it. */
#ifndef SIGNAGECTL_DIALOGUE_H
#define SIGNAGECTL_DIALOGUE_H

#include "capture.h"

/* Zeroed, it has seen nothing. */
struct dialogue {
	struct signage_message *request;	/* the last one, until it is answered */
	struct signage_message *other;
};

/* Never NULL. @len is at least 1. */
struct signage_message *decode_message(const struct signage_model *model, const void *data,
				       size_t len, const struct signage_message *request);

/* Takes over the next message, which lasts until the next call. */
void dialogue_take(struct dialogue *dialogue, struct signage_message *message);
/*
 * The meaning of the entry, which lasts until the next call; NULL if it has
 * none. @model may be NULL, and is passed over if the frame is of another framing.
 */
const struct signage_message *dialogue_follow(struct dialogue *dialogue,
					      const struct signage_model *model,
					      const struct capture_entry *entry);
void dialogue_free(struct dialogue *dialogue);

#endif
