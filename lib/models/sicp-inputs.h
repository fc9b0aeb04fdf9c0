/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The inputs that every SICP model has, for a list of choices. 14 and 15 are reserved. */

	{ "hdmi1", 0x0d }, { "hdmi2", 0x06 }, { "hdmi3", 0x0f }, { "hdmi4", 0x19 },
	{ "dp1", 0x0a }, { "dp2", 0x07 }, { "dvi", 0x0e }, { "vga", 0x05 },
	{ "video1", 0x01 }, { "s-video", 0x02 }, { "component", 0x03 },
	{ "cvi2", 0x04, NOT_APPLICABLE }, { "usb1", 0x0c }, { "usb2", 0x08 },
	{ "card-dvi", 0x09 }, { "ops", 0x0b }, { "browser", 0x10 },
	{ "smartcms", 0x11 }, { "dms", 0x12 }, { "internal-storage", 0x13 },
	{ "media-player", 0x16 }, { "pdf-player", 0x17 }, { "custom", 0x18 },
