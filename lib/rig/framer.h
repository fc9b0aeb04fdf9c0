/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Gathers the bytes that a controller writes into requests for a chain. */
#ifndef SGN_FRAMER_H
#define SGN_FRAMER_H

#include "rig.h"

struct sgn_framer;

/*
 * Gets every byte once and in order. The record is a request, or else has the type
 * SIGNAGE_RECORD_REJECTED, with no reason if it is a frame that must not be sent.
 */
typedef void sgn_framer_fn(const struct signage_record *record, void *data);

/* NULL if memory is lacking. The caller frees it with free(), before @chain. */
struct sgn_framer *sgn_framer_new(const struct sgn_chain *chain, sgn_framer_fn *fn, void *data);
void sgn_framer_feed(struct sgn_framer *framer, const uint8_t *bytes, size_t len);
/* Whether it needs to be told of a silence */
bool sgn_framer_busy(const struct sgn_framer *framer);
/* After a silence: gives up an unfinished frame, and keeps any whole ones inside it. */
void sgn_framer_flush(struct sgn_framer *framer);

#endif
