/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * In classic SICP a request with data looks just like a report, so an echo is known
 * only by having been sent. It may come when later requests have gone out.
 */
#ifndef SIGNAGE_CORE_ECHO_H
#define SIGNAGE_CORE_ECHO_H

#include "framing.h"

#define SIGNAGE_ECHOES_MAX	64

/**
 * struct signage_echoes - the frames that may still come back; start it zeroed
 * @count: frames noted since it was last set to zero
 * @hashes: a ring
 */
struct signage_echoes {
	u64 count;
	u32 hashes[SIGNAGE_ECHOES_MAX];
};

void signage_echo_expect(struct signage_echoes *echoes, const struct signage_frame *sent);
void signage_echo_recognise(const struct signage_echoes *echoes, struct signage_frame *received);

#endif /* SIGNAGE_CORE_ECHO_H */
