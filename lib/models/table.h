/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Shorthand for the tables. A row is: name, description, flags, values, wire.
 * Rows are in an order in which settings can be applied.
 */
#ifndef SGN_MODELS_TABLE_H
#define SGN_MODELS_TABLE_H

#include "model.h"

/* Named values are written as { name, code }. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

#define RO		SIGNAGE_PROPERTY_READ
#define WO		SIGNAGE_PROPERTY_WRITE
#define RW		(RO | WO)
#define SETTING		(RW | SIGNAGE_PROPERTY_SETTING)
#define HEALTH		SIGNAGE_PROPERTY_HEALTH
#define INFERRED	SIGNAGE_PROPERTY_INFERRED
#define POWER		(HEALTH | SGN_POWER)
#define ACTION		SIGNAGE_PROPERTY_ACTION
#define ACTION_ONCE	(ACTION | SIGNAGE_PROPERTY_ONCE)
#define RESET		(ACTION_ONCE | SIGNAGE_PROPERTY_DESTRUCTIVE)
#define ADDRESS		(SIGNAGE_PROPERTY_ONCE | SIGNAGE_PROPERTY_DESTRUCTIVE | SGN_ADDRESS)

#define RANGE(low, high)	.type = SIGNAGE_TYPE_NUMBER, .min = (low), .max = (high)
#define PERCENT			.type = SIGNAGE_TYPE_NUMBER, .max = 100, .unit = "%"
#define CHOICE(list)		.type = SIGNAGE_TYPE_CHOICE, .choices = (list)
#define ON_OFF			CHOICE(sgn_on_off)
#define TEXT(how)		.type = SIGNAGE_TYPE_TEXT, .form = &(how)
#define LABEL			TEXT(sgn_form_label)
#define FIXED(code)		.type = SIGNAGE_TYPE_NONE, .min = (code)

#define NONE			SIGNAGE_NO_CODE
#define CODES(g, s, bytes)	.get = (g), .set = (s), .size = (bytes)
/* A command that carries this property alone */
#define COMMAND(...)		.command = &(const struct sgn_command) { __VA_ARGS__ }
#define BYTE(g, s)		COMMAND(CODES(g, s, 1))
#define SELECT(g, which, name)	COMMAND(CODES(g, NONE, 2), .selector = (which), .family = (name))
/* A field of a command that others share */
#define FIELD(shared, at)	.command = &(shared), .offset = (at)

/* Follows the code of a named value */
#define NOT_APPLICABLE		true

extern const struct sgn_choice sgn_on_off[];		/* on is 1, off is 0 */
extern const struct sgn_choice sgn_on_off_inverted[];	/* on is 0, off is 1 */

extern const struct sgn_form sgn_form_clock;
extern const struct sgn_form sgn_form_schedule;

extern const struct signage_model sgn_hitachi_ds;
extern const struct signage_model sgn_iiyama_lh54;
extern const struct signage_model sgn_philips;
extern const struct signage_model sgn_philips_v1;
extern const struct signage_model sgn_planar_ps;
extern const struct signage_model sgn_planar_ps_noid;
extern const struct signage_model sgn_po_5502;
extern const struct signage_model sgn_popai;

#endif /* SGN_MODELS_TABLE_H */
