/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the Philips models with a group byte share: everything but the input. */
#ifndef SGN_MODELS_PHILIPS_H
#define SGN_MODELS_PHILIPS_H

#include "sicp.h"

/* The first byte of an input report whose second byte is the source */
#define SGN_PHILIPS_OLD_INPUT	0xfd

extern const struct sgn_choice sgn_philips_inputs[];

extern const struct signage_property sgn_philips_signal[];
extern const struct signage_property sgn_philips_audio[];
extern const struct signage_property sgn_philips_general[];

#define SGN_PHILIPS_MODEL(input)							\
	.framing	= SIGNAGE_FRAMING_SICP_CLASSIC,					\
	.ambiguous	= true,								\
	.baud		= 9600,								\
	.tcp_port	= 5000,								\
	.default_id	= 1,								\
	.broadcast_gap_ms = SGN_SICP_BROADCAST_GAP_MS,					\
	.silence_advice	= SGN_SICP_ADVICE,						\
	.variant_advice	= "older displays need the model philips-v1",			\
	.tables		= (const struct signage_property *const []) {			\
		sgn_sicp_power, (input), sgn_philips_signal, sgn_sicp_volume,		\
		sgn_philips_audio, sgn_sicp_picture, sgn_philips_general, sgn_sicp_hours,	\
		sgn_sicp_labels, sgn_sicp_start_and_locks, NULL				\
	}

#endif /* SGN_MODELS_PHILIPS_H */
