// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * inih would give no line numbers, take an indented line as more of the last value,
 * cut long lines short without a word, and cut a quoted value at a ;.
 */

#include <errno.h>
#include <string.h>

#include "ini.h"
#include "text.h"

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

/* The length of a line without its comment and the space before that */
static size_t content_length(const char *line, const char **comment)
{
	size_t len = quoted_length(line);

	for (size_t i = len; line[i] && line[i] != '\n'; i++) {
		if (strchr("#;", line[i]) && (!i || i > len || line[i - 1] == ']')) {
			*comment = line + i;
			break;
		}
		if (!strchr(SGN_SPACES, line[i]))
			len = i + 1;
	}
	return len;
}

static int read_section(char *line, char *section, struct sgn_problem *problem)
{
	char *end = strchr(line, ']');

	if (!end || end[1])
		return sgn_fail(problem, -EINVAL,
				"cannot read \"%.60s\"; write [name] on a line of its own", line);
	*end = '\0';
	strcpy(section, sgn_trim(line + 1));
	return 0;
}

static int read_key(char *line, struct sgn_ini_entry *entry, struct sgn_problem *problem)
{
	char *value = strpbrk(line, "=:");
	size_t len;

	if (!value || value == line)
		return sgn_fail(problem, -EINVAL,
				"cannot read \"%.40s\"; write key = value, or start a comment with #",
				line);
	*value = '\0';
	value = sgn_trim(value + 1);
	len = strlen(value);
	entry->quoted = len > 1 && strchr("\"'", *value) && value[len - 1] == *value;
	value[len - entry->quoted] = '\0';
	entry->key = sgn_trim(line);
	entry->value = sgn_trim(value + entry->quoted);
	return 0;
}

int sgn_ini_parse(const char *text, const char *name, sgn_ini_fn *fn, void *data,
		  struct sgn_problem *problem)
{
	char section[SGN_INI_LINE_MAX] = "", line[SGN_INI_LINE_MAX + 1];

	for (unsigned int number = 1; *text; number++) {
		struct sgn_ini_entry entry = { .line = number, .section = section };
		const char *start = text + strspn(text, " \t\f\v");
		size_t len = content_length(start, &entry.comment);
		int err;

		text = strchrnul(start, '\n');
		text += *text == '\n';
		if (!len)
			continue;
		if (len > SGN_INI_LINE_MAX)
			return sgn_fail(problem, -E2BIG,
					"%s:%u: the line is longer than %d characters", name,
					number, SGN_INI_LINE_MAX);
		*(char *)mempcpy(line, start, len) = '\0';
		err = *line == '[' ? read_section(line, section, problem) :
				     read_key(line, &entry, problem);
		err = err ?: fn(&entry, data, problem);
		if (err)
			return sgn_fail_at(problem, err, "%s:%u", name, number);
	}
	return 0;
}
