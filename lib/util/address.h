/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Devices, network addresses and MAC addresses, as people type them. */
#ifndef SGN_ADDRESS_H
#define SGN_ADDRESS_H

#include <netdb.h>

#include "base.h"

#define SGN_TCP_SCHEME	"tcp://"
#define SGN_RFC2217_SCHEME "rfc2217://"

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

/* Whether it is on the network, with either scheme */
bool sgn_device_is_tcp(const char *device);
/* Whether its line speed is ours to set: a tty, or a serial server with RFC 2217 */
bool sgn_device_has_speed(const char *device);
/* HOST[:PORT] of a device on the network */
const char *sgn_device_host(const char *device);

#define SGN_DEVICE_SIZE	(sizeof(SGN_RFC2217_SCHEME "[]:") + sizeof(struct sgn_address))

/* Writes such a device in lower case and with its port. NULL for any other, or a bad one. */
const char *sgn_device_in_full(char text[SGN_DEVICE_SIZE], const char *device,
			       unsigned int default_port);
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
