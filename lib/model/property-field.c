// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The ways in which a field can lie in a payload. */

#include <stdio.h>

#include "model.h"

#define DECIMAL_DIGITS_MAX	9
#define WHOLE_BYTES_MAX		3

static void width_limits(const struct signage_property *property, int *low, int *high)
{
	int bits = 8 * sgn_field_form(property)->width;

	*low = property->min < 0 ? -(1 << (bits - 1)) : 0;
	*high = *low + (1 << bits) - 1;
}

static int byte_load(const struct signage_property *property, const struct sgn_payload *payload,
		     struct sgn_datum *datum)
{
	if (payload->len <= property->offset)
		return -ENODATA;
	datum->code = payload->data[property->offset];
	if (property->min < 0 && datum->code > INT8_MAX)
		datum->code -= UINT8_MAX + 1;
	return 0;
}

static void byte_store(const struct signage_property *property, const struct sgn_datum *datum,
		       struct sgn_payload *payload)
{
	payload->data[property->offset] = datum->code;
}

static void nibble_limits(const struct signage_property *property, int *low, int *high)
{
	*low = 0;
	*high = 0x0f;
}

static int nibble_load(const struct signage_property *property, const struct sgn_payload *payload,
		       struct sgn_datum *datum)
{
	int err = byte_load(property, payload, datum);

	datum->code &= 0x0f;
	return err;
}

static void ordinal_limits(const struct signage_property *property, int *low, int *high)
{
	*low = 1;
	*high = UINT8_MAX;
}

static int ordinal_load(const struct signage_property *property, const struct sgn_payload *payload,
			struct sgn_datum *datum)
{
	return byte_load(property, payload, datum) || !datum->code ? -ENODATA : 0;
}

static int word_load(const struct signage_property *property, const struct sgn_payload *payload,
		     struct sgn_datum *datum)
{
	const u8 *word = payload->data + property->offset;

	if (payload->len < property->offset + 2)
		return -ENODATA;
	datum->code = word[0] << 8 | word[1];
	if (property->min < 0 && datum->code > INT16_MAX)
		datum->code -= UINT16_MAX + 1;
	return 0;
}

static void word_store(const struct signage_property *property, const struct sgn_datum *datum,
		       struct sgn_payload *payload)
{
	payload->data[property->offset] = (unsigned int)datum->code >> 8;
	payload->data[property->offset + 1] = datum->code;
}

static void whole_limits(const struct signage_property *property, int *low, int *high)
{
	*low = 0;
	*high = (1 << 8 * property->command->size) - 1;
}

static int whole_load(const struct signage_property *property, const struct sgn_payload *payload,
		      struct sgn_datum *datum)
{
	size_t i;

	if (!payload->len)
		return -ENODATA;
	if (payload->len > WHOLE_BYTES_MAX)
		return -EBADMSG;
	for (i = 0; i < payload->len; i++)
		datum->code = datum->code << 8 | payload->data[i];
	return 0;
}

static void whole_store(const struct signage_property *property, const struct sgn_datum *datum,
			struct sgn_payload *payload)
{
	payload->len = property->command->size;
	for (size_t i = 0; i < payload->len; i++)
		payload->data[i] = datum->code >> 8 * (payload->len - 1 - i);
}

/* Displays pad with spaces and NULs. */
static size_t unpadded_len(const struct sgn_payload *payload)
{
	size_t len = payload->len;

	while (len && (payload->data[len - 1] == ' ' || !payload->data[len - 1]))
		len--;
	return len;
}

/* A sign takes the place of a digit, though a display may leave out the + */
static void decimal_limits(const struct signage_property *property, int *low, int *high)
{
	int all = 1;

	for (int i = 0; i < property->command->size; i++)
		all *= 10;
	*low = property->min < 0 ? 1 - all / 10 : 0;
	*high = property->min < 0 && (property->flags & SGN_SENDS) ? -*low : all - 1;
}

static int decimal_load(const struct signage_property *property, const struct sgn_payload *payload,
			struct sgn_datum *datum)
{
	const u8 *at = payload->data, *end = at + unpadded_len(payload);
	int sign = 1;

	while (at < end && *at == ' ')
		at++;
	if (at == end)
		return -ENODATA;
	if (*at == '+' || *at == '-')
		sign = *at++ == '-' ? -1 : 1;
	if (at == end || end - at > DECIMAL_DIGITS_MAX)
		return -EBADMSG;

	for (; at < end; at++) {
		if (*at < '0' || *at > '9')
			return -EBADMSG;
		datum->code = datum->code * 10 + sign * (*at - '0');
	}
	return 0;
}

static void decimal_store(const struct signage_property *property, const struct sgn_datum *datum,
			  struct sgn_payload *payload)
{
	char *digits = (char *)payload->data;
	int width = property->command->size;

	if (property->min < 0)
		payload->len = snprintf(digits, sizeof(payload->data), "%+0*d", width, datum->code);
	else
		payload->len = snprintf(digits, sizeof(payload->data), "%0*d", width, datum->code);
}

