/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Text files, as editors on any system save them. */
#ifndef TOOLS_TEXT_H
#define TOOLS_TEXT_H

#include "message.h"

#define TEXT_FILE_MAX	(64U << 20)

/*
 * Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into a new
 * UTF-8 string with LF line ends. Unusual spaces, dashes and quotes become plain
 * ones, and invisible characters go. Bytes of a legacy code page stay as they are.
 */
int text_decode(const void *data, size_t len, char **text, struct problem *problem);
/* Reads and decodes a file; "-" is standard input. The problem names the file. */
int text_load(const char *path, char **text, struct problem *problem);

typedef int text_fn(const char *text, void *data, struct problem *problem);

/*
 * Like text_load(), but calls @fn, until it fails. A pipe or terminal in UTF-8 is
 * passed on as its lines come, and has no limit but that of one line.
 */
int text_follow(const char *path, text_fn *fn, void *data, struct problem *problem);
/* What to call @path in a message. */
const char *text_name(const char *path);

/* Drops the white space at both ends, in place. */
char *text_trim(char *text);
/* Lowers ASCII letters in place, and returns @text. */
char *text_lower(char *text);
/* The length of the UTF-8 character that @text starts with, or 0 if it is not valid. */
size_t utf8_next(const char *text, size_t len, uint32_t *c);

#endif
