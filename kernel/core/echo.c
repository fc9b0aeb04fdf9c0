// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "echo.h"

/* FNV-1a */
static u32 echo_hash(const struct signage_frame *frame)
{
	u32 hash = 2166136261U;
	size_t i;

	for (i = 0; i < frame->len; i++)
		hash = (hash ^ frame->data[i]) * 16777619U;
	return hash;
}

static bool echo_is_expected(const struct signage_echoes *echoes, u32 hash)
{
	size_t i;

	for (i = 0; i < signage_sooner(echoes->count, SIGNAGE_ECHOES_MAX); i++)
		if (echoes->hashes[i] == hash)
			return true;
	return false;
}

void signage_echo_expect(struct signage_echoes *echoes, const struct signage_frame *sent)
{
	echoes->hashes[(u32)echoes->count++ % SIGNAGE_ECHOES_MAX] = echo_hash(sent);
}

/* Describes @received anew, as a request, if it is one of ours. */
void signage_echo_recognise(const struct signage_echoes *echoes, struct signage_frame *received)
{
	const struct signage_context ctx = { .outgoing = true };

	if (received->kind == SIGNAGE_KIND_REPORT && echo_is_expected(echoes, echo_hash(received)))
		signage_framing_ops(received->framing)->describe(received, &ctx);
}
