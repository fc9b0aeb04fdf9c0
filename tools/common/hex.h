/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Bytes as hexadecimal text. */
#ifndef TOOLS_HEX_H
#define TOOLS_HEX_H

#include "log.h"

#define HEX_SEPARATORS	" \t\r\n,;:-|[]{}()<>\"'"

/*
 * Reads hex as manuals and forums print it: A6 01, 0xA6,0x01, \xA6\x01, a601,
 * A6h, &hA6. Returns how many bytes it stored, which is never more than
 * strlen(@text); -EINVAL; or -E2BIG if there are more than @size.
 */
int parse_hex(const char *text, uint8_t *bytes, size_t size, struct sgn_problem *problem);

#define HEX_TEXT_SIZE(len)	(3 * (len) + 1)

/* Writes "A6 01" to @text, which has HEX_TEXT_SIZE(@len) bytes, and returns it. */
char *format_hex(char *text, const uint8_t *bytes, size_t len);

#endif
