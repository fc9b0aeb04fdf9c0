/* SPDX-License-Identifier: GPL-2.0-only */
/* A serial line: the tty to attach, and the peer on which a test plays the displays. */
#ifndef KSELFTEST_LINE_H
#define KSELFTEST_LINE_H

#include <termios.h>

#include <linux/signage.h>

#include "util.h"

struct frame {
	size_t len;
	__u8 data[2 * SIGNAGE_FRAME_MAX];
};

#define FRAME(literal)	((struct frame){ sizeof(literal) - 1, literal })

/* SICP, as the manuals print it for display 1 */
#define GET_POWER	FRAME("\xa6\x01\x00\x00\x00\x03\x01\x19\xbc")
#define SET_POWER_ON	FRAME("\xa6\x01\x00\x00\x00\x04\x01\x18\x02\xb8")
#define POWER_IS_ON	FRAME("\x21\x01\x00\x00\x04\x01\x19\x02\x3e")
#define VOLUME_IS_77	FRAME("\x21\x01\x00\x00\x05\x01\x45\x4d\x4d\x61")
#define COMPLETED	FRAME("\x21\x01\x00\x00\x04\x01\x00\x00\x25")

/* Worked out from the layout */
#define CANCELLED	FRAME("\x21\x01\x00\x00\x04\x01\x00\x03\x26")
#define GARBLED		FRAME("\x21\x01\x00\x00\x04\x01\x00\x04\x21")
#define ALL_POWER_ON	FRAME("\xa6\x00\x00\x00\x00\x04\x01\x18\x02\xb9")
#define BAD_CHECKSUM	FRAME("\x21\x01\x00\x00\x04\x01\x19\x01\xfe")

struct frame with_id(struct frame sicp, __u8 id);
struct frame head(struct frame whole, size_t len);
struct frame tail(struct frame whole, size_t from);
struct frame join(struct frame first, struct frame second);
bool same_bytes(const void *data, long len, struct frame expected);

void line_open(const char *cable, int *tty, int *peer);
void line_set_speed(int tty, speed_t speed);
const char *line_path(int tty);
int ldisc_number(void);
int set_ldisc(int tty, int number);
int attach(int tty);
int detach(int tty);

void says(int peer, struct frame frame);
struct frame hear(int peer, size_t len);
bool hears(int peer, struct frame expected);

#endif
