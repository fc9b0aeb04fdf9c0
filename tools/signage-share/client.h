/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A client is a pty or a TCP connection. It has at most one request in its lane. */
#ifndef SHARE_CLIENT_H
#define SHARE_CLIENT_H

#include "lane.h"
#include "queue.h"

/* The most that is read from one client before the others have had their turn */
#define CLIENT_CHUNK	256

enum client_state {
	CLIENT_ABSENT,		/* what it has left behind is still sent */
	CLIENT_PRESENT,
	CLIENT_FINISHING,	/* it will write no more, but still reads */
};

struct client {
	struct client *next;
	struct share *share;
	const char *name;
	struct limiter *limiter;
	struct source source;
	void (*before_write)(struct client *client);	/* optional */
	enum client_state state;

	struct sgn_framer *framer;
	struct queue queue;
	uint64_t resume_ns;		/* junk is read no faster than a line would carry it */
	bool behind;			/* its bytes may have waited, so their times mean nothing */

	struct lane *lane;
	uint64_t submitted_ns;		/* of the first request, or 0 */
	bool withdrawn;

	uint8_t unwritten[SIGNAGE_FRAME_MAX];
	size_t num_unwritten;
};

/* The caller has set the share, the name, the limiter and the source. */
void client_add(struct client *client);
void client_remove(struct client *client);

void client_take_bytes(struct client *client, const uint8_t *bytes, size_t len);
/* It has thrown away the input that it had not read. */
void client_take_flush(struct client *client);
void client_set_state(struct client *client, enum client_state state);
/* Whether its bytes are being left unread, until more of its requests are done */
bool client_is_full(const struct client *client);
/* There is room to write to it. */
void client_write_rest(struct client *client);

/* A reply to its first request, or the result of that */
void client_take_record(struct client *client, const struct signage_record *record);
void clients_take_event(const struct lane *lane, const struct signage_record *event);

/* Does what is due, and returns when more will be. */
uint64_t clients_advance(void);

#endif
