/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the libFuzzer targets share. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdio.h>
#include <stdlib.h>

#include "common/log.h"
#include "model/model.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

_Noreturn void fuzz_fail(const char *file, int line, const char *what, const char *got,
			 const char *want);
void fuzz_same(const char *file, int line, const char *got, const char *want);

#define REQUIRE(condition) \
	((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition, NULL, NULL))
#define REQUIRE_SAME(got, want)	fuzz_same(__FILE__, __LINE__, got, want)

struct input {
	const u8 *at;
	size_t left;
};

/* An input that has run out gives zeros. */
u8 take_byte(struct input *input);
/* Takes up to *@len bytes, and stores how many there were. */
const u8 *take_bytes(struct input *input, size_t *len);
/* The next line, as far as any NUL. The caller frees it. */
char *take_line(struct input *input);

/* Until it is given NULL, every read() takes up to @most bytes of @input instead. */
void read_from(struct input *input, size_t most);

/* The models "0" and up are files, whose path is their name. No other file is ever found. */
extern unsigned int num_model_files;

#define ARGUMENTS_MAX	24

struct arguments {
	int count;
	char *vector[ARGUMENTS_MAX + 1];	/* which getopt() may reorder */
};

/* One on each line, up to an empty one. Starts getopt() afresh, in @order: "+" or "". */
void take_arguments(struct input *input, struct arguments *args, const char *order);
void arguments_free(struct arguments *args);

#define TAKE_ONE_OF(input, array)	((array)[take_byte(input) % ARRAY_SIZE(array)])

/* Every number stands for something. Of the framings, it is a set that a port can have. */
u32 framings_of(unsigned int number);
const struct signage_model *model_of(unsigned int number);
const struct signage_property *property_of(const struct signage_model *model, unsigned int number);

/* Gives @packet a status and a payload, and builds it: mutation alone rarely gets a sum right. */
size_t take_frame(struct input *input, enum signage_framing framing, struct sgn_packet *packet,
		  u8 *frame);

bool is_printable(const char *text);
/* What signage.h promises of any value */
void check_value(const struct signage_value *value);

/* A problem that no call has explained yet */
#define NO_PROBLEM	((struct sgn_problem) { "" })
/* Requires a failure to be explained, and returns whether there was none. */
bool accepted(int err, struct sgn_problem *problem);

#endif
