// SPDX-License-Identifier: GPL-2.0-only

#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "genl.h"

struct genl_message genl_message(__u16 family, __u8 command, __u16 flags)
{
	return (struct genl_message) {
		.header.nlmsg_len = NLMSG_LENGTH(GENL_HDRLEN),
		.header.nlmsg_type = family,
		.header.nlmsg_flags = NLM_F_REQUEST | flags,
		.genl = { .cmd = command, .version = SIGNAGE_GENL_VERSION },
	};
}

void genl_put(struct genl_message *message, __u16 type, const void *data, size_t len)
{
	const struct nlattr attribute = { .nla_len = NLA_HDRLEN + len, .nla_type = type };
	__u8 *end = message->attributes + message->header.nlmsg_len - NLMSG_LENGTH(GENL_HDRLEN);

	memcpy(end, &attribute, NLA_HDRLEN);
	memcpy(end + NLA_HDRLEN, data, len);
	message->header.nlmsg_len += NLA_ALIGN(attribute.nla_len);
}

int genl_send(struct genl_socket *sock, const struct genl_message *message)
{
	return send(sock->fd, message, message->header.nlmsg_len, 0) < 0 ? -1 : 0;
}

/* Returns 1 for a message, and 0 for an acknowledgement or the end of a dump. */
static int next_message(struct genl_socket *sock, const struct nlmsghdr **message)
{
	if (sock->at >= sock->len) {
		long len = -1;

		errno = ETIMEDOUT;
		if (poll_for(sock->fd, POLLIN, PATIENCE_MS))
			len = recv(sock->fd, sock->buffer, sizeof(sock->buffer), 0);
		if (len < 0)
			return -1;
		sock->at = 0;
		sock->len = len;
	}

	*message = (struct nlmsghdr *)(sock->buffer + sock->at);
	sock->at += NLMSG_ALIGN((*message)->nlmsg_len);
	if ((*message)->nlmsg_type != NLMSG_ERROR && (*message)->nlmsg_type != NLMSG_DONE)
		return 1;

	errno = -*(const int *)NLMSG_DATA(*message);
	return errno ? -1 : 0;
}

/* The attribute of @type among those from @at to @end */
static const struct nlattr *find(const char *at, const char *end, __u16 type)
{
	while (at < end) {
		const struct nlattr *attribute = (const struct nlattr *)at;

		if ((attribute->nla_type & NLA_TYPE_MASK) == type)
			return attribute;
		at += NLA_ALIGN(attribute->nla_len);
	}
	fatal("a netlink message lacks attribute %u", type);
}

static const struct nlattr *find_top(const struct nlmsghdr *message, __u16 type)
{
	const char *start = (const char *)message;

	return find(start + NLMSG_LENGTH(GENL_HDRLEN), start + message->nlmsg_len, type);
}

static const struct nlattr *find_nested(const struct nlattr *nest, __u16 type)
{
	return find((const char *)(nest + 1), (const char *)nest + nest->nla_len, type);
}

static void take(const struct nlattr *attribute, void *out, size_t size)
{
	if (attribute->nla_len != NLA_HDRLEN + size)
		fatal("attribute %u has length %u", attribute->nla_type, attribute->nla_len);
	memcpy(out, attribute + 1, size);
}

/* Fails with ENOENT if there is no such family. The socket is open either way. */
int genl_open(struct genl_socket *sock)
{
	struct genl_message query = genl_message(GENL_ID_CTRL, CTRL_CMD_GETFAMILY, 0);
	const struct nlmsghdr *reply;
	const struct nlattr *group;
	char name[sizeof(SIGNAGE_GENL_MCGRP)];

	sock->fd = MUST(socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_GENERIC));
	sock->at = 0;
	sock->len = 0;
	genl_put(&query, CTRL_ATTR_FAMILY_NAME, SIGNAGE_GENL_NAME, sizeof(SIGNAGE_GENL_NAME));
	if (genl_send(sock, &query) || next_message(sock, &reply) != 1)
		return -1;

	take(find_top(reply, CTRL_ATTR_FAMILY_ID), &sock->family, sizeof(sock->family));
	group = find_nested(find_top(reply, CTRL_ATTR_MCAST_GROUPS), 1);
	take(find_nested(group, CTRL_ATTR_MCAST_GRP_ID), &sock->group, sizeof(sock->group));
	take(find_nested(group, CTRL_ATTR_MCAST_GRP_NAME), name, sizeof(name));
	if (memcmp(name, SIGNAGE_GENL_MCGRP, sizeof(name)))
		fatal("the multicast group has the wrong name");
	return 0;
}

void genl_subscribe(const struct genl_socket *sock)
{
	MUST(setsockopt(sock->fd, SOL_NETLINK, NETLINK_ADD_MEMBERSHIP, &sock->group,
			sizeof(sock->group)));
}

/* Returns 1 for a port, and 0 for an acknowledgement or the end of a dump. */
int genl_receive(struct genl_socket *sock, struct genl_port *port)
{
	const struct nlmsghdr *message;
	int found = next_message(sock, &message);

	if (found != 1)
		return found;

	port->command = ((const struct genlmsghdr *)NLMSG_DATA(message))->cmd;
	take(find_top(message, SIGNAGE_A_INDEX), &port->index, sizeof(port->index));
	take(find_top(message, SIGNAGE_A_INFO), &port->info, sizeof(port->info));
	take(find_top(message, SIGNAGE_A_CONFIG), &port->config, sizeof(port->config));
	take(find_top(message, SIGNAGE_A_STATS), &port->stats, sizeof(port->stats));
	if (!is_zero(port->info.reserved, sizeof(port->info.reserved)) ||
	    !is_zero(port->config.reserved, sizeof(port->config.reserved)) ||
	    !is_zero(port->stats.reserved, sizeof(port->stats.reserved)))
		fatal("the unused bytes of a netlink message are not zero");
	return 1;
}

int genl_get(struct genl_socket *sock, __u32 index, struct genl_port *port)
{
	struct genl_message query = genl_message(sock->family, SIGNAGE_CMD_GET_PORT, 0);

	genl_put(&query, SIGNAGE_A_INDEX, &index, sizeof(index));
	return genl_send(sock, &query) ?: genl_receive(sock, port);
}

/* Stores up to @count ports, and returns how many there are. */
int genl_dump(struct genl_socket *sock, struct genl_port *ports, int count)
{
	struct genl_message query = genl_message(sock->family, SIGNAGE_CMD_GET_PORT, NLM_F_DUMP);
	struct genl_port spare;
	int total = 0, found;

	if (genl_send(sock, &query))
		return -1;
	while ((found = genl_receive(sock, total < count ? &ports[total] : &spare)) == 1)
		total++;
	return found ?: total;
}
