// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * For guests only. Loading it halts the bulk-in endpoints of the serial gadget, as a
 * failing adapter or hub does. Userspace cannot, while a driver has the interface.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/usb.h>

#define GADGET_VENDOR	0x0525

static unsigned int ms;
module_param(ms, uint, 0);
MODULE_PARM_DESC(ms, "How long the halt lasts; with 0, until the host clears it");

static int stall_endpoint(struct usb_device *device, unsigned int number)
{
	int err = usb_control_msg_send(device, 0, USB_REQ_SET_FEATURE, USB_RECIP_ENDPOINT,
				       USB_ENDPOINT_HALT, USB_DIR_IN | number, NULL, 0,
				       USB_CTRL_SET_TIMEOUT, GFP_KERNEL);

	if (err)
		return err;
	msleep(ms ?: 100);
	return ms ? usb_clear_halt(device, usb_rcvbulkpipe(device, number)) : 0;
}

static int stall_device(struct usb_device *device, void *unused)
{
	unsigned int number;

	if (le16_to_cpu(device->descriptor.idVendor) != GADGET_VENDOR)
		return 0;
	for (number = 1; number < ARRAY_SIZE(device->ep_in); number++)
		if (device->ep_in[number] && usb_endpoint_is_bulk_in(&device->ep_in[number]->desc))
			return stall_endpoint(device, number) ?: 1;
	return 0;
}

static int __init stall_init(void)
{
	int found = usb_for_each_dev(NULL, stall_device);

	return found > 0 ? 0 : found ?: -ENODEV;
}
module_init(stall_init);

static void __exit stall_exit(void)
{
}
module_exit(stall_exit);

MODULE_DESCRIPTION("Stalls the serial gadget, for tests");
MODULE_LICENSE("Dual MIT/GPL");
