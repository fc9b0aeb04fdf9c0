/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * All that the core takes from its surroundings. It is compiled into both the
 * module and the library, so it has no allocation, locks, clock or I/O.
 */
#ifndef SIGNAGE_CORE_BASE_H
#define SIGNAGE_CORE_BASE_H

#ifdef __KERNEL__
#include <linux/build_bug.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>
#else
#include <assert.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#endif
#ifndef container_of
#define container_of(ptr, type, member) ((type *)((char *)(ptr) - offsetof(type, member)))
#endif
#endif

#include <linux/signage.h>

/* A deadline that never comes */
#define SIGNAGE_NEVER	(~(u64)0)

static inline u64 signage_ms_to_ns(u32 ms)
{
	return (u64)ms * 1000000;
}

static inline u64 signage_sooner(u64 a, u64 b)
{
	return a < b ? a : b;
}

static inline u64 signage_later(u64 a, u64 b)
{
	return a > b ? a : b;
}

static inline bool signage_is_zero(const void *data, size_t size)
{
	const u8 *byte = data;

	while (size--)
		if (*byte++)
			return false;
	return true;
}

#endif /* SIGNAGE_CORE_BASE_H */
