/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Text built piece by piece in a fixed buffer. It is cut short, and always ends in NUL. */
#ifndef SGN_TEXT_H
#define SGN_TEXT_H

#include <stddef.h>
#include <stdint.h>

#define SGN_SPACES	" \t\n\v\f\r"

struct sgn_text {
	char *buf;
	size_t size;
	size_t len;	/* what it would be if nothing had been cut */
};

struct sgn_text sgn_text_start(char *buf, size_t size);
void sgn_text_add(struct sgn_text *text, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
/* Adds what is not printable ASCII, and the backslash, as \xNN. */
void sgn_text_escape(struct sgn_text *text, const void *data, size_t len);
/* Quotes the start of what a user typed. */
void sgn_text_quote(struct sgn_text *text, const char *typed);
/* Each byte follows a space. */
void sgn_text_hex(struct sgn_text *text, const uint8_t *data, size_t len);

/* Drops the white space at both ends, in place. */
char *sgn_trim(char *text);
/* Lowers ASCII letters in place, and returns @text. */
char *sgn_lower(char *text);

#endif /* SGN_TEXT_H */
