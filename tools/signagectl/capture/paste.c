// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/hex.h"
#include "paste-forms.h"
#include "util/text.h"

enum note { NOTE_NONE, NOTE_DECIMAL, NOTE_HEX, NOTE_BOTH, NOTE_NEITHER, NOTE_LIST, NOTE_CR };

static const char *const notes[] = {
	[NOTE_DECIMAL] = "read as decimal, which gives a valid frame where hex does not",
	[NOTE_HEX] = "read as hex, which gives a valid frame where decimal does not",
	[NOTE_BOTH] = "read as hex, though decimal would give another valid frame",
	[NOTE_NEITHER] = "read as hex; decimal gives no valid frame either",
	[NOTE_LIST] = "a list of plain numbers is read as decimal",
	[NOTE_CR] = "read as characters, with a CR added",
};

/* One way to read some text. Its length is negative if there is no such way. */
struct candidate {
	uint8_t *bytes;
	int len;
	bool is_valid;
	enum note note;
};

static enum signage_reason first_fault(const struct paste *paste, const uint8_t *bytes, size_t len)
{
	enum signage_reason reason = SIGNAGE_REASON_NONE;
	struct signage_message *message;

	for (size_t at = 0; at < len && !reason; signage_message_free(message)) {
		if (signage_message_decode(&message, paste->model, bytes + at, len - at, NULL))
			must(NULL);
		reason = signage_message_record(message)->reason;
		at += signage_message_record(message)->len;
	}
	return reason;
}

static void judge(const struct paste *paste, struct candidate *candidate, int len)
{
	candidate->len = len;
	candidate->is_valid = len > 0 && !first_fault(paste, candidate->bytes, len);
	candidate->note = NOTE_NONE;
}

static void adopt(struct candidate *best, const struct candidate *other, enum note note)
{
	if (other->len > 0)
		memcpy(best->bytes, other->bytes, other->len);
	*best = (struct candidate){ best->bytes, other->len, other->is_valid, note };
}

static int both_valid(const struct candidate *hex, const struct candidate *decimal,
		      struct sgn_problem *problem)
{
	int at = 0;

	while (at + 1 < hex->len && at + 1 < decimal->len && hex->bytes[at] == decimal->bytes[at])
		at++;
	return sgn_fail(problem, -EDOM,
			"this is a valid frame both in hex and in decimal: byte %d is 0x%02X or "
			"0x%02X; write the one you mean with 0x",
			at + 1, hex->bytes[at], decimal->bytes[at]);
}

/* Whether a list starts on this line and goes on in the next */
static bool opens_list(const char *line)
{
	const char *at = line + strlen(line);

	if (at == line || !strchr(",[{(", at[-1]))
		return false;
	while (at > line && !strchr("[{()}]", at[-1]))
		at--;
	return at > line && strchr("[{(", at[-1]);
}

/* Chooses between @best, which is the hex, and @decimal. */
static void weigh_decimal(const struct paste *paste, const char *text, struct candidate *best,
			  const struct candidate *decimal, struct sgn_problem *problem)
{
	bool is_list = paste->in_list || opens_list(text) ||
		       (strchr(text, '[') && strchr(text, ','));

	if (decimal->len <= 0 ||
	    (decimal->len == best->len && !memcmp(decimal->bytes, best->bytes, best->len)))
		return;

	if (best->is_valid && decimal->is_valid && strchr(text, ','))
		judge(paste, best, both_valid(best, decimal, problem));
	else if (best->is_valid)
		best->note = decimal->is_valid ? NOTE_BOTH : NOTE_HEX;
	else if (decimal->is_valid)
		adopt(best, decimal, NOTE_DECIMAL);
	else if (is_list || (best->len < 0 && strchr(text, ',')))
		adopt(best, decimal, NOTE_LIST);
	else
		best->note = NOTE_NEITHER;
}

/* Characters count where they give a frame, or end in CR and are nothing else. */
static void weigh_characters(const struct paste *paste, const char *text, struct candidate *best,
			     struct candidate *other)
{
	int len;

	if (best->is_valid || best->len == -EDOM)
		return;
	len = paste_characters(text, other->bytes);
	if (len <= 0)
		return;
	judge(paste, other, len);
	if (other->is_valid) {
		adopt(best, other, NOTE_NONE);
		return;
	}
	if (memchr(other->bytes, '\r', len) || strchr(text, '\\')) {
		if (best->len < 0)
			adopt(best, other, NOTE_NONE);
		return;
	}

	/* Digits alone stay hex. Without a model, so does 56001, which may have lost one. */
	if ((!paste->model || best->len >= 0) && !text[strspn(text, " " HEX_DIGITS)])
		return;
	other->bytes[len] = '\r';
	judge(paste, other, len + 1);
	if (other->is_valid ||
	    (best->len < 0 && first_fault(paste, other->bytes, len + 1) == SIGNAGE_REASON_CHECKSUM))
		adopt(best, other, NOTE_CR);
}

