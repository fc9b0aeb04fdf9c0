// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The list of models, and finding things in their tables. */

#include "model/builtin/table.h"
#include "util/name.h"

/* Of the models that share a framing, the first is the one to look for displays with. */
static const struct signage_model *const models[] = {
	&sgn_iiyama_lh54,
	&sgn_hitachi_ds,
	&sgn_po_5502,
	&sgn_planar_ps,
	&sgn_planar_ps_noid,
	&sgn_popai,
	&sgn_philips,
	&sgn_philips_v1,
	&sgn_philips_v187,
	&sgn_philips_fd,
};

const struct signage_model *signage_model_at(size_t index)
{
	return index < ARRAY_SIZE(models) ? models[index] : NULL;
}

const struct signage_model *signage_model_find(const char *name)
{
	size_t i;

	for (i = 0; name && i < ARRAY_SIZE(models); i++)
		if (sgn_name_equal(name, models[i]->name))
			return models[i];
	return NULL;
}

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

int signage_model_ids(const struct signage_model *model, int *first, int *last)
{
	const struct sgn_codec *codec = sgn_codec(model->framing);

	if (!codec->last_id)
		return -ENOTSUP;
	*first = codec->first_id;
	*last = codec->last_id;
	return 0;
}

bool sgn_model_has_id(const struct signage_model *model, int id)
{
	const struct sgn_codec *codec = sgn_codec(model->framing);

	if (id == SIGNAGE_ID_ALL)
		return true;
	/* With no ID on the wire, the one display goes by either default. */
	if (!codec->last_id)
		return id == 0 || id == 1;
	return id ? id >= codec->first_id && id <= codec->last_id : codec->zero_id;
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

static bool selects(const struct sgn_command *command, const struct sgn_packet *get)
{
	return !command->family || (get->payload.len && get->payload.data[0] == command->selector);
}

static bool unpacks(const struct sgn_command *command, struct sgn_packet *packet)
{
	return !command->unpack || command->unpack(command, packet->op, &packet->payload);
}

static bool is_about(const struct signage_property *property, struct sgn_packet *packet,
		     const struct sgn_packet *request)
{
	const struct sgn_command *command = property->command;

	if (packet->op == SGN_OP_KEY)
		return property->flags & SIGNAGE_PROPERTY_EVENT;
	if (packet->code == SIGNAGE_NO_CODE)
		return false;

	if (packet->op == SGN_OP_SET && command->family && packet->code == command->get)
		packet->op = SGN_OP_GET;

	switch (packet->op) {
	case SGN_OP_GET:
		return packet->code == command->get && selects(command, packet);
	case SGN_OP_REPORT:
		return packet->code == command->get && (!request || selects(command, request)) &&
		       unpacks(command, packet);
	default:
		return packet->code == command->set && unpacks(command, packet);
	}
}

const struct sgn_command *sgn_model_resolve(const struct signage_model *model,
					    struct sgn_packet *packet,
					    const struct sgn_packet *request)
{
	const struct signage_property *property;

	sgn_for_each_property(property, model)
		if (is_about(property, packet, request))
			return property->command;
	return NULL;
}
