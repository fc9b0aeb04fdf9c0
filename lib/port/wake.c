// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Wake-on-LAN: six bytes FF and sixteen copies of the MAC address, in a UDP packet. */

#include <ctype.h>
#include <sys/socket.h>
#include <unistd.h>

#include <signage.h>

#include "address.h"
#include "core/framing.h"

#define MAC_SIZE	6
#define MAC_COPIES	16

/* Twelve hex digits, with any of the usual separators between bytes */
static int wake_parse_mac(const char *text, u8 *mac)
{
	size_t i;

	for (i = 0; i < MAC_SIZE; i++) {
		u8 digits[2];

		if (i && *text && strchr(":-. ", *text))
			text++;
		if (!isxdigit((u8)text[0]) || !isxdigit((u8)text[1]))
			return -EINVAL;

		digits[0] = toupper((u8)*text++);
		digits[1] = toupper((u8)*text++);
		mac[i] = signage_hex(digits, 2);
	}
	return *text ? -EINVAL : 0;
}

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
	u8 packet[1 + MAC_COPIES][MAC_SIZE];
	struct addrinfo *addresses;
	int err, i;

	err = wake_parse_mac(mac, packet[1]);
	if (err)
		return err;

	memset(packet[0], 0xff, MAC_SIZE);
	for (i = 2; i <= MAC_COPIES; i++)
		memcpy(packet[i], packet[1], MAC_SIZE);

	err = sgn_address_resolve(address ?: "255.255.255.255", "9", SOCK_DGRAM, &addresses);
	if (err)
		return err;
	err = wake_send(addresses, packet, sizeof(packet));
	freeaddrinfo(addresses);
	return err;
}
