// SPDX-License-Identifier: GPL-2.0-only
/* The generic netlink family. The machine may have other ports, which are ignored. */

#include "fixture.h"
#include "genl.h"

FIXTURE_VARIANT_ADD(port, pty) {};

/* More ports than fit in one message of a dump */
#define MANY	30

/* The next announcement about port @index */
static struct genl_port announcement(struct genl_socket *sock, __u32 index)
{
	struct genl_port port;

	do {
		MUST(genl_receive(sock, &port));
	} while (port.index != index);
	return port;
}

static int error_for(struct genl_socket *sock, struct genl_message message)
{
	struct genl_port port;

	MUST(genl_send(sock, &message));
	return ERROR_OF(genl_receive(sock, &port));
}

TEST_F(port, any_user_gets_what_the_ioctls_give)
{
	struct signage_info info = get_info(self->fd);
	struct signage_config config = get_config(self->fd);
	struct signage_stats stats;
	struct genl_socket sock;
	struct genl_port port;

	ASSERT_TRUE(port_works(self->fd, self->peer));
	stats = get_stats(self->fd);
	ASSERT_EQ(0, setuid(65534));
	ASSERT_EQ(0, genl_open(&sock));
	ASSERT_EQ(1, genl_get(&sock, info.index, &port));
	EXPECT_EQ(SIGNAGE_CMD_GET_PORT, port.command);
	EXPECT_EQ(info.index, port.index);
	EXPECT_EQ(0, memcmp(&info, &port.info, sizeof(info)));
	EXPECT_EQ(0, memcmp(&config, &port.config, sizeof(config)));
	EXPECT_EQ(0, memcmp(&stats, &port.stats, sizeof(stats)));
	EXPECT_LE(1, genl_dump(&sock, NULL, 0));
}

TEST_F(port, a_dump_lists_each_live_port_once)
{
	static struct genl_port ports[1024];
	__u32 indexes[MANY] = { get_info(self->fd).index };
	int count, tty, peer, i, j;
	struct genl_socket sock;

	for (i = 1; i < MANY; i++) {
		line_open(NULL, &tty, &peer);
		ASSERT_EQ(0, attach(tty));
		indexes[i] = get_info(tty).index;
	}
	ASSERT_EQ(0, detach(self->tty));

	ASSERT_EQ(0, genl_open(&sock));
	count = genl_dump(&sock, ports, ARRAY_SIZE(ports));
	ASSERT_LE(count, (int)ARRAY_SIZE(ports));
	for (i = 0; i < MANY; i++) {
		int listed = 0;

		for (j = 0; j < count; j++)
			listed += ports[j].index == indexes[i];
		EXPECT_EQ(i ? 1 : 0, listed);
	}
}

TEST_F(port, attach_and_detach_are_announced)
{
	struct genl_socket sock;
	struct genl_port port;
	int tty, peer, fd;
	__u32 index;

	ASSERT_EQ(0, genl_open(&sock));
	genl_subscribe(&sock);
	line_open(NULL, &tty, &peer);
	fd = node_attach(tty);
	index = get_info(fd).index;
	port = announcement(&sock, index);
	EXPECT_EQ(SIGNAGE_CMD_ATTACH_NTF, port.command);
	EXPECT_EQ(get_info(fd).tty_minor, port.info.tty_minor);

	ASSERT_TRUE(port_works(fd, peer));
	close(peer);
	port = announcement(&sock, index);
	EXPECT_EQ(SIGNAGE_CMD_DETACH_NTF, port.command);
	EXPECT_EQ(1U, port.stats.rx_frames);
}

TEST_F(port, a_port_that_is_not_there_gives_enodev)
{
	__u32 index = get_info(self->fd).index;
	struct genl_socket sock;
	struct genl_port port;

	ASSERT_EQ(0, genl_open(&sock));
	ASSERT_EQ(0, detach(self->tty));
	EXPECT_EQ(ENODEV, ERROR_OF(genl_get(&sock, index, &port)));
	EXPECT_EQ(ENODEV, ERROR_OF(genl_get(&sock, ~0U, &port)));
}

TEST_F(port, bad_requests_are_refused)
{
	__u32 index = get_info(self->fd).index;
	struct genl_message bare, message;
	struct genl_socket sock;

	ASSERT_EQ(0, genl_open(&sock));
	bare = genl_message(sock.family, SIGNAGE_CMD_GET_PORT, 0);
	EXPECT_EQ(EINVAL, error_for(&sock, bare));

	message = bare;
	genl_put(&message, SIGNAGE_A_INDEX, &index, 2);
	EXPECT_NE(0, error_for(&sock, message));

	message = bare;
	genl_put(&message, SIGNAGE_A_INDEX, &index, sizeof(index));
	genl_put(&message, 99, &index, sizeof(index));
	EXPECT_EQ(EINVAL, error_for(&sock, message));

	EXPECT_EQ(EOPNOTSUPP,
		  error_for(&sock, genl_message(sock.family, SIGNAGE_CMD_ATTACH_NTF, 0)));
	EXPECT_EQ(EOPNOTSUPP, error_for(&sock, genl_message(sock.family, 99, 0)));
}

TEST_HARNESS_MAIN
