// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The meaning of a frame, as values. */

#include <stdlib.h>

#include "message.h"
#include "protocol/reject.h"

/* Whether other displays with this framing lack the command, or may mean something else by it */
static bool meaning_assumed(const struct signage_message *message)
{
	const struct signage_property *property;
	const struct signage_model *model;
	size_t i;

	if (message->packet.code == SIGNAGE_NO_CODE && message->packet.op != SGN_OP_KEY)
		return false;
	if (message->model->ambiguous || !message->command)
		return true;

	for (i = 0; (model = signage_model_at(i)); i++) {
		if (model->framing != message->model->framing)
			continue;
		sgn_for_each_property(property, model)
			if (property->command == message->command)
				break;
		if (!property)
			return true;
	}
	return false;
}

/* Classic SICP looks the same in both directions, so only the table tells them apart. */
static bool is_request(const struct signage_model *model, const struct sgn_packet *packet,
		       const struct sgn_packet *request)
{
	struct sgn_packet copy = *packet;
	bool known;

	copy.op = SGN_OP_SET;
	known = sgn_model_resolve(model, &copy, NULL);
	if (copy.op == SGN_OP_SET)
		return known;
	return packet->payload.len == 1 &&
	       (!request || request->payload.data[0] == packet->payload.data[0]);
}

static const struct sgn_packet *request_of(const struct signage_message *message,
					   const struct signage_message *request)
{
	if (!request || request->record.kind != SIGNAGE_KIND_REQUEST ||
	    request->packet.op != SGN_OP_GET || request->packet.code != message->packet.code ||
	    !signage_frame_answers(&request->frame, &message->frame))
		return NULL;
	return &request->packet;
}

static bool frame_read(struct signage_message *message, const struct signage_model *model,
		       u32 framings, const u8 *buf, size_t len,
		       const struct signage_message *request)
{
	struct signage_context ctx = { .framings = framings, .final = true };
	struct signage_frame *frame = &message->frame;
	struct sgn_packet *packet = &message->packet;

	if (signage_frame_scan(frame, buf, len, &ctx) != SIGNAGE_SCAN_COMPLETE)
		return false;
	sgn_packet_parse(packet, frame);
	/* A key is the same in any framing that the model may send. */
	if (!model || (model->framing != frame->framing && packet->op != SGN_OP_KEY))
		model = sgn_model_with_role(frame->framing, SGN_EXPLAINS);

	if (packet->op == SGN_OP_REPORT && sgn_codec(frame->framing)->symmetric &&
	    is_request(model, packet, request_of(message, request))) {
		ctx.outgoing = true;
		signage_frame_scan(frame, buf, len, &ctx);
		sgn_packet_parse(packet, frame);
	}

	if (frame->kind == SIGNAGE_KIND_REQUEST && (frame->flags & SIGNAGE_FLAG_HAS_ID) &&
	    frame->id == model->broadcast_id)
		frame->flags |= SIGNAGE_FLAG_BROADCAST;

	signage_model_free(message->model);
	message->model = sgn_model_hold(model);
	message->command = sgn_model_resolve(model, packet, request_of(message, request));
	return true;
}

static bool understood(const struct signage_message *message)
{
	const struct sgn_packet *packet = &message->packet;

	if (packet->op == SGN_OP_REFUSAL)
		return sgn_codec_refusal(sgn_codec(message->frame.framing), packet->status);
	return message->command || packet->op == SGN_OP_ACK;
}

static u32 framings_that_share(void)
{
	u32 framings = 0;

	for (int i = SIGNAGE_FRAMING_NONE + 1; i <= SIGNAGE_FRAMING_LAST; i++)
		if (!signage_framing_ops(i)->alone)
			framings |= SIGNAGE_FRAMING_BIT(i);
	return framings;
}

/* The framings with no start byte fit many bytes, and each other's frames. They come last. */
static bool frame_guess(struct signage_message *message, const u8 *buf, size_t len,
			const struct signage_message *request)
{
	u32 sharing = framings_that_share();

	if (frame_read(message, NULL, sharing, buf, len, request))
		return true;
	for (int i = SIGNAGE_FRAMING_NONE + 1; i <= SIGNAGE_FRAMING_LAST; i++)
		if (signage_framing_ops(i)->alone &&
		    frame_read(message, NULL, SIGNAGE_FRAMING_BIT(i), buf, len, request) &&
		    understood(message))
			return true;
	return frame_read(message, NULL, SIGNAGE_FRAMINGS_ALL & ~sharing, buf, len, request);
}

