// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The built-in models, and how the displays of a model or framing are reached. */

#include "builtin/table.h"
#include "util/name.h"

/* What programs of release 1.0 reach without a model */
#define UNKNOWN_TCP_PORT	5000
#define UNKNOWN_ID		1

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
	for (size_t i = 0; name && i < ARRAY_SIZE(models); i++)
		if (sgn_name_equal(name, models[i]->name))
			return models[i];
	return NULL;
}

const struct signage_model *sgn_model_with_role(enum signage_framing framing, unsigned int role)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (models[i]->framing == framing && (models[i]->roles & role))
			return models[i];
	return NULL;
}

const struct signage_model *sgn_framing_model(enum signage_framing framing)
{
	return sgn_model_with_role(framing, SGN_FINDS);
}

enum signage_framing sgn_framing_find(const char *name)
{
	for (int framing = SIGNAGE_FRAMING_NONE + 1; signage_framing_ops(framing); framing++)
		if (sgn_name_equal(name, signage_framing_ops(framing)->name))
			return framing;
	return SIGNAGE_FRAMING_NONE;
}

struct sgn_traits sgn_framing_traits(enum signage_framing framing)
{
	const struct sgn_codec *codec = sgn_codec(framing);

	if (!codec)
		return (struct sgn_traits) { .broadcast = SIGNAGE_ID_ALL };
	return (struct sgn_traits) {
		.broadcast = codec->broadcast,
		.broadcast_answered = codec->broadcast_answered,
		.alone = signage_framing_ops(framing)->alone,
		.hides_gets = codec->hides_gets,
		.symmetric = codec->symmetric,
	};
}

bool sgn_framings_can_share(unsigned int framings)
{
	return signage_framings_valid(framings);
}

bool sgn_model_is_exclusive(const struct signage_model *model)
{
	return signage_framing_ops(model->framing)->alone;
}

unsigned int sgn_model_tcp_port(const struct signage_model *model)
{
	return model ? model->tcp_port : UNKNOWN_TCP_PORT;
}

int sgn_model_default_id(const struct signage_model *model)
{
	return model ? model->default_id : UNKNOWN_ID;
}

unsigned int sgn_model_timeout_ms(const struct signage_model *model)
{
	return model ? model->timeout_ms : 0;
}

const char *sgn_model_cable(const struct signage_model *model)
{
	return model ? model->cable : NULL;
}

int sgn_model_broadcast_id(const struct signage_model *model)
{
	return model->broadcast_id;
}

bool sgn_model_is_broadcast(const struct signage_model *model, int id)
{
	return id == model->broadcast_id || id == sgn_codec(model->framing)->broadcast;
}

bool sgn_model_has_ids(const struct signage_model *model)
{
	return sgn_codec(model->framing)->last_id;
}

int signage_model_ids(const struct signage_model *model, int *first, int *last)
{
	const struct sgn_codec *codec = sgn_codec(model->framing);

	if (!codec->last_id)
		return -ENOTSUP;
	*first = codec->first_id + (model->broadcast_id == codec->first_id);
	*last = codec->last_id - (model->broadcast_id == codec->last_id);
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
	if (id == codec->broadcast)
		return codec->broadcast_is_id;
	return id != model->broadcast_id && id >= codec->first_id && id <= codec->last_id;
}

int sgn_model_check_id(const struct signage_model *model, int id, struct sgn_problem *problem)
{
	int first, last;

	if (sgn_model_has_id(model, id))
		return 0;
	if (signage_model_ids(model, &first, &last))
		return sgn_fail(problem, -ERANGE, "%s has no IDs; leave the ID out", model->name);
	return sgn_fail(problem, -ERANGE, "%s has no ID %d; its IDs are %d-%d%s", model->name, id,
			first, last, id > first && id < last ? ", but for that broadcast ID" : "");
}
