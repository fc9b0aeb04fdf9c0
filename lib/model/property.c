// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a property takes, and its values as text. */

#include <strings.h>

#include "model.h"
#include "util/name.h"

#define BLANKS		" \t\r\n"
#define NUMBER_HUGE	100000000	/* beyond every range, and safe to multiply by 10 */

const char *signage_property_name(const struct signage_property *property)
{
	return property->name;
}

const char *signage_property_description(const struct signage_property *property)
{
	return property->description;
}

enum signage_type signage_property_type(const struct signage_property *property)
{
	return property->type;
}

unsigned int signage_property_flags(const struct signage_property *property)
{
	return property->flags & ~SGN_PRIVATE;
}

const char *signage_property_unit(const struct signage_property *property)
{
	return property->unit;
}

static int property_step(const struct signage_property *property)
{
	return property->scale ?: 1;
}

int signage_property_range(const struct signage_property *property, int *min, int *max, int *step)
{
	if (property->type != SIGNAGE_TYPE_NUMBER)
		return -ENOTSUP;
	*min = property->min;
	*max = property->max;
	*step = property_step(property);
	return 0;
}

const char *signage_property_choice_at(const struct signage_property *property, size_t index)
{
	const struct sgn_choice *choice;

	for (choice = property->choices; choice && choice->name; choice++)
		if (!choice->unlisted && !index--)
			return choice->name;
	return NULL;
}

static void values_add(const struct signage_property *property, struct sgn_text *text)
{
	const char *separator = "", *name;
	size_t i;

	if (property->type == SIGNAGE_TYPE_TEXT)
		sgn_text_add(text, "%s", property->form->syntax ?: "text");

	if (property->type == SIGNAGE_TYPE_NUMBER) {
		sgn_text_add(text, "%d%s%d", property->min, property->min < 0 ? " to " : "-",
			     property->max);
		if (property->scale)
			sgn_text_add(text, " in steps of %d", property->scale);
		separator = "|";
	}

	for (i = 0; (name = signage_property_choice_at(property, i)); i++, separator = "|")
		sgn_text_add(text, "%s%s", separator, name);
}

int signage_property_values(const struct signage_property *property, char *buf, size_t size)
{
	struct sgn_text text = sgn_text_start(buf, size);

	values_add(property, &text);
	return text.len;
}

/* How much of @at is the unit */
static size_t unit_length(const char *unit, const char *at)
{
	static const char *const seconds[] = { "seconds", "secs", "sec" };
	size_t i;

	if (!unit)
		return 0;
	for (i = 0; !strcmp(unit, "s") && i < ARRAY_SIZE(seconds); i++)
		if (!strncasecmp(at, seconds[i], strlen(seconds[i])))
			return strlen(seconds[i]);
	return strncasecmp(at, unit, strlen(unit)) ? 0 : strlen(unit);
}

/* A decimal integer, which the property's own unit may follow. Returns what is left, or NULL. */
static const char *number_scan(const struct signage_property *property, const char *at, int *number)
{
	bool negative;

	at += strspn(at, BLANKS);
	negative = *at == '-';
	if (*at == '-' || *at == '+')
		at++;
	if (*at < '0' || *at > '9')
		return NULL;

	for (*number = 0; *at >= '0' && *at <= '9'; at++)
		if (*number < NUMBER_HUGE)
			*number = *number * 10 + *at - '0';
	if (negative)
		*number = -*number;

	at += strspn(at, BLANKS);
	at += unit_length(property->unit, at);
	return at + strspn(at, BLANKS);
}

static bool number_parse(const struct signage_property *property, const char *typed, int *number)
{
	const char *rest = number_scan(property, typed, number);

	return rest && !*rest;
}

static char first_of(const char *typed)
{
	return typed[strspn(typed, BLANKS)];
}

static bool can_step(const struct signage_property *property)
{
	return property->type == SIGNAGE_TYPE_NUMBER && !(property->flags & SGN_ADDRESS);
}

int sgn_property_parse_step(const struct signage_property *property, const char *typed, int *step,
			    struct sgn_text *error)
{
	const char *sign = typed && can_step(property) ? number_scan(property, typed, step) : NULL;

	if (!sign || (*sign != '+' && *sign != '-') || first_of(sign + 1) ||
	    strchr("+-", first_of(typed)))
		return 0;

	if (*step > property->max - property->min || *step % property_step(property)) {
		sgn_text_quote(error, typed);
		sgn_text_add(error, " is no possible step; %s takes ", property->name);
		values_add(property, error);
		return -ERANGE;
	}
	if (*sign == '-')
		*step = -*step;
	return 1;
}

