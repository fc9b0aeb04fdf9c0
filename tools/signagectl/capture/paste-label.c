// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What logs, manuals and code put in front of bytes: "12:00:01 TX:", "Power on:", "bytes(". */

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "common/hex.h"
#include "paste-forms.h"

#define LABEL_MAX	200
#define DIGITS		"0123456789"
#define MARKS		":=>)]("

/* The length of the date or time that @text starts with, or 0 */
static size_t stamp_length(const char *text)
{
	static const char *const shapes[] = { "0000-00-00", "0000/00/00", "00:00:00", "0:00:00" };

	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++) {
		const char *shape = shapes[i];
		size_t len = 0;

		while (shape[len] == '0' ? isdigit((unsigned char)text[len]) :
					   shape[len] && text[len] == shape[len])
			len++;
		/* 05:01:00:19:1D is no time. */
		if (!shape[len] && (text[len] != ':' || !isxdigit((unsigned char)text[len + 1])))
			return len + strspn(text + len, DIGITS ".,:+TZ");
	}
	return 0;
}

static bool is_direction(const char *word, size_t len)
{
	static const char *const words[] = {
		"tx", "rx", "send", "sent", "sending", "recv", "received", "write", "read", "in",
		"out", "request", "reply", "response", "command", "buffer",
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strlen(words[i]) == len && !strncasecmp(word, words[i], len))
			return true;
	return false;
}

/* Hex that has lost a digit, or what starts as 801s!001, 401+ or f01 S01 does */
static bool is_mistyped_frame(const char *word, size_t len)
{
	if (*word == 'f' && len == 3)
		return strspn(word + 1, "0123456789ABCDEF") == 2;
	if (len > 3 && strchr("48", *word) && strspn(word, DIGITS) == 3)
		return strchr("sgr+-", word[3]);
	return len > 6 && strspn(word, HEX_DIGITS) >= len;
}

/* How many bytes the word would be as hex. A number of up to five digits counts as one. */
static int word_bytes(const char *word, size_t len)
{
	char copy[LABEL_MAX + 1] = "";
	uint8_t bytes[LABEL_MAX];
	struct sgn_problem unused;

	if (len <= 5 && strspn(word, DIGITS) >= len)
		return 1;
	if (memchr(word, '\\', len) || is_mistyped_frame(word, len))
		return 2;
	memcpy(copy, word, len);
	return parse_hex(copy, bytes, sizeof(bytes), &unused);
}

struct label {
	bool is_named;		/* it has a word, a time or an arrow */
	bool may_end;		/* at a space */
	int run;		/* of what could be bytes, at its end */
};

/* Takes one word, time or mark, and returns its length. */
static size_t take_part(struct label *label, const char *at)
{
	size_t len = stamp_length(at);
	int bytes;

	if (len) {
		*label = (struct label){ .is_named = true, .may_end = true };
		return len;
	}
	len = strcspn(at, HEX_SEPARATORS "=#");
	if (!len) {
		if ((*at == '<' || *at == '>') && !label->run && !isalnum((unsigned char)at[1])) {
			label->is_named = true;
			label->may_end = true;
		}
		return 1;
	}

	bytes = len <= LABEL_MAX ? word_bytes(at, len) : 2;
	label->run = bytes > 0 ? label->run + bytes : 0;
	label->is_named |= bytes < 0 && len > 1 && isalpha((unsigned char)*at);
	label->may_end = is_direction(at, len);
	return len;
}

/* A label never holds two bytes in a row, so no frame can be taken for one. */
const char *paste_label_end(const char *line, const char *from)
{
	struct label label = { 0 };
	const char *at = line;

	while (*at && *at != '#' && at - line < LABEL_MAX) {
		bool is_mark, is_apart;

		at += take_part(&label, at);
		if (label.run > 1)
			return NULL;
		is_mark = strchr(MARKS, at[-1]);
		is_apart = !*at || isblank((unsigned char)*at);
		if (at <= from || !label.is_named)
			continue;
		if (is_apart ? is_mark || label.may_end : is_mark && !label.run)
			return at;
	}
	return NULL;
}
