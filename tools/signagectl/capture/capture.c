// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

#include "capture.h"
#include "common/hex.h"
#include "model/catalog.h"
#include "paste-forms.h"
#include "util/number.h"
#include "util/text.h"

#define US_PER_S	1000000
#define BLANKS		" \t"
#define MODEL_KEY	"model="
#define FILE_KEY	"file="
#define TIME_FORMAT	"%Y-%m-%dT%H:%M:%S"

enum field { FIELD_TIME, FIELD_EVENT, FIELD_ID, FIELD_FRAMING, FIELD_DETAIL, NUM_FIELDS };

static const char *const event_names[] = {
	[SIGNAGE_RECORD_RECEIVED] = "rx",
	[SIGNAGE_RECORD_SENT] = "tx",
	[SIGNAGE_RECORD_TIMEOUT] = "timeout",
	[SIGNAGE_RECORD_REJECTED] = "rejected",
};

static const char *const reason_names[] = {
	[SIGNAGE_REASON_NOISE] = "noise",
	[SIGNAGE_REASON_MALFORMED] = "malformed",
	[SIGNAGE_REASON_CHECKSUM] = "checksum",
	[SIGNAGE_REASON_STALLED] = "stalled",
	[SIGNAGE_REASON_UART] = "uart",
};

const char *capture_event_name(const struct capture_entry *entry)
{
	unsigned int type = entry->record.type;

	if (entry->lost)
		return "lost";
	return type < ARRAY_SIZE(event_names) && event_names[type] ? event_names[type] : "rx";
}

const char *capture_reason_name(enum signage_reason reason)
{
	return reason < ARRAY_SIZE(reason_names) ? reason_names[reason] : "noise";
}

char *capture_format_time(char *text, uint64_t time_us)
{
	time_t seconds = time_us / US_PER_S;
	struct tm tm;
	size_t len;

	len = strftime(text, CAPTURE_TIME_SIZE, TIME_FORMAT, gmtime_r(&seconds, &tm));
	snprintf(text + len, CAPTURE_TIME_SIZE - len, ".%06uZ", (unsigned int)(time_us % US_PER_S));
	return text;
}

static void format_detail(char *text, size_t size, const struct capture_entry *entry)
{
	const struct signage_record *record = &entry->record;

	if (entry->lost)
		snprintf(text, size, "%u", entry->lost);
	else if (record->reason)
		snprintf(text, size, "%s", capture_reason_name(record->reason));
	else if (record->type == SIGNAGE_RECORD_SENT || record->type == SIGNAGE_RECORD_TIMEOUT)
		snprintf(text, size, "try=%u", record->attempts);
	else if (record->flags & SIGNAGE_FLAG_REPLY)
		snprintf(text, size, "%" PRIu64 ".%03ums", entry->latency_us / 1000,
			 (unsigned int)(entry->latency_us % 1000));
	else
		snprintf(text, size, "%s", record->flags & SIGNAGE_FLAG_LATE ? "late" : "-");
}

char *capture_format(char *line, const struct capture_entry *entry)
{
	char time[CAPTURE_TIME_SIZE], id[8] = "-", detail[32];
	const struct signage_record *record = &entry->record;
	const char *framing = signage_framing_name(record->framing);
	char hex[HEX_TEXT_SIZE(SIGNAGE_FRAME_MAX)];

	if (record->flags & SIGNAGE_FLAG_HAS_ID)
		snprintf(id, sizeof(id), "%u", record->id);
	format_detail(detail, sizeof(detail), entry);
	snprintf(line, CAPTURE_LINE_SIZE, "%s %-8s %3s %s %-9s %s",
		 capture_format_time(time, entry->time_us), capture_event_name(entry), id,
		 framing ? framing : "-", detail, format_hex(hex, record->data, record->len));
	return line;
}

