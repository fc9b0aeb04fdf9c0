/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the library itself takes from a look-up, beside the public calls. */
#ifndef SGN_LOOKUP_H
#define SGN_LOOKUP_H

#include <signage.h>

#include "util/address.h"

int sgn_lookup_start(struct signage_lookup **lookup, const struct sgn_address *address);
/* 0, -EINPROGRESS, or a failure of signage_lookup_address() */
int sgn_lookup_status(const struct signage_lookup *lookup);
/* When the resolver answered. The look-up must have ended, as for the next. */
uint64_t sgn_lookup_time(const struct signage_lookup *lookup);
/* The addresses, which the caller frees with freeaddrinfo(), or NULL after a failure. */
struct addrinfo *sgn_lookup_take(struct signage_lookup *lookup);

#endif /* SGN_LOOKUP_H */
