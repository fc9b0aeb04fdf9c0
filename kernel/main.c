// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * n_signage: a line discipline for the control ports of commercial displays.
 *
 * It owns the whole transaction (queueing, sending, framing, matching, timing out
 * and retrying), so that any number of programs can share a port through
 * /dev/signageN.
 */

#include <linux/build_bug.h>
#include <linux/module.h>

#include "n_signage.h"

/* These sizes are part of the ioctl numbers, and the same on every architecture. */
static_assert(sizeof(struct signage_info) == 128);
static_assert(sizeof(struct signage_config) == 64);
static_assert(sizeof(struct signage_timing) == 32);
static_assert(sizeof(struct signage_lock) == 16);
static_assert(sizeof(struct signage_filter) == 160);
static_assert(sizeof(struct signage_request) == 112);
static_assert(sizeof(struct signage_record) == 112);
static_assert(sizeof(struct signage_transaction) == 224);
static_assert(sizeof(struct signage_submit) == 32);
static_assert(sizeof(struct signage_collect) == 32);
static_assert(sizeof(struct signage_stats) == 192);

static int __init signage_init(void)
{
	int err;

	err = signage_lines_init();
	if (err)
		return err;

	err = signage_ports_init();
	if (err)
		goto err_lines;

	err = signage_netlink_init();
	if (err)
		goto err_ports;

	err = signage_ldisc_init();
	if (err)
		goto err_netlink;

	return 0;

err_netlink:
	signage_netlink_exit();
err_ports:
	signage_ports_exit();
err_lines:
	signage_lines_exit();
	return err;
}
module_init(signage_init);

static void __exit signage_exit(void)
{
	signage_ldisc_exit();
	signage_netlink_exit();
	signage_ports_exit();
	signage_lines_exit();
}
module_exit(signage_exit);

MODULE_DESCRIPTION("Line discipline for the control ports of commercial displays");
MODULE_LICENSE("Dual MIT/GPL");
