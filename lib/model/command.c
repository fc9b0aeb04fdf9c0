// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The payloads of a command, apart from its fields. */

#include "model.h"

bool sgn_command_same(const struct sgn_command *a, const struct sgn_command *b)
{
	return a->get == b->get && a->set == b->set && !a->family == !b->family &&
	       a->selector == b->selector;
}

int sgn_command_subject(const struct sgn_command *command)
{
	return command->set == SIGNAGE_NO_CODE ? command->get : command->set;
}

void sgn_command_ask(const struct sgn_command *command, const struct sgn_codec *codec,
		     struct sgn_packet *packet)
{
	packet->op = SGN_OP_GET;
	packet->code = command->get;
	if (command->family) {
		sgn_payload_set(&packet->payload, &command->selector, 1);
	} else if (codec->padded_get) {
		packet->payload.len = command->size;
		memset(packet->payload.data, '0', command->size);
	}
}

const char *sgn_command_layout_error(const struct sgn_command *command,
				     const struct sgn_payload *report)
{
	return command->layout_error && report->len ? command->layout_error(report) : NULL;
}

void sgn_command_blank(const struct sgn_command *command, struct sgn_payload *payload)
{
	*payload = (struct sgn_payload) { .len = command->size };
	memcpy(payload->data, command->fill, sizeof(command->fill));
}

bool sgn_subcode_unpack(const struct sgn_command *command, enum sgn_op op,
			struct sgn_payload *payload)
{
	if (!payload->len || payload->data[0] != command->selector)
		return false;
	memmove(payload->data, payload->data + 1, --payload->len);
	return true;
}

const char *sgn_subcode_pack(const struct sgn_command *command, enum sgn_op op,
			     struct sgn_payload *payload)
{
	memmove(payload->data + 1, payload->data, payload->len++);
	payload->data[0] = command->selector;
	return NULL;
}
