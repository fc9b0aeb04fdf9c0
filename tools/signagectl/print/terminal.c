// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How much room there is on a terminal, and how much text takes. */

#include <locale.h>
#include <string.h>
#include <sys/ioctl.h>
#include <wchar.h>

#include "base.h"
#include "util/file.h"

#define WIDTH_DEFAULT	80

size_t terminal_width(int fd)
{
	struct winsize size;

	if (ioctl(fd, TIOCGWINSZ, &size))
		return 0;
	return size.ws_col ?: WIDTH_DEFAULT;
}

/* Output is UTF-8 whatever the user's locale. */
static size_t character_width(uint32_t c)
{
	static locale_t utf8;
	locale_t usual;
	int width;

	if (c < 0x300)
		return 1;
	utf8 = utf8 ?: newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	usual = uselocale(utf8);
	width = wcwidth(c);
	uselocale(usual);
	return width < 0 ? 1 : width;
}

size_t text_fit(const char *text, size_t room, size_t *width)
{
	size_t end = strlen(text), at = 0;
	uint32_t c;

	for (*width = 0; at < end;) {
		size_t len = sgn_utf8_next(text + at, end - at, &c) ?: 1;
		size_t more = character_width(c);

		if (at && *width + more > room)
			break;
		*width += more;
		at += len;
	}
	return at;
}

size_t text_fold(const char *text, size_t room)
{
	size_t width, len = text_fit(text, room, &width);

	for (size_t at = len; text[len] && at; at--)
		if (text[at] == ' ' || text[at - 1] == '|' || text[at - 1] == ',')
			return at;
	return len;
}
