// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finding things in a model's tables. */

#include "model.h"
#include "util/name.h"

const char *signage_model_name(const struct signage_model *model)
{
	return model->name;
}

const char *signage_model_description(const struct signage_model *model)
{
	return model->description;
}

enum signage_framing signage_model_framing(const struct signage_model *model)
{
	return model->framing;
}

unsigned int signage_model_baud(const struct signage_model *model)
{
	return model->baud;
}

u32 sgn_model_framings(const struct signage_model *model)
{
	return SIGNAGE_FRAMING_BIT(model->framing) | model->other_framings;
}

void signage_model_configure(const struct signage_model *model, struct signage_config *config)
{
	config->framings = sgn_model_framings(model);
	if (config->gap_ms < model->gap_ms)
		config->gap_ms = model->gap_ms;
	if (config->reply_timeout_ms < model->timeout_ms)
		config->reply_timeout_ms = model->timeout_ms;
}

const struct signage_property *sgn_cursor_next(struct sgn_cursor *cursor)
{
	if (cursor->row && cursor->row[1].name)
		return ++cursor->row;

	cursor->row = *cursor->table;
	cursor->table++;
	return cursor->row;
}

const struct signage_property *signage_model_property_at(const struct signage_model *model,
							 size_t index)
{
	const struct signage_property *property;

	sgn_for_each_property(property, model)
		if (!index--)
			break;
	return property;
}

const struct signage_property *sgn_model_row(const struct signage_model *model, const char *name)
{
	const struct signage_property *property;

	sgn_for_each_property(property, model)
		if (!strcmp(property->name, name))
			break;
	return property;
}

static const struct signage_property *row_find(const struct signage_model *model,
					       const char *typed, unsigned int flags)
{
	const struct signage_property *property;

	if (!typed || !flags)
		return NULL;
	property = sgn_model_row(model, typed);
	if (property && (property->flags & flags))
		return property;
	sgn_for_each_property(property, model)
		if ((property->flags & flags) && sgn_name_equal(typed, property->name))
			return property;
	sgn_for_each_property(property, model)
		if ((property->flags & flags) && sgn_name_among(typed, property->synonyms))
			return property;
	return NULL;
}

const struct signage_property *sgn_model_lookup(const struct signage_model *model,
						const char *typed, unsigned int flags)
{
	return row_find(model, typed, flags) ?: row_find(model, typed, ~flags);
}

const struct signage_property *signage_model_property_find(const struct signage_model *model,
							   const char *name)
{
	return sgn_model_lookup(model, name, ~0U);
}

static bool selects(const struct sgn_command *command, const struct sgn_packet *get)
{
	return !command->family || (get->payload.len && get->payload.data[0] == command->selector);
}

static bool unpacks(const struct sgn_command *command, struct sgn_packet *packet)
{
	return !command->unpack || command->unpack(command, packet->op, &packet->payload);
}

static void op_correct(const struct sgn_command *command, struct sgn_packet *packet)
{
	if (packet->op == SGN_OP_SET && command->family && packet->code == command->get)
		packet->op = SGN_OP_GET;
	else if (packet->op == SGN_OP_GET && !command->size && packet->code == command->set)
		packet->op = SGN_OP_SET;
}

static bool is_about(const struct signage_property *property, const struct sgn_codec *codec,
		     struct sgn_packet *packet, const struct sgn_packet *request)
{
	const struct sgn_command *command = property->command;

	if (packet->op == SGN_OP_KEY)
		return property->flags & SIGNAGE_PROPERTY_EVENT;
	if (packet->code == SIGNAGE_NO_CODE)
		return false;

	if (codec->hides_gets)
		op_correct(command, packet);

	switch (packet->op) {
	case SGN_OP_GET:
		return packet->code == command->get && selects(command, packet);
	case SGN_OP_REPORT:
		return packet->code == command->get && (!request || selects(command, request)) &&
		       unpacks(command, packet);
	case SGN_OP_NOTIFICATION:
		return packet->code == sgn_command_subject(command) && unpacks(command, packet);
	default:
		return packet->code == command->set && unpacks(command, packet);
	}
}

const struct sgn_command *sgn_model_resolve(const struct signage_model *model,
					    struct sgn_packet *packet,
					    const struct sgn_packet *request)
{
	const struct sgn_codec *codec = sgn_codec(model->framing);
	const struct signage_property *property;

	sgn_for_each_property(property, model)
		if (is_about(property, codec, packet, request))
			return property->command;
	return NULL;
}

const struct signage_property *sgn_model_action(const struct signage_model *model,
						const struct sgn_command *command,
						const struct sgn_payload *payload)
{
	const struct signage_property *property;
	struct sgn_datum datum;

	sgn_for_each_property(property, model)
		if (property->command == command && (property->flags & SIGNAGE_PROPERTY_ACTION) &&
		    !sgn_field_load(property, payload, &datum) &&
		    !sgn_property_judge(property, &datum))
			break;
	return property;
}

u32 sgn_model_bytes(const struct signage_model *model, const struct sgn_command *command,
		    unsigned int flags)
{
	const struct signage_property *property;
	u32 bytes = 0;

	sgn_for_each_property(property, model)
		if (property->command == command && (property->flags & flags))
			bytes |= sgn_field_bytes(property);
	return bytes;
}
