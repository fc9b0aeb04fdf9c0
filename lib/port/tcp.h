/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A TCP port. tcp-connect.c makes and ends its connections, tcp-settle.c keeps old
 * replies from the first request of each, and tcp.c runs the bus on them.
 */
#ifndef SGN_TCP_H
#define SGN_TCP_H

#include "host.h"
#include "stream.h"
#include "telnet.h"

/* One connection, from the first attempt to make it */
struct sgn_connection {
	int fd;			/* the port may be watching a look-up instead */
	struct sockaddr_storage peer;
	u64 began_ns;
	u64 made_ns;		/* when it was first read, or 0 */
	u64 quiet_ns;		/* since when nothing has come, until it has settled */
	u64 round_trip_ns;
	u64 patient_ns;		/* until when a silent peer may still answer, or 0 */
	u64 held_ns;		/* until when the bus stands still, and does not get these: */
	size_t held_len;
	u8 held[4 * SIGNAGE_FRAME_MAX];
	struct sgn_telnet telnet;
	bool spoke;		/* the peer has sent something */
	bool answered;		/* and a frame, since it settled */
	bool unanswered;	/* nothing has come since a request that awaits a reply */
	bool settled;		/* requests may be sent */
	bool hasty;		/* though what the peer had stored may be yet to come */
	bool served;		/* it has been of use */
	bool peer_closed;
};

struct sgn_tcp {
	struct sgn_stream stream;
	struct sgn_host host;
	struct sgn_connection connection;
	const struct addrinfo *trying;	/* while connecting */
	u64 request_due_ns;		/* the next attempt, if there is something to send */
	u64 listen_due_ns;		/* and if there is not */
	unsigned int pause_ms;		/* after the latest connection, if the peer ended it */
	unsigned int early_closes;	/* closes in a row with work waiting and none written */
	bool found_once;		/* the host */
	bool failed;			/* the latest attempt */
	bool rfc2217;
	bool heard_telnet;		/* from a peer that was to be raw */
	unsigned int baud;		/* with RFC 2217; 0 leaves it alone */
	unsigned int refusals;		/* in a row */
};

/* tcp-connect.c */

/* Returns whether there is a connection. The bus stands still while there is none. */
bool sgn_tcp_connect(struct sgn_tcp *tcp);
/* Ends the connection, and sets the time for the next. */
void sgn_tcp_hang_up(struct sgn_tcp *tcp);
void sgn_tcp_close_socket(struct sgn_tcp *tcp);
/* Bytes that the peer has not acknowledged */
size_t sgn_tcp_unacknowledged(const struct sgn_tcp *tcp);
/* Ends every call. @text, which may be NULL, says more than @cause does. */
void sgn_tcp_fail(struct sgn_tcp *tcp, int cause, const char *text, unsigned int retry_ms);
/* ADDRESS/PORT of the host's first address */
const char *sgn_tcp_place(const struct sgn_tcp *tcp, char *place);
/* These are sgn_host_find() and sgn_host_check(), safe for what the port watches. */
int sgn_tcp_find_host(struct sgn_tcp *tcp);
int sgn_tcp_check_host(struct sgn_tcp *tcp);

/* tcp-settle.c. Each @now is from before the latest read, so nothing older is unread. */

void sgn_tcp_settle_begin(struct sgn_connection *connection, u64 now);
/* Returns whether the connection has settled, and else sets the port's deadline. */
bool sgn_tcp_settle(struct sgn_tcp *tcp, u64 now);
/* Gives bytes to the bus, holds them back, or discards them. */
void sgn_tcp_receive(struct sgn_tcp *tcp, const u8 *data, size_t len);
/* Gives the bus what is held, if nothing can replace it any more. */
void sgn_tcp_release_held(struct sgn_tcp *tcp, u64 now);

/* tcp-rival.c. How many connections this host has to @address. */
unsigned int sgn_tcp_count_local(const struct sockaddr *address);

#endif /* SGN_TCP_H */
