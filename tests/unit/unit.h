/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The unit tests' harness. A program is a list of TEST()s, which run in order
 * from the top of the tree and are reported as TAP. A failed CHECK ends its test.
 */
#ifndef UNIT_H
#define UNIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void unit_register(const char *name, void (*run)(void));

#define TEST(name)								\
	static void name(void);							\
	static void __attribute__((constructor)) register_##name(void)		\
	{									\
		unit_register(#name, name);					\
	}									\
	static void name(void)

_Noreturn void unit_fail(const char *file, int line, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
/* Names the row or seed in hand, for the report of a failure. */
void unit_context(const char *format, ...) __attribute__((format(printf, 1, 2)));

void unit_check_int(const char *file, int line, const char *what, long long got, long long want);
void unit_check_str(const char *file, int line, const char *got, const char *want, bool whole);
void unit_check_hex(const char *file, int line, const void *got, size_t len, const char *want);

#define CHECK(condition) \
	((condition) ? (void)0 : unit_fail(__FILE__, __LINE__, "%s", #condition))
#define CHECK_INT(got, want)		unit_check_int(__FILE__, __LINE__, #got, got, want)
#define CHECK_STR(got, want)		unit_check_str(__FILE__, __LINE__, got, want, true)
#define CHECK_HAS(got, part)		unit_check_str(__FILE__, __LINE__, got, part, false)
/* @want is text such as "A6 01". */
#define CHECK_HEX(got, len, want)	unit_check_hex(__FILE__, __LINE__, got, len, want)

struct bytes {
	size_t len;
	uint8_t data[512];
};

/* From text such as "A6 01" */
struct bytes hex(const char *text);

/* A seeded generator that gives the same numbers everywhere. Returns less than @limit. */
uint32_t unit_random(uint64_t *seed, uint32_t limit);

/* A row of tests/vectors/ */
struct vector {
	const char *file;	/* the framing's name */
	unsigned int framing;
	bool tx, valid;
	struct bytes bytes;
	char meaning[160];
};

/* NULL past the last. Sets the context. */
const struct vector *vector_at(size_t index);

#endif
