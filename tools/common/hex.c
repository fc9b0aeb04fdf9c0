// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

#include "hex.h"

static size_t prefix_length(const char *text)
{
	if (*text == '0' || *text == '\\')
		return (text[1] | 0x20) == 'x' ? 2 : 0;
	if (*text == '&')
		return (text[1] | 0x20) == 'h' ? 2 : 0;
	return *text == '$' || *text == '%';
}

static unsigned int digit_value(char digit)
{
	return digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
}

/* Takes one run of digits with its prefix or suffix. Returns how many, or 0 if it is no hex. */
static size_t take_digits(const char **text, const char **digits)
{
	const char *at = *text + prefix_length(*text);
	size_t count = 0;

	while (isxdigit((unsigned char)at[count]) && !prefix_length(at + count))
		count++;
	*digits = at;
	at += count;
	if (*at == 'h' || *at == 'H') {
		at++;
		/* Assemblers want 0A6h, so that a number starts with a digit. */
		if (count == 3 && **digits == '0') {
			++*digits;
			count--;
		}
	}
	if (*at && !strchr(HEX_SEPARATORS, *at) && !prefix_length(at))
		return 0;
	*text = at;
	return count;
}

static int bad_word(const char *word, const char *cause, struct sgn_problem *problem)
{
	size_t len = strcspn(word, HEX_SEPARATORS);

	return sgn_fail(problem, -EINVAL, "\"%.*s\" %s; write bytes like A6 01 or 0xA6,0x01",
			len > 40 ? 40 : (int)len, word, cause);
}

int parse_hex(const char *text, uint8_t *bytes, size_t size, struct sgn_problem *problem)
{
	size_t len = 0;

	for (;;) {
		const char *word = text + strspn(text, HEX_SEPARATORS), *digits;
		size_t count;

		if (!*word)
			return len;
		text = word;
		count = take_digits(&text, &digits);
		if (!count)
			return bad_word(word, "is not hex", problem);
		if (count == 1 && word == digits && *text && strchr("'\"\\", *text) &&
		    (*word | 0x20) == 'b')
			return bad_word(word, "starts a Python literal", problem);
		if (count > 1 && count % 2)
			return bad_word(word, "has an odd number of digits", problem);
		if ((count + 1) / 2 > size - len)
			return sgn_fail(problem, -E2BIG, "more than %zu bytes", size);

		if (count == 1)
			bytes[len++] = digit_value(*digits);
		for (; count >= 2; count -= 2, digits += 2)
			bytes[len++] = digit_value(digits[0]) << 4 | digit_value(digits[1]);
	}
}

char *format_hex(char *text, const uint8_t *bytes, size_t len)
{
	static const char digits[] = "0123456789ABCDEF";
	char *at = text;

	for (size_t i = 0; i < len; i++) {
		if (i)
			*at++ = ' ';
		*at++ = digits[bytes[i] >> 4];
		*at++ = digits[bytes[i] & 0xf];
	}
	*at = '\0';
	return text;
}
