/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SGN_ADDRESS_H
#define SGN_ADDRESS_H

#include <netdb.h>

struct sgn_address {
	char host[256];
	char port[6];
};

/* Splits HOST, HOST:PORT, [IPV6], [IPV6]:PORT or a bare IPv6 address. Returns 0 or -EINVAL. */
int sgn_address_parse(struct sgn_address *address, const char *text, const char *default_port);
/*
 * getaddrinfo(), which blocks unless @flags has AI_NUMERICHOST. -EHOSTUNREACH there is
 * no such host; -EAGAIN no name server answers.
 */
int sgn_address_find(const struct sgn_address *address, int type, int flags,
		     struct addrinfo **addresses);
/* Both at once. A host that is not found, for any reason but memory, is -EHOSTUNREACH. */
int sgn_address_resolve(const char *text, const char *default_port, int type,
			struct addrinfo **addresses);

#endif /* SGN_ADDRESS_H */
