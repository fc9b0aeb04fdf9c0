/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The one frame that the arguments of raw spell. */
#ifndef SIGNAGECTL_RAW_FRAME_H
#define SIGNAGECTL_RAW_FRAME_H

#include "options.h"

/* Fills in the bytes of @request, with the checksum in place of a final xx. @model may be NULL. */
int raw_frame_read(struct signage_request *request, const struct signage_model *model,
		   const struct options *options, struct sgn_problem *problem);

#endif
