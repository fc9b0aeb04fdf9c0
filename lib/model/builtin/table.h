/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Shorthand for the tables. A row is: name, description, flags, values, wire.
 * Rows are in an order in which settings can be applied.
 */
#ifndef SGN_MODELS_TABLE_H
#define SGN_MODELS_TABLE_H

#include "model/model.h"

/* Named values are written as { name, code } or { name, code, synonyms }. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

#define RO		SIGNAGE_PROPERTY_READ
#define WO		SIGNAGE_PROPERTY_WRITE
#define RW		(RO | WO)
#define SETTING		(RW | SIGNAGE_PROPERTY_SETTING)
#define HEALTH		SIGNAGE_PROPERTY_HEALTH
#define INFERRED	SIGNAGE_PROPERTY_INFERRED
#define POWER		(HEALTH | SGN_POWER)
#define VIEW		SGN_VIEW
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
#define AT(byte)		(1U << (byte))
/* A field of a command that others share */
#define FIELD(shared, at)	.command = &(shared), .offset = (at)

#define ALSO(names)		.synonyms = (names)

/* Follows the code of a named value */
#define NOT_APPLICABLE		.unlisted = true
#define KELVIN(degrees, ...)	{ #degrees "k", __VA_ARGS__, .synonyms = #degrees }

/*
 * Synonyms for a row to take. ON_WORDS and OFF_WORDS fit any switch. "lock" does
 * not: it means on for a lock, off for what is locked, and nothing for the rest.
 */
#define ON_WORDS		"1|true|yes|enable|enabled|forced-on"
#define OFF_WORDS		"0|false|no|disable|disabled"
#define LOCK_WORDS		"lock|locked|lock-all"
#define UNLOCK_WORDS		"unlock|unlocked|unlock-all"
#define ON_OR_LOCK		ON_WORDS "|" LOCK_WORDS
#define ON_OR_UNLOCK		ON_WORDS "|" UNLOCK_WORDS
#define OFF_OR_LOCK		OFF_WORDS "|" LOCK_WORDS
#define OFF_OR_UNLOCK		OFF_WORDS "|" UNLOCK_WORDS
#define POWER_ON_WORDS		ON_WORDS "|power-on"
#define POWER_OFF_WORDS		OFF_WORDS "|power-off|standby|stby"
#define INPUT_WORDS		"source|input-source|video-source"
#define FORMAT_WORDS		"aspect|aspect-ratio"
#define HOURS_WORDS		"operating-hours|operating-time|running-hours"
#define SERIAL_WORDS		"serial-number|serial-code"

#define VGA(code)		{ "vga", (code), "vga1" }
#define DVI(code)		{ "dvi", (code), "dvi1|dvi-d" }
#define HDMI1(code)		{ "hdmi1", (code), "hdmi" }
#define DP1(code)		{ "dp1", (code), "dp|displayport|displayport1" }
#define DP2(code)		{ "dp2", (code), "displayport2" }
#define VIDEO1(code)		{ "video1", (code), "video|av|composite|cvbs|cvbs1" }
#define S_VIDEO(code)		{ "s-video", (code), "s-video1" }
#define USB1(code)		{ "usb1", (code), "usb" }
#define CARD_DVI(code)		{ "card-dvi", (code), "card-dvi1|card-dvi-d" }
#define OPS(code)		{ "ops", (code), "ops1|card-ops" }
#define COMPONENT(code)		{ "component", (code), "component1|ypbpr" }

extern const struct sgn_choice sgn_on_off[];		/* on is 1, off is 0 */
extern const struct sgn_choice sgn_power_states[];	/* likewise */
extern const struct sgn_choice sgn_mute_states[];	/* likewise */

extern const struct sgn_form sgn_form_clock;
extern const struct sgn_form sgn_form_schedule;

extern const struct signage_model sgn_hitachi_ds;
extern const struct signage_model sgn_iiyama_lh54;
extern const struct signage_model sgn_philips;
extern const struct signage_model sgn_philips_fd;
extern const struct signage_model sgn_philips_v1;
extern const struct signage_model sgn_philips_v187;
extern const struct signage_model sgn_planar_ps;
extern const struct signage_model sgn_planar_ps_noid;
extern const struct signage_model sgn_po_5502;
extern const struct signage_model sgn_popai;

#endif /* SGN_MODELS_TABLE_H */