/* With no model, bad bytes pass for a frame that starts with its size only if that is right. */
static u32 framings_guess(const u8 *buf, size_t len)
{
	const struct signage_context ctx = { .framings = framings_that_share(), .final = true };
	struct signage_frame frame;
	u32 sized = 0;

	if (signage_frame_scan(&frame, buf, len, &ctx) != SIGNAGE_SCAN_NO)
		return ctx.framings;
	for (int i = SIGNAGE_FRAMING_NONE + 1; i <= SIGNAGE_FRAMING_LAST; i++)
		if (sgn_codec_leading_size(sgn_codec(i), buf, len) == len)
			sized |= SIGNAGE_FRAMING_BIT(i);
	return sized ?: ctx.framings;
}

const char *sgn_message_layout_error(const struct signage_message *message)
{
	return message->command && message->packet.op == SGN_OP_REPORT ?
	       sgn_command_layout_error(message->command, &message->packet.payload) : NULL;
}

/* Fills in @value, and returns whether the packet says anything of the property. */
static bool value_read(const struct signage_message *message,
		       const struct signage_property *property, struct signage_value *value)
{
	const struct sgn_packet *packet = &message->packet;
	bool reads = packet->op == SGN_OP_GET || packet->op == SGN_OP_REPORT;
	bool writes = packet->op == SGN_OP_SET || packet->op == SGN_OP_ACK ||
		      packet->op == SGN_OP_REFUSAL;

	if ((writes && !(property->flags & SGN_SENDS)) ||
	    (reads && !(property->flags & SIGNAGE_PROPERTY_READ)))
		return false;
	if (packet->op == SGN_OP_GET || !property->command->size ||
	    (writes && packet->op != SGN_OP_SET && !packet->payload.len)) {
		*value = (struct signage_value) { .property = property };
		return true;
	}

	if (sgn_message_layout_error(message))
		return sgn_value_report(value, property, &packet->payload);
	if (sgn_value_load(value, property, &packet->payload))
		return value->status != -ENODATA;
	if (!writes || !sgn_property_judge(property, &value->datum))
		return true;
	/* A code that is no value of a property may be an action that shares its Set. */
	return property->type != SIGNAGE_TYPE_NONE &&
	       !sgn_model_action(message->model, property->command, &packet->payload);
}

static void values_read(struct signage_message *message)
{
	const struct signage_property *property;

	sgn_for_each_property(property, message->model)
		if (property->command == message->command &&
		    message->num_values < SGN_FIELDS_MAX &&
		    value_read(message, property, &message->values[message->num_values]))
			message->num_values++;
}

int signage_message_decode(struct signage_message **result, const struct signage_model *model,
			   const void *data, size_t len, const struct signage_message *request)
{
	struct signage_message *message;
	struct sgn_text text;

	*result = NULL;
	if (!len)
		return -EINVAL;
	message = malloc(sizeof(*message));
	if (!message)
		return -ENOMEM;
	memset(message, 0, offsetof(struct signage_message, text));
	*result = message;
	text = sgn_text_start(message->text, sizeof(message->text));

	if (model ? !frame_read(message, model, sgn_model_framings(model), data, len, request) :
		    !frame_guess(message, data, len, request)) {
		sgn_message_reject(data, len,
				   model ? sgn_model_framings(model) : framings_guess(data, len),
				   &message->record, &text);
		return 0;
	}

	message->record.type = SIGNAGE_RECORD_RECEIVED;
	signage_frame_to_record(&message->frame, &message->record);
	values_read(message);
	sgn_message_word(message, request_of(message, request), &text);
	if (!model && meaning_assumed(message))
		sgn_text_add(&text, " (assuming %s)", message->model->name);
	return 0;
}

bool sgn_message_ends(const struct signage_message *request, const struct signage_message *reply)
{
	return reply->record.kind &&
	       signage_frame_ends(&request->frame, SIGNAGE_EXPECT_REPORT, &reply->frame);
}

void signage_message_free(struct signage_message *message)
{
	if (message)
		signage_model_free(message->model);
	free(message);
}

const struct signage_record *signage_message_record(const struct signage_message *message)
{
	return &message->record;
}

const char *signage_message_text(const struct signage_message *message)
{
	return message->text;
}

const struct signage_value *signage_message_value_at(const struct signage_message *message,
						     size_t index)
{
	return index < message->num_values ? &message->values[index] : NULL;
}