bool sgn_property_move(const struct signage_property *property, struct sgn_datum *datum, int step)
{
	int number;

	if (sgn_choice_by_code(property->choices, datum->code) ||
	    sgn_property_judge(property, datum))
		return false;
	number = datum->code * property_step(property) + step;
	if (number < property->min)
		number = property->min;
	datum->code = (number < property->max ? number : property->max) / property_step(property);
	return true;
}

const char *sgn_property_warning(const struct signage_property *property, const char *name,
				 const char *typed)
{
	if (property->homonym && !strcasecmp(name, property->homonym->spelling))
		return property->homonym->warning;
	if (typed && can_step(property) && first_of(typed) == '+')
		return "a + in front changes nothing; to step up, put it behind the number, as in 10+";
	return NULL;
}

static void nearest_add(const struct signage_property *property, const char *typed,
			struct sgn_text *error)
{
	struct sgn_nearest nearest = { .typed = typed };
	const struct sgn_choice *choice;

	for (choice = property->choices; choice && choice->name; choice++)
		if (!choice->unlisted)
			sgn_nearest_offer(&nearest, choice->name, choice->synonyms);
	if (nearest.name)
		sgn_text_add(error, " (did you mean %s?)", nearest.name);
}

static int value_parse(const struct signage_property *property, const char *typed,
		       struct sgn_datum *datum, struct sgn_text *error)
{
	const struct sgn_choice *choice = sgn_choice_by_name(property->choices, typed);
	int number;

	if (choice) {
		datum->code = choice->code;
		return 0;
	}

	if (property->type != SIGNAGE_TYPE_NUMBER || !number_parse(property, typed, &number)) {
		sgn_text_quote(error, typed);
		sgn_text_add(error, " is not a valid value");
		nearest_add(property, typed, error);
		return -EINVAL;
	}

	if (number < property->min || number > property->max || number % property_step(property)) {
		sgn_text_quote(error, typed);
		sgn_text_add(error, " is out of range");
		if (number < 0 && property->min >= 0 && can_step(property))
			sgn_text_add(error, " (to step down, put the - behind the number)");
		return -ERANGE;
	}
	datum->code = number / property_step(property);
	return 0;
}

int sgn_property_parse(const struct signage_property *property, const char *typed,
		       struct sgn_datum *datum, struct sgn_text *error)
{
	int err = -EINVAL;

	*datum = (struct sgn_datum) { 0 };
	if (property->type == SIGNAGE_TYPE_NONE) {
		datum->code = property->min;
		if (!typed)
			return 0;
		sgn_text_add(error, "%s takes no argument", property->name);
		return -EINVAL;
	}

	if (!typed)
		sgn_text_add(error, "a value is missing");
	else if (property->type == SIGNAGE_TYPE_TEXT)
		err = property->form->parse(property, typed, datum, error);
	else
		err = value_parse(property, typed, datum, error);

	if (err) {
		sgn_text_add(error, "; %s takes ", property->name);
		values_add(property, error);
	}
	return err;
}

bool sgn_property_format(const struct signage_property *property, const struct sgn_datum *datum,
			 struct sgn_text *text, int *number)
{
	const struct sgn_choice *choice = sgn_choice_by_code(property->choices, datum->code);

	if (property->type == SIGNAGE_TYPE_TEXT) {
		property->form->format(property, datum, text);
	} else if (choice) {
		sgn_text_add(text, "%s", choice->name);
	} else if (property->type != SIGNAGE_TYPE_NONE) {
		*number = datum->code * property_step(property);
		sgn_text_add(text, "%d", *number);
		return true;
	}
	return false;
}

/* Text is sound if what it prints as can be typed back. */
static enum sgn_fault text_judge(const struct signage_property *property,
				 const struct sgn_datum *datum)
{
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text text = sgn_text_start(buf, sizeof(buf)), nowhere = { 0 };
	struct sgn_datum again;

	property->form->format(property, datum, &text);
	if (property->form->parse && sgn_property_parse(property, buf, &again, &nowhere))
		return SGN_FAULT_VALUE;
	return SGN_FAULT_NONE;
}

enum sgn_fault sgn_property_judge(const struct signage_property *property,
				  const struct sgn_datum *datum)
{
	const struct sgn_choice *choice = sgn_choice_by_code(property->choices, datum->code);

	if (choice)
		return choice->unlisted ? SGN_FAULT_VALUE : SGN_FAULT_NONE;

	switch (property->type) {
	case SIGNAGE_TYPE_NONE:
		return datum->code == property->min ? SGN_FAULT_NONE : SGN_FAULT_VALUE;
	case SIGNAGE_TYPE_NUMBER:
		if (datum->code > property->max / property_step(property))
			return SGN_FAULT_HIGH;
		if (datum->code < property->min / property_step(property))
			return SGN_FAULT_LOW;
		return SGN_FAULT_NONE;
	case SIGNAGE_TYPE_TEXT:
		return text_judge(property, datum);
	default:
		return SGN_FAULT_VALUE;
	}
}
