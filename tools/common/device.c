// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "device.h"

#define IPV4_PARTS	4

bool device_is_tcp(const char *device)
{
	return !strncasecmp(device, TCP_SCHEME, strlen(TCP_SCHEME));
}

bool device_lacks_scheme(const char *device, struct problem *advice)
{
	const char *host = strstr(device, "://");

	if (host)
		host += strlen("://");
	else if (!strncasecmp(device, "tcp:", strlen("tcp:")))
		host = device + strlen("tcp:") + strspn(device + strlen("tcp:"), "/");
	else if (!strchr(device, '/') && (strpbrk(device, ".:") || !strcmp(device, "localhost")))
		host = device;
	else
		return false;
	problem_set(advice, 0, "for a display on the network, write " TCP_SCHEME "%s", host);
	return true;
}

bool address_is_doubtful(const char *address, struct problem *doubt)
{
	size_t len = strcspn(address, ":/"), parts = 0, used = 0;
	char plain[sizeof("4294967295.") * IPV4_PARTS], *end;
	struct in_addr full;

	if (len > strlen("255.255.65535.") || strspn(address, "0123456789.") != len)
		return false;
	/* The library reads 010 as ten. */
	for (const char *at = address; at < address + len; at = end + 1) {
		if (++parts == IPV4_PARTS)
			return false;
		used += sprintf(plain + used, "%s%llu", used ? "." : "", strtoull(at, &end, 10));
	}
	if (!parts || !inet_aton(plain, &full))
		return false;
	problem_set(doubt, 0, "%.*s is taken as %s; write all four numbers of the address",
		    (int)len, address, inet_ntoa(full));
	return true;
}

bool device_is_doubtful(const char *device, struct problem *doubt)
{
	return device_is_tcp(device) && address_is_doubtful(device + strlen(TCP_SCHEME), doubt);
}
