// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "common/names.h"
#include "dialogue.h"

struct signage_message *decode_message(const struct signage_model *model, const void *data,
				       size_t len, const struct signage_message *request)
{
	struct signage_message *message;

	/* Any bytes make a message, so only memory can be lacking. */
	return must(signage_message_decode(&message, model, data, len, request) < 0 ? NULL :
										      message);
}

bool message_asks(const struct signage_message *message)
{
	const struct signage_value *value = signage_message_value_at(message, 0);

	return signage_message_record(message)->kind == SIGNAGE_KIND_REQUEST && value &&
	       !signage_value_text(value) &&
	       signage_property_flags(signage_value_property(value)) & SIGNAGE_PROPERTY_READ;
}

static const struct signage_model *model_for(const struct signage_model *model,
					     enum signage_framing framing)
{
	if (!framing || (model && signage_model_framing(model) == framing))
		return model;
	/* The bytes alone do not tell the classic framings apart. */
	model = model_of_framing(framing);
	return model && model_is_exclusive(model) ? model : NULL;
}

static bool may_answer(const struct signage_record *record, const struct signage_message *request)
{
	const struct signage_record *sent = request ? signage_message_record(request) : NULL;

	if (!sent || record->type != SIGNAGE_RECORD_RECEIVED)
		return false;
	return record->flags & SIGNAGE_FLAG_REPLY ||
	       (record->framing == sent->framing && record->id == sent->id);
}

const struct signage_message *dialogue_follow(struct dialogue *dialogue,
					      const struct signage_model *model,
					      const struct capture_entry *entry)
{
	const struct signage_record *record = &entry->record;
	struct signage_message **slot, *message;

	if (entry->lost || !record->len)
		return NULL;
	message = decode_message(model_for(model, record->framing), record->data, record->len,
				 may_answer(record, dialogue->request) ? dialogue->request : NULL);
	slot = record->type == SIGNAGE_RECORD_SENT ? &dialogue->request : &dialogue->other;
	signage_message_free(*slot);
	*slot = message;
	return message;
}

void dialogue_free(struct dialogue *dialogue)
{
	signage_message_free(dialogue->request);
	signage_message_free(dialogue->other);
}
