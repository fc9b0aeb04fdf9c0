// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Look-ups that need no name server, and suspending a port. tests/network/ has the names. */

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "common/util.h"
#include "peer.h"
#include "wire.h"

TEST(a_numeric_address_is_answered_at_once)
{
	static const char *const rows[][2] = {
		{ "192.0.2.007", "192.0.2.7" },
		{ "192.0.2.7:9", "192.0.2.7:9" },
		{ "::1", "::1" },
		{ "[0::1]:9", "[::1]:9" },
	};
	struct signage_lookup *lookup;
	char text[SIGNAGE_TEXT_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		CHECK_INT(signage_lookup_start(&lookup, rows[i][0]), 0);
		CHECK_INT(signage_lookup_fd(lookup), -1);
		CHECK_INT(signage_lookup_address(lookup, 0, text, sizeof(text)), 0);
		CHECK_STR(text, rows[i][1]);
		CHECK_INT(signage_lookup_address(lookup, 0, text, 3), -EMSGSIZE);
		CHECK_INT(signage_lookup_address(lookup, 1, text, sizeof(text)), -ENOENT);
		signage_lookup_free(lookup);
	}
	CHECK_INT(signage_lookup_start(&lookup, "a b"), -EINVAL);
	CHECK(!lookup);
}

TEST(a_suspended_port_gives_up_its_descriptors_and_keeps_its_counters)
{
	struct signage_stats stats;
	struct peer peer;

	peer_on_tcp(&peer);
	for (int i = 0; i < 2; i++) {
		struct signage_job *job = peer_start(peer.port, 1, "power", NULL, 0);
		int fd = signage_port_fd(peer.port);

		peer_expect(&peer, GET_POWER_1);
		CHECK_INT(signage_port_suspend(peer.port), -EBUSY);
		peer_say(&peer, POWER_IS_ON_1);
		peer_finish(&peer, job, 0);
		CHECK_INT(signage_port_suspend(peer.port), 0);
		CHECK_INT(fcntl(fd, F_GETFD), -1);
	}
	CHECK_INT(peer.connections, 2);
	CHECK_INT(signage_port_get_stats(peer.port, &stats), 0);
	CHECK_INT(stats.rx_frames, 2);
	peer_close(&peer);
}

TEST(a_tty_cannot_be_suspended)
{
	struct peer peer;

	peer_on_pty(&peer);
	CHECK_INT(signage_port_suspend(peer.port), -ENOTSUP);
	peer_close(&peer);
}

TEST(a_mac_address_has_separators_only_between_its_bytes)
{
	struct sockaddr_in self = { AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	int fd = socket(AF_INET, SOCK_DGRAM, 0);
	socklen_t size = sizeof(self);
	char address[32], packet[128];

	CHECK_INT(bind(fd, (struct sockaddr *)&self, size), 0);
	CHECK_INT(getsockname(fd, (struct sockaddr *)&self, &size), 0);
	snprintf(address, sizeof(address), "127.0.0.1:%u", ntohs(self.sin_port));

	CHECK_INT(signage_wake(":00:00:5e:00:53:01", address), -EINVAL);
	CHECK_INT(signage_wake("00:00:5e:00:53:0:1", address), -EINVAL);
	CHECK_INT(signage_wake("00:00:5e:00:53:02", address), 0);
	CHECK_INT(recv(fd, packet, sizeof(packet), 0), 102);
	CHECK_HEX(packet, 12, "FF FF FF FF FF FF 00 00 5E 00 53 02");
	close(fd);
}
