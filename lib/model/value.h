/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SGN_VALUE_H
#define SGN_VALUE_H

#include "model.h"

struct signage_value {
	const struct signage_property *property;
	int status;
	const char *warning;		/* constant, or NULL */
	bool is_number;
	int number;
	struct sgn_datum datum;
	char text[SIGNAGE_TEXT_MAX];	/* "" if there is no value */
	char error[SIGNAGE_TEXT_MAX];
};

/* Takes a datum, and spells it. */
void sgn_value_assign(struct signage_value *value, const struct sgn_datum *datum);
/* Makes @value the property's field of @payload, and returns its status. */
int sgn_value_load(struct signage_value *value, const struct signage_property *property,
		   const struct sgn_payload *payload);
/* Likewise for what a display said, which may be in another layout or hide the field. */
int sgn_value_report(struct signage_value *value, const struct signage_property *property,
		     const struct sgn_payload *report);
void sgn_value_end(struct signage_value *value, int status, const char *error);

#endif /* SGN_VALUE_H */