char *capture_format_header(const struct signage_model *model)
{
	const char *path = model ? sgn_model_path(model) : NULL;
	char *line = NULL;
	size_t size;
	FILE *out = must(open_memstream(&line, &size));

	fprintf(out, "# " CAPTURE_MAGIC " %d", CAPTURE_VERSION);
	if (model)
		fprintf(out, " " MODEL_KEY "%s%s", signage_model_name(model),
			path ? " " FILE_KEY : "");
	for (; path && *path; path++)
		fprintf(out, *path > ' ' && *path <= '~' && *path != '%' ? "%c" : "%%%02X",
			(unsigned char)*path);
	fclose(out);
	return must(line);
}

/* Takes a point and the digits behind it, if they are there, in units of 1 / @scale. */
static uint64_t take_fraction(const char **text, unsigned int scale)
{
	uint64_t fraction = 0;

	if (**text != '.')
		return 0;
	while (isdigit((unsigned char)*++*text)) {
		scale /= 10;
		fraction += (**text - '0') * scale;
	}
	return fraction;
}

static bool parse_time(const char *text, uint64_t *time_us)
{
	struct tm tm = { 0 };
	time_t seconds;

	text = strptime(text, TIME_FORMAT, &tm);
	if (!text || tm.tm_year < 70 || tm.tm_year > 9998 - 1900)
		return false;
	seconds = timegm(&tm);
	*time_us = (uint64_t)seconds * US_PER_S + take_fraction(&text, US_PER_S);
	return seconds >= 0 && !strcmp(text, "Z");
}

static bool parse_latency(const char *text, struct capture_entry *entry)
{
	size_t digits = strspn(text, "0123456789");

	if (!digits || digits > 9)
		return false;
	entry->latency_us = strtoull(text, NULL, 10) * 1000;
	text += digits;
	entry->latency_us += take_fraction(&text, 1000);
	entry->record.flags |= SIGNAGE_FLAG_REPLY;
	return !strcasecmp(text, "ms");
}

/* 0 if it is not there. */
static unsigned int find_name(const char *name, const char *const *names, size_t count)
{
	while (--count && (!names[count] || strcasecmp(name, names[count])))
		;
	return count;
}

static bool parse_event(const char *event, const char *detail, struct capture_entry *entry)
{
	struct signage_record *record = &entry->record;
	struct sgn_problem unused;
	unsigned int attempts;

	if (!strcasecmp(event, "lost"))
		return !sgn_parse_number(detail, "", 1, UINT_MAX, &entry->lost, &unused);
	record->type = find_name(event, event_names, ARRAY_SIZE(event_names));

	switch (record->type) {
	case SIGNAGE_RECORD_REJECTED:
		record->reason = find_name(detail, reason_names, ARRAY_SIZE(reason_names));
		return record->reason;
	case SIGNAGE_RECORD_SENT:
	case SIGNAGE_RECORD_TIMEOUT:
		if (strncasecmp(detail, "try=", 4) ||
		    sgn_parse_number(detail + 4, "", 0, UINT8_MAX, &attempts, &unused))
			return false;
		record->attempts = attempts;
		return true;
	case SIGNAGE_RECORD_RECEIVED:
		if (!strcasecmp(detail, "late"))
			record->flags |= SIGNAGE_FLAG_LATE;
		else if (strcmp(detail, "-"))
			return parse_latency(detail, entry);
		return true;
	default:
		return false;
	}
}

static int bad_field(const char *what, const char *text, struct sgn_problem *problem)
{
	return sgn_fail(problem, -EINVAL,
			"bad %s \"%.40s\"; give the line as \"signagectl monitor\" wrote it",
			what, text);
}

