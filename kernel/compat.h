/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Differences between the kernels from 6.1 on. Stable kernels backport additions,
 * so a version is tested only where something old went away.
 */
#ifndef SIGNAGE_COMPAT_H
#define SIGNAGE_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/version.h>

/* The flags and count that the receive_buf hook takes */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define signage_rx_flag_t	char
#define signage_rx_count_t	int
#else
#define signage_rx_flag_t	u8
#define signage_rx_count_t	size_t
#endif

static inline void signage_hrtimer_setup(struct hrtimer *timer,
					 enum hrtimer_restart (*function)(struct hrtimer *))
{
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 15, 0)
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->function = function;
#else
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#endif
}

#endif /* SIGNAGE_COMPAT_H */