int sgn_bytes_load(const struct signage_property *property, const struct sgn_payload *payload,
		   struct sgn_datum *datum)
{
	datum->bytes = *payload;
	return 0;
}

void sgn_bytes_store(const struct signage_property *property, const struct sgn_datum *datum,
		     struct sgn_payload *payload)
{
	*payload = datum->bytes;
}

static int label_load(const struct signage_property *property, const struct sgn_payload *payload,
		      struct sgn_datum *datum)
{
	sgn_payload_set(&datum->bytes, payload->data, unpadded_len(payload));
	return datum->bytes.len ? 0 : -ENODATA;
}

static void label_format(const struct signage_property *property, const struct sgn_datum *datum,
			 struct sgn_text *text)
{
	sgn_text_escape(text, datum->bytes.data, datum->bytes.len);
}

static void hex_format(const struct signage_property *property, const struct sgn_datum *datum,
		       struct sgn_text *text)
{
	size_t i;

	sgn_text_add(text, datum->bytes.len ? "0x" : "empty");
	for (i = 0; i < datum->bytes.len; i++)
		sgn_text_add(text, "%02X", datum->bytes.data[i]);
}

const struct sgn_form sgn_form_byte = {
	.name = "byte", .width = 1, .limits = width_limits, .load = byte_load, .store = byte_store,
};

const struct sgn_form sgn_form_nibble = {
	.name = "nibble", .width = 1, .limits = nibble_limits,
	.load = nibble_load, .store = byte_store,
};

const struct sgn_form sgn_form_ordinal = {
	.name = "ordinal", .width = 1, .limits = ordinal_limits,
	.load = ordinal_load, .store = byte_store,
};

const struct sgn_form sgn_form_word = {
	.name = "word", .width = 2, .limits = width_limits, .load = word_load, .store = word_store,
};

const struct sgn_form sgn_form_whole = {
	.name = "whole", .size_max = WHOLE_BYTES_MAX, .limits = whole_limits,
	.load = whole_load, .store = whole_store,
};

const struct sgn_form sgn_form_decimal = {
	.name = "decimal", .size_max = DECIMAL_DIGITS_MAX, .limits = decimal_limits,
	.load = decimal_load, .store = decimal_store,
};

const struct sgn_form sgn_form_label = {
	.name = "label", .load = label_load, .store = sgn_bytes_store, .format = label_format,
};

const struct sgn_form sgn_form_hex = {
	.name = "hex", .load = sgn_bytes_load, .store = sgn_bytes_store, .format = hex_format,
};

const struct sgn_form *sgn_field_form(const struct signage_property *property)
{
	return property->form ?: &sgn_form_byte;
}

u32 sgn_field_bytes(const struct signage_property *property)
{
	unsigned int width = sgn_field_form(property)->width ?: SGN_BYTES_MAX;

	return sgn_first_bytes(width) << property->offset &
	       sgn_first_bytes(property->command->size);
}

bool sgn_field_fits(const struct signage_property *property, const struct sgn_payload *payload)
{
	return payload->len >= property->offset + (sgn_field_form(property)->width ?: 1);
}

int sgn_field_load(const struct signage_property *property, const struct sgn_payload *payload,
		   struct sgn_datum *datum)
{
	int err, number;

	*datum = (struct sgn_datum) { 0 };
	err = sgn_field_form(property)->load(property, payload, datum);
	return err ?: __builtin_mul_overflow(datum->code, property->scale, &number) ? -EBADMSG : 0;
}

bool sgn_field_hidden(const struct signage_property *property, const struct sgn_payload *report)
{
	u64 hidden = property->command->hidden;
	size_t i;

	if (!(hidden >> property->offset & 1) || property->offset >= report->len)
		return false;
	for (i = 0; i < report->len && hidden >> i; i++)
		if ((hidden >> i & 1) && report->data[i])
			return false;
	return true;
}

/*
 * Displays add fields behind those that the table knows. But beside a number that
 * is the whole command, more bytes may as well be a selector or its high half.
 */
bool sgn_field_doubtful(const struct signage_property *property, const struct sgn_payload *payload,
			const struct sgn_datum *datum)
{
	size_t size = property->command->size;
	bool fills = property->form ? property->form == &sgn_form_word && size == 2 : size == 1;

	if (payload->len <= size || property->type == SIGNAGE_TYPE_TEXT ||
	    property->type == SIGNAGE_TYPE_NONE)
		return false;
	if (fills && property->type == SIGNAGE_TYPE_NUMBER)
		return true;
	return !sgn_choice_by_code(property->choices, datum->code) &&
	       sgn_property_judge(property, datum);
}

int sgn_field_store(const struct signage_property *property, const struct sgn_datum *datum,
		    struct sgn_payload *payload)
{
	if (!property->command->size)
		return 0;
	if (!sgn_field_fits(property, payload))
		return -ENODATA;
	sgn_field_form(property)->store(property, datum, payload);
	return 0;
}
