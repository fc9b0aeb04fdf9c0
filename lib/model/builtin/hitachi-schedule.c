// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A page of Hitachi's timer, as text:
 *
 *	on 06:30-22:00 hdmi1 mon-fri,sun weekly tag3
 *
 * The words may come in any order. What is unset is left out of a page that is off.
 */

#include <stdio.h>

#include "sicp.h"

enum { ENABLE, START_HOUR, START_MINUTE, END_HOUR, END_MINUTE, SOURCE, DAYS, TAG, PAGE_BYTES };

#define NO_HOUR		24
#define NO_MINUTE	60
#define WEEKLY		0x01	/* bits 1 to 7 are Monday to Sunday */
#define EVERY_DAY	0xfe
#define WORD_MAX	32
#define SEPARATORS	" \t\r\n,"

static const struct sgn_choice days[] = {
	{ "mon", 1 }, { "tue", 2 }, { "wed", 3 }, { "thu", 4 }, { "fri", 5 }, { "sat", 6 },
	{ "sun", 7 }, { "monday", 1 }, { "tuesday", 2 }, { "wednesday", 3 }, { "thursday", 4 },
	{ "friday", 5 }, { "saturday", 6 }, { "sunday", 7 }, { }
};

static const struct sgn_choice day_sets[] = {
	{ "daily", EVERY_DAY }, { "no-days", 0 }, { "weekdays", 0x3e }, { "weekends", 0xc0 }, { }
};

static const struct sgn_choice repeats[] = { { "weekly", WEEKLY }, { "once", 0 }, { } };

static const struct sgn_choice tags[] = {
	{ "tag1", 1 }, { "tag2", 2 }, { "tag3", 3 }, { "tag4", 4 }, { "tag5", 5 }, { "tag6", 6 },
	{ "tag7", 7 }, { }
};

static const u8 unset_page[PAGE_BYTES] = { 0, NO_HOUR, NO_MINUTE, NO_HOUR, NO_MINUTE };

/* A Set has the page in the high half of its first byte. A report does not. */
bool sgn_schedule_unpack(const struct sgn_command *command, enum sgn_op op,
			 struct sgn_payload *payload)
{
	if (op == SGN_OP_SET && (!payload->len || payload->data[ENABLE] >> 4 != command->selector))
		return false;
	payload->data[ENABLE] &= 0x0f;
	return true;
}

const char *sgn_schedule_pack(const struct sgn_command *command, enum sgn_op op,
			      struct sgn_payload *payload)
{
	if (op == SGN_OP_SET)
		payload->data[ENABLE] |= command->selector << 4;
	return NULL;
}

/* A report may end before the tag. In a longer one, every field may have moved. */
static int schedule_load(const struct signage_property *property,
			 const struct sgn_payload *payload, struct sgn_datum *datum)
{
	if (payload->len < TAG)
		return -ENODATA;
	if (payload->len > PAGE_BYTES)
		return -EBADMSG;
	sgn_payload_set(&datum->bytes, payload->data, payload->len);
	return 0;
}

static void part_format(struct sgn_text *text, u8 part, u8 unset)
{
	if (part == unset)
		sgn_text_add(text, "xx");
	else
		sgn_text_add(text, "%02u", part);
}

static void time_format(struct sgn_text *text, const char *before, const u8 *time)
{
	sgn_text_add(text, "%s", before);
	part_format(text, time[0], NO_HOUR);
	sgn_text_add(text, ":");
	part_format(text, time[1], NO_MINUTE);
}

static void days_format(struct sgn_text *text, u8 bits)
{
	const char *before = " ";
	int day, last;

	if (!bits || bits == EVERY_DAY) {
		sgn_text_add(text, " %s", sgn_choice_by_code(day_sets, bits)->name);
		return;
	}
	for (day = 1; day <= 7; day = last + 1) {
		last = day;
		if (!(bits & 1 << day))
			continue;
		while (bits & 2 << last)
			last++;
		sgn_text_add(text, "%s%s", before, days[day - 1].name);
		if (last > day)
			sgn_text_add(text, "-%s", days[last - 1].name);
		before = ",";
	}
}

static void schedule_format(const struct signage_property *property, const struct sgn_datum *datum,
			    struct sgn_text *text)
{
	const u8 *page = datum->bytes.data;
	const struct sgn_choice *source = sgn_choice_by_code(sgn_sicp_inputs, page[SOURCE]);

	if (page[ENABLE] > 1)
		sgn_text_add(text, "%u", page[ENABLE]);
	else
		sgn_text_add(text, "%s", page[ENABLE] ? "on" : "off");

	if (page[ENABLE] || memcmp(page, unset_page, SOURCE)) {
		time_format(text, " ", page + START_HOUR);
		time_format(text, "-", page + END_HOUR);
	}

	if (source)
		sgn_text_add(text, " %s", source->name);
	else if (page[SOURCE])
		sgn_text_add(text, " input%u", page[SOURCE]);

	if (page[ENABLE] || page[DAYS]) {
		days_format(text, page[DAYS] & EVERY_DAY);
		sgn_text_add(text, " %s", sgn_choice_by_code(repeats, page[DAYS] & WEEKLY)->name);
	}
	if (page[TAG])
		sgn_text_add(text, " tag%u", page[TAG]);
}

struct draft {
	u8 *page;
	int enable;		/* each of these is -1 until it is given */
	int source;
	int repeat;
	int tag;
	bool has_times;
	bool has_days;
};

