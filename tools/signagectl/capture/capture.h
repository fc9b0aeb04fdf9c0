/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Traffic as text: lines of bytes, and the log that "signagectl monitor" writes.
 *
 *	# signage-capture 1 model=NAME file=PATH
 *	TIME EVENT ID FRAMING DETAIL HEX... # meaning
 */
#ifndef TOOLS_CAPTURE_H
#define TOOLS_CAPTURE_H

#include <stdbool.h>

#include <signage.h>

#include "common/log.h"
#include "paste.h"

#define CAPTURE_MAGIC		"signage-capture"
#define CAPTURE_VERSION		1
#define CAPTURE_TIME_SIZE	sizeof("2026-01-31T23:59:59.999999Z")
#define CAPTURE_LINE_SIZE	320

struct capture_entry {
	uint64_t time_us;		/* since 1970 */
	uint64_t latency_us;		/* of a record with SIGNAGE_FLAG_REPLY */
	unsigned int lost;		/* if not 0, the entry stands for so many lost records */
	struct signage_record record;	/* its own times are not used */
};

/* The first line of a log, which the caller frees. @model may be NULL. */
char *capture_format_header(const struct signage_model *model);
char *capture_format_time(char *text, uint64_t time_us);
/* Writes the line up to its meaning, in CAPTURE_LINE_SIZE bytes, and returns it. */
char *capture_format(char *line, const struct capture_entry *entry);
const char *capture_event_name(const struct capture_entry *entry);
/* NULL for SIGNAGE_REASON_NONE. */
const char *capture_reason_name(enum signage_reason reason);

/* What a text holds: log entries or plain hex, never both. Zeroed, it is empty. */
struct capture {
	bool is_log;
	bool is_hex;
	unsigned int line;			/* the last that was parsed */
	const struct signage_model *model;	/* if the log names one, and @paste has none */
	struct paste paste;			/* reads the lines that are no log */
	struct capture_entry *entries;
	size_t num_entries;
	uint8_t *bytes;
	size_t *line_ends;			/* offsets in the bytes */
	size_t num_lines;
};

/*
 * @text is from sgn_file_decode(). A problem starts with "@name:LINE: " unless @name
 * is NULL. @capture needs capture_free() even if this fails. Another call adds the
 * lines that follow.
 */
int capture_parse(struct capture *capture, const char *text, const char *name,
		  struct sgn_problem *problem);
/* Forgets the entries, and the first @used bytes. */
void capture_consume(struct capture *capture, size_t used);
size_t capture_num_bytes(const struct capture *capture);
void capture_free(struct capture *capture);

#endif
