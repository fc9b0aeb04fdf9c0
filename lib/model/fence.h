/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SGN_FENCE_H
#define SGN_FENCE_H

#include "model.h"

/* Fills in the fences of a request: the first plain Gets of the model, or none. */
void sgn_model_fences(const struct signage_model *model, u16 fences[SIGNAGE_FENCES_MAX]);
/* Gives a request its fences, or if it expects nothing the pause that has to follow it. */
void sgn_model_protect(const struct signage_model *model, struct signage_request *request);

#endif /* SGN_FENCE_H */