static int parse_entry(char *line, struct capture_entry *entry, struct sgn_problem *problem)
{
	struct signage_record *record = &entry->record;
	char *fields[NUM_FIELDS];
	unsigned int id;
	int len;

	for (int i = 0; i < NUM_FIELDS; i++) {
		line += strspn(line, BLANKS);
		fields[i] = line;
		line += strcspn(line, BLANKS);
		if (*line)
			*line++ = '\0';
	}
	if (!parse_time(fields[FIELD_TIME], &entry->time_us))
		return bad_field("time", fields[FIELD_TIME], problem);
	if (!parse_event(fields[FIELD_EVENT], fields[FIELD_DETAIL], entry))
		return bad_field("event or detail after", fields[FIELD_EVENT], problem);
	if (strcmp(fields[FIELD_ID], "-")) {
		if (sgn_parse_number(fields[FIELD_ID], "ID", 0, SGN_ID_MAX, &id, problem))
			return -EINVAL;
		record->id = id;
		record->flags |= SIGNAGE_FLAG_HAS_ID;
	}
	record->framing = sgn_framing_find(fields[FIELD_FRAMING]);
	if (!record->framing && strcmp(fields[FIELD_FRAMING], "-"))
		return bad_field("framing", fields[FIELD_FRAMING], problem);

	len = parse_hex(line, record->data, sizeof(record->data), problem);
	if (len < 0)
		return len;
	record->len = len;
	return !len == !entry->lost ? bad_field("bytes", sgn_trim(line), problem) : 0;
}

static int begin_log(struct capture *capture, struct sgn_problem *problem)
{
	if (capture->is_hex)
		return sgn_fail(problem, -EINVAL, "a log follows plain hex; decode them apart");
	capture->is_log = true;
	return 0;
}

static char *unescape(char *path)
{
	char *out = path;

	for (const char *at = path; *at; at++) {
		if (*at == '%' && strspn(at + 1, HEX_DIGITS) >= 2) {
			*out++ = strtoul((char[]){ at[1], at[2], '\0' }, NULL, 16);
			at += 2;
		} else {
			*out++ = *at;
		}
	}
	*out = '\0';
	return path;
}

static int check_name(const struct signage_model *model, const char *name,
		      struct sgn_problem *problem)
{
	if (!strcasecmp(name, signage_model_name(model)))
		return 0;
	return sgn_fail(problem, -EINVAL, "%s is now %s, not %.40s; give the log's model with -m",
			sgn_model_path(model), signage_model_name(model), name);
}

/* On another machine, the model's file may be installed under its name. */
static int take_model(struct capture *capture, char *words, struct sgn_problem *problem)
{
	const char *name = NULL, *path = NULL;
	char *word;
	int err;

	while ((word = strtok_r(words, BLANKS, &words))) {
		if (!strncasecmp(word, MODEL_KEY, strlen(MODEL_KEY)))
			name = word + strlen(MODEL_KEY);
		else if (!strncasecmp(word, FILE_KEY "/", strlen(FILE_KEY "/")))
			path = unescape(word + strlen(FILE_KEY));
	}
	if (!name || capture->paste.model)
		return 0;

	signage_model_free(capture->model);
	if (path && !access(path, F_OK))
		return sgn_model_load(&capture->model, path, NULL, problem) ?:
		       check_name(capture->model, name, problem);
	err = sgn_model_load(&capture->model, name, NULL, problem);
	if (err == -ENOENT && path)
		return sgn_fail(problem, err, "%s is missing; give its model with -m", path);
	return err;
}

/* Any comment but the header of a log means nothing. */
static int parse_comment(struct capture *capture, char *text, struct sgn_problem *problem)
{
	const char *word = strtok_r(text, BLANKS, &text);
	unsigned int version;

	if (!word || strcasecmp(word, CAPTURE_MAGIC))
		return 0;
	word = strtok_r(text, BLANKS, &text);
	if (sgn_parse_number(word ? word : "", "version", 1, INT_MAX, &version, problem))
		return -EINVAL;
	if (version != CAPTURE_VERSION)
		return sgn_fail(problem, -ENOTSUP,
				"the log is version %u and this program reads %d; "
				"use a newer one",
				version, CAPTURE_VERSION);
	return begin_log(capture, problem) ?: take_model(capture, text, problem);
}

