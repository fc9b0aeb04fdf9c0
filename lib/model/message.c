// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The meaning of a frame, as values and as one line. */

#include <stdlib.h>

#include "protocol/reject.h"
#include "value.h"

#define MESSAGE_TEXT_MAX	512

struct signage_message {
	struct signage_record record;
	const struct signage_model *model;
	struct signage_frame frame;
	struct sgn_packet packet;
	const struct sgn_command *command;
	size_t num_values;
	struct signage_value values[SGN_FIELDS_MAX];
	char text[MESSAGE_TEXT_MAX];
};

static size_t rows_count(const struct signage_model *model)
{
	const struct signage_property *property;
	size_t count = 0;

	sgn_for_each_property(property, model) {
		count++;
	}
	return count;
}

static const struct signage_model *fullest_model(enum signage_framing framing)
{
	const struct signage_model *model, *fullest = NULL;
	size_t i;

	for (i = 0; (model = signage_model_at(i)); i++)
		if (model->framing == framing &&
		    (!fullest || rows_count(model) > rows_count(fullest)))
			fullest = model;
	return fullest;
}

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
	if (!model || model->framing != frame->framing)
		model = fullest_model(frame->framing);
	sgn_packet_parse(packet, frame);

	if (packet->op == SGN_OP_REPORT && signage_framing_ops(frame->framing)->alone &&
	    is_request(model, packet, request_of(message, request))) {
		ctx.outgoing = true;
		signage_frame_scan(frame, buf, len, &ctx);
		sgn_packet_parse(packet, frame);
	}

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

/* The framings with no start byte fit many bytes, and each other's frames. They come last. */
static bool frame_guess(struct signage_message *message, const u8 *buf, size_t len,
			const struct signage_message *request)
{
	u32 classic = SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC);
	u32 v1 = SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC_V1);

	return frame_read(message, NULL, SIGNAGE_FRAMINGS_DEFAULT, buf, len, request) ||
	       (frame_read(message, NULL, classic, buf, len, request) && understood(message)) ||
	       (frame_read(message, NULL, v1, buf, len, request) && understood(message)) ||
	       frame_read(message, NULL, classic | v1, buf, len, request);
}

/* With no model, bad bytes pass for classic SICP only if their first byte is their count. */
static u32 framings_guess(const u8 *buf, size_t len)
{
	const struct signage_context ctx = { .framings = SIGNAGE_FRAMINGS_DEFAULT, .final = true };
	struct signage_frame frame;

	if (buf[0] == len && signage_frame_scan(&frame, buf, len, &ctx) == SIGNAGE_SCAN_NO)
		return SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC) |
		       SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP_CLASSIC_V1);
	return SIGNAGE_FRAMINGS_DEFAULT;
}

static const char *layout_error_of(const struct sgn_packet *packet,
				   const struct sgn_command *command)
{
	return command && packet->op == SGN_OP_REPORT ?
	       sgn_command_layout_error(command, &packet->payload) : NULL;
}

/* Fills in @value, and returns whether the packet says anything of the property. */
static bool value_read(const struct sgn_packet *packet, const struct signage_property *property,
		       struct signage_value *value)
{
	bool writes = packet->op == SGN_OP_SET || packet->op == SGN_OP_ACK ||
		      packet->op == SGN_OP_REFUSAL;

	if (writes && !(property->flags & (SIGNAGE_PROPERTY_WRITE | SIGNAGE_PROPERTY_ACTION)))
		return false;
	if (packet->op == SGN_OP_GET || !property->command->size ||
	    (writes && packet->op != SGN_OP_SET && !packet->payload.len)) {
		*value = (struct signage_value) { .property = property };
		return true;
	}

	if (layout_error_of(packet, property->command))
		return sgn_value_report(value, property, &packet->payload);
	if (sgn_value_load(value, property, &packet->payload))
		return value->status != -ENODATA;
	return property->type != SIGNAGE_TYPE_NONE || value->datum.code == property->min;
}

static void values_read(struct signage_message *message)
{
	const struct signage_property *property;

	sgn_for_each_property(property, message->model)
		if (property->command == message->command &&
		    message->num_values < SGN_FIELDS_MAX &&
		    value_read(&message->packet, property, &message->values[message->num_values]))
			message->num_values++;
}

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

	sgn_text_add(text, "%scode %02X", message->command ? "" : "unknown ", packet->code);
	if (packet->payload.len) {
		sgn_text_add(text, " with data");
		sgn_text_hex(text, packet->payload.data, packet->payload.len);
	} else if (message->command) {
		sgn_text_add(text, " with no data");
	}
}

/* Whether another command's report has the same code */
static bool has_siblings(const struct signage_message *message)
{
	const struct signage_property *property;

	sgn_for_each_property(property, message->model)
		if (property->command->family && property->command != message->command &&
		    property->command->get == message->command->get)
			return true;
	return false;
}

static void report_add(struct signage_message *message, bool has_request, struct sgn_text *text)
{
	const char *layout_error = layout_error_of(&message->packet, message->command);

	if (layout_error) {
		sgn_text_add(text, "%s", layout_error);
		return;
	}
	if (!message->num_values) {
		if (!message->command && !has_request &&
		    signage_framing_ops(message->frame.framing)->alone)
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

static void meaning_add(struct signage_message *message, bool has_request, struct sgn_text *text)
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

int signage_message_decode(struct signage_message **result, const struct signage_model *model,
			   const void *data, size_t len, const struct signage_message *request)
{
	struct signage_message *message;
	struct sgn_text text;

	*result = NULL;
	if (!len)
		return -EINVAL;
	message = calloc(1, sizeof(*message));
	if (!message)
		return -ENOMEM;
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
	meaning_add(message, request_of(message, request), &text);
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
