// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * inih gives its handler no line number, takes an indented line as more of the
 * last value, cuts long lines and section names short without a word, and passes
 * over a section with no keys. It also cuts a quoted value at a ;. So it is fed by
 * a reader that deals with those.
 */

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include <ini.h>

#include "inifile.h"
#include "text.h"

struct reader {
	const char *at;
	unsigned int line;
	char text[INIFILE_LINE_MAX + 1];	/* of that line */
	const char *comment;
	bool section_opened;	/* the next line for inih is a made-up key, to show the section */
	bool made_up;
	inifile_fn *fn;
	void *data;
	struct problem *problem;
	int err;
};

/* How much of a line is a key with a quoted value, or 0 */
static size_t quoted_length(const char *line)
{
	const char *at = line + strcspn(line, "=:#;[\n");
	char ends[] = "?\n";

	if (*at != '=' && *at != ':')
		return 0;
	at += 1 + strspn(at + 1, " \t");
	if (*at != '"' && *at != '\'')
		return 0;
	ends[0] = *at;
	at += 1 + strcspn(at + 1, ends);
	return *at == ends[0] ? at + 1 - line : 0;
}

/* The next line without its indentation, its comment and the space before that. */
static size_t take_line(struct reader *reader, const char **start)
{
	const char *line = reader->at + strspn(reader->at, " \t\f\v");
	size_t end = strcspn(line, "\n"), len = quoted_length(line);

	reader->at = line + end + (line[end] != '\0');
	reader->line++;
	reader->comment = NULL;
	for (size_t i = len; i < end; i++) {
		if (strchr("#;", line[i]) && (!i || i > len || line[i - 1] == ']')) {
			reader->comment = line + i;
			break;
		}
		if (!isspace((unsigned char)line[i]))
			len = i + 1;
	}
	*start = line;
	return len;
}

static int check_line(const char *line, size_t len, struct problem *problem)
{
	if (line[0] != '[') {
		if (!line[strcspn(line, "=:")] || strchr("=:", line[0]))
			return problem_set(problem, -EINVAL,
					   "cannot read \"%.40s\"; "
					   "write key = value, or start a comment with #",
					   line);
		return 0;
	}
	if (strchr(line, ']') != line + len - 1)
		return problem_set(problem, -EINVAL,
				   "cannot read \"%.60s\"; write [name] on a line of its own",
				   line);
	if (len - 2 > INIFILE_SECTION_MAX)
		return problem_set(problem, -E2BIG, "the name is longer than %d characters",
				   INIFILE_SECTION_MAX);
	return 0;
}

static char *read_line(char *buffer, int size, void *stream)
{
	struct reader *reader = stream;
	const char *line;
	size_t len;

	reader->made_up = reader->section_opened;
	reader->section_opened = false;
	if (reader->made_up)
		return strcpy(buffer, "section=\n");
	if (reader->err || !*reader->at)
		return NULL;

	len = take_line(reader, &line);
	if (len > INIFILE_LINE_MAX || len + 2 > (size_t)size) {
		reader->err = problem_set(reader->problem, -E2BIG,
					  "the line is longer than %d characters",
					  INIFILE_LINE_MAX);
		return NULL;
	}
	memcpy(buffer, line, len);
	buffer[len] = '\0';
	strcpy(reader->text, buffer);
	if (len)
		reader->err = check_line(buffer, len, reader->problem);
	reader->section_opened = buffer[0] == '[';
	strcpy(buffer + len, "\n");
	return reader->err ? NULL : buffer;
}

static char *unquote(char *value, bool *quoted)
{
	size_t len = strlen(value);

	if (len < 2 || !strchr("\"'", value[0]) || value[len - 1] != value[0])
		return value;
	*quoted = true;
	value[len - 1] = '\0';
	return text_trim(value + 1);
}

static int handle_key(void *user, const char *section, const char *key, const char *value)
{
	char section_copy[INIFILE_SECTION_MAX + 1];
	struct reader *reader = user;
	struct inifile_entry entry = { .line = reader->line };

	snprintf(section_copy, sizeof(section_copy), "%s", section);
	entry.section = text_trim(section_copy);
	if (!reader->made_up) {
		entry.key = key;
		entry.value = unquote(text_trim(strpbrk(reader->text, "=:") + 1), &entry.quoted);
		entry.comment = reader->comment;
	}
	reader->err = reader->fn(&entry, reader->data, reader->problem);
	return !reader->err;
}

int inifile_parse(const char *text, const char *name, inifile_fn *fn, void *data,
		  struct problem *problem)
{
	struct reader reader = { .at = text, .fn = fn, .data = data, .problem = problem };

	if (ini_parse_stream(read_line, &reader, handle_key, &reader) && !reader.err)
		return problem_set(problem, -EINVAL, "%s: not an INI file", name);
	if (reader.err)
		return problem_prefix(problem, reader.err, "%s:%u", name, reader.line);
	return 0;
}
