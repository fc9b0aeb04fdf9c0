// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <signage.h>

#include "number.h"

#define ID_LIST_PARTS_MAX	4096
#define DIGITS			"0123456789"

static const char *skip_blanks(const char *text)
{
	return text + strspn(text, " \t");
}

/* Takes digits and the blanks around them. A number too big for 32 bits stays too big. */
static bool take_number(const char **text, uint64_t *number)
{
	const char *start = skip_blanks(*text), *at;

	*number = 0;
	for (at = start; *at >= '0' && *at <= '9'; at++)
		if (*number <= UINT_MAX)
			*number = *number * 10 + (*at - '0');
	*text = skip_blanks(at);
	return at != start;
}

int parse_number(const char *text, const char *what, unsigned int min, unsigned int max,
		 unsigned int *number, struct problem *problem)
{
	const char *at = text;
	uint64_t value;

	if (!take_number(&at, &value) || *at)
		return problem_set(problem, -EINVAL,
				   "%s \"%.40s\" is not a whole decimal number; give %u-%u", what,
				   text, min, max);
	if (value < min || value > max)
		return problem_set(problem, -ERANGE, "%s %.40s is out of range; give %u-%u", what,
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
	take_number(&text, ms);
	*ms = *ms * unit + part;
	return true;
}

int parse_duration(const char *text, const char *what, unsigned int min, unsigned int max,
		   unsigned int *ms, struct problem *problem)
{
	uint64_t value;

	if (!take_time(skip_blanks(text), &value))
		return problem_set(problem, -EINVAL,
				   "%s \"%.40s\" is not a time in whole milliseconds; "
				   "write it like 500ms, 0.5s or 1m",
				   what, text);
	if (value < min || value > max)
		return problem_set(problem, -ERANGE, "%s %.40s is out of range; give %u-%u ms%s",
				   what, text, min, max,
				   value < min && value ? ", or seconds like 2s" : "");
	*ms = value;
	return 0;
}

bool duration_is_doubtful(const char *text, const char *what, unsigned int below,
			  struct problem *doubt)
{
	unsigned int ms;

	if (parse_number(text, what, 1, below - 1, &ms, doubt))
		return false;
	problem_set(doubt, 0, "%s %u is %u ms; write %us for seconds, or %ums", what, ms, ms, ms, ms);
	return true;
}

int parse_baud(const char *text, unsigned int *baud, struct problem *problem)
{
	static const unsigned int speeds[] = {
		300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400,
		460800, 921600,
	};
	const char *at = text;
	uint64_t value;

	if (take_number(&at, &value) && !*at) {
		for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
			if (value == speeds[i]) {
				*baud = value;
				return 0;
			}
		}
	}
	return problem_set(problem, -EINVAL,
			   "baud \"%.40s\" is not a standard speed from 300 to 921600, such as "
			   "4800, 9600 or 115200",
			   text);
}

static void id_list_add(struct id_list *list, int id)
{
	list->ids = xgrow(list->ids, list->count, sizeof(*list->ids));
	list->ids[list->count++] = id;
}

/* Returns what is wrong, or NULL. */
static const char *take_ranges(const char *at, struct id_list *list)
{
	uint8_t seen[ID_MAX / 8 + 1] = { 0 };
	uint64_t first, last;

	for (size_t parts = 0; parts < ID_LIST_PARTS_MAX; parts++) {
		if (!take_number(&at, &first))
			return "a decimal number is missing";
		last = first;
		if (*at == '-') {
			at++;
			if (!take_number(&at, &last))
				return "a range has no end";
		}
		if (first > ID_MAX || last > ID_MAX)
			return "no ID is above 65535";
		if (first > last)
			return "a range runs backwards";
		for (unsigned int id = first; id <= last; id++) {
			if (!(seen[id / 8] & 1U << id % 8))
				id_list_add(list, id);
			seen[id / 8] |= 1U << id % 8;
		}
		if (!*at)
			return NULL;
		if (*at++ != ',')
			return "IDs are decimal, with commas between them";
	}
	return "it has more than 4096 parts";
}

int parse_ids(const char *text, struct id_list *list, struct problem *problem)
{
	const char *cause;

	*list = (struct id_list){ 0 };
	if (!strcasecmp(text, "all")) {
		id_list_add(list, SIGNAGE_ID_ALL);
		return 0;
	}
	cause = take_ranges(text, list);
	if (!cause)
		return 0;
	id_list_free(list);
	return problem_set(problem, -EINVAL, "bad IDs \"%.40s\": %s; write 1, 1-4,7 or all", text,
			   cause);
}

void id_list_free(struct id_list *list)
{
	free(list->ids);
	*list = (struct id_list){ 0 };
}
