// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Bytes that are not written in hex: string literals, plain characters and decimal lists. */

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "paste-forms.h"

#define DIGITS		"0123456789"
#define LIST_MARKS	BLANKS ",;[]{}()"

/* From @least to @most digits. Returns their value, or -1. */
static int take_number(const char **text, int base, size_t least, size_t most)
{
	size_t len = strspn(*text, base == 8 ? "01234567" : DIGITS "abcdefABCDEF");
	char digits[8] = "";

	if (len < least)
		return -1;
	len = len < most ? len : most;
	memcpy(digits, *text, len);
	*text += len;
	return strtol(digits, NULL, base);
}

/* Takes what follows a backslash. Returns its value, or -1. */
static int take_escape(const char **text)
{
	static const char letters[] = "abfnrtv\\'\"", values[] = "\a\b\f\n\r\t\v\\'\"";
	const char *letter = **text ? strchr(letters, **text) : NULL;

	if (!letter && **text != 'x' && **text != 'u')
		return take_number(text, 8, 1, 3);
	if (*(*text)++ == 'u')
		return take_number(text, 16, 4, 4);
	return letter ? values[letter - letters] : take_number(text, 16, 2, 2);
}

/* Takes one character or escape. Returns the byte, or -1. */
static int take_character(const char **text)
{
	int c = (unsigned char)*(*text)++;

	if (c != '\\')
		return c < ' ' || c > '~' ? -1 : c;
	c = take_escape(text);
	return c > UINT8_MAX ? -1 : c;
}

static bool starts_literal(const char *text)
{
	return (*text == 'b' || *text == 'B') && text[1] && strchr("'\"\\", text[1]);
}

/* A shell takes the quotes away, and leaves b\x06. */
static int take_literal(const char **text, uint8_t *bytes, struct sgn_problem *problem)
{
	char quote = (*text)[1] == '\\' ? '\0' : (*text)[1];
	int len = 0;

	for (*text += quote ? 2 : 1; **text != quote; len++) {
		const char *start = *text;
		int c = *start ? take_character(text) : -1;

		if (!*start)
			return sgn_fail(problem, -EINVAL, "the literal lacks its closing %c",
					quote);
		if (c < 0)
			return sgn_fail(problem, -EINVAL,
					"the literal has no byte at \"%.8s\"; write it as \\xNN",
					start);
		bytes[len] = c;
	}
	*text += !!quote;
	return len;
}

int paste_literal(const char *text, uint8_t *bytes, struct sgn_problem *problem)
{
	int len = 0;

	text += strspn(text, LIST_MARKS);
	if (!starts_literal(text))
		return -ENOMSG;

	for (; starts_literal(text); text += strspn(text, LIST_MARKS "+")) {
		int more = take_literal(&text, bytes + len, problem);

		if (more < 0)
			return more;
		len += more;
	}
	if (*text && *text != '#')
		return sgn_fail(problem, -EINVAL, "\"%.40s\" follows the literal; leave it out",
				text);
	return len;
}

/* Takes a control character as terminals and manuals spell it. Returns it, or -1. */
static int take_control(const char **text)
{
	static const struct {
		const char *name;
		int byte;
	} controls[] = {
		{ "<CR>", '\r' }, { "[CR]", '\r' }, { "{CR}", '\r' },
		{ "(CR)", '\r' }, { "<0D>", '\r' }, { "{0D}", '\r' },
		{ "^M", '\r' },	  { "<LF>", '\n' }, { "[LF]", '\n' },
	};

	for (size_t i = 0; i < ARRAY_SIZE(controls); i++) {
		if (!strncasecmp(*text, controls[i].name, strlen(controls[i].name))) {
			*text += strlen(controls[i].name);
			return controls[i].byte;
		}
	}
	return -1;
}

/* Leaves out the quotes or brackets around the text, and returns where it ends. */
static const char *unwrap(const char **text)
{
	const char *end = NULL;

	*text += strspn(*text, BLANKS);
	if (**text && strchr("'\"[", **text))
		end = strrchr(*text + 1, **text == '[' ? ']' : **text);
	if (end && !end[1 + strspn(end + 1, LIST_MARKS)]) {
		++*text;
		return end;
	}
	for (end = *text + strlen(*text); end > *text && isblank((unsigned char)end[-1]); end--)
		;
	return end;
}

int paste_characters(const char *text, uint8_t *bytes)
{
	const char *end = unwrap(&text);
	int len = 0;

	while (text < end) {
		int c = take_control(&text);

		if (c < 0)
			c = take_character(&text);
		if (c < 0 || text > end)
			return -ENOMSG;
		bytes[len++] = c;
	}
	return len;
}

/* No program prints 06 for six, so that is hex. */
static bool is_decimal(const char *text)
{
	size_t digits;

	text += *text == '-';
	digits = strspn(text, DIGITS);
	return digits && digits <= 3 && (digits != 2 || *text != '0');
}

int paste_decimal(const char *text, uint8_t *bytes)
{
	int len = 0;

	while (*(text += strspn(text, LIST_MARKS))) {
		bool is_hex = !strncasecmp(text, "0x", 2);
		char *end;
		long value = strtol(text, &end, is_hex ? 16 : 10);

		if ((!is_hex && !is_decimal(text)) || value < INT8_MIN || value > UINT8_MAX ||
		    !strchr(LIST_MARKS, *end))
			return -ENOMSG;
		bytes[len++] = value;
		text = end;
	}
	return len;
}
