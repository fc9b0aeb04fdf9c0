/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Keeps apply from breaking up a wall with the layout in a file. */
#ifndef SIGNAGECTL_APPLY_WALL_H
#define SIGNAGECTL_APPLY_WALL_H

#include "batch/batch.h"
#include "rig/settings.h"

/*
 * If the file has a layout but no place in it, marks the layout as kept on each display
 * that is part of a wall. The data of each target is its changes. Returns as batch_run().
 */
int keep_walls(struct batch *batch, const struct sgn_settings *settings);

#endif
