/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A model is a table of properties. Each property is a field of a command, and
 * has a form that says how it lies in the command's payload.
 */
#ifndef SGN_MODEL_H
#define SGN_MODEL_H

#include <signage.h>

#include "catalog.h"
#include "protocol/codec.h"
#include "util/text.h"

/* Flags of a property that stay inside the library */
#define SGN_POWER	(1U << 16)	/* on comes before other changes, and off after them */
#define SGN_ADDRESS	(1U << 17)	/* the display answers to this value from then on */
#define SGN_OPTIONAL	(1U << 18)	/* a packed field that takes its fill if unreadable */
#define SGN_HARMLESS	(1U << 19)	/* an action that changes nothing */
#define SGN_SEVERAL	(1U << 20)	/* an action that many reports answer */
#define SGN_VIEW	(1U << 21)	/* gives other names to the codes of another row */
#define SGN_PRIVATE	(~0U << 16)

#define SGN_SENDS	(SIGNAGE_PROPERTY_WRITE | SIGNAGE_PROPERTY_ACTION)
#define SGN_ACCESS	(SIGNAGE_PROPERTY_READ | SGN_SENDS | SIGNAGE_PROPERTY_EVENT)

#define SGN_BYTES_MAX	32	/* of a command, so that a u32 has a bit for each */
#define SGN_FIELDS_MAX	16	/* of a command, beside its actions */

/* Lists end with a NULL name. */
struct sgn_choice {
	const char *name;
	int code;
	const char *synonyms;	/* with | between them, or NULL */
	bool unlisted;	/* known, but not offered: the manual calls it "not applicable" */
};

/**
 * struct sgn_command - a Get and its Set. Properties that share one are packed.
 * @get: wire code, or SIGNAGE_NO_CODE
 * @set: likewise
 * @titles: what the manual calls it, where that can stand for no one property
 * @family: if set, what to call the commands that share @get and differ in @selector
 * @selector: the one data byte of the Get. The report does not repeat it, unless @pack and
 *	@unpack are those of a sub-code.
 * @size: bytes in the payload
 * @fill: the payload of a Set before its fields go in
 * @kept: a bit for each byte that no row sets, and that a Set writes back as it was read
 * @tied: a bit for each byte that belongs to the first one's value, and so takes its fill
 *	when that changes
 * @hidden: a bit for each byte that some displays report as 0, whatever it holds
 * @hidden_warning: for a Set of the other bytes, which then writes those as 0
 * @layout_error: if set, returns why a report from the wire is in another model's layout, or NULL
 * @members: if set, no such command exists: the payload has a byte for each of these properties
 * @unpack: if set, turns a payload from the wire into the one that the fields describe.
 *	False if it belongs to another command of the family.
 * @pack: if set, does the reverse for a Set or a report. Returns why it cannot, or NULL.
 */
struct sgn_command {
	int get;
	int set;
	const char *titles;
	const char *family;
	u8 selector;
	u8 size;
	u8 fill[SGN_BYTES_MAX];
	u32 kept;
	u32 tied;
	u32 hidden;
	const char *hidden_warning;
	const char *(*layout_error)(const struct sgn_payload *report);
	const char *const *members;
	bool (*unpack)(const struct sgn_command *command, enum sgn_op op,
		       struct sgn_payload *payload);
	const char *(*pack)(const struct sgn_command *command, enum sgn_op op,
			    struct sgn_payload *payload);
};

/* A value as the wire has it: a code for a number or a choice, and bytes for text */
struct sgn_datum {
	int code;
	struct sgn_payload bytes;
};

/**
 * struct sgn_form - how a field lies in a payload
 * @name: in a model file, or NULL if no file can ask for it
 * @width: in bytes, or 0 if the field is the whole payload
 * @size_max: of a payload that is one number
 * @limits: for numbers, the lowest and highest code that fits
 * @load: -ENODATA if the payload lacks the field, -EBADMSG if it makes no sense
 * @store: the payload is long enough
 * @syntax: for text that can be set, what to type
 * @parse: for text that can be set. -EINVAL or -ERANGE, with the cause in @error.
 * @format: for text
 */
struct sgn_form {
	const char *name;
	u8 width;
	u8 size_max;
	void (*limits)(const struct signage_property *property, int *low, int *high);
	int (*load)(const struct signage_property *property, const struct sgn_payload *payload,
		    struct sgn_datum *datum);
	void (*store)(const struct signage_property *property, const struct sgn_datum *datum,
		      struct sgn_payload *payload);
	const char *syntax;
	int (*parse)(const struct signage_property *property, const char *typed,
		     struct sgn_datum *datum, struct sgn_text *error);
	void (*format)(const struct signage_property *property, const struct sgn_datum *datum,
		       struct sgn_text *text);
};