/* One or two digits below @unset, or "xx", and then @end */
static bool part_parse(const char **at, u8 *part, u8 unset, char end)
{
	const char *word = *at;
	size_t len = strspn(word, "0123456789");

	if (len == 1 || len == 2) {
		*part = len == 1 ? word[0] - '0' : (word[0] - '0') * 10 + word[1] - '0';
		if (*part >= unset)
			return false;
	} else if (strspn(word, "xX") == 2) {
		*part = unset;
		len = 2;
	} else {
		return false;
	}
	*at += len + 1;
	return word[len] == end;
}

static bool times_take(struct draft *draft, const char *word)
{
	if (draft->has_times)
		return false;
	draft->has_times = true;
	return part_parse(&word, draft->page + START_HOUR, NO_HOUR, ':') &&
	       part_parse(&word, draft->page + START_MINUTE, NO_MINUTE, '-') &&
	       part_parse(&word, draft->page + END_HOUR, NO_HOUR, ':') &&
	       part_parse(&word, draft->page + END_MINUTE, NO_MINUTE, '\0');
}

/* A set of days, one day, or a range, which may run over the weekend */
static bool days_take(struct draft *draft, const char *word)
{
	const struct sgn_choice *set = sgn_choice_by_name(day_sets, word), *first, *last;
	const char *dash = strchrnul(word, '-');
	char name[2 * WORD_MAX];
	int day;

	snprintf(name, sizeof(name), "%.*s", (int)(dash - word), word);
	first = sgn_choice_by_name(days, name);
	last = *dash ? sgn_choice_by_name(days, dash + 1) : first;

	if (set) {
		draft->page[DAYS] |= set->code;
	} else if (first && last) {
		for (day = first->code; day != last->code; day = day % 7 + 1)
			draft->page[DAYS] |= 1 << day;
		draft->page[DAYS] |= 1 << day;
	} else {
		return false;
	}
	draft->has_days = true;
	return true;
}

static bool choice_take(int *field, const struct sgn_choice *choices, const char *word)
{
	const struct sgn_choice *choice = sgn_choice_by_name(choices, word);

	if (!choice || *field >= 0)
		return false;
	*field = choice->code;
	return true;
}

static bool name_take(struct draft *draft, const char *word)
{
	return choice_take(&draft->source, sgn_sicp_inputs, word) ||
	       choice_take(&draft->tag, tags, word);
}

static bool word_take(struct draft *draft, const char *word)
{
	if (strchr(word, ':'))
		return times_take(draft, word);
	return choice_take(&draft->enable, sgn_on_off, word) ||
	       choice_take(&draft->repeat, repeats, word) || days_take(draft, word) ||
	       name_take(draft, word);
}

/* Where the word that follows @at ends */
static const char *word_end(const char *at)
{
	at += strspn(at, SEPARATORS);
	return at + strcspn(at, SEPARATORS);
}

static int words_take(struct draft *draft, const char *at, struct sgn_text *error)
{
	while (*(at += strspn(at, SEPARATORS))) {
		const char *end = word_end(at), *pair_end = word_end(end);
		char word[2 * WORD_MAX];

		/* "HDMI 2" and "tag 3" are two words. */
		snprintf(word, sizeof(word), "%.*s", (int)(pair_end - at), at);
		if (pair_end - at < WORD_MAX && name_take(draft, word)) {
			at = pair_end;
			continue;
		}

		snprintf(word, sizeof(word), "%.*s", (int)(end - at), at);
		if (end - at >= WORD_MAX || !word_take(draft, word)) {
			sgn_text_quote(error, word);
			sgn_text_add(error, " is not valid here");
			return -EINVAL;
		}
		at = end;
	}
	return 0;
}

static const char *draft_lack(const struct draft *draft)
{
	const struct sgn_choice *source = sgn_choice_by_code(sgn_sicp_inputs, draft->source);

	if (draft->enable < 0)
		return "on or off is missing";
	if (draft->enable && !draft->has_times)
		return "the times are missing";
	if (draft->enable && !draft->has_days)
		return "the days are missing";
	if (draft->tag < 0 && source &&
	    (strstr(source->name, "-player") || !strcmp(source->name, "browser")))
		return "this input needs a playlist or bookmark, tag1 to tag7";
	return NULL;
}

static int schedule_parse(const struct signage_property *property, const char *typed,
			  struct sgn_datum *datum, struct sgn_text *error)
{
	u8 *page = datum->bytes.data;
	struct draft draft = { .page = page, .enable = -1, .source = -1, .repeat = -1, .tag = -1 };
	const char *lack;

	sgn_payload_set(&datum->bytes, unset_page, PAGE_BYTES);
	if (words_take(&draft, typed, error))
		return -EINVAL;
	lack = draft_lack(&draft);
	if (lack) {
		sgn_text_add(error, "%s", lack);
		return -EINVAL;
	}

	page[ENABLE] = draft.enable;
	page[SOURCE] = draft.source < 0 ? 0 : draft.source;
	page[TAG] = draft.tag < 0 ? 0 : draft.tag;
	if (draft.repeat < 0 ? page[DAYS] : draft.repeat)
		page[DAYS] |= WEEKLY;
	return 0;
}

const struct sgn_form sgn_form_schedule = {
	.load	= schedule_load,
	.store	= sgn_bytes_store,
	.syntax	= "on|off HH:MM-HH:MM [INPUT] DAYS [weekly|once] [tagN], as in \"on 06:30-22:00 hdmi1 mon-fri\"",
	.parse	= schedule_parse,
	.format	= schedule_format,
};