size_t capture_num_bytes(const struct capture *capture)
{
	return capture->num_lines ? capture->line_ends[capture->num_lines - 1] : 0;
}

static int add_hex(struct capture *capture, const char *line, struct sgn_problem *problem)
{
	size_t used = capture_num_bytes(capture);
	int len = paste_line(&capture->paste, line, capture->bytes + used, problem);

	if (len <= 0)
		return len;
	capture->is_hex = true;
	capture->line_ends = xgrow(capture->line_ends, capture->num_lines, sizeof(used));
	capture->line_ends[capture->num_lines++] = used + len;
	return 0;
}

/* A log that went through "grep --color" has ESC [ ... m and ESC [ K in it. */
static char *drop_colours(char *line)
{
	char *out = line;

	for (const char *at = line; *at; at++) {
		size_t len = strncmp(at, "\033[", 2) ? 0 : 2 + strspn(at + 2, "0123456789;");

		if (len && (at[len] == 'm' || at[len] == 'K'))
			at += len;
		else
			*out++ = *at;
	}
	*out = '\0';
	return line;
}

/* The T of a time is in no form of bytes, but other programs' logs have one too. */
static bool starts_log(const struct capture *capture, const char *line)
{
	struct paste paste = capture->paste;
	struct capture_entry entry = { 0 };
	struct sgn_problem unused;
	char *copy;
	bool is_ours;

	if (strlen(line) <= 10 || line[4] != '-' || line[10] != 'T')
		return false;
	copy = xstrdup(line);
	copy[strcspn(copy, "#")] = '\0';
	is_ours = !parse_entry(copy, &entry, &unused) ||
		  paste_line(&paste, line, (uint8_t *)copy, &unused) <= 0;
	free(copy);
	return is_ours;
}

static int parse_line(struct capture *capture, char *line, struct sgn_problem *problem)
{
	struct capture_entry entry = { 0 };
	int err;

	line = sgn_trim(drop_colours(line));
	if (*line == '#')
		return parse_comment(capture, sgn_trim(line + 1), problem);
	if (!*line)
		return 0;

	if (!capture->is_log && starts_log(capture, line) && begin_log(capture, problem))
		return -EINVAL;
	if (!capture->is_log)
		return add_hex(capture, line, problem);

	line[strcspn(line, "#")] = '\0';
	err = parse_entry(line, &entry, problem);
	if (err)
		return err;
	capture->entries = xgrow(capture->entries, capture->num_entries, sizeof(entry));
	capture->entries[capture->num_entries++] = entry;
	return 0;
}

int capture_parse(struct capture *capture, const char *text, const char *name,
		  struct sgn_problem *problem)
{
	char *copy = xstrdup(text), *rest = copy;
	int err = 0;

	capture->bytes = must(realloc(capture->bytes,
				      capture_num_bytes(capture) + strlen(text) + 1));
	while (rest && *rest && !err) {
		capture->line++;
		err = parse_line(capture, strsep(&rest, "\n"), problem);
	}
	free(copy);
	return err && name ? sgn_fail_at(problem, err, "%s:%u", name, capture->line) : err;
}

void capture_consume(struct capture *capture, size_t used)
{
	size_t kept = 0;

	capture->num_entries = 0;
	if (!used)
		return;
	memmove(capture->bytes, capture->bytes + used, capture_num_bytes(capture) - used);
	for (size_t i = 0; i < capture->num_lines; i++)
		if (capture->line_ends[i] > used)
			capture->line_ends[kept++] = capture->line_ends[i] - used;
	capture->num_lines = kept;
}

void capture_free(struct capture *capture)
{
	signage_model_free(capture->model);
	free(capture->entries);
	free(capture->bytes);
	free(capture->line_ends);
	*capture = (struct capture){ 0 };
}
