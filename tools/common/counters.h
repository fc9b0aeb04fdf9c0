/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A port's counters, by name. */
#ifndef TOOLS_COUNTERS_H
#define TOOLS_COUNTERS_H

#include <signage.h>

/* NULL past the last. */
const char *counter_name(size_t index);
uint64_t counter_value(const struct signage_stats *stats, size_t index);

#endif
