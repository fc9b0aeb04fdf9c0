// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The meaning of a frame, as one line. */

#include "message.h"

static void value_add(const struct signage_message *message, const struct signage_value *value,
		      const char *name, struct sgn_text *text)
{
	enum sgn_op op = message->packet.op;
	bool states = op != SGN_OP_SET && op != SGN_OP_REFUSAL && op != SGN_OP_KEY &&
		      !(value->property->flags & SIGNAGE_PROPERTY_ACTION);

	sgn_text_add(text, "%s", name);
	if (value->status) {
		sgn_text_add(text, " with the unreadable value");
		sgn_text_hex(text, message->packet.payload.data, message->packet.payload.len);
	} else if (value->text[0]) {
		sgn_text_add(text, "%s %s", states ? " is" : "", value->text);
		if (op == SGN_OP_SET && sgn_property_judge(value->property, &value->datum))
			sgn_text_add(text, " (out of range)");
	}
}

static void values_add(const struct signage_message *message, struct sgn_text *text)
{
	const struct sgn_packet *packet = &message->packet;
	size_t i;

	for (i = 0; i < message->num_values; i++) {
		sgn_text_add(text, "%s", i ? ", " : "");
		value_add(message, &message->values[i], message->values[i].property->name, text);
	}
	if (message->num_values)
		return;

	sgn_text_add(text, "%s", message->command ? "" : "unknown ");
	sgn_text_add(text, packet->op == SGN_OP_KEY ? "key" : "code %02X", packet->code);
	if (packet->payload.len) {
		sgn_text_add(text, " with data");
		sgn_text_hex(text, packet->payload.data, packet->payload.len);
	} else if (message->command) {
		sgn_text_add(text, " with no data");
	}
}

/* Whether another command's report looks the same */
static bool has_siblings(const struct signage_message *message)
{
	const struct signage_property *property;

	if (message->command->unpack == sgn_subcode_unpack)
		return false;
	sgn_for_each_property(property, message->model)
		if (property->command->family && property->command != message->command &&
		    property->command->get == message->command->get)
			return true;
	return false;
}

static void report_add(struct signage_message *message, bool has_request, struct sgn_text *text)
{
	const char *layout_error = sgn_message_layout_error(message);

	if (layout_error) {
		sgn_text_add(text, "%s", layout_error);
		return;
	}
	if (!message->num_values) {
		if (!message->command && !has_request &&
		    sgn_codec(message->frame.framing)->symmetric)
			sgn_text_add(text, "request or ");
		sgn_text_add(text, "report of ");
	} else if (!has_request && has_siblings(message)) {
		value_add(message, &message->values[0], message->command->family, text);
		message->num_values = 0;
		return;
	}
	values_add(message, text);
}

static void status_add(const struct signage_message *message, struct sgn_text *text)
{
	const struct sgn_packet *packet = &message->packet;
	const struct sgn_codec *codec = sgn_codec(message->frame.framing);
	const struct sgn_refusal *refusal = sgn_codec_refusal(codec, packet->status);

	if (packet->op == SGN_OP_ACK)
		sgn_text_add(text, "%s", codec->accepted);
	else if (refusal)
		sgn_text_add(text, "refused: %s", refusal->cause);
	else
		sgn_text_add(text, "refused: unknown status %02X", packet->status);

	if (packet->code != SIGNAGE_NO_CODE) {
		sgn_text_add(text, ": ");
		values_add(message, text);
	}
}

void sgn_message_word(struct signage_message *message, bool has_request, struct sgn_text *text)
{
	bool action = message->num_values &&
		      (message->values[0].property->flags & SIGNAGE_PROPERTY_ACTION);

	switch (message->packet.op) {
	case SGN_OP_ACK:
	case SGN_OP_REFUSAL:
		status_add(message, text);
		return;
	case SGN_OP_REPORT:
		report_add(message, has_request, text);
		return;
	case SGN_OP_GET:
		sgn_text_add(text, "get ");
		break;
	case SGN_OP_SET:
		sgn_text_add(text, "%s ", action ? "do" : "set");
		break;
	case SGN_OP_NOTIFICATION:
		sgn_text_add(text, "notification: ");
		break;
	case SGN_OP_KEY:
		break;
	}
	values_add(message, text);
}
