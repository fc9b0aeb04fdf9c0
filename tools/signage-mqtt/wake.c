// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <sys/epoll.h>

#include "wake.h"

static bool finish(struct display *display, int err)
{
	if (err)
		log_line("%s: cannot send Wake-on-LAN: %s; check wake-address",
			 display->entry->name, lookup_cause(err));
	signage_lookup_free(display->waking);
	display->waking = NULL;
	return !err;
}

static int send_packet(const struct display *display)
{
	char address[SIGNAGE_TEXT_MAX];

	return signage_lookup_address(display->waking, 0, address, sizeof(address)) ?:
	       signage_wake(display->entry->mac, address);
}

static int await_lookup(struct display *display)
{
	/* The look-up's thread may keep the descriptor open for a moment after the end. */
	struct epoll_event event = { .events = EPOLLIN | EPOLLONESHOT, .data.ptr = display };

	return epoll_ctl(display->bridge->wake_fd, EPOLL_CTL_ADD,
			 signage_lookup_fd(display->waking), &event) ? -errno : 0;
}

bool wake_start(struct display *display)
{
	const struct signage_display *entry = display->entry;
	int err;

	if (display->waking)
		return true;
	if (!entry->wake_address)
		return finish(display, signage_wake(entry->mac, NULL));

	err = signage_lookup_start(&display->waking, entry->wake_address) ?: send_packet(display);
	if (err != -EINPROGRESS)
		return finish(display, err);
	err = await_lookup(display);
	return !err || finish(display, err);
}

void wake_process(struct bridge *bridge)
{
	struct epoll_event event;

	while (epoll_wait(bridge->wake_fd, &event, 1, 0) == 1)
		finish(event.data.ptr, send_packet(event.data.ptr));
}
