/* SPDX-License-Identifier: GPL-2.0-only */
/* The generic netlink family, over a raw socket so that the tests need only libc. */
#ifndef KSELFTEST_GENL_H
#define KSELFTEST_GENL_H

#include <linux/genetlink.h>
#include <linux/signage.h>

#include "util.h"

struct genl_message {
	struct nlmsghdr header;
	struct genlmsghdr genl;
	__u8 attributes[256];
};

struct genl_socket {
	int fd;
	__u16 family;
	__u32 group;
	size_t at, len;
	__u8 buffer[8192] __attribute__((aligned(NLMSG_ALIGNTO)));
};

struct genl_port {
	__u8 command;
	__u32 index;
	struct signage_info info;
	struct signage_config config;
	struct signage_stats stats;
};

/* Those that return int give -1 and set errno for an error, the kernel's reply included. */
int genl_open(struct genl_socket *sock);
void genl_subscribe(const struct genl_socket *sock);
struct genl_message genl_message(__u16 family, __u8 command, __u16 flags);
void genl_put(struct genl_message *message, __u16 type, const void *data, size_t len);
int genl_send(struct genl_socket *sock, const struct genl_message *message);
int genl_receive(struct genl_socket *sock, struct genl_port *port);
int genl_get(struct genl_socket *sock, __u32 index, struct genl_port *port);
int genl_dump(struct genl_socket *sock, struct genl_port *ports, int count);

#endif
