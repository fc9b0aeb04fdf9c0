// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The hooks of the line discipline. Only open and close are exclusive: any other
 * hook can run beside any other. None may wait for long, or a hangup would too.
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/capability.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/tty.h>
#include <linux/uaccess.h>

#include "compat.h"
#include "n_signage.h"

static int signage_ldisc_number = N_DEVELOPMENT;
module_param_named(ldisc, signage_ldisc_number, int, 0444);
MODULE_PARM_DESC(ldisc, "Line discipline number, which must be free (default 29)");

static int signage_ldisc_open(struct tty_struct *tty)
{
	struct signage_port *port;

	/* The tty core checks nothing, and any user has ptys. */
	if (!capable(CAP_NET_ADMIN))
		return -EPERM;
	if (!tty->ops->write)
		return -EOPNOTSUPP;
	/* A console's hangup would open us again at once. */
	if (test_bit(TTY_HUPPING, &tty->flags))
		return -EIO;

	/* The line discipline before this one may have left the line throttled. */
	tty_unthrottle(tty);

	port = signage_port_create(tty);
	if (IS_ERR(port))
		return PTR_ERR(port);

	tty->disc_data = port;
	tty->receive_room = 65536;
	return 0;
}

/* Runs on hangup and unplug as well, which the hangup hook need not. */
static void signage_ldisc_close(struct tty_struct *tty)
{
	signage_port_destroy(tty->disc_data);
	tty->disc_data = NULL;
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);

	/* After a hangup, the next open of the tty would otherwise attach us again. */
	down_write(&tty->termios_rwsem);
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);
}

/* Called on last close before the driver shuts down: waits out any call into the driver. */
static void signage_ldisc_flush_buffer(struct tty_struct *tty)
{
	struct signage_port *port = tty->disc_data;

	mutex_lock(&port->lock);
	mutex_unlock(&port->lock);
}

/* Runs in the flip buffer's worker, and may sleep. Always takes every byte. */
static void signage_ldisc_receive_buf(struct tty_struct *tty, const u8 *data,
				      const signage_rx_flag_t *flags, signage_rx_count_t count)
{
	struct signage_port *port = tty->disc_data;
	signage_rx_count_t i;
	u64 now;

	mutex_lock(&port->lock);
	now = ktime_get_ns();
	for (i = 0; i < count; i++) {
		if (flags && flags[i] != TTY_NORMAL)
			signage_bus_receive_error(&port->bus, data[i], now);
		else
			signage_bus_receive(&port->bus, &data[i], 1, now);
	}
	signage_line_run(port);
	mutex_unlock(&port->lock);

	/* Nothing else tells a pty's other end that there is room again. */
	if (tty->link)
		tty_wakeup(tty->link);
}

/* May run in an interrupt, or inside our own call to the driver. */
static void signage_ldisc_write_wakeup(struct tty_struct *tty)
{
	signage_line_kick(tty->disc_data);
}

/* Runs under termios_rwsem. */
static void signage_ldisc_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	signage_line_set_speed(tty->disc_data);
}

static int signage_ldisc_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	if (cmd == SIGNAGE_GET_INFO)
		return signage_get_info(tty->disc_data, (void __user *)arg);
	/* Whoever detaches has to know whether that will wait for the output. */
	if (cmd == TIOCOUTQ)
		return put_user(tty_chars_in_buffer(tty), (int __user *)arg);
	return n_tty_ioctl_helper(tty, cmd, arg);
}

/* No data passes through the tty itself, but its holder needs to learn of a hangup. */
static __poll_t signage_ldisc_poll(struct tty_struct *tty, struct file *filp, poll_table *wait)
{
	poll_wait(filp, &tty->read_wait, wait);
	return tty_hung_up_p(filp) || test_bit(TTY_OTHER_CLOSED, &tty->flags) ? EPOLLHUP : 0;
}

static struct tty_ldisc_ops signage_ldisc = {
	.owner		= THIS_MODULE,
	.name		= SIGNAGE_LDISC_NAME,
	.open		= signage_ldisc_open,
	.close		= signage_ldisc_close,
	.flush_buffer	= signage_ldisc_flush_buffer,
	.receive_buf	= signage_ldisc_receive_buf,
	.write_wakeup	= signage_ldisc_write_wakeup,
	.set_termios	= signage_ldisc_set_termios,
	.ioctl		= signage_ldisc_ioctl,
	.poll		= signage_ldisc_poll,
};

int __init signage_ldisc_init(void)
{
	int number = signage_ldisc_number;

	/* Registering replaces whatever has the number, and the tty core needs these two. */
	if (number <= N_TTY || number == N_NULL || number >= NR_LDISCS) {
		pr_err("ldisc=%d: choose a free number from 1 to %d, other than %d\n",
		       number, NR_LDISCS - 1, N_NULL);
		return -EINVAL;
	}

	signage_ldisc.num = number;
	return tty_register_ldisc(&signage_ldisc);
}

void signage_ldisc_exit(void)
{
	tty_unregister_ldisc(&signage_ldisc);
}

MODULE_ALIAS_LDISC(N_DEVELOPMENT);
