// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "loop.h"

#define EVENTS_MAX	256

static int epoll_fd = -1;

static void insist(int result)
{
	if (result >= 0)
		return;
	log_line("cannot wait for input: %s", strerror(errno));
	exit(EXIT_FAILED);
}

void loop_open(void)
{
	epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	insist(epoll_fd);
}

void source_watch(struct source *source, uint32_t events)
{
	struct epoll_event event = { .events = events, .data.ptr = source };

	if (source->watched && source->events == events)
		return;
	insist(epoll_ctl(epoll_fd, source->watched ? EPOLL_CTL_MOD : EPOLL_CTL_ADD, source->fd,
			 &event));
	source->watched = true;
	source->events = events;
}

void source_forget(struct source *source)
{
	if (source->watched)
		epoll_ctl(epoll_fd, EPOLL_CTL_DEL, source->fd, NULL);
	source->watched = false;
}

void source_close(struct source *source)
{
	source_forget(source);
	if (source->fd >= 0)
		close(source->fd);
	source->fd = -1;
}

void loop_wait(uint64_t deadline_ns)
{
	struct epoll_event events[EVENTS_MAX];
	int count = epoll_wait(epoll_fd, events, EVENTS_MAX, sgn_ms_until(deadline_ns));

	for (enum source_rank rank = 0; rank < NUM_RANKS; rank++) {
		for (int i = 0; i < count; i++) {
			struct source *source = events[i].data.ptr;

			if (source->rank == rank && source->watched)
				source->ready(source->data, events[i].events);
		}
	}
}