static void cut_at(char *text, const char *mark)
{
	char *found = strstr(text, mark);

	if (found)
		*found = '\0';
}

/* Reads text that has no label. A # starts a comment, but is also a Planar's code. */
static void read_data(const struct paste *paste, const char *text, struct candidate *best,
		      struct sgn_problem *problem)
{
	size_t size = strlen(text) + 1;
	struct candidate other;
	char *bare;

	judge(paste, best, paste_literal(text, best->bytes, problem));
	if (best->len != -ENOMSG)
		return;

	other.bytes = xcalloc(size, 1);
	bare = xstrdup(text);
	cut_at(bare, "#");
	cut_at(bare, ", 'hex')");
	cut_at(bare, ", \"hex\")");
	judge(paste, best, parse_hex(bare, best->bytes, size, problem));
	judge(paste, &other, paste_decimal(bare, other.bytes));
	weigh_decimal(paste, bare, best, &other, problem);

	strcpy(bare, text);
	cut_at(bare, " #");
	weigh_characters(paste, bare, best, &other);
	free(bare);
	free(other.bytes);
}

/* Whether some words of what would be a label are a frame */
static bool holds_frame(const struct paste *paste, const char *label, size_t len)
{
	struct candidate words = { .bytes = xcalloc(len + 1, 1) };
	char *text = xasprintf("%.*s ", (int)len, label);
	struct sgn_problem unused;

	for (char *from = text; *from && !words.is_valid; from = strpbrk(from, BLANKS) + 1) {
		for (char *to = from; !words.is_valid && (to = strpbrk(to, BLANKS)); *to++ = ' ') {
			*to = '\0';
			read_data(paste, from, &words, &unused);
		}
	}
	free(text);
	free(words.bytes);
	return words.is_valid;
}

/* The shortest label that leaves valid frames wins; failing that, one that leaves any bytes. */
static void read_labelled(const struct paste *paste, const char *line, struct candidate *best,
			  struct sgn_problem *problem)
{
	struct candidate rest = { .bytes = xcalloc(strlen(line) + 1, 1) };
	bool has_bytes = best->len >= 0;
	const char *at = line;
	struct sgn_problem why;

	/* Characters that are no frame may yet be a label and a broken frame. */
	if (has_bytes && parse_hex(line, rest.bytes, strlen(line), &why) < 0 && !strchr(line, '#'))
		has_bytes = false;

	while (!best->is_valid && (at = paste_label_end(line, at))) {
		read_data(paste, at, &rest, &why);
		if (rest.len > 0 && holds_frame(paste, line, at - line)) {
			judge(paste, best, sgn_fail(problem, -EINVAL,
						    "this line has words between its frames; "
						    "give each frame a line of its own"));
			break;
		}
		if (!rest.is_valid && (has_bytes || isalnum((unsigned char)*at)))
			continue;
		if (rest.len < 0 && best->len >= 0)
			continue;
		adopt(best, &rest, rest.note);
		has_bytes = rest.len >= 0 || rest.len == -EDOM;
		if (rest.len < 0)
			*problem = why;
	}
	free(rest.bytes);
}

/* The line that socat -x puts above each transfer */
static bool is_heading(const char *line)
{
	return (*line == '<' || *line == '>') && strstr(line, " length=") && strstr(line, " from=");
}

static void follow_list(struct paste *paste, const char *line)
{
	paste->in_list = opens_list(line) || (paste->in_list && !strpbrk(line, ")}]"));
}

static int read_line(struct paste *paste, const char *line, uint8_t *bytes,
		     struct sgn_problem *problem)
{
	struct candidate best = { .bytes = bytes };

	judge(paste, &best, paste_dump(paste, line, bytes, problem));
	if (best.len == -ENOMSG) {
		read_data(paste, line, &best, problem);
		if (!best.is_valid && best.len != -EDOM)
			read_labelled(paste, line, &best, problem);
		follow_list(paste, line);
		paste->in_frame = best.len > 0 && !best.is_valid;
	}
	if (best.len < 0)
		return -EINVAL;
	paste->is_valid = best.is_valid;
	if (best.note)
		paste->notes |= 1U << best.note;
	return best.len;
}

int paste_line(struct paste *paste, const char *line, uint8_t *bytes, struct sgn_problem *problem)
{
	char *copy = xstrdup(line), *text = sgn_trim(copy);
	int len = 0;

	paste->is_valid = false;
	if (*text && *text != '#' && !is_heading(text))
		len = read_line(paste, text, bytes, problem);
	free(copy);
	return len;
}

const char *paste_next_note(struct paste *paste)
{
	unsigned int untold = paste->notes & ~paste->told;

	if (!untold)
		return NULL;
	paste->told |= untold & -untold;
	return notes[__builtin_ctz(untold)];
}
