/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The inputs that every SICP model has, for a list of choices. 14 and 15 are reserved. */

	HDMI1(0x0d), { "hdmi2", 0x06 }, { "hdmi3", 0x0f }, { "hdmi4", 0x19 },
	DP1(0x0a), DP2(0x07), DVI(0x0e), VGA(0x05), VIDEO1(0x01), S_VIDEO(0x02), COMPONENT(0x03),
	{ "cvi2", 0x04, NOT_APPLICABLE }, USB1(0x0c), { "usb2", 0x08 }, CARD_DVI(0x09), OPS(0x0b),
	{ "browser", 0x10 }, { "smartcms", 0x11 },
	{ "dms", 0x12, "digital-media-server|dms-digital-media-server" },
	{ "internal-storage", 0x13 }, { "media-player", 0x16 }, { "pdf-player", 0x17 },
	{ "custom", 0x18, "custom1" },
