// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The master of a pty shows only whether anyone has it open now. inotify adds what that misses:
 * a program that opens it only to listen, and one that opens it right after the last has closed.
 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client.h"
#include "pty.h"
#include "terminal.h"

/* More than a pty holds, so that only a new program that floods it is cut short */
#define LEFTOVER_READS	512
/* inotify tells of a close before the master shows it, but not by this much. */
#define HANGUP_NS	(100 * NS_PER_MS)

struct pty {
	struct client client;
	struct pty *next;
	struct link link;
	struct limiter limiter;
	gid_t group;
	int watch;
	unsigned int openers;		/* a guess, since inotify merges events that are alike */
	uint64_t closed_ns;		/* when that fell to 0 */
};

struct packet {
	uint8_t status;
	uint8_t data[CLIENT_CHUNK];
};

static struct pty *ptys;
static struct source notifier = { .fd = -1 };

static int pty_give_group(struct pty *pty, const char *path, struct sgn_problem *problem)
{
	gid_t group = pty->group == NO_GROUP ? find_group(DEFAULT_GROUP) : pty->group;

	if (group != NO_GROUP && !chown(path, -1, group) && !chmod(path, 0660))
		return 0;
	if (pty->group != NO_GROUP)
		return sgn_fail(problem, -EPERM, "cannot give %s to group %u: %s; join that group",
				pty->link.path, group, strerror(errno));
	note(&pty->limiter, pty->link.path,
	     "only this user can open it; join the group " DEFAULT_GROUP ", or give --group");
	return 0;
}

/* Gives the link a new pty. After a failure, any old one stays. */
static int pty_make(struct pty *pty, struct sgn_problem *problem)
{
	const struct sgn_chain *chain = pty->client.share->chain;
	char path[LINK_TARGET_MAX];
	int fd = terminal_open(chain->baud ?: signage_model_baud(chain->model), path), err;

	if (fd < 0)
		return sgn_fail(problem, fd, "cannot make a pty: %s", strerror(-fd));
	/* A master shows that nobody has the pty open only after somebody has. */
	terminal_reset(fd);
	err = pty_give_group(pty, path, problem) ?: link_point(&pty->link, path, problem);
	if (err) {
		close(fd);
		return err;
	}
	source_close(&pty->client.source);
	pty->client.source.fd = fd;
	return 0;
}

static void pty_look_for_opener(struct pty *pty)
{
	int fd = pty->client.source.fd;

	if (pty->client.state == CLIENT_ABSENT &&
	    (!terminal_is_closed(fd) || terminal_has_input(fd)))
		client_set_state(&pty->client, CLIENT_PRESENT);
}

static int pty_await_opener(struct pty *pty, struct sgn_problem *problem)
{
	int err = 0;

	pty->watch = inotify_add_watch(notifier.fd, pty->link.target, IN_OPEN | IN_CLOSE);
	if (pty->watch < 0)
		err = sgn_fail(problem, -errno, "cannot watch %s: %s; %s", pty->link.path,
			       strerror(errno), "raise fs.inotify.max_user_watches");
	pty->openers = !terminal_is_closed(pty->client.source.fd);
	pty->closed_ns = 0;
	/* By level, a closed pty would always be ready. */
	source_watch(&pty->client.source, EPOLLIN | EPOLLET);
	pty_look_for_opener(pty);
	return err;
}

/* Returns how many bytes of data came, or -1 if nothing did. */
static ssize_t pty_read(struct pty *pty, struct packet *packet)
{
	ssize_t count = read(pty->client.source.fd, packet, sizeof(*packet));

	if (count <= 0)
		return -1;
	if (packet->status & TIOCPKT_FLUSHREAD)
		client_take_flush(&pty->client);
	return count - 1;
}

/*
 * Takes what the last program wrote before it closed. Returns the length of what was read too
 * many: once the next has the pty open, bytes are its own unless there was a backlog.
 */
static size_t pty_take_leftovers(struct pty *pty, struct packet *packet)
{
	bool backlog = client_is_full(&pty->client);
	ssize_t len;

	for (int i = 0; i < LEFTOVER_READS && (len = pty_read(pty, packet)) >= 0; i++) {
		if (len && !backlog && !terminal_is_closed(pty->client.source.fd))
			return len;
		client_take_bytes(&pty->client, packet->data, len);
	}
	return 0;
}

