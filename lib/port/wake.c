// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Wake-on-LAN: six bytes FF and sixteen copies of the MAC address, in a UDP packet. */

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <signage.h>

#include "util/address.h"

#define MAC_COPIES	16

static int wake_send(const struct addrinfo *to, const void *packet, size_t size)
{
	int fd = socket(to->ai_family, SOCK_DGRAM | SOCK_CLOEXEC, 0), on = 1, err = 0;

	if (fd < 0)
		return -errno;
	if (setsockopt(fd, SOL_SOCKET, SO_BROADCAST, &on, sizeof(on)) ||
	    sendto(fd, packet, size, 0, to->ai_addr, to->ai_addrlen) < 0)
		err = -errno;
	close(fd);
	return err;
}

int signage_wake(const char *mac, const char *address)
{
	struct addrinfo *addresses;
	struct sgn_problem unused;
	struct sgn_mac parsed;
	uint8_t packet[1 + MAC_COPIES][sizeof(parsed.bytes)];
	int err;

	if (sgn_parse_mac(mac, &parsed, &unused))
		return -EINVAL;

	memset(packet[0], 0xff, sizeof(packet[0]));
	for (int i = 1; i <= MAC_COPIES; i++)
		memcpy(packet[i], parsed.bytes, sizeof(packet[i]));

	err = sgn_address_resolve(address ?: "255.255.255.255", "9", SOCK_DGRAM, &addresses);
	if (err)
		return err;
	err = wake_send(addresses, packet, sizeof(packet));
	freeaddrinfo(addresses);
	return err;
}
