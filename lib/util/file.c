// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file.h"

#define BOM		0xfeff
#define DOS_END		0x1a
#define NO_BREAK_SPACE	0xa0
#define UNICODE_MAX	0x10ffff
/* Marks a byte that is not UTF-8, to be passed on as it is. */
#define RAW_BYTE	0x80000000U

struct source {
	const uint8_t *at;
	size_t left;
	size_t width;
	bool big_endian;
};

static bool is_character(uint32_t c)
{
	return c <= UNICODE_MAX && (c < 0xd800 || c > 0xdfff);
}

size_t sgn_utf8_next(const char *text, size_t len, uint32_t *c)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const uint8_t *bytes = (const uint8_t *)text;
	size_t size = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;

	*c = bytes[0];
	if (*c < 0x80)
		return 1;
	if (*c < 0xc0 || *c > 0xf4 || len < size)
		return 0;
	*c &= 0x7f >> size;
	for (size_t i = 1; i < size; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*c = *c << 6 | (bytes[i] & 0x3f);
	}
	return *c >= least[size] && is_character(*c) ? size : 0;
}

static char *utf8_put(char *out, uint32_t c)
{
	size_t more = c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;

	if (c < 0x80 || c & RAW_BYTE) {
		*out++ = c & 0xff;
		return out;
	}
	*out++ = (0xff80 >> more | c >> 6 * more) & 0xff;
	while (more--)
		*out++ = 0x80 | (c >> 6 * more & 0x3f);
	return out;
}

static uint32_t peek_unit(const struct source *source)
{
	uint32_t unit = 0;

	for (size_t i = 0; i < source->width; i++)
		unit = unit << 8 | source->at[source->big_endian ? i : source->width - 1 - i];
	return unit;
}

static void skip(struct source *source, size_t len)
{
	source->at += len;
	source->left -= len;
}

/* Every file that we read starts with a mark or with ASCII, which shows the encoding. */
static struct source source_open(const uint8_t *data, size_t len)
{
	for (size_t width = 4; width > 1; width /= 2) {
		for (int big = 0; big < 2 && len >= width; big++) {
			struct source source = { data, len, width, big };
			uint32_t first = peek_unit(&source);

			if (first == BOM || (first && first < 0x80))
				return source;
		}
	}
	return (struct source){ data, len, 1, false };
}

/* Returns 0, which no text holds, for a broken character. */
static uint32_t source_next(struct source *source)
{
	uint32_t c, low;
	size_t len;

	if (source->width == 1) {
		len = sgn_utf8_next((const char *)source->at, source->left, &c);
		if (!len)
			c = *source->at == NO_BREAK_SPACE ? ' ' : RAW_BYTE | *source->at;
		skip(source, len ? len : 1);
		return c;
	}
	if (source->left < source->width)
		return 0;
	c = peek_unit(source);
	skip(source, source->width);
	if (source->width == 2 && c >> 10 == 0xd800 >> 10 && source->left >= 2) {
		low = peek_unit(source);
		skip(source, 2);
		if (low >> 10 != 0xdc00 >> 10)
			return 0;
		return 0x10000 + ((c & 0x3ff) << 10 | (low & 0x3ff));
	}
	return is_character(c) ? c : 0;
}

/* What word processors and web pages put in place of ASCII. Returns 0 for the invisible. */
static uint32_t plain(uint32_t c)
{
	switch (c) {
	case '\r':
		return '\n';
	case NO_BREAK_SPACE:
	case 0x2000 ... 0x200a:
	case 0x202f:
	case 0x3000:
		return ' ';
	case 0x2010 ... 0x2014:
	case 0x2212:
		return '-';
	case 0x2018 ... 0x2019:
		return '\'';
	case 0x201c ... 0x201e:
		return '"';
	case DOS_END:
	case 0x200b ... 0x200f:
	case 0x2060:
	case BOM:
		return 0;
	default:
		return c;
	}
}

/* Joiners are part of the spelling of Persian and Indic words, and of emoji. */
static bool is_spelling(uint32_t c, uint32_t previous)
{
	return (c == 0x200c || c == 0x200d) && previous >= 0x600 && plain(previous) == previous;
}

/* Counts @line on. */
static int decode_source(struct source source, unsigned int *line, char **text,
			 struct sgn_problem *problem)
{
	uint32_t c, previous = 0;
	size_t len = source.left;
	char *out;