static void pty_end_use(struct pty *pty)
{
	struct sgn_problem problem;
	struct packet packet;
	size_t len;

	/* This also voids the events that are waiting, and hides our own open. */
	inotify_rm_watch(notifier.fd, pty->watch);
	len = pty_take_leftovers(pty, &packet);
	client_set_state(&pty->client, CLIENT_ABSENT);
	if (!terminal_reset(pty->client.source.fd) && pty_make(pty, &problem))
		note(&pty->limiter, NULL, "%s", problem.text);
	if (pty_await_opener(pty, &problem))
		note(&pty->limiter, NULL, "%s", problem.text);

	if (len) {
		client_set_state(&pty->client, CLIENT_PRESENT);
		client_take_bytes(&pty->client, packet.data, len);
	}
}

static void pty_ready(void *data, uint32_t events)
{
	struct pty *pty = data;
	struct packet packet;
	ssize_t len;

	pty_look_for_opener(pty);
	if (pty->client.state == CLIENT_ABSENT)
		return;
	if ((events & EPOLLHUP) && terminal_is_closed(pty->client.source.fd)) {
		pty_end_use(pty);
		return;
	}

	len = events & EPOLLIN ? pty_read(pty, &packet) : 0;
	if (len > 0)
		client_take_bytes(&pty->client, packet.data, len);
	if (events & EPOLLOUT)
		client_write_rest(&pty->client);
}

static void pty_count_opener(struct pty *pty, uint32_t mask)
{
	bool seems_closed = pty->client.state != CLIENT_ABSENT && !pty->openers;

	if (mask & IN_CLOSE) {
		pty->openers -= !!pty->openers;
		pty->closed_ns = sgn_now();
	} else if (seems_closed && sgn_now() < pty->closed_ns + HANGUP_NS) {
		pty_end_use(pty);
	} else {
		pty->openers += 1 + seems_closed;
		pty_look_for_opener(pty);
	}
}

static void notifier_ready(void *data, uint32_t ready)
{
	/* A watch on a file gives no names, so all events have one size. */
	_Alignas(struct inotify_event) char buffer[256 * sizeof(struct inotify_event)];
	ssize_t len = read(notifier.fd, buffer, sizeof(buffer));

	for (ssize_t at = 0; at < len; at += sizeof(struct inotify_event)) {
		const struct inotify_event *event = (const void *)(buffer + at);

		for (struct pty *pty = ptys; pty; pty = pty->next) {
			if (event->mask & IN_Q_OVERFLOW)
				pty_look_for_opener(pty);
			else if (event->wd == pty->watch && (event->mask & (IN_OPEN | IN_CLOSE)))
				pty_count_opener(pty, event->mask);
		}
	}
}

static int notifier_open(struct sgn_problem *problem)
{
	if (notifier.fd >= 0)
		return 0;
	notifier = (struct source) {
		.fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC),
		.rank = RANK_OPENERS, .ready = notifier_ready,
	};
	if (notifier.fd < 0)
		return sgn_fail(problem, -errno, "cannot use inotify: %s; %s", strerror(errno),
				"it needs CONFIG_INOTIFY_USER, and fs.inotify.max_user_instances");
	source_watch(&notifier, EPOLLIN);
	return 0;
}

static void pty_before_write(struct client *client)
{
	terminal_stop_echo(client->source.fd);
}

int pty_add(struct share *share, const char *path, gid_t group, struct sgn_problem *problem)
{
	struct pty *pty = xcalloc(1, sizeof(*pty));

	pty->client.share = share;
	pty->client.name = path;
	pty->client.limiter = &pty->limiter;
	pty->client.before_write = pty_before_write;
	pty->client.source = (struct source) {
		.fd = -1, .rank = RANK_CLIENTS, .ready = pty_ready, .data = pty,
	};
	client_add(&pty->client);
	pty->group = group;
	pty->next = ptys;
	ptys = pty;

	return link_claim(&pty->link, path, problem) ?: notifier_open(problem) ?:
	       pty_make(pty, problem) ?: pty_await_opener(pty, problem);
}

void ptys_close(void)
{
	for (struct pty *pty; (pty = ptys); free(pty)) {
		ptys = pty->next;
		link_release(&pty->link);
		client_remove(&pty->client);
	}
	source_close(&notifier);
}
