/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finding a device, setting a serial line up, and putting it back. */
#ifndef SGN_SERIAL_H
#define SGN_SERIAL_H

#include <stdbool.h>
#include <sys/types.h>
#include <termios.h>

#include <linux/signage.h>

#define SGN_NODE_FORMAT	"/dev/signage%u"

/* A line that we have set up, and how it was before */
struct sgn_serial {
	int fd;
	dev_t device;
	struct termios termios;
	bool made_low_latency;
	bool made_exclusive;
	bool stuck;		/* its output cannot be sent or discarded */
	char trigger[8];	/* the UART's receive trigger, or "" if that was not changed */
};

/* Opens a tty, or its signage node if it has one, or a node. Returns the descriptor. */
int sgn_device_open(const char *path, bool *is_node);
/* Opens the tty behind a node. */
int sgn_device_open_tty(const struct signage_info *info);

/* Takes over @fd, even on failure. A @baud of 0 keeps the speed. -EBUSY if it is in use. */
int sgn_serial_claim(struct sgn_serial *serial, int fd, unsigned int baud);
/* Also keeps out programs that ignore flock(), unless they are root. */
void sgn_serial_exclude(struct sgn_serial *serial);
bool sgn_serial_is_usb(const struct sgn_serial *serial);
/* Gives the output about a second to leave, and then discards it. False if it is still there. */
bool sgn_serial_drain(struct sgn_serial *serial);
void sgn_serial_release(struct sgn_serial *serial);

int sgn_serial_set_baud(int fd, unsigned int baud);
/* 0 if it is not a standard speed */
unsigned int sgn_serial_baud(int fd);

#endif /* SGN_SERIAL_H */
