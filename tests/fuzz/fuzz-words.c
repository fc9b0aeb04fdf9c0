// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What people type. An input of one line goes to each parser of one word. More lines are
 * signagectl's arguments if the first starts with -, or else a model, a property and a value.
 */

#include <ctype.h>
#include <limits.h>

#include "capture/paste.h"
#include "common/hex.h"
#include "common/ids.h"
#include "job/job.h"
#include "model/catalog.h"
#include "programs.h"
#include "util/address.h"
#include "util/number.h"

#define REQUESTS_MAX	8

static struct sgn_problem problem;

static void try_hex(const char *text)
{
	size_t size = strlen(text);
	u8 *bytes = xcalloc(size, 1), *again = xcalloc(size, 1);
	char *usual = xcalloc(HEX_TEXT_SIZE(size), 1);
	int len = parse_hex(text, bytes, size, &problem);

	REQUIRE(len != -E2BIG);
	if (accepted(len, &problem) && len) {
		REQUIRE(parse_hex(format_hex(usual, bytes, len), again, len, &problem) == len);
		REQUIRE(!memcmp(bytes, again, len));
		REQUIRE(parse_hex(text, again, len - 1, &problem) == -E2BIG);
		problem = NO_PROBLEM;
	}
	free(bytes);
	free(again);
	free(usual);
}

/* Hex that gives valid frames is never read as anything else. */
static void try_paste(const char *text)
{
	size_t size = strlen(text) + 1;
	u8 *bytes = xcalloc(size, 1), *again = xcalloc(HEX_TEXT_SIZE(size), 1);
	char *usual = xcalloc(HEX_TEXT_SIZE(size), 1);
	struct paste paste = { .model = size % 2 ? model_of(size / 2) : NULL };
	int len = paste_line(&paste, text, bytes, &problem);

	if (accepted(len, &problem) && paste.is_valid) {
		paste = (struct paste) { .model = paste.model };
		REQUIRE(paste_line(&paste, format_hex(usual, bytes, len), again, &problem) == len);
		REQUIRE(paste.is_valid && !memcmp(bytes, again, len));
		problem = NO_PROBLEM;
	}
	free(bytes);
	free(again);
	free(usual);
}

static bool is_time(const char *text, unsigned int ms)
{
	char *unit;
	double value = strtod(text, &unit);

	unit += strspn(unit, " \t");
	if (*unit && strcasecmp(unit, "ms"))
		value *= tolower((u8)*unit) == 's' ? 1e3 : tolower((u8)*unit) == 'm' ? 6e4 : 36e5;
	return value > ms - 0.001 && value < ms + 0.001;
}

/* The C library is the reference. */
static void try_numbers(const char *text)
{
	const char *start = text + strspn(text, " \t");
	char *end;
	unsigned long long value = strtoull(start, &end, 10);
	const char *unit = end + strspn(end, " \t");
	bool digits = isdigit((u8)*start);
	bool plain = digits && !*unit && value <= UINT_MAX;
	unsigned int got = 0;

	REQUIRE(accepted(sgn_parse_number(text, "it", 0, UINT_MAX, &got, &problem), &problem) ==
		plain);
	REQUIRE(got == (plain ? value : 0));
	if (accepted(sgn_parse_baud(text, &got, &problem), &problem))
		REQUIRE(plain && got == value && got % 300 == 0);
	if (accepted(sgn_parse_duration(text, "it", 1, INT_MAX, &got, &problem), &problem))
		REQUIRE(is_time(start, got));
	else
		REQUIRE(!plain || !value || value > INT_MAX);
}

static void try_ids(const char *text)
{
	u8 listed[SGN_ID_MAX / 8 + 1] = { 0 };
	struct id_list list;

	if (!accepted(parse_ids(text, &list, &problem), &problem)) {
		REQUIRE(!list.count && !list.ids);
		return;
	}
	REQUIRE(list.count);
	REQUIRE(list.ids[0] == (strcasecmp(text, "all") ? atoi(text) : SIGNAGE_ID_ALL));
	for (size_t i = list.ids[0] == SIGNAGE_ID_ALL; i < list.count; i++) {
		u16 id = list.ids[i];

		REQUIRE(id == list.ids[i] && !(listed[id / 8] & 1 << id % 8));
		listed[id / 8] |= 1 << id % 8;
	}

	/* Every number in the text is on the list. */
	for (char *at = strpbrk(text, "0123456789"); at; at = strpbrk(at, "0123456789")) {
		unsigned long id = strtoul(at, &at, 10);

		REQUIRE(id <= SGN_ID_MAX && (listed[id / 8] & 1 << id % 8));
	}
	id_list_free(&list);
}

static void try_mac(const char *text)
{
	struct sgn_mac mac, again;

	if (!accepted(sgn_parse_mac(text, &mac, &problem), &problem))
		return;
	REQUIRE(!sgn_parse_mac(mac.text, &again, &problem));
	REQUIRE(!memcmp(&again, &mac, sizeof(mac)));
}

static void try_address(const char *text)
{
	struct sgn_address address, again;
	char usual[sizeof(address) + 3];

	if (sgn_address_parse(&address, text, "5000"))
		return;
	REQUIRE(*address.host && is_printable(address.host));
	REQUIRE(atoi(address.port) >= 1 && atoi(address.port) <= UINT16_MAX);
	snprintf(usual, sizeof(usual), "[%s]:%s", address.host, address.port);
	REQUIRE(!sgn_address_parse(&again, usual, "1"));
	REQUIRE_SAME(again.host, address.host);
	REQUIRE_SAME(again.port, address.port);
}

