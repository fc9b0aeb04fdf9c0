// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Attaching the line discipline to a tty. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "attach.h"
#include "port/serial.h"
#include "port/turn.h"

#define DEFAULT_LDISC	29

struct signage_attachment {
	struct sgn_serial serial;
	struct sgn_turn turn;
	char node[32];
};

/* Our number or -ENOENT, and whether another line discipline has the default one */
static int ldisc_find(bool *default_taken)
{
	FILE *list = fopen("/proc/tty/ldiscs", "re");
	int number, found = -ENOENT;
	char name[32];

	*default_taken = false;
	if (!list)
		return -errno;

	while (fscanf(list, "%31s %d", name, &number) == 2) {
		if (!strcmp(name, SIGNAGE_LDISC_NAME))
			found = number;
		else if (number == DEFAULT_LDISC)
			*default_taken = true;
	}
	fclose(list);
	return found;
}

int signage_ldisc(void)
{
	bool default_taken;

	return ldisc_find(&default_taken);
}

static int ldisc_set(int fd, int number)
{
	return ioctl(fd, TIOCSETD, &number) ? -errno : 0;
}

static int ldisc_attach(int fd)
{
	bool default_taken;
	int number = ldisc_find(&default_taken);

	if (number < 0 && !default_taken) {
		/* Asking for the default number makes the kernel load the module. */
		int err = ldisc_set(fd, DEFAULT_LDISC);

		if (err != -EINVAL)
			return err;
		/* It may have been loaded with another number. */
		number = signage_ldisc();
	}
	return number < 0 ? -ENOPKG : ldisc_set(fd, number);
}

static int attach(struct signage_attachment **result, const char *tty, unsigned int baud)
{
	struct signage_attachment *attachment;
	struct signage_info info;
	bool is_node;
	int fd, err;

	fd = sgn_device_open(tty, &is_node);
	if (fd < 0)
		return fd;

	attachment = is_node ? NULL : calloc(1, sizeof(*attachment));
	if (!attachment) {
		close(fd);
		return is_node ? -EBUSY : -ENOMEM;
	}

	attachment->turn.fd = -1;
	err = sgn_serial_claim(&attachment->serial, fd, baud);
	if (err) {
		free(attachment);
		return err;
	}

	err = ldisc_attach(fd);
	if (!err && ioctl(fd, SIGNAGE_GET_INFO, &info))
		err = errno == ENOTTY ? -ENOPKG : -errno;
	if (err) {
		signage_detach(attachment);
		return err;
	}

	snprintf(attachment->node, sizeof(attachment->node), SGN_NODE_FORMAT, info.index);
	*result = attachment;
	return 0;
}

int sgn_attach_begin(struct signage_attachment **result, const char *tty, unsigned int baud)
{
	struct sgn_turn turn = { .fd = -1 };
	char place[SGN_PLACE_SIZE];
	struct stat status;
	int err;

	*result = NULL;
	if (stat(tty, &status))
		return -errno;

	/* Programs that use the bare tty let go when they are asked, and come back to the node. */
	sgn_tty_place(place, &status);
	sgn_turn_await(&turn, place, SGN_TURN_WAIT_MS);
	err = attach(result, tty, baud);
	if (err)
		sgn_turn_give(&turn, "", 1);
	else
		(*result)->turn = turn;
	return err;
}

void sgn_attach_finish(struct signage_attachment *attachment)
{
	sgn_turn_give(&attachment->turn, "", 1);
}

int signage_attach(struct signage_attachment **result, const char *tty, unsigned int baud)
{
	int err = sgn_attach_begin(result, tty, baud);

	if (!err)
		sgn_attach_finish(*result);
	return err;
}

void signage_detach(struct signage_attachment *attachment)
{
	if (!attachment)
		return;

	/* Changing the line discipline waits for the output. The last close detaches too. */
	if (sgn_serial_drain(&attachment->serial))
		ldisc_set(attachment->serial.fd, N_TTY);
	sgn_serial_release(&attachment->serial);
	sgn_attach_finish(attachment);
	free(attachment);
}

const char *signage_attachment_node(const struct signage_attachment *attachment)
{
	return attachment->node;
}
