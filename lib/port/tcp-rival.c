// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds the connections of this host's other programs, which may take no turns. */

#include <netinet/in.h>
#include <stdio.h>

#include "tcp.h"

/* A row has the peer as 32-bit words in the host's order, its port, and then the state. */
static void spell_peer(char *text, size_t size, const struct sockaddr *address)
{
	const struct sockaddr_in6 *v6 = (const void *)address;
	const struct sockaddr_in *v4 = (const void *)address;
	u32 words[4];

	if (address->sa_family == AF_INET) {
		snprintf(text, size, "%08X:%04X 01 ", v4->sin_addr.s_addr, ntohs(v4->sin_port));
		return;
	}
	memcpy(words, &v6->sin6_addr, sizeof(words));
	snprintf(text, size, "%08X%08X%08X%08X:%04X 01 ", words[0], words[1], words[2], words[3],
		 ntohs(v6->sin6_port));
}

unsigned int sgn_tcp_count_local(const struct sockaddr *address)
{
	/* An IPv6 socket can have an IPv4 peer, whose address then ends that of the row. */
	static const char *const tables[] = { "/proc/net/tcp", "/proc/net/tcp6" };
	unsigned int count = 0;
	char peer[48], row[256];

	spell_peer(peer, sizeof(peer), address);
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		FILE *table = fopen(tables[i], "re");

		while (table && fgets(row, sizeof(row), table))
			count += !!strstr(row, peer);
		if (table)
			fclose(table);
	}
	return count;
}
