// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdio.h>

#include "value.h"

void sgn_value_assign(struct signage_value *value, const struct sgn_datum *datum)
{
	struct sgn_text text = sgn_text_start(value->text, sizeof(value->text));

	value->datum = *datum;
	value->is_number = sgn_property_format(value->property, datum, &text, &value->number);
}

int sgn_value_load(struct signage_value *value, const struct signage_property *property,
		   const struct sgn_payload *payload)
{
	struct sgn_datum datum;
	struct sgn_text error;

	*value = (struct signage_value) { .property = property };
	error = sgn_text_start(value->error, sizeof(value->error));

	value->status = sgn_field_load(property, payload, &datum);
	if (!value->status && sgn_field_doubtful(property, payload, &datum)) {
		value->status = -EBADMSG;
		sgn_text_add(&error, "the report is longer than this model's, so its value is in doubt; check the model. Its bytes are");
		sgn_text_hex(&error, payload->data, payload->len);
	} else if (!value->status) {
		sgn_value_assign(value, &datum);
	} else if (value->status == -ENODATA) {
		sgn_text_add(&error, "this display's report has no such field");
	} else {
		sgn_text_add(&error, "the value makes no sense; check the model. Its bytes are");
		sgn_text_hex(&error, payload->data, payload->len);
	}
	return value->status;
}

int sgn_value_report(struct signage_value *value, const struct signage_property *property,
		     const struct sgn_payload *report)
{
	const char *layout_error = sgn_command_layout_error(property->command, report);

	if (!layout_error && !sgn_field_hidden(property, report))
		return sgn_value_load(value, property, report);

	*value = (struct signage_value) { .property = property };
	if (layout_error) {
		sgn_value_end(value, -EBADMSG, layout_error);
	} else {
		sgn_value_end(value, -ENODATA, "this display reports 0 for it, whatever it is");
		value->warning = "it can be set, but not read back";
	}
	return value->status;
}

void sgn_value_end(struct signage_value *value, int status, const char *error)
{
	value->status = status;
	snprintf(value->error, sizeof(value->error), "%s", status < 0 ? error : "");
}

const struct signage_property *signage_value_property(const struct signage_value *value)
{
	return value->property;
}

int signage_value_status(const struct signage_value *value)
{
	return value->status;
}

const char *signage_value_error(const struct signage_value *value)
{
	return value->error;
}

const char *signage_value_warning(const struct signage_value *value)
{
	return value->warning ?: "";
}

const char *signage_value_text(const struct signage_value *value)
{
	return value->text[0] ? value->text : NULL;
}

int signage_value_number(const struct signage_value *value, int *number)
{
	if (!value->is_number)
		return -ENOTSUP;
	*number = value->number;
	return 0;
}
