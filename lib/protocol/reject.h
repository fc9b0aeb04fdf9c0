/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SGN_REJECT_H
#define SGN_REJECT_H

#include "codec.h"
#include "util/text.h"

/* Takes the bytes at the start of @buf that are no frame, and says what is wrong with them. */
void sgn_message_reject(const u8 *buf, size_t len, u32 framings, struct signage_record *record,
			struct sgn_text *text);

#endif /* SGN_REJECT_H */
