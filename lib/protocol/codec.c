// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "codec.h"

static const struct sgn_codec *const codecs[SIGNAGE_FRAMING_LAST + 1] = {
	[SIGNAGE_FRAMING_SICP]			= &sgn_codec_sicp,
	[SIGNAGE_FRAMING_F_FRAME]		= &sgn_codec_f_frame,
	[SIGNAGE_FRAMING_ASCII]			= &sgn_codec_ascii,
	[SIGNAGE_FRAMING_ASCII_NOID]		= &sgn_codec_ascii_noid,
	[SIGNAGE_FRAMING_POPAI]			= &sgn_codec_popai,
	[SIGNAGE_FRAMING_SICP_CLASSIC]		= &sgn_codec_classic,
	[SIGNAGE_FRAMING_SICP_CLASSIC_V1]	= &sgn_codec_classic_v1,
};

const struct sgn_codec *sgn_codec(enum signage_framing framing)
{
	return framing < ARRAY_SIZE(codecs) ? codecs[framing] : NULL;
}

const struct sgn_refusal *sgn_codec_refusal(const struct sgn_codec *codec, int status)
{
	const struct sgn_refusal *refusal;

	for (refusal = codec->refusals; refusal->cause; refusal++)
		if (refusal->status == status)
			return refusal;
	return NULL;
}

size_t sgn_codec_leading_size(const struct sgn_codec *codec, const u8 *buf, size_t len)
{
	struct sgn_length length;

	if (!codec->checksum || !codec->length || !codec->length(buf, len, &length) ||
	    length.offset)
		return 0;
	return buf[0] + length.base;
}

void sgn_packet_parse(struct sgn_packet *packet, const struct signage_frame *frame)
{
	static const enum sgn_op ops[] = {
		[SIGNAGE_KIND_REQUEST]	= SGN_OP_SET,
		[SIGNAGE_KIND_ACK]	= SGN_OP_ACK,
		[SIGNAGE_KIND_REPORT]	= SGN_OP_REPORT,
		[SIGNAGE_KIND_REFUSAL]	= SGN_OP_REFUSAL,
		[SIGNAGE_KIND_EVENT]	= SGN_OP_NOTIFICATION,
	};

	*packet = (struct sgn_packet) {
		.op = ops[frame->kind],
		.id = frame->id,
		.code = frame->code,
	};
	codecs[frame->framing]->parse(frame, packet);
}

void sgn_payload_set(struct sgn_payload *payload, const void *data, size_t len)
{
	payload->len = len;
	memcpy(payload->data, data, len);
}

bool sgn_payload_equal(const struct sgn_payload *a, const struct sgn_payload *b)
{
	return a->len == b->len && !memcmp(a->data, b->data, a->len);
}
