/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the SICP models have in common. */
#ifndef SGN_MODELS_SICP_H
#define SGN_MODELS_SICP_H

#include "table.h"

#define SGN_SICP_ADVICE \
	"check its monitor ID, the line speed, and that the cable is a null-modem one"

/* Codes 14 and 15 are reserved. */
#define SGN_SICP_INPUTS									\
	{ "hdmi1", 0x0d }, { "hdmi2", 0x06 }, { "hdmi3", 0x0f }, { "hdmi4", 0x19 },	\
	{ "dp1", 0x0a }, { "dp2", 0x07 }, { "dvi", 0x0e }, { "vga", 0x05 },		\
	{ "video1", 0x01 }, { "s-video", 0x02 }, { "component", 0x03 },			\
	{ "cvi2", 0x04, NOT_APPLICABLE }, { "usb1", 0x0c }, { "usb2", 0x08 },		\
	{ "card-dvi", 0x09 }, { "ops", 0x0b }, { "browser", 0x10 },			\
	{ "smartcms", 0x11 }, { "dms", 0x12 }, { "internal-storage", 0x13 },		\
	{ "media-player", 0x16 }, { "pdf-player", 0x17 }, { "custom", 0x18 }

extern const struct sgn_choice sgn_sicp_inputs[];

extern const struct signage_property sgn_sicp_power[];
extern const struct signage_property sgn_sicp_input[];
extern const struct signage_property sgn_sicp_volume[];
extern const struct signage_property sgn_sicp_picture[];
extern const struct signage_property sgn_sicp_color[];
extern const struct signage_property sgn_sicp_hours[];
extern const struct signage_property sgn_sicp_labels[];
extern const struct signage_property sgn_sicp_platform_version[];
extern const struct signage_property sgn_sicp_start_and_locks[];

bool sgn_schedule_unpack(const struct sgn_command *command, enum sgn_op op,
			 struct sgn_payload *payload);
const char *sgn_schedule_pack(const struct sgn_command *command, enum sgn_op op,
			      struct sgn_payload *payload);

#endif /* SGN_MODELS_SICP_H */
