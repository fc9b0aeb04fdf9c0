/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The far end of a real port, played by the test itself through the non-blocking calls. */
#ifndef UNIT_PEER_H
#define UNIT_PEER_H

#include <signage.h>

#include "unit.h"

struct peer {
	char device[64];
	struct signage_port *port;
	struct signage_rig *rig;	/* if set, it works in place of the port */
	int listener;	/* TCP only */
	int fd;		/* a pty's master, or the latest connection */
	int loss;	/* the latest error of signage_port_process() */
	unsigned int connections;
};

/* Both open the port for iiyama-lh54, with timeouts that never pass. */
void peer_on_pty(struct peer *peer);
void peer_on_tcp(struct peer *peer);
struct signage_port *peer_open(const char *device);
void peer_close(struct peer *peer);

/* Lets the port work once, after its descriptor says so, or after @timeout_ms. */
void peer_turn(struct peer *peer, int timeout_ms);
/* Waits for exactly these bytes. */
void peer_expect(struct peer *peer, const char *bytes);
void peer_expect_nothing(struct peer *peer);
void peer_say(struct peer *peer, const char *bytes);
void peer_hang_up(struct peer *peer);
/* Waits for the port to hand @job back, and returns its status. */
int peer_wait_job(struct peer *peer, const struct signage_job *job);
/* Returns what signage_port_next_record() does. */
int peer_wait_record(struct peer *peer, struct signage_record *record);

/* Starts a job for an iiyama-lh54: a Get if @value is NULL. */
struct signage_job *peer_start(struct signage_port *port, int id, const char *property,
			       const char *value, unsigned int flags);
/* Waits for @job, checks its status and frees it. */
void peer_finish(struct peer *peer, struct signage_job *job, int status);

struct signage_request peer_request(const char *text, uint64_t cookie);

#endif
