// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Network addresses as people write them. */

#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "address.h"
#include "text.h"

#define IPV4_PARTS	4
#define DIGITS		"0123456789"
#define HOST_CHARS	DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-_:%"

/* @rest is what follows the host: an optional port, and the slash that URLs tend to get. */
static int parse_port(struct sgn_address *address, const char *rest, const char *default_port)
{
	snprintf(address->port, sizeof(address->port), "%s", default_port);

	if (*rest == ':') {
		size_t len = strspn(++rest, DIGITS);
		unsigned long port = strtoul(rest, NULL, 10);

		if (!len || len > 5 || port > 65535 || (!port && strcmp(default_port, "0")))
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

int sgn_address_parse_local(struct sgn_address *address, const char *text)
{
	char full[sizeof(*address)];
	const char *port = text + (*text == ':');

	if (port[strspn(port, DIGITS)])
		return sgn_address_parse(address, text, "0");
	snprintf(full, sizeof(full), "127.0.0.1:%s", port);
	return sgn_address_parse(address, full, "0");
}

int sgn_parse_listener(const char *text, struct sgn_address *address, struct sgn_problem *problem)
{
	if (!sgn_address_parse_local(address, text))
		return 0;
	return sgn_fail(problem, -EINVAL,
			"bad address \"%.80s\"; write [HOST:]PORT, with a port of 0-65535", text);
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

bool sgn_device_has_speed(const char *device)
{
	return strncasecmp(device, SGN_TCP_SCHEME, strlen(SGN_TCP_SCHEME));
}

bool sgn_device_is_tcp(const char *device)
{
	return !sgn_device_has_speed(device) ||
	       !strncasecmp(device, SGN_RFC2217_SCHEME, strlen(SGN_RFC2217_SCHEME));
}

const char *sgn_device_host(const char *device)
{
	return strstr(device, "://") + strlen("://");
}

const char *sgn_device_in_full(char text[SGN_DEVICE_SIZE], const char *device,
			       unsigned int default_port)
{
	struct sgn_address address;
	char port[sizeof(address.port)];
	bool is_ipv6;

	snprintf(port, sizeof(port), "%u", (uint16_t)default_port);
	if (!sgn_device_is_tcp(device) ||
	    sgn_address_parse(&address, sgn_device_host(device), port))
		return NULL;
	is_ipv6 = strchr(address.host, ':');
	snprintf(text, SGN_DEVICE_SIZE, "%s%s%s%s:%s",
		 sgn_device_has_speed(device) ? SGN_RFC2217_SCHEME : SGN_TCP_SCHEME,
		 is_ipv6 ? "[" : "", sgn_lower(address.host), is_ipv6 ? "]" : "", address.port);
	return text;
}

bool sgn_address_is_doubtful(const char *address, struct sgn_problem *doubt)
{
	size_t len = strcspn(address, ":/"), parts = 0, used = 0;
	char plain[sizeof("4294967295.") * IPV4_PARTS], *end;
	struct in_addr full;

	if (len > strlen("255.255.65535.") || strspn(address, "0123456789.") != len)
		return false;
	/* 010 is ten, as in strip_leading_zeros(). */
	for (const char *at = address; at < address + len; at = end + 1) {
		if (++parts == IPV4_PARTS)
			return false;
		used += sprintf(plain + used, "%s%llu", used ? "." : "", strtoull(at, &end, 10));
	}
	if (!parts || !inet_aton(plain, &full))
		return false;
	sgn_describe(doubt, "%.*s is taken as %s; write all four numbers of the address",
		     (int)len, address, inet_ntoa(full));
	return true;
}

bool sgn_device_is_doubtful(const char *device, struct sgn_problem *doubt)
{
	return sgn_device_is_tcp(device) &&
	       sgn_address_is_doubtful(sgn_device_host(device), doubt);
}

int sgn_parse_mac(const char *text, struct sgn_mac *mac, struct sgn_problem *problem)
{
	const char *at = text;
	size_t i;

	for (i = 0; i < sizeof(mac->bytes); i++) {
		if (!isxdigit((unsigned char)at[0]) || !isxdigit((unsigned char)at[1]))
			break;
		mac->bytes[i] = strtoul((char[]){ at[0], at[1], '\0' }, NULL, 16);
		sprintf(mac->text + 3 * i - !!i, "%s%02X", i ? ":" : "", mac->bytes[i]);
		at += 2 + strspn(at + 2, ":-. ");
	}
	if (*at || i < sizeof(mac->bytes))
		return sgn_fail(problem, -EINVAL,
				"bad MAC address \"%.40s\"; write it like 00:00:5E:00:53:01", text);
	return 0;
}
