// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Planar's five clock properties as one text, "2026-03-09 14:05". */

#include "table.h"

enum { YEAR, MONTH, DAY, HOUR, MINUTE, PARTS };

#define CENTURY		2000

/* The display allows 0 for a month or day that is unset. */
static int days_in(int year, int month)
{
	static const u8 days[] = { 31, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	return days[month] + (month == 2 && year % 4 == 0);
}

static bool parts_scan(const char *at, int *parts)
{
	static const char *const after[PARTS] = { "-/.", "-/.", " T_", ":", "" };
	int i;

	at += strspn(at, " ");
	for (i = 0; i < PARTS; i++) {
		size_t digits = strspn(at, "0123456789");

		if (!digits || digits > 4)
			return false;
		for (parts[i] = 0; digits--; at++)
			parts[i] = parts[i] * 10 + *at - '0';
		if (i < MINUTE && !strspn(at, after[i]))
			return false;
		at += strspn(at, after[i]);
	}
	return !at[strspn(at, " \t\r\n")];
}

static int clock_parse(const struct signage_property *property, const char *typed,
		       struct sgn_datum *datum, struct sgn_text *error)
{
	int parts[PARTS], i;

	if (!parts_scan(typed, parts)) {
		sgn_text_quote(error, typed);
		sgn_text_add(error, " is not a date and time");
		return -EINVAL;
	}

	parts[YEAR] -= CENTURY;
	if (parts[YEAR] < 0 || parts[YEAR] > 99 || parts[MONTH] > 12 ||
	    parts[DAY] > days_in(parts[YEAR], parts[MONTH]) || parts[HOUR] > 23 ||
	    parts[MINUTE] > 59) {
		sgn_text_quote(error, typed);
		sgn_text_add(error, " is no time in the years 2000 to 2099");
		return -ERANGE;
	}

	datum->bytes.len = PARTS;
	for (i = 0; i < PARTS; i++)
		datum->bytes.data[i] = parts[i];
	return 0;
}

static void clock_format(const struct signage_property *property, const struct sgn_datum *datum,
			 struct sgn_text *text)
{
	const u8 *parts = datum->bytes.data;

	sgn_text_add(text, "%d-%02d-%02d %02d:%02d", CENTURY + parts[YEAR], parts[MONTH],
		     parts[DAY], parts[HOUR], parts[MINUTE]);
}

const struct sgn_form sgn_form_clock = {
	.load	= sgn_bytes_load,
	.store	= sgn_bytes_store,
	.syntax	= "YYYY-MM-DD HH:MM",
	.parse	= clock_parse,
	.format	= clock_format,
};