struct sgn_homonym {
	const char *spelling;
	const char *warning;
};

/**
 * struct signage_property - a row of a model's table
 * @name: the same on every model that has the feature
 * @description: one line
 * @flags: SIGNAGE_PROPERTY_* and SGN_*
 * @type: what its values are
 * @min: of a number; for an action with no argument, what its field holds
 * @max: of a number
 * @scale: if set, a number is its code times this
 * @unit: or NULL
 * @choices: named values, or NULL
 * @synonyms: other names for it, with | between them, or NULL
 * @homonym: if set, a spelling of its name that the manual uses for something else
 * @command: what carries it
 * @form: NULL for one byte
 * @offset: of the field in the payload
 * @group: the argument of the SGN_SEVERAL action that reports it
 */
struct signage_property {
	const char *name;
	const char *description;
	unsigned int flags;
	enum signage_type type;
	int min;
	int max;
	int scale;
	const char *unit;
	const struct sgn_choice *choices;
	const char *synonyms;
	const struct sgn_homonym *homonym;
	const struct sgn_command *command;
	const struct sgn_form *form;
	u8 offset;
	u8 group;
};

/* Of the built-in models of a framing, exactly one has each of these. */
#define SGN_FINDS	(1U << 0)	/* displays are looked for with its query */
#define SGN_EXPLAINS	(1U << 1)	/* it gives frames their meaning if no model is named */

/**
 * struct signage_model - a family of displays
 * @name: what users call it
 * @description: one line
 * @framing: of its requests
 * @other_framings: SIGNAGE_FRAMING_BIT() of others that it may send
 * @ambiguous: other makes give other meanings to the same frames
 * @roles: in which it stands for its framing
 * @baud: line speed
 * @tcp_port: for an address that has none
 * @default_id: of a display whose ID is not given
 * @broadcast_id: that every display obeys
 * @timeout_ms: for a reply, unless the caller gives one; 0 takes the port's
 * @startup_ms: how long a display takes no request after it has been switched on
 * @gap_ms: least time between exchanges
 * @broadcast_gap_ms: how long a display needs after a frame that it does not acknowledge
 * @cable: "null-modem" or "straight", if the manual says
 * @silence_advice: if set, what to check when it does not answer on a serial line
 * @variant_advice: if set, which similar displays need another model
 * @tables: ends with NULL, and each table with a NULL name. Models share tables.
 * @file: NULL for a built-in model
 */
struct signage_model {
	const char *name;
	const char *description;
	enum signage_framing framing;
	u32 other_framings;
	bool ambiguous;
	unsigned int roles;
	unsigned int baud;
	unsigned int tcp_port;
	int default_id;
	int broadcast_id;
	unsigned int timeout_ms;
	unsigned int startup_ms;
	unsigned int gap_ms;
	unsigned int broadcast_gap_ms;
	const char *cable;
	const char *silence_advice;
	const char *variant_advice;
	const struct signage_property *const *tables;
	struct sgn_model_file *file;
};

/* A bit for each of the first @count bytes of a command */
static inline u32 sgn_first_bytes(unsigned int count)
{
	return count < SGN_BYTES_MAX ? (1U << count) - 1 : ~0U;
}

struct sgn_cursor {
	const struct signage_property *const *table;
	const struct signage_property *row;
};

const struct signage_property *sgn_cursor_next(struct sgn_cursor *cursor);

#define sgn_for_each_property(p, model)						\
	for (struct sgn_cursor cursor_ = { .table = (model)->tables };		\
	     ((p) = sgn_cursor_next(&cursor_));)

/* catalog.c */
bool sgn_model_has_id(const struct signage_model *model, int id);
/* Whether a request for @id may be taken as one for every display */
bool sgn_model_is_broadcast(const struct signage_model *model, int id);
/* The built-in model that has @role for @framing, or NULL */
const struct signage_model *sgn_model_with_role(enum signage_framing framing, unsigned int role);

/* model.c */
u32 sgn_model_framings(const struct signage_model *model);
/* The row with exactly this name, or NULL */
const struct signage_property *sgn_model_row(const struct signage_model *model, const char *name);
/* By name or synonym. Where a word names two rows, one with any of @flags comes first. */
const struct signage_property *sgn_model_lookup(const struct signage_model *model,
						const char *typed, unsigned int flags);
/*
 * The command that a packet is about, or NULL. Corrects the op where only the
 * table can, and unpacks the payload. @request, or NULL, is what a report answers:
 * without it, a report belongs to the first command of its family.
 */
const struct sgn_command *sgn_model_resolve(const struct signage_model *model,
					    struct sgn_packet *packet,
					    const struct sgn_packet *request);
