// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "unit.h"

static struct {
	const char *name;
	void (*run)(void);
} tests[256];
static size_t num_tests;

static jmp_buf failure;
static char context[512];

void unit_register(const char *name, void (*run)(void))
{
	if (num_tests == sizeof(tests) / sizeof(tests[0]))
		abort();
	tests[num_tests].name = name;
	tests[num_tests++].run = run;
}

void unit_context(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(context, sizeof(context), format, args);
	va_end(args);
}

void unit_fail(const char *file, int line, const char *format, ...)
{
	va_list args;

	printf("# %s:%d: ", file, line);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf("\n# %s\n", context);
	longjmp(failure, 1);
}

void unit_check_int(const char *file, int line, const char *what, long long got, long long want)
{
	if (got != want)
		unit_fail(file, line, "%s is %lld, not %lld", what, got, want);
}

void unit_check_str(const char *file, int line, const char *got, const char *want, bool whole)
{
	if (!got || (whole ? strcmp(got, want) != 0 : !strstr(got, want)))
		unit_fail(file, line, "got '%s', wanted '%s'", got ?: "(null)", want);
}

void unit_check_hex(const char *file, int line, const void *got, size_t len, const char *want)
{
	struct bytes wanted = hex(want);
	char text[3 * sizeof(wanted.data) + 1] = "";
	size_t i;

	if (len == wanted.len && !memcmp(got, wanted.data, len))
		return;

	for (i = 0; i < len && i < sizeof(wanted.data); i++)
		sprintf(text + 3 * i, " %02X", ((const uint8_t *)got)[i]);
	unit_fail(file, line, "got%s, wanted %s", text, want);
}

struct bytes hex(const char *text)
{
	struct bytes bytes = { 0 };
	int used;

	while (bytes.len < sizeof(bytes.data) &&
	       sscanf(text, "%2hhx%n", &bytes.data[bytes.len], &used) == 1) {
		bytes.len++;
		text += used;
	}
	CHECK(!text[strspn(text, " ")]);
	return bytes;
}

uint32_t unit_random(uint64_t *seed, uint32_t limit)
{
	*seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
	return (*seed >> 33) % limit;
}

static bool run_test(size_t index)
{
	context[0] = '\0';
	if (setjmp(failure))
		return false;
	tests[index].run();
	return true;
}

int main(void)
{
	int status = 0;
	size_t i;

	setvbuf(stdout, NULL, _IOLBF, 0);
	printf("1..%zu\n", num_tests);
	for (i = 0; i < num_tests; i++) {
		bool ok = run_test(i);

		printf("%sok %zu - %s\n", ok ? "" : "not ", i + 1, tests[i].name);
		status |= !ok;
	}
	return status;
}