static void try_quoting(const char *text)
{
	char shown[40], again[2 * sizeof(shown)];

	printable(shown, sizeof(shown), text);
	for (const char *at = shown; *at; at++)
		REQUIRE(!iscntrl((u8)*at));
	REQUIRE_SAME(printable(again, sizeof(again), shown), shown);
}

/* Values */

static bool is_action(const struct signage_property *property)
{
	return property->flags & SIGNAGE_PROPERTY_ACTION;
}

/* NULL if the value is refused */
static struct signage_job *job_with(const struct signage_model *model,
				    const struct signage_property *property, const char *value)
{
	struct signage_job *job;
	int index;

	REQUIRE(!signage_job_new(&job, model, 1));
	signage_job_set_flags(job, SIGNAGE_JOB_FORCE);
	if (is_action(property))
		index = signage_job_do(job, property->name, value && *value ? value : NULL);
	else
		index = signage_job_set(job, property->name, value);
	if (!index)
		return job;

	REQUIRE(index == -EINVAL || index == -ERANGE || index == -ENOTSUP);
	REQUIRE(*signage_job_error(job) && is_printable(signage_job_error(job)));
	REQUIRE(!signage_job_value_at(job, 0));
	signage_job_free(job);
	return NULL;
}

static void add_neighbours(struct signage_job *job, const struct signage_model *model,
			   const struct signage_property *property)
{
	const struct signage_property *other;
	char number[16];

	sgn_for_each_property(other, model) {
		if (other == property || other->command != property->command || is_action(other))
			continue;
		snprintf(number, sizeof(number), "%d",
			 strstr(other->name, "max") || strstr(other->name, "wall-") ? other->max :
										      other->min);
		signage_job_set(job, other->name, signage_property_choice_at(other, 0) ?: number);
	}
}

/* @part counts the requests of a command that is made of several. */
static void check_request(const struct signage_model *model, const struct signage_value *value,
			  const struct signage_request *request, size_t part)
{
	const struct signage_property *property = value->property;
	const struct signage_value *found;
	struct signage_message *message;
	size_t i = 0;

	REQUIRE(!signage_message_decode(&message, model, request->data, request->len, NULL));
	REQUIRE(signage_message_record(message)->kind == SIGNAGE_KIND_REQUEST);
	REQUIRE(signage_message_record(message)->len == request->len);

	if (property->command->members)
		property = sgn_model_row(model, property->command->members[part]);
	while ((found = signage_message_value_at(message, i++)) && found->property != property)
		;
	if (!found) {
		/* Two rows may give two views of the same command. */
		found = signage_message_value_at(message, 0);
		REQUIRE(found && found->property->command->set == property->command->set);
		REQUIRE(found->datum.code == value->datum.code);
	} else if (property != value->property) {
		REQUIRE(found->datum.code == value->datum.bytes.data[part]);
	} else {
		REQUIRE_SAME(found->text, value->text);
	}
	signage_message_free(message);
}

static void try_value(const struct signage_model *model, const struct signage_property *property,
		      const char *typed)
{
	struct signage_job *job = job_with(model, property, typed), *again;
	struct signage_request requests[REQUESTS_MAX];
	const struct signage_value *value;
	int count, number;

	if (!job)
		return;
	value = signage_job_value_at(job, 0);
	check_value(value);
	REQUIRE(value->property == property);
	if (!signage_value_number(value, &number)) {
		REQUIRE(number >= property->min && number <= property->max);
		REQUIRE(number == atoi(typed));
	}

	/* The usual spelling can be typed back. */
	again = job_with(model, property, signage_value_text(value));
	REQUIRE(again);
	REQUIRE_SAME(signage_job_value_at(again, 0)->text, value->text);
	signage_job_free(again);

	add_neighbours(job, model, property);
	count = signage_job_encode(job, requests, REQUESTS_MAX);
	/* Only its neighbours can stand against a value that was accepted, unless it is a step. */
	if (job->items[0]->relative)
		REQUIRE(count == -EINVAL && abs(job->items[0]->step) == atoi(typed));
	else
		REQUIRE(count > 0 ? count <= REQUESTS_MAX : !!signage_job_value_at(job, 1));
	for (int i = 0; i < count; i++)
		check_request(model, signage_job_value_at(job, 0), &requests[i], i);
	signage_job_free(job);
}

/* A name of one byte is an index, which spares the slow search for the nearest. */
static void try_setting(const char *model_name, const char *name, const char *typed)
{
	const struct signage_property *property;
	const struct signage_model *model;
	struct signage_job *job;

	if (strlen(model_name) == 1)
		model = model_of((u8)*model_name);
	else if (accepted(sgn_model_load(&model, model_name, NULL, &problem), &problem))
		REQUIRE(!signage_name_distance(model_name, model->name));
	else
		return;

	property = strlen(name) == 1 ? property_of(model, (u8)*name) :
				       signage_model_property_find(model, name);
	if (property) {
		try_value(model, property, typed);
		return;
	}
	REQUIRE(!signage_job_new(&job, model, 1));
	REQUIRE(signage_job_get(job, name) == -ENOENT);
	REQUIRE(*signage_job_error(job) && is_printable(signage_job_error(job)));
	signage_job_free(job);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct input input = { data, size };
	char *first = take_line(&input);

	if (input.left && *first == '-') {
		try_command_line(&(struct input) { data, size });
	} else if (input.left) {
		char *name = take_line(&input), *value = take_line(&input);

		try_setting(first, name, value);
		free(name);
		free(value);
	} else {
		try_hex(first);
		try_paste(first);
		try_numbers(first);
		try_ids(first);
		try_mac(first);
		try_address(first);
		try_quoting(first);
	}
	free(first);
	return 0;
}
