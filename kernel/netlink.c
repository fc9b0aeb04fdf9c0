// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The generic netlink family, which lists ports and announces their coming and going. */

#include <linux/module.h>
#include <net/genetlink.h>

#include "n_signage.h"

static struct genl_family signage_family;

static struct sk_buff *signage_message_new(void)
{
	return genlmsg_new(nla_total_size(sizeof(u32)) +
			   nla_total_size(sizeof(struct signage_info)) +
			   nla_total_size(sizeof(struct signage_config)) +
			   nla_total_size(sizeof(struct signage_stats)), GFP_KERNEL);
}

static int signage_put_port(struct sk_buff *skb, struct signage_port *port, u8 cmd, u32 portid,
			    u32 seq, int flags)
{
	void *header = genlmsg_put(skb, portid, seq, &signage_family, flags, cmd);
	bool full;

	if (!header)
		return -EMSGSIZE;

	mutex_lock(&port->lock);
	full = nla_put_u32(skb, SIGNAGE_A_INDEX, port->info.index) ||
	       nla_put(skb, SIGNAGE_A_INFO, sizeof(port->info), &port->info) ||
	       nla_put(skb, SIGNAGE_A_CONFIG, sizeof(port->bus.config), &port->bus.config) ||
	       nla_put(skb, SIGNAGE_A_STATS, sizeof(port->bus.stats), &port->bus.stats);
	mutex_unlock(&port->lock);

	if (full) {
		genlmsg_cancel(skb, header);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, header);
	return 0;
}

static int signage_reply_port(struct signage_port *port, struct genl_info *info)
{
	struct sk_buff *skb = signage_message_new();
	int err;

	if (!skb)
		return -ENOMEM;

	err = signage_put_port(skb, port, SIGNAGE_CMD_GET_PORT, info->snd_portid, info->snd_seq, 0);
	if (err) {
		nlmsg_free(skb);
		return err;
	}
	return genlmsg_reply(skb, info);
}

static int signage_get_port_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct signage_port *port;
	int index, err;
	u32 wanted;

	if (GENL_REQ_ATTR_CHECK(info, SIGNAGE_A_INDEX))
		return -EINVAL;

	wanted = nla_get_u32(info->attrs[SIGNAGE_A_INDEX]);
	index = min_t(u32, wanted, SIGNAGE_PORTS_MAX);
	port = signage_port_get_next(&index);
	if (!port)
		return -ENODEV;

	err = index == wanted ? signage_reply_port(port, info) : -ENODEV;
	put_device(&port->dev);
	return err;
}

static int signage_get_port_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct signage_port *port;
	int index = cb->args[0];
	int err = 0;

	while (!err && (port = signage_port_get_next(&index))) {
		err = signage_put_port(skb, port, SIGNAGE_CMD_GET_PORT, NETLINK_CB(cb->skb).portid,
				       cb->nlh->nlmsg_seq, NLM_F_MULTI);
		put_device(&port->dev);
		if (!err)
			cb->args[0] = ++index;
	}
	return skb->len ?: err;
}

void signage_netlink_notify(struct signage_port *port, enum signage_genl_cmd cmd)
{
	struct sk_buff *skb = signage_message_new();

	if (skb && !signage_put_port(skb, port, cmd, 0, 0, 0)) {
		genlmsg_multicast(&signage_family, skb, 0, 0, GFP_KERNEL);
		return;
	}

	/* Listeners learn that they missed something, and list the ports again. */
	nlmsg_free(skb);
	genl_set_err(&signage_family, &init_net, 0, 0, -ENOBUFS);
}

static const struct nla_policy signage_policy[SIGNAGE_A_INDEX + 1] = {
	[SIGNAGE_A_INDEX] = { .type = NLA_U32 },
};

static const struct genl_ops signage_genl_ops[] = {
	{
		.cmd	= SIGNAGE_CMD_GET_PORT,
		.doit	= signage_get_port_doit,
		.dumpit	= signage_get_port_dumpit,
	},
};

static const struct genl_multicast_group signage_mcgrps[] = {
	{ .name = SIGNAGE_GENL_MCGRP },
};

static struct genl_family signage_family __ro_after_init = {
	.module		= THIS_MODULE,
	.name		= SIGNAGE_GENL_NAME,
	.version	= SIGNAGE_GENL_VERSION,
	.maxattr	= SIGNAGE_A_INDEX,
	.policy		= signage_policy,
	.ops		= signage_genl_ops,
	.n_ops		= ARRAY_SIZE(signage_genl_ops),
	.mcgrps		= signage_mcgrps,
	.n_mcgrps	= ARRAY_SIZE(signage_mcgrps),
	.parallel_ops	= true,
};

int __init signage_netlink_init(void)
{
	return genl_register_family(&signage_family);
}

void signage_netlink_exit(void)
{
	genl_unregister_family(&signage_family);
}
