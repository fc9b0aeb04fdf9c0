/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The forms that paste.c chooses among. Each stores at most strlen(@text) bytes. */
#ifndef TOOLS_PASTE_FORMS_H
#define TOOLS_PASTE_FORMS_H

#include "paste.h"

#define BLANKS		" \t"
#define HEX_DIGITS	"0123456789abcdefABCDEF"

/* paste-dump.c: xxd, hexdump -C, od -t x1. -ENOMSG if the line is of no dump. */
int paste_dump(struct paste *paste, const char *text, uint8_t *bytes, struct sgn_problem *problem);

/* paste-label.c */
/* Where the data would start behind the next label that ends after @from, or NULL */
const char *paste_label_end(const char *line, const char *from);

/* paste-text.c. These return -ENOMSG if the text is not of their form. */
/* Python's b'...' */
int paste_literal(const char *text, uint8_t *bytes, struct sgn_problem *problem);
/* Characters and escapes, such as 801s!001\r */
int paste_characters(const char *text, uint8_t *bytes);
/* 166, 1, 0; also signed, and with 0x among them */
int paste_decimal(const char *text, uint8_t *bytes);

#endif
