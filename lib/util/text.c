// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "text.h"

#define QUOTE_MAX	40

struct sgn_text sgn_text_start(char *buf, size_t size)
{
	if (size)
		buf[0] = '\0';
	return (struct sgn_text) { .buf = buf, .size = size };
}

void sgn_text_add(struct sgn_text *text, const char *format, ...)
{
	size_t room = text->len < text->size ? text->size - text->len : 0;
	va_list args;
	int len;

	va_start(args, format);
	len = vsnprintf(room ? text->buf + text->len : NULL, room, format, args);
	va_end(args);
	if (len > 0)
		text->len += len;
}

void sgn_text_escape(struct sgn_text *text, const void *data, size_t len)
{
	const uint8_t *byte = data;

	for (; len--; byte++) {
		if (*byte < ' ' || *byte > '~' || *byte == '\\')
			sgn_text_add(text, "\\x%02X", *byte);
		else
			sgn_text_add(text, "%c", *byte);
	}
}

void sgn_text_quote(struct sgn_text *text, const char *typed)
{
	size_t len = strnlen(typed, QUOTE_MAX);

	sgn_text_add(text, "\"");
	sgn_text_escape(text, typed, len);
	sgn_text_add(text, "%s\"", typed[len] ? "..." : "");
}

void sgn_text_hex(struct sgn_text *text, const uint8_t *data, size_t len)
{
	while (len--)
		sgn_text_add(text, " %02X", *data++);
}

char *sgn_trim(char *text)
{
	size_t len;

	text += strspn(text, SGN_SPACES);
	for (len = strlen(text); len && strchr(SGN_SPACES, text[len - 1]); len--)
		text[len - 1] = '\0';
	return text;
}

char *sgn_lower(char *text)
{
	for (char *at = text; *at; at++)
		if (*at >= 'A' && *at <= 'Z')
			*at += 'a' - 'A';
	return text;
}
