// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Listing attached ports and following their changes, through generic netlink. */

#include <errno.h>
#include <stdlib.h>

#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>

#include <signage.h>

/* A dump and its replies stay apart from the announcements, which come at any time. */
struct signage_watcher {
	struct nl_sock *requests;
	struct nl_sock *changes;
	int family;
	signage_watcher_fn *fn;
	void *data;
};

static int watcher_errno(int err)
{
	switch (-err) {
	case NLE_OBJ_NOTFOUND:
		return -ENOPKG;
	case NLE_NOMEM:
		/* libnl gives this for an overrun socket too. */
		return -ENOBUFS;
	default:
		return err < 0 ? -EIO : 0;
	}
}

static int watcher_on_message(struct nl_msg *msg, void *arg)
{
	const struct signage_watcher *watcher = arg;
	struct nlattr *attrs[SIGNAGE_A_STATS + 1];
	struct nlmsghdr *header = nlmsg_hdr(msg);
	enum signage_change change;
	struct signage_config config = { 0 };
	struct signage_stats stats = { 0 };
	struct signage_info info = { 0 };

	if (header->nlmsg_type != watcher->family || nlmsg_get_src(msg)->nl_pid ||
	    genlmsg_parse(header, 0, attrs, SIGNAGE_A_STATS, NULL) || !attrs[SIGNAGE_A_INFO])
		return NL_SKIP;

	switch (genlmsg_hdr(header)->cmd) {
	case SIGNAGE_CMD_GET_PORT:
		change = SIGNAGE_PORT_PRESENT;
		break;
	case SIGNAGE_CMD_ATTACH_NTF:
		change = SIGNAGE_PORT_ATTACHED;
		break;
	case SIGNAGE_CMD_DETACH_NTF:
		change = SIGNAGE_PORT_DETACHED;
		break;
	default:
		return NL_SKIP;
	}

	nla_memcpy(&info, attrs[SIGNAGE_A_INFO], sizeof(info));
	nla_memcpy(&config, attrs[SIGNAGE_A_CONFIG], sizeof(config));
	nla_memcpy(&stats, attrs[SIGNAGE_A_STATS], sizeof(stats));
	watcher->fn(change, &info, &config, &stats, watcher->data);
	return NL_OK;
}

static int watcher_connect(struct signage_watcher *watcher, struct nl_sock **sock)
{
	*sock = nl_socket_alloc();
	if (!*sock)
		return -ENOMEM;

	nl_socket_modify_cb(*sock, NL_CB_VALID, NL_CB_CUSTOM, watcher_on_message, watcher);
	return watcher_errno(genl_connect(*sock));
}

static int watcher_subscribe(struct signage_watcher *watcher)
{
	int group;

	watcher->family = genl_ctrl_resolve(watcher->requests, SIGNAGE_GENL_NAME);
	if (watcher->family < 0)
		return watcher_errno(watcher->family);

	group = genl_ctrl_resolve_grp(watcher->requests, SIGNAGE_GENL_NAME, SIGNAGE_GENL_MCGRP);
	if (group < 0)
		return watcher_errno(group);

	nl_socket_disable_seq_check(watcher->changes);
	return watcher_errno(nl_socket_add_membership(watcher->changes, group) ?:
			     nl_socket_set_nonblocking(watcher->changes));
}

int signage_watcher_open(struct signage_watcher **result, signage_watcher_fn *fn, void *data)
{
	struct signage_watcher *watcher = calloc(1, sizeof(*watcher));
	int err;

	*result = NULL;
	if (!watcher)
		return -ENOMEM;

	watcher->fn = fn;
	watcher->data = data;
	err = watcher_connect(watcher, &watcher->requests);
	if (!err)
		err = watcher_connect(watcher, &watcher->changes);
	if (!err)
		err = watcher_subscribe(watcher);
	if (err) {
		signage_watcher_close(watcher);
		return err;
	}

	*result = watcher;
	return 0;
}

void signage_watcher_close(struct signage_watcher *watcher)
{
	if (!watcher)
		return;

	nl_socket_free(watcher->requests);
	nl_socket_free(watcher->changes);
	free(watcher);
}

int signage_watcher_list(struct signage_watcher *watcher)
{
	int err = genl_send_simple(watcher->requests, watcher->family, SIGNAGE_CMD_GET_PORT,
				   SIGNAGE_GENL_VERSION, NLM_F_DUMP);

	return watcher_errno(err < 0 ? err : nl_recvmsgs_default(watcher->requests));
}

int signage_watcher_fd(const struct signage_watcher *watcher)
{
	return nl_socket_get_fd(watcher->changes);
}

int signage_watcher_process(struct signage_watcher *watcher)
{
	struct nl_cb *callbacks = nl_socket_get_cb(watcher->changes);
	int count;

	do {
		count = nl_recvmsgs_report(watcher->changes, callbacks);
	} while (count > 0);

	nl_cb_put(callbacks);
	return count == -NLE_AGAIN ? 0 : watcher_errno(count);
}