	*text = NULL;
	if (len > SGN_FILE_MAX)
		return sgn_fail(problem, -EFBIG, "larger than %u MiB", SGN_FILE_MAX >> 20);

	/* Two bytes of UTF-16 can take three in UTF-8. */
	out = *text = calloc(len + len / 2 + 1, 1);
	if (!out)
		return sgn_fail_memory(problem);
	for (uint32_t kept; source.left; previous = c) {
		c = source_next(&source);
		if (!c) {
			free(*text);
			*text = NULL;
			return sgn_fail(problem, -EILSEQ,
					"line %u has a NUL or a broken character; "
					"save the file as plain text, in UTF-8",
					*line);
		}
		kept = is_spelling(c, previous) ? c : plain(c);
		if (!kept || (c == '\n' && previous == '\r'))
			continue;
		*line += kept == '\n';
		out = utf8_put(out, kept);
	}
	return 0;
}

int sgn_file_decode(const void *data, size_t len, char **text, struct sgn_problem *problem)
{
	unsigned int line = 1;

	return decode_source(source_open(data, len), &line, text, problem);
}

struct reader {
	int fd;
	bool by_lines;
	bool ended;
	unsigned int line;
	char *data;
	size_t len;
	size_t size;
};

/* How much can be decoded before the end. Four bytes always show the encoding. */
static size_t whole_lines(const struct reader *reader)
{
	const char *last;

	if (!reader->by_lines ||
	    (reader->line == 1 &&
	     (reader->len < 4 || source_open((uint8_t *)reader->data, reader->len).width > 1)))
		return 0;
	last = memrchr(reader->data, '\n', reader->len);
	return last ? last + 1 - reader->data : 0;
}

/* Stops soon after the limit, so that an endless file is refused too. */
static ssize_t read_more(struct reader *reader)
{
	size_t size = reader->size, ready;
	char *larger;
	ssize_t got;

	do {
		if (reader->len == size) {
			size = size == SGN_FILE_MAX ? size + 1 : size ? 2 * size : 4096;
			larger = realloc(reader->data, size);
			if (!larger)
				return -ENOMEM;
			reader->data = larger;
			reader->size = size;
		}
		got = TEMP_FAILURE_RETRY(read(reader->fd, reader->data + reader->len,
					      size - reader->len));
		if (got < 0)
			return -errno;
		reader->len += got;
		reader->ended = !got || reader->len > SGN_FILE_MAX;
		ready = reader->ended ? reader->len : whole_lines(reader);
	} while (!ready && !reader->ended);
	return ready;
}

static int read_text(struct reader *reader, char **text, struct sgn_problem *problem)
{
	ssize_t len = reader->fd < 0 ? reader->fd : read_more(reader);
	struct source source = { (uint8_t *)reader->data, len, 1, false };
	int err;

	*text = NULL;
	if (len < 0)
		return sgn_fail(problem, len, "%s", strerror(-len));
	if (reader->line == 1)
		source = source_open(source.at, len);
	err = decode_source(source, &reader->line, text, problem);
	reader->len -= len;
	memmove(reader->data, reader->data + len, reader->len);
	return err;
}

const char *sgn_file_name(const char *path)
{
	return strcmp(path, "-") ? path : "standard input";
}

static int read_path(const char *path, bool follows, sgn_file_fn *fn, void *data,
		     struct sgn_problem *problem)
{
	int fd = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY) : dup(0);
	struct reader reader = { .fd = fd < 0 ? -errno : fd, .line = 1 };
	struct stat status;
	char *text;
	int err;

	reader.by_lines = follows && fd >= 0 && !fstat(fd, &status) && !S_ISREG(status.st_mode);
	do {
		err = read_text(&reader, &text, problem);
		if (err)
			sgn_fail_at(problem, err, "cannot read %s", sgn_file_name(path));
		else
			err = fn(text, data, problem);
		free(text);
	} while (!err && !reader.ended);
	if (fd >= 0)
		close(fd);
	free(reader.data);
	return err;
}

static int keep_text(const char *text, void *data, struct sgn_problem *problem)
{
	*(char **)data = strdup(text);
	return *(char **)data ? 0 : sgn_fail_memory(problem);
}

int sgn_file_load(const char *path, char **text, struct sgn_problem *problem)
{
	*text = NULL;
	return read_path(path, false, keep_text, text, problem);
}

int sgn_file_follow(const char *path, sgn_file_fn *fn, void *data, struct sgn_problem *problem)
{
	return read_path(path, true, fn, data, problem);
}