/* The action that a Set of @command asks for, or NULL */
const struct signage_property *sgn_model_action(const struct signage_model *model,
						const struct sgn_command *command,
						const struct sgn_payload *payload);
/* A bit for each byte of @command that is in a row with any of @flags */
u32 sgn_model_bytes(const struct signage_model *model, const struct sgn_command *command,
		    unsigned int flags);

/* command.c */
/* Two rows may give two views of the same codes. */
bool sgn_command_same(const struct sgn_command *a, const struct sgn_command *b);
/* The code that a notification has */
int sgn_command_subject(const struct sgn_command *command);
/* Fills in all of the Get but its ID. */
void sgn_command_ask(const struct sgn_command *command, const struct sgn_codec *codec,
		     struct sgn_packet *packet);
/* Why a report is not in the command's layout, or NULL */
const char *sgn_command_layout_error(const struct sgn_command *command,
				     const struct sgn_payload *report);
/* A Set's payload before its fields go in */
void sgn_command_blank(const struct sgn_command *command, struct sgn_payload *payload);
/* For a command whose Set and report start with its selector */
bool sgn_subcode_unpack(const struct sgn_command *command, enum sgn_op op,
			struct sgn_payload *payload);
const char *sgn_subcode_pack(const struct sgn_command *command, enum sgn_op op,
			     struct sgn_payload *payload);

/* property-field.c */
extern const struct sgn_form sgn_form_byte;	/* signed if the range is */
extern const struct sgn_form sgn_form_nibble;	/* the low half of a byte */
extern const struct sgn_form sgn_form_ordinal;	/* a byte, in which 0 means "none" */
extern const struct sgn_form sgn_form_word;	/* high byte first; signed if the range is */
extern const struct sgn_form sgn_form_whole;	/* every byte, high byte first */
extern const struct sgn_form sgn_form_decimal;	/* digits, with a sign if the range has one */
extern const struct sgn_form sgn_form_label;
extern const struct sgn_form sgn_form_hex;	/* bytes of no known meaning */

const struct sgn_form *sgn_field_form(const struct signage_property *property);
/* A bit for each byte of its command that the field takes */
u32 sgn_field_bytes(const struct signage_property *property);
/* Whether the payload is long enough for the field */
bool sgn_field_fits(const struct signage_property *property, const struct sgn_payload *payload);
int sgn_field_load(const struct signage_property *property, const struct sgn_payload *payload,
		   struct sgn_datum *datum);
/* Whether the field is one of those that the report may only pretend to give */
bool sgn_field_hidden(const struct signage_property *property, const struct sgn_payload *report);
/* Whether a payload that is longer than its command leaves the field's value in doubt */
bool sgn_field_doubtful(const struct signage_property *property, const struct sgn_payload *payload,
			const struct sgn_datum *datum);
/* -ENODATA if the payload is too short for the field */
int sgn_field_store(const struct signage_property *property, const struct sgn_datum *datum,
		    struct sgn_payload *payload);
/* For forms whose text stands for the whole payload */
int sgn_bytes_load(const struct signage_property *property, const struct sgn_payload *payload,
		   struct sgn_datum *datum);
void sgn_bytes_store(const struct signage_property *property, const struct sgn_datum *datum,
		     struct sgn_payload *payload);

/* property-choice.c. Both take NULL for no choices, and return NULL for no match. */
const struct sgn_choice *sgn_choice_by_code(const struct sgn_choice *choices, int code);
const struct sgn_choice *sgn_choice_by_name(const struct sgn_choice *choices, const char *typed);

/* property.c */
/* -EINVAL or -ERANGE, with the cause and the remedy in @error */
int sgn_property_parse(const struct signage_property *property, const char *typed,
		       struct sgn_datum *datum, struct sgn_text *error);
/* Reads "10+" or "10-". Returns 0 if it is no step, and otherwise as sgn_property_parse() or 1. */
int sgn_property_parse_step(const struct signage_property *property, const char *typed, int *step,
			    struct sgn_text *error);
/* Moves a number by @step, as far as its range goes. False if @datum is no number of that range. */
bool sgn_property_move(const struct signage_property *property, struct sgn_datum *datum, int step);
/* What else the words that were accepted for a property and its value could mean, or NULL */
const char *sgn_property_warning(const struct signage_property *property, const char *name,
				 const char *typed);
/* Returns whether the text is a number, and if so stores it. */
bool sgn_property_format(const struct signage_property *property, const struct sgn_datum *datum,
			 struct sgn_text *text, int *number);
/* What the manual holds against a value */
enum sgn_fault sgn_property_judge(const struct signage_property *property,
				  const struct sgn_datum *datum);

#endif /* SGN_MODEL_H */
