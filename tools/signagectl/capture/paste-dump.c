// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A line of a hex dump: an offset, the bytes, and perhaps the same bytes as characters. */

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "paste-forms.h"

/* Whether the line starts with an offset, and not with bytes. If so, returns what follows. */
static const char *offset_end(const struct paste *paste, const char *line)
{
	const char *digits = line + (strncmp(line, "0x", 2) ? 0 : 2);
	size_t len = strspn(digits, HEX_DIGITS);
	const char *end = digits + len;
	bool has_colon = *end == ':', is_zero = strspn(digits, "0") == len;

	end += has_colon;
	if (len < 4 || len > 8 || (*end && !isblank((unsigned char)*end)))
		return NULL;
	if (paste->in_dump && (strtoul(digits, NULL, 16) == paste->dump_offset ||
			       strtoul(digits, NULL, 8) == paste->dump_offset))
		return end;
	if (!*end || *digits != '0')
		return NULL;
	if (has_colon || line[strlen(line) - 1] == '|')
		return end;
	return is_zero && !paste->in_frame && (len >= 6 || strspn(end, BLANKS) >= 2) ? end : NULL;
}

/* Whether @text shows the bytes as characters. Runs of spaces may have been squeezed. */
static bool shows(const char *text, const uint8_t *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		text += strspn(text, BLANKS);
		if (bytes[i] != ' ' && *text++ != (isgraph(bytes[i]) ? bytes[i] : '.'))
			return false;
	}
	return !text[strspn(text, BLANKS "|<")];
}

static bool is_character_column(const char *text, const uint8_t *bytes, size_t len)
{
	size_t gap = strspn(text, BLANKS);

	text += gap;
	if ((*text == '|' || *text == '>') && shows(text + 1, bytes, len))
		return true;
	return (gap > 1 || text[strspn(text, HEX_DIGITS BLANKS)]) && shows(text, bytes, len);
}

static int take_bytes(const char *text, bool allows_groups, uint8_t *bytes,
		      struct sgn_problem *problem)
{
	size_t len = 0;

	while (!len || !is_character_column(text, bytes, len)) {
		size_t digits;

		text += strspn(text, BLANKS);
		if (!*text)
			break;
		digits = strspn(text, HEX_DIGITS);
		if (!digits || digits % 2 || !strchr(BLANKS, text[digits]))
			return sgn_fail(problem, -EINVAL,
					"\"%.20s\" in the dump is neither hex nor its bytes as "
					"characters; give the line as it was printed", text);
		if (digits > 2 && !allows_groups)
			return sgn_fail(problem, -EINVAL,
					"this dump shows words, whose bytes may be swapped; "
					"use \"hexdump -C\", \"xxd\" or \"od -t x1\"");
		for (; digits; digits -= 2, text += 2)
			bytes[len++] = strtoul((char[]){ text[0], text[1], '\0' }, NULL, 16);
	}
	return len;
}

int paste_dump(struct paste *paste, const char *text, uint8_t *bytes, struct sgn_problem *problem)
{
	const char *data = offset_end(paste, text);
	int len;

	if (paste->in_dump && !strcmp(text, "*"))
		return sgn_fail(problem, -EINVAL,
				"the dump leaves out repeated lines; make it again with -v");
	if (!data) {
		paste->in_dump = false;
		return -ENOMSG;
	}

	len = take_bytes(data, data[-1] == ':', bytes, problem);
	if (len < 0)
		return len;
	if (!paste->in_dump || strtoul(text, NULL, 8) != paste->dump_offset)
		paste->dump_offset = strtoul(text, NULL, 16);
	paste->dump_offset += len;
	paste->in_dump = len;
	return len;
}
