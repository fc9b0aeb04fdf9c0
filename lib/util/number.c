// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <signage.h>

#include "number.h"

#define DIGITS			"0123456789"

static const char *skip_blanks(const char *text)
{
	return text + strspn(text, " \t");
}

bool sgn_take_number(const char **text, uint64_t *number)
{
	const char *start = skip_blanks(*text), *at;

	*number = 0;
	for (at = start; *at >= '0' && *at <= '9'; at++)
		if (*number <= UINT_MAX)
			*number = *number * 10 + (*at - '0');
	*text = skip_blanks(at);
	return at != start;
}

int sgn_parse_number(const char *text, const char *what, unsigned int min, unsigned int max,
		     unsigned int *number, struct sgn_problem *problem)
{
	const char *at = text;
	uint64_t value;

	if (!sgn_take_number(&at, &value) || *at)
		return sgn_fail(problem, -EINVAL,
				"%s \"%.40s\" is not a whole decimal number; give %u-%u", what,
				text, min, max);
	if (value < min || value > max)
		return sgn_fail(problem, -ERANGE, "%s %.40s is out of range; give %u-%u", what,
				text, min, max);
	*number = value;
	return 0;
}

/* Milliseconds in one of @name, or 0 */
static unsigned int unit_ms(const char *name)
{
	static const struct {
		const char *name;
		unsigned int ms;
	} units[] = {
		{ "", 1 }, { "ms", 1 }, { "s", 1000 }, { "sec", 1000 }, { "m", 60000 },
		{ "min", 60000 }, { "h", 3600000 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (!strcasecmp(name, units[i].name))
			return units[i].ms;
	return 0;
}

/* Milliseconds take no fraction: in much of the world, 1.000 is a thousand. */
static bool take_time(const char *text, uint64_t *ms)
{
	size_t whole = strspn(text, DIGITS);
	size_t places = text[whole] == '.' ? strspn(text + whole + 1, DIGITS) : 0;
	const char *end = text + whole + (places ? places + 1 : 0);
	uint64_t unit = unit_ms(skip_blanks(end)), part = 0;

	if (!unit || (places ? unit == 1 : !whole))
		return false;
	for (size_t i = places; i; i--) {
		part += (text[whole + i] - '0') * unit;
		if (part % 10)
			return false;
		part /= 10;
	}
	sgn_take_number(&text, ms);
	*ms = *ms * unit + part;
	return true;
}

int sgn_parse_duration(const char *text, const char *what, unsigned int min, unsigned int max,
		       unsigned int *ms, struct sgn_problem *problem)
{
	uint64_t value;

	if (!take_time(skip_blanks(text), &value))
		return sgn_fail(problem, -EINVAL,
				"%s \"%.40s\" is not a time in whole milliseconds; "
				"write it like 500ms, 0.5s or 1m",
				what, text);
	if (value < min || value > max)
		return sgn_fail(problem, -ERANGE, "%s %.40s is out of range; give %u-%u ms%s",
				what, text, min, max,
				value < min && value ? ", or seconds like 2s" : "");
	*ms = value;
	return 0;
}

bool sgn_duration_is_doubtful(const char *text, const char *what, unsigned int below,
			      struct sgn_problem *doubt)
{
	unsigned int ms;

	if (sgn_parse_number(text, what, 1, below - 1, &ms, doubt))
		return false;
	sgn_describe(doubt, "%s %u is %u ms; write %us for seconds, or %ums", what, ms, ms, ms, ms);
	return true;
}

static const struct {
	unsigned int baud;
	speed_t speed;
} speeds[] = {
	{ 300, B300 }, { 600, B600 }, { 1200, B1200 }, { 2400, B2400 }, { 4800, B4800 },
	{ 9600, B9600 }, { 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 },
	{ 115200, B115200 }, { 230400, B230400 }, { 460800, B460800 }, { 921600, B921600 },
};

speed_t sgn_baud_to_speed(unsigned int baud)
{
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].baud == baud)
			return speeds[i].speed;
	return 0;
}

unsigned int sgn_speed_to_baud(speed_t speed)
{
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].speed == speed)
			return speeds[i].baud;
	return 0;
}

int sgn_parse_baud(const char *text, unsigned int *baud, struct sgn_problem *problem)
{
	if (!sgn_parse_number(text, "baud", 0, UINT_MAX, baud, problem) && sgn_baud_to_speed(*baud))
		return 0;
	return sgn_fail(problem, -EINVAL,
			"baud \"%.40s\" is not a standard speed from 300 to 921600, such as "
			"4800, 9600 or 115200",
			text);
}
