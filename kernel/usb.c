// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * After a stall on its bulk-in endpoint, usb-serial reads no more until the tty is
 * opened anew, which an attached tty never is. No tty operation both tells that and
 * mends it on every driver (pl2303 and ch341 cannot be unthrottled), so this looks at
 * the read URBs themselves.
 *
 * The two USB functions are looked up when they are needed, so that a player with
 * plain UARTs need not load USB.
 */

#include <linux/module.h>
#include <linux/tty.h>
#include <linux/usb.h>
#include <linux/usb/serial.h>

#include "n_signage.h"

/* Private to usb-serial, and fixed by Documentation/admin-guide/devices.txt */
#define SIGNAGE_TTYUSB_MAJOR	188

/* NULL unless the tty is a usb-serial one. It lives as long as the tty. */
static struct usb_serial_port *signage_usb_port(const struct tty_struct *tty)
{
	if (!IS_ENABLED(CONFIG_USB_SERIAL) || tty->driver->major != SIGNAGE_TTYUSB_MAJOR)
		return NULL;
	return tty->driver_data;
}

static unsigned int signage_usb_stalled_urbs(const struct usb_serial_port *usb)
{
	unsigned int count = 0, i;

	/* A driver with URBs of its own never submits these, so they never stall. */
	for (i = 0; i < ARRAY_SIZE(usb->read_urbs); i++)
		count += usb->read_urbs[i] && test_bit(i, &usb->read_urbs_free) &&
			 READ_ONCE(usb->read_urbs[i]->status) == -EPIPE;
	return count;
}

bool signage_usb_stalled(const struct tty_struct *tty)
{
	const struct usb_serial_port *usb = signage_usb_port(tty);

	return usb && signage_usb_stalled_urbs(usb);
}

/* May wait seconds for the adapter, but not once it is unplugged. */
void signage_usb_clear_halt(const struct tty_struct *tty)
{
	const struct usb_serial_port *usb = signage_usb_port(tty);
	typeof(usb_clear_halt) *clear_halt;

	/* An endpoint that is still halted has failed them all, and has none queued. */
	if (!usb || signage_usb_stalled_urbs(usb) < ARRAY_SIZE(usb->read_urbs))
		return;

	clear_halt = symbol_get(usb_clear_halt);
	if (!clear_halt)
		return;
	clear_halt(usb->serial->dev, usb->read_urbs[0]->pipe);
	symbol_put(usb_clear_halt);
}

/* The driver has to be open, and stay so. */
void signage_usb_resume_reading(const struct tty_struct *tty)
{
	typeof(usb_serial_generic_submit_read_urbs) *submit;

	if (!signage_usb_stalled(tty))
		return;

	submit = symbol_get(usb_serial_generic_submit_read_urbs);
	if (!submit)
		return;
	submit(signage_usb_port(tty), GFP_KERNEL);
	symbol_put(usb_serial_generic_submit_read_urbs);
}
