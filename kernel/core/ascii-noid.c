// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * CR-terminated ASCII for a single display
 *
 *	5 code 001 CR		Set
 *	+ CR			accepted; - is rejected
 *	3 2E CR			remote key
 */

#include "framing.h"

static const struct noid_form {
	const char *layout;
	enum signage_kind kind;
} noid_forms[] = {
	{ "5?###\r",	SIGNAGE_KIND_REQUEST },
	{ "+\r",	SIGNAGE_KIND_ACK },
	{ "-\r",	SIGNAGE_KIND_REFUSAL },
	{ "3%%\r",	SIGNAGE_KIND_EVENT },
};

static const struct noid_form *noid_form(u8 first)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(noid_forms); i++)
		if (first == (u8)noid_forms[i].layout[0])
			return &noid_forms[i];
	return NULL;
}

static enum signage_scan noid_scan(const u8 *buf, size_t len, const struct signage_context *ctx,
				   size_t *size)
{
	const struct noid_form *form = noid_form(buf[0]);

	return form ? signage_scan_layout(buf, len, form->layout, size) : SIGNAGE_SCAN_NO;
}

static void noid_describe(struct signage_frame *frame, const struct signage_context *ctx)
{
	frame->kind = noid_form(frame->data[0])->kind;
	if (frame->kind == SIGNAGE_KIND_REQUEST)
		frame->code = frame->data[1];
}

const struct signage_framing_ops signage_ascii_noid_ops = {
	.name		= "ascii-noid",
	.scan		= noid_scan,
	.describe	= noid_describe,
	.answers	= signage_answers_by_code,
};
