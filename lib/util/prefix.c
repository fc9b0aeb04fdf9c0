// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "number.h"
#include "prefix.h"

#define IPV6_BITS	128
#define IPV4_BITS	32
#define IPV4_AT		12

static struct in6_addr mapped(const struct in_addr *address)
{
	struct in6_addr result = { .s6_addr = { [10] = 0xff, 0xff } };

	memcpy(result.s6_addr + IPV4_AT, address, sizeof(*address));
	return result;
}

static struct in6_addr widened(const struct sockaddr_storage *address)
{
	if (address->ss_family == AF_INET)
		return mapped(&((const struct sockaddr_in *)address)->sin_addr);
	return ((const struct sockaddr_in6 *)address)->sin6_addr;
}

static bool begins_with(struct in6_addr address, const struct sgn_prefix *prefix)
{
	for (unsigned int bit = prefix->bits; bit < IPV6_BITS; bit++)
		address.s6_addr[bit / 8] &= ~(0x80 >> bit % 8);
	return IN6_ARE_ADDR_EQUAL(&address, &prefix->address);
}

/* Returns how many bits an address of its family has, or 0. */
static unsigned int parse_address(struct in6_addr *address, const char *text, size_t len)
{
	char host[INET6_ADDRSTRLEN];
	struct in_addr ipv4;

	if (len >= 2 && text[0] == '[' && text[len - 1] == ']') {
		text++;
		len -= 2;
	}
	if (len >= sizeof(host))
		return 0;
	snprintf(host, sizeof(host), "%.*s", (int)len, text);
	if (inet_pton(AF_INET, host, &ipv4) != 1)
		return inet_pton(AF_INET6, host, address) == 1 ? IPV6_BITS : 0;
	*address = mapped(&ipv4);
	return IPV4_BITS;
}

int sgn_prefix_parse(struct sgn_prefix *prefix, const char *text, struct sgn_problem *problem)
{
	size_t len = strcspn(text, "/");
	unsigned int most = parse_address(&prefix->address, text, len), bits = most;

	if (!most || (text[len] && sgn_parse_number(text + len + 1, "", 0, most, &bits, problem)))
		return sgn_fail(problem, -EINVAL,
				"bad address \"%.60s\"; write it in numbers, "
				"like 192.0.2.7, 192.0.2.0/24 or 2001:db8::/32", text);

	prefix->bits = IPV6_BITS - most + bits;
	/* Guessing between one host and its network could let too many in. */
	if (!begins_with(prefix->address, prefix))
		return sgn_fail(problem, -EINVAL,
				"%.60s is not the start of a network; "
				"give its first address, or leave out /%u for one host",
				text, bits);
	return 0;
}

bool sgn_prefix_holds(const struct sgn_prefix *prefix, const struct sockaddr_storage *address)
{
	struct in6_addr wide = widened(address);

	return IN6_IS_ADDR_V4MAPPED(&wide) == IN6_IS_ADDR_V4MAPPED(&prefix->address) &&
	       begins_with(wide, prefix);
}

bool sgn_is_loopback(const struct sockaddr_storage *address)
{
	struct in6_addr wide = widened(address);

	return IN6_IS_ADDR_LOOPBACK(&wide) ||
	       (IN6_IS_ADDR_V4MAPPED(&wide) && wide.s6_addr[IPV4_AT] == IN_LOOPBACKNET);
}
