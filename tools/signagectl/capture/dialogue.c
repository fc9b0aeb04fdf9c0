// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "dialogue.h"
#include "model/catalog.h"

struct signage_message *decode_message(const struct signage_model *model, const void *data,
				       size_t len, const struct signage_message *request)
{
	struct signage_message *message;

	/* Any bytes make a message, so only memory can be lacking. */
	return must(signage_message_decode(&message, model, data, len, request) < 0 ? NULL :
										      message);
}

static const struct signage_model *model_for(const struct signage_model *model,
					     enum signage_framing framing)
{
	if (!framing || (model && signage_model_framing(model) == framing))
		return model;
	/* The bytes alone do not tell the classic framings apart. */
	model = sgn_framing_model(framing);
	return model && sgn_model_is_exclusive(model) ? model : NULL;
}

void dialogue_take(struct dialogue *dialogue, struct signage_message *message)
{
	bool asks = signage_message_record(message)->kind == SIGNAGE_KIND_REQUEST;

	if (asks || (dialogue->request && sgn_message_ends(dialogue->request, message))) {
		signage_message_free(dialogue->request);
		dialogue->request = asks ? message : NULL;
	}
	signage_message_free(dialogue->other);
	dialogue->other = asks ? NULL : message;
}

const struct signage_message *dialogue_follow(struct dialogue *dialogue,
					      const struct signage_model *model,
					      const struct capture_entry *entry)
{
	const struct signage_record *record = &entry->record;
	bool is_late = record->flags & SIGNAGE_FLAG_LATE;
	struct signage_message *message;

	if (entry->lost || !record->len)
		return NULL;
	/* The port has found that a late reply may be to an earlier request. */
	message = decode_message(model_for(model, record->framing), record->data, record->len,
				 record->type == SIGNAGE_RECORD_RECEIVED && !is_late ?
				 dialogue->request : NULL);
	if (!is_late) {
		dialogue_take(dialogue, message);
	} else {
		signage_message_free(dialogue->other);
		dialogue->other = message;
	}
	return message;
}

void dialogue_free(struct dialogue *dialogue)
{
	signage_message_free(dialogue->request);
	signage_message_free(dialogue->other);
}
