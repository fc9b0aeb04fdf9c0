// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "dialogue.h"
#include "print/print.h"
#include "raw-frame.h"
#include "util/file.h"

#define PLACEHOLDER	"xx"

static int read_bytes(struct signage_request *request, const struct signage_model *model,
		      const char *text, bool tells, struct sgn_problem *problem)
{
	struct capture capture = { .paste.model = model };
	int err = capture_parse(&capture, text, NULL, problem);
	size_t len = capture_num_bytes(&capture);

	if (!err && !len)
		err = sgn_fail(problem, -EINVAL, "no bytes; give one frame in hex");
	if (!err && len > sizeof(request->data))
		err = sgn_fail(problem, -E2BIG, "more than %zu bytes", sizeof(request->data));
	if (!err) {
		memcpy(request->data, capture.bytes, len);
		request->len = len;
	}
	if (!err && tells)
		print_notes(&capture.paste);
	capture_free(&capture);
	return err;
}

/* The placeholder, if no number follows it; or NULL */
static const char *find_placeholder(const char *text)
{
	const char *last = NULL;

	for (const char *at = text; (at = strcasestr(at, PLACEHOLDER)); at++)
		last = at;
	return last && !strpbrk(last, "0123456789") ? last : NULL;
}

static bool is_checked_frame(const struct signage_request *request,
			     const struct signage_model *model)
{
	struct signage_message *message = decode_message(model, request->data, request->len, NULL);
	const struct signage_record *frame = signage_message_record(message);
	bool is_good = frame->kind && frame->len == request->len &&
		       !(frame->flags & SIGNAGE_FLAG_UNCHECKED);

	signage_message_free(message);
	return is_good;
}

/* Trying every value needs no knowledge of how a framing sums, or how the bytes were written. */
static int fill_checksum(struct signage_request *request, const struct signage_model *model,
			 const char *text, const char *placeholder, struct sgn_problem *problem)
{
	for (unsigned int i = 0; i < 2 * (UINT8_MAX + 1); i++) {
		char *filled = xasprintf("%.*s%s%02X%s", (int)(placeholder - text), text,
					 i % 2 ? "0x" : "", i / 2,
					 placeholder + strlen(PLACEHOLDER));
		struct signage_request found = { 0 };
		bool fits = !read_bytes(&found, model, filled, false, problem) &&
			    is_checked_frame(&found, model);

		free(filled);
		if (!fits)
			continue;
		if (request->len && memcmp(request, &found, sizeof(found)))
			return sgn_fail(problem, -EINVAL,
					"these numbers make a frame both in hex and in decimal; "
					"write them with 0x");
		*request = found;
	}
	if (request->len)
		return 0;
	return sgn_fail(problem, -EINVAL,
			"no checksum in place of " PLACEHOLDER " makes this a valid frame; "
			"check its length byte");
}

int raw_frame_read(struct signage_request *request, const struct signage_model *model,
		   const struct options *options, struct sgn_problem *problem)
{
	char *typed = join_words(options->args, options->num_args), *text;
	int err = sgn_file_decode(typed, strlen(typed), &text, problem);
	const char *placeholder = err ? NULL : find_placeholder(text);

	*request = (struct signage_request){ 0 };
	if (!err)
		err = read_bytes(request, model, text, !placeholder, problem);
	if (placeholder && (err || !is_checked_frame(request, model))) {
		*request = (struct signage_request){ 0 };
		err = fill_checksum(request, model, text, placeholder, problem);
	}
	free(typed);
	free(text);
	return err;
}
