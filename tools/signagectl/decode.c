// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* decode */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command.h"
#include "common/text.h"
#include "dialogue.h"
#include "print/print.h"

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

static bool ends_request(const struct signage_message *message,
			 const struct signage_message *request)
{
	switch (signage_message_record(message)->kind) {
	case SIGNAGE_KIND_NONE:
	case SIGNAGE_KIND_EVENT:
		return false;
	case SIGNAGE_KIND_ACK:
		return !request || !message_asks(request);
	default:
		return true;
	}
}

/* These return how many runs of bytes were no valid frame. */
static size_t decode_hex(const struct capture *capture, const struct signage_model *model)
{
	size_t total = capture->line_ends[capture->num_lines - 1], line = 0, bad = 0;
	struct signage_message *request = NULL, *message;

	for (size_t at = 0; at < total;) {
		while (capture->line_ends[line] <= at)
			line++;
		message = decode_next(model, capture->bytes + at, capture->line_ends[line] - at,
				      total - at, request);
		print_decoded(message);
		bad += !is_frame(message);
		at += signage_message_record(message)->len;

		if (ends_request(message, request)) {
			signage_message_free(request);
			request = NULL;
		}
		if (signage_message_record(message)->kind == SIGNAGE_KIND_REQUEST)
			request = message;
		else
			signage_message_free(message);
	}
	signage_message_free(request);
	return bad;
}

static size_t decode_log(const struct capture *capture, const struct signage_model *model)
{
	struct dialogue dialogue = { 0 };
	size_t bad = 0;

	print_traffic_header(model);
	for (size_t i = 0; i < capture->num_entries; i++) {
		const struct capture_entry *entry = &capture->entries[i];
		const struct signage_message *message = dialogue_follow(&dialogue, model, entry);

		print_traffic(entry, message, NULL);
		bad += entry->record.reason || (message && !is_frame(message));
	}
	dialogue_free(&dialogue);
	return bad;
}

static int read_file(struct capture *capture, const char *path, struct problem *problem)
{
	char *text;
	int err = text_load(path, &text, problem);

	if (!err)
		err = capture_parse(capture, text, text_name(path), problem);
	free(text);
	return err;
}

/* Hex comes first, so a file that happens to be called a601 changes nothing. */
static int read_input(struct capture *capture, const struct options *options,
		      struct problem *problem)
{
	const char *path = options->num_args == 1 ? options->args[0] : NULL;
	char *typed, *text;
	int err;

	if (!options->num_args || (path && !strcmp(path, "-")))
		return read_file(capture, "-", problem);

	typed = join_words(options->args, options->num_args);
	err = text_decode(typed, strlen(typed), &text, problem);
	if (!err)
		err = capture_parse(capture, text, NULL, problem);
	free(typed);
	free(text);
	if (!err || !path || (access(path, F_OK) && !strpbrk(path, "/.")))
		return err;
	capture_free(capture);
	return read_file(capture, path, problem);
}

static int decode(const struct capture *capture, const struct signage_model *model)
{
	size_t bad;

	if (!model)
		model = capture->model;
	if (!capture->is_log && !capture->num_lines)
		return fail(EXIT_USAGE, "no bytes; give frames in hex, or a log of monitor");
	bad = capture->is_log ? decode_log(capture, model) : decode_hex(capture, model);
	if (!bad)
		return EXIT_DONE;
	message("%zu %s no valid frame", bad, bad == 1 ? "run of bytes is" : "runs of bytes are");
	return EXIT_FAILED;
}

static int run_decode(const struct options *options)
{
	struct capture capture = { 0 };
	struct problem problem;
	int code;

	if (read_input(&capture, options, &problem))
		code = fail_with(EXIT_USAGE, &problem);
	else
		code = decode(&capture, options->model);
	capture_free(&capture);
	return code;
}

const struct command decode_command = {
	.name = "decode",
	.synopsis = "[HEX...|FILE]",
	.summary = "explain frames, or a log of monitor",
	.details = "Needs no device, and reads standard input if given nothing. Hex may be\n"
		   "written A6 01, 0xA6,0x01, \\xA6\\x01, a601 or A6h. Exits with 1 if a frame\n"
		   "is bad.\n",
	.options = OPT(MODEL),
	.max_args = ARGS_MAX,
	.run = run_decode,
};
