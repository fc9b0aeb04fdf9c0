/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Devices, network addresses and MAC addresses, as people type them. */
#ifndef SGN_ADDRESS_H
#define SGN_ADDRESS_H

#include <netdb.h>

#include "base.h"

#define SGN_TCP_SCHEME	"tcp://"
#define SGN_TCP_PORT	"5000"

struct sgn_address {
	char host[256];
	char port[6];
};

/* Splits HOST, HOST:PORT, [IPV6], [IPV6]:PORT or a bare IPv6 address. Returns 0 or -EINVAL. */
int sgn_address_parse(struct sgn_address *address, const char *text, const char *default_port);
/* The same for [HOST:]PORT to listen on. HOST defaults to loopback, and PORT may be 0. */
int sgn_address_parse_local(struct sgn_address *address, const char *text);
int sgn_parse_listener(const char *text, struct sgn_address *address, struct sgn_problem *problem);
/*
 * getaddrinfo(), which blocks unless @flags has AI_NUMERICHOST. -EHOSTUNREACH there is
 * no such host; -EAGAIN no name server answers.
 */
int sgn_address_find(const struct sgn_address *address, int type, int flags,
		     struct addrinfo **addresses);
/* Both at once. A host that is not found, for any reason but memory, is -EHOSTUNREACH. */
int sgn_address_resolve(const char *text, const char *default_port, int type,
			struct addrinfo **addresses);

bool sgn_device_is_tcp(const char *device);
/* Whether HOST[:PORT] is an IPv4 address with too few parts, which the resolver fills in. */
bool sgn_address_is_doubtful(const char *address, struct sgn_problem *doubt);
bool sgn_device_is_doubtful(const char *device, struct sgn_problem *doubt);

struct sgn_mac {
	uint8_t bytes[6];
	char text[sizeof("00:00:5E:00:53:01")];
};

/* Twelve hex digits, with any of the usual separators between bytes */
int sgn_parse_mac(const char *text, struct sgn_mac *mac, struct sgn_problem *problem);

#endif /* SGN_ADDRESS_H */
