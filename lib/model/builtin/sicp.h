/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the SICP models have in common. */
#ifndef SGN_MODELS_SICP_H
#define SGN_MODELS_SICP_H

#include "table.h"

/* The manuals allow the next command after an acknowledgment, or else after this long. */
#define SGN_SICP_BROADCAST_GAP_MS	500

#define SGN_SICP_ADVICE \
	"check its monitor ID, the line speed, and that the cable is a null-modem one"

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
