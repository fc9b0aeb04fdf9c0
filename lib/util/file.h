/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Text files, as editors on any system save them. */
#ifndef SGN_FILE_H
#define SGN_FILE_H

#include "base.h"

#define SGN_FILE_MAX	(64U << 20)

/*
 * Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into a new
 * UTF-8 string with LF line ends. Unusual spaces, dashes and quotes become plain
 * ones, and invisible characters go. Bytes of a legacy code page stay as they are.
 */
int sgn_file_decode(const void *data, size_t len, char **text, struct sgn_problem *problem);
/* Reads and decodes a file; "-" is standard input. The problem names the file. */
int sgn_file_load(const char *path, char **text, struct sgn_problem *problem);

typedef int sgn_file_fn(const char *text, void *data, struct sgn_problem *problem);

/*
 * Like sgn_file_load(), but calls @fn, until it fails. A pipe or terminal in UTF-8 is
 * passed on as its lines come, and has no limit but that of one line.
 */
int sgn_file_follow(const char *path, sgn_file_fn *fn, void *data, struct sgn_problem *problem);
/* What to call @path in a message. */
const char *sgn_file_name(const char *path);

/* The length of the UTF-8 character that @text starts with, or 0 if it is not valid. */
size_t sgn_utf8_next(const char *text, size_t len, uint32_t *c);

#endif
