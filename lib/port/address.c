// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Network addresses as people write them. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "address.h"

#define DIGITS		"0123456789"
#define HOST_CHARS	DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-_:%"

/* @rest is what follows the host: an optional port, and the slash that URLs tend to get. */
static int parse_port(struct sgn_address *address, const char *rest, const char *default_port)
{
	snprintf(address->port, sizeof(address->port), "%s", default_port);

	if (*rest == ':') {
		size_t len = strspn(++rest, DIGITS);
		unsigned long port = len && len <= 5 ? strtoul(rest, NULL, 10) : 0;

		if (!port || port > 65535)
			return -EINVAL;
		snprintf(address->port, sizeof(address->port), "%lu", port);
		rest += len;
	}
	return !*rest || !strcmp(rest, "/") ? 0 : -EINVAL;
}

/* The resolver would read 192.168.001.010 as octal, and reach another machine. */
static void strip_leading_zeros(char *host)
{
	char *to = host;
	const char *from;

	if (host[strspn(host, DIGITS ".")])
		return;

	for (from = host; *from; from++)
		if (*from != '0' || (to != host && to[-1] != '.') || !strspn(from + 1, DIGITS))
			*to++ = *from;
	*to = '\0';
}

int sgn_address_parse(struct sgn_address *address, const char *text, const char *default_port)
{
	const char *host = text + (*text == '[');
	size_t len = strspn(host, HOST_CHARS);
	const char *rest = host + len;

	if (host != text) {
		if (*rest++ != ']')
			return -EINVAL;
	} else if (memchr(host, ':', len) && strchr(host, ':') == strrchr(host, ':')) {
		rest = strchr(host, ':');
		len = rest - host;
	}
	if (!len || len >= sizeof(address->host))
		return -EINVAL;

	memcpy(address->host, host, len);
	address->host[len] = '\0';
	strip_leading_zeros(address->host);
	return parse_port(address, rest, default_port);
}

int sgn_address_find(const struct sgn_address *address, int type, int flags,
		     struct addrinfo **addresses)
{
	const struct addrinfo hints = { .ai_socktype = type, .ai_flags = AI_NUMERICSERV | flags };
	int err;

	errno = 0;
	err = getaddrinfo(address->host, address->port, &hints, addresses);
	if (!err)
		return 0;

	*addresses = NULL;
	if (errno == EMFILE)
		return -EMFILE;
	if (err == EAI_MEMORY)
		return -ENOMEM;
	return err == EAI_AGAIN ? -EAGAIN : -EHOSTUNREACH;
}

int sgn_address_resolve(const char *text, const char *default_port, int type,
			struct addrinfo **addresses)
{
	struct sgn_address address;
	int err;

	err = sgn_address_parse(&address, text, default_port);
	if (err)
		return err;

	err = sgn_address_find(&address, type, 0, addresses);
	return !err || err == -ENOMEM ? err : -EHOSTUNREACH;
}
