/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Ranges of IP addresses. */
#ifndef SGN_PREFIX_H
#define SGN_PREFIX_H

#include <netinet/in.h>

#include "base.h"

/* IPv4 is kept in its mapped form, ::ffff:192.0.2.0/120. */
struct sgn_prefix {
	struct in6_addr address;
	unsigned int bits;
};

/* A numeric ADDRESS or ADDRESS/BITS. Returns 0 or -EINVAL. */
int sgn_prefix_parse(struct sgn_prefix *prefix, const char *text, struct sgn_problem *problem);
/* A mapped address is an IPv4 one, which no wider IPv6 prefix holds. */
bool sgn_prefix_holds(const struct sgn_prefix *prefix, const struct sockaddr_storage *address);
bool sgn_is_loopback(const struct sockaddr_storage *address);

#endif /* SGN_PREFIX_H */
