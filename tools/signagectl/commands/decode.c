// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* decode */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "capture/dialogue.h"
#include "command.h"
#include "common/hex.h"
#include "print/print.h"
#include "util/file.h"

struct decoder {
	const struct signage_model *model;	/* or NULL */
	const char *name;			/* of the input */
	struct capture capture;			/* what has come, and is not printed yet */
	struct dialogue dialogue;
	bool has_header;
	size_t bad;				/* runs of bytes that were no valid frame */
};

static bool is_frame(const struct signage_message *message)
{
	return signage_message_record(message)->kind != SIGNAGE_KIND_NONE;
}

/* The end of a line ends a bad frame, but a good one may go on, as in the output of xxd -p. */
static struct signage_message *decode_next(const struct signage_model *model, const uint8_t *bytes,
					   size_t in_line, size_t in_all,
					   const struct signage_message *request)
{
	struct signage_message *message = decode_message(model, bytes, in_line, request), *longer;

	if (is_frame(message) || in_line == in_all)
		return message;
	longer = decode_message(model, bytes, in_all, request);
	if (!is_frame(longer)) {
		signage_message_free(longer);
		return message;
	}
	signage_message_free(message);
	return longer;
}

/* Whether the line that is still to come could make a frame of these bytes. */
static bool is_unfinished(const struct signage_model *model, const uint8_t *bytes, size_t len)
{
	struct signage_message *message = decode_message(model, bytes, len, NULL);
	bool stalled = signage_message_record(message)->reason == SIGNAGE_REASON_STALLED;

	signage_message_free(message);
	return stalled && len < SIGNAGE_FRAME_MAX;
}

/* Returns how many bytes it is done with. */
static size_t decode_hex(struct decoder *decoder, bool is_last)
{
	const struct capture *capture = &decoder->capture;
	size_t total = capture_num_bytes(capture), line = 0, at = 0;
	struct signage_message *message;

	while (at < total) {
		while (capture->line_ends[line] <= at)
			line++;
		message = decode_next(decoder->model, capture->bytes + at,
				      capture->line_ends[line] - at, total - at,
				      decoder->dialogue.request);
		if (!is_last && !is_frame(message) &&
		    is_unfinished(decoder->model, capture->bytes + at, total - at)) {
			signage_message_free(message);
			break;
		}
		print_decoded(message);
		decoder->bad += !is_frame(message);
		at += signage_message_record(message)->len;
		dialogue_take(&decoder->dialogue, message);
	}
	return at;
}

static void decode_log(struct decoder *decoder)
{
	const struct capture *capture = &decoder->capture;
	const struct signage_model *model = decoder->model ? decoder->model : capture->model;
	const struct signage_message *message;

	if (!decoder->has_header)
		print_traffic_header(model);
	decoder->has_header = true;
	for (size_t i = 0; i < capture->num_entries; i++) {
		const struct capture_entry *entry = &capture->entries[i];

		message = dialogue_follow(&decoder->dialogue, model, entry);
		print_traffic(entry, message, NULL);
		decoder->bad += entry->record.reason || (message && !is_frame(message));
	}
}

static void decode(struct decoder *decoder, bool is_last)
{
	print_notes(&decoder->capture.paste);
	if (decoder->capture.is_log)
		decode_log(decoder);
	capture_consume(&decoder->capture, decode_hex(decoder, is_last));
}

static int take_text(const char *text, void *data, struct sgn_problem *problem)
{
	struct decoder *decoder = data;
	int err = capture_parse(&decoder->capture, text, decoder->name, problem);

	if (err)
		return err;
	decode(decoder, false);
	return print_flush() ? 0 : -EPIPE;
}

static int read_file(struct decoder *decoder, const char *path, struct sgn_problem *problem)
{
	decoder->name = sgn_file_name(path);
	return sgn_file_follow(path, take_text, decoder, problem);
}

static bool is_plain_hex(const char *text)
{
	uint8_t *bytes = xcalloc(strlen(text) + 1, 1);
	struct sgn_problem unused;
	bool is_hex = parse_hex(text, bytes, strlen(text), &unused) >= 0;

	free(bytes);
	return is_hex;
}

/* Plain hex comes first, so a file that happens to be called a601 changes nothing. */
static int read_input(struct decoder *decoder, const struct options *options,
		      struct sgn_problem *problem)
{
	const char *path = options->num_args == 1 ? options->args[0] : NULL;
	char *typed, *text;
	int err;

	if (!options->num_args || (path && !strcmp(path, "-")))
		return read_file(decoder, "-", problem);
	if (path && !is_plain_hex(path) && !access(path, F_OK))
		return read_file(decoder, path, problem);

	typed = join_words(options->args, options->num_args);
	err = sgn_file_decode(typed, strlen(typed), &text, problem);
	if (!err)
		err = capture_parse(&decoder->capture, text, NULL, problem);
	free(typed);
	free(text);
	if (!err || !path || !strpbrk(path, "/.") || strpbrk(path, " '\\([,"))
		return err;
	return read_file(decoder, path, problem);
}

static int finish(struct decoder *decoder)
{
	if (!decoder->capture.is_log && !decoder->capture.is_hex)
		return fail(EXIT_USAGE, "no bytes; give frames in hex, or a log of monitor");
	decode(decoder, true);
	if (!decoder->bad)
		return EXIT_DONE;
	log_line("%zu %s no valid frame", decoder->bad,
		 decoder->bad == 1 ? "run of bytes is" : "runs of bytes are");
	return EXIT_FAILED;
}

static int run_decode(const struct options *options)
{
	struct decoder decoder = {
		.model = options->model, .capture.paste.model = options->model,
	};
	struct sgn_problem problem;
	int code;

	code = read_input(&decoder, options, &problem);
	if (code == -EPIPE)
		code = EXIT_FAILED;
	else
		code = code ? fail_with(EXIT_USAGE, &problem) : finish(&decoder);
	dialogue_free(&decoder.dialogue);
	capture_free(&decoder.capture);
	return code;
}

const struct subcommand decode_command = {
	.name = "decode",
	.synopsis = "[BYTES...|FILE]",
	.summary = "explain frames, or a log of monitor",
	.details = "Needs no device, and reads standard input if given nothing. Takes hex in\n"
		   "any usual form, b'\\xA6\\x01', [166, 1], <Buffer a6 01>, 801s!001\\r, lines of\n"
		   "logs, and dumps of xxd or hexdump -C. Exits with 1 if a frame is bad.\n",
	.options = OPT(MODEL),
	.max_args = ARGS_MAX,
	.run = run_decode,
};
