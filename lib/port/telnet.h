/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* As much of telnet as a serial server needs: binary mode, and the line settings of RFC 2217. */
#ifndef SGN_TELNET_H
#define SGN_TELNET_H

#include "core/base.h"

/* Start it zeroed. */
struct sgn_telnet {
	u8 state;
	u8 verb;		/* of the negotiation that is coming in */
	u8 sub[8];		/* the start of a subnegotiation */
	u8 sub_len;
	unsigned int baud;	/* that was asked for; 0 asks what it is */
	unsigned int told_baud;	/* by the server since then, or 0 */
	bool agreed;		/* to RFC 2217 */
	bool declined;		/* that, or binary mode */
	u64 asked_ns;
};

/* Whether a connection starts as a telnet server's does */
bool sgn_telnet_greets(const u8 *data, size_t len);

/* These write to the socket @fd, and return false if it did not take it all. */
bool sgn_telnet_begin(struct sgn_telnet *telnet, int fd, unsigned int baud);
bool sgn_telnet_set_baud(struct sgn_telnet *telnet, int fd, unsigned int baud);
bool sgn_telnet_write(int fd, const u8 *data, size_t len);
/* Takes the commands out of @data, and answers them. Leaves @len bytes from the serial line. */
bool sgn_telnet_read(struct sgn_telnet *telnet, int fd, u8 *data, size_t *len);

#endif /* SGN_TELNET_H */
