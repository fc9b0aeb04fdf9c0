// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* TCP when the network fails. This takes the loopback interface down, so it is for a guest. */

#include <net/if.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "peer.h"
#include "wire.h"

static void set_loopback(bool up)
{
	struct ifreq request = { .ifr_name = "lo", .ifr_flags = up ? IFF_UP : 0 };
	int fd = socket(AF_INET, SOCK_DGRAM, 0);

	CHECK(getenv("SIGNAGE_KERNEL"));
	CHECK(!ioctl(fd, SIOCSIFFLAGS, &request));
	close(fd);
}

static void connect_peer(struct peer *peer)
{
	set_loopback(true);
	peer_on_tcp(peer);
	CHECK_INT(signage_set(peer->port, SIGNAGE_ID_ALL, "power", "on"), SIGNAGE_SENT);
	peer_expect(peer, SET_POWER_ALL);
}

TEST(a_broadcast_into_a_half_open_connection_is_not_called_sent)
{
	struct peer peer;
	int on = 1;

	connect_peer(&peer);
	/* In repair mode a socket closes without a word, as a display that reboots does. */
	CHECK(!setsockopt(peer.fd, IPPROTO_TCP, TCP_REPAIR, &on, sizeof(on)));
	peer_hang_up(&peer);

	CHECK_INT(signage_set(peer.port, SIGNAGE_ID_ALL, "power", "on"), -EIO);
	CHECK_INT(signage_set(peer.port, SIGNAGE_ID_ALL, "power", "on"), SIGNAGE_SENT);
	peer_expect(&peer, SET_POWER_ALL);
	peer_close(&peer);
}

TEST(a_request_that_was_given_up_is_not_delivered_when_the_link_returns)
{
	struct pollfd pollfd = { .events = POLLIN };
	struct signage_config config;
	struct peer peer;
	char byte;

	connect_peer(&peer);
	signage_port_get_config(peer.port, &config);
	config.reply_timeout_ms = 20;
	CHECK_INT(signage_port_set_config(peer.port, &config), 0);

	set_loopback(false);
	CHECK(signage_set(peer.port, 1, "power", "off") < 0);
	set_loopback(true);

	/* TCP would send it again within this time. */
	pollfd.fd = peer.fd;
	CHECK(!poll(&pollfd, 1, 2000) || read(peer.fd, &byte, 1) <= 0);
	peer_close(&peer);
}
