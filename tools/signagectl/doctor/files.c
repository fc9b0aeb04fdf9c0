// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Small files, as in /proc and /sys. */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "doctor.h"

static PRINTF(1, 0) FILE *open_formatted(const char *format, va_list args)
{
	char path[PATH_MAX];

	vsnprintf(path, sizeof(path), format, args);
	return fopen(path, "re");
}

bool read_first_line(char *line, size_t size, const char *format, ...)
{
	va_list args;
	FILE *file;
	bool found;

	va_start(args, format);
	file = open_formatted(format, args);
	va_end(args);
	if (!file)
		return false;
	found = fgets(line, size, file);
	fclose(file);
	if (found)
		line[strcspn(line, "\n")] = '\0';
	return found;
}

bool file_has_text(const char *text, const char *format, ...)
{
	bool found = false;
	char *line = NULL;
	size_t size = 0;
	va_list args;
	FILE *file;

	va_start(args, format);
	file = open_formatted(format, args);
	va_end(args);
	if (!file)
		return false;
	while (!found && getline(&line, &size, file) > 0)
		found = strstr(line, text);
	free(line);
	fclose(file);
	return found;
}
