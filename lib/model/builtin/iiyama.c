// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "sicp.h"

const struct signage_model sgn_iiyama_lh54 = {
	.name		= "iiyama-lh54",
	.description	= "iiyama ProLite LHxx54 series",
	.framing	= SIGNAGE_FRAMING_SICP,
	.roles		= SGN_FINDS,
	.baud		= 9600,
	.tcp_port	= 5000,
	.default_id	= 1,
	.broadcast_gap_ms = SGN_SICP_BROADCAST_GAP_MS,
	.silence_advice	= "check its monitor ID (it may be 0), its RS232 routing, the cable and the line speed",
	.tables		= (const struct signage_property *const []) {
		sgn_sicp_power, sgn_sicp_input, sgn_sicp_volume, sgn_sicp_picture, sgn_sicp_color,
		sgn_sicp_labels, sgn_sicp_platform_version, sgn_sicp_start_and_locks, NULL
	},
};
