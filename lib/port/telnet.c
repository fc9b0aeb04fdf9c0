// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <arpa/telnet.h>
#include <sys/socket.h>

#include "telnet.h"
#include "util/base.h"

#define COM_PORT	44

enum { SET_BAUD = 1, SET_BITS, SET_PARITY, SET_STOP, SET_CONTROL, FROM_SERVER = 100 };
enum { IN_DATA, AFTER_IAC, AFTER_VERB, IN_SUB, IN_SUB_AFTER_IAC };

static bool put(int fd, const u8 *data, size_t len)
{
	return send(fd, data, len, MSG_NOSIGNAL) == (ssize_t)len;
}

static size_t escape(u8 *out, const u8 *data, size_t len)
{
	size_t used = 0;

	for (size_t i = 0; i < len; i++) {
		if (data[i] == IAC)
			out[used++] = IAC;
		out[used++] = data[i];
	}
	return used;
}

bool sgn_telnet_greets(const u8 *data, size_t len)
{
	return len >= 3 && data[0] == IAC && data[1] >= WILL && data[1] <= DONT &&
	       data[2] <= COM_PORT && (len == 3 || data[3] == IAC);
}

bool sgn_telnet_write(int fd, const u8 *data, size_t len)
{
	u8 escaped[2 * SIGNAGE_FRAME_MAX];

	len = escape(escaped, data, len);
	return put(fd, escaped, len);
}

/* The speed goes last, so that its confirmation stands for all. */
static bool put_settings(const struct sgn_telnet *telnet, int fd)
{
	static const u8 head[] = {
		IAC, SB, COM_PORT, SET_BITS, 8, IAC, SE,
		IAC, SB, COM_PORT, SET_PARITY, 1, IAC, SE,	/* none */
		IAC, SB, COM_PORT, SET_STOP, 1, IAC, SE,
		IAC, SB, COM_PORT, SET_CONTROL, 1, IAC, SE,	/* no flow control */
		IAC, SB, COM_PORT, SET_BAUD,
	};
	const u8 baud[] = {
		telnet->baud >> 24, telnet->baud >> 16, telnet->baud >> 8, telnet->baud,
	};
	u8 all[sizeof(head) + 2 * sizeof(baud) + 2];
	size_t len = sizeof(head);

	memcpy(all, head, len);
	len += escape(all + len, baud, sizeof(baud));
	all[len++] = IAC;
	all[len++] = SE;
	return put(fd, all, len);
}

bool sgn_telnet_set_baud(struct sgn_telnet *telnet, int fd, unsigned int baud)
{
	telnet->baud = baud;
	telnet->told_baud = 0;
	telnet->asked_ns = sgn_now();
	return !telnet->agreed || put_settings(telnet, fd);
}

bool sgn_telnet_begin(struct sgn_telnet *telnet, int fd, unsigned int baud)
{
	static const u8 offers[] = {
		IAC, WILL, TELOPT_BINARY, IAC, DO, TELOPT_BINARY, IAC, WILL, TELOPT_SGA,
		IAC, DO, TELOPT_SGA, IAC, WILL, COM_PORT,
	};

	return sgn_telnet_set_baud(telnet, fd, baud) && put(fd, offers, sizeof(offers));
}

/* What we want has been offered already, and answering again would never end. */
static bool negotiate(struct sgn_telnet *telnet, int fd, u8 option)
{
	bool positive = telnet->verb == WILL || telnet->verb == DO;

	if (option == COM_PORT && telnet->verb == DO && !telnet->agreed) {
		telnet->agreed = true;
		return put_settings(telnet, fd);
	}
	if ((option == COM_PORT && telnet->verb == DONT) || (option == TELOPT_BINARY && !positive))
		telnet->declined = true;
	if (!positive || option == TELOPT_BINARY || option == TELOPT_SGA ||
	    (option == COM_PORT && telnet->verb == DO))
		return true;
	return put(fd, (const u8[]){ IAC, telnet->verb == DO ? WONT : DONT, option }, 3);
}

static void take_sub(struct sgn_telnet *telnet, u8 byte)
{
	const u8 *sub = telnet->sub;

	if (telnet->state == IN_SUB && byte == IAC) {
		telnet->state = IN_SUB_AFTER_IAC;
	} else if (telnet->state == IN_SUB || byte == IAC) {
		telnet->state = IN_SUB;
		if (telnet->sub_len < sizeof(telnet->sub))
			telnet->sub[telnet->sub_len++] = byte;
	} else {
		telnet->state = IN_DATA;
		if (telnet->sub_len == 6 && sub[0] == COM_PORT && sub[1] == FROM_SERVER + SET_BAUD)
			telnet->told_baud = (u32)sub[2] << 24 | sub[3] << 16 | sub[4] << 8 | sub[5];
	}
}

bool sgn_telnet_read(struct sgn_telnet *telnet, int fd, u8 *data, size_t *len)
{
	size_t kept = 0;
	bool sent = true;

	for (size_t i = 0; i < *len; i++) {
		u8 byte = data[i], state = telnet->state;

		if (state >= IN_SUB) {
			take_sub(telnet, byte);
			continue;
		}
		telnet->state = IN_DATA;
		if (state == AFTER_VERB) {
			sent &= negotiate(telnet, fd, byte);
		} else if ((state == AFTER_IAC) == (byte == IAC)) {
			data[kept++] = byte;
		} else if (state == IN_DATA) {
			telnet->state = AFTER_IAC;
		} else if (byte >= WILL || byte == SB) {
			telnet->state = byte == SB ? IN_SUB : AFTER_VERB;
			telnet->verb = byte;
			telnet->sub_len = 0;
		}
	}
	*len = kept;
	return sent;
}
