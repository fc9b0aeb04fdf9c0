// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each valid example frame of the manuals, by name. named-vectors.tsv has a row
 * for each: the command that gives a request's bytes, or the text of a reply.
 * After "!" come the text of a frame that has no command, and the reason.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "script.h"

enum { FRAMING, MEANING, MODELS, ID, COMMAND, COLUMNS };

static void encodes(const char *model, int id, const char *text, const struct bytes *want)
{
	struct signage_request requests[2];

	script(model, id, text);
	CHECK_INT(signage_job_encode(job, requests, 2), 1);
	CHECK_INT(requests[0].len, want->len);
	CHECK(!memcmp(requests[0].data, want->data, want->len));
}

static void decodes(const char *model, int id, const struct bytes *bytes, const char *want)
{
	struct signage_message *message;

	CHECK_INT(signage_message_decode(&message, signage_model_find(model), bytes->data,
					 bytes->len, NULL), 0);
	CHECK_STR(signage_message_text(message), want);
	CHECK_INT(signage_message_record(message)->id, id);
	CHECK_INT(signage_message_record(message)->len, bytes->len);
	signage_message_free(message);
}

/* Returns whether the row is an exception. */
static bool row_check(const struct vector *vector, char *line)
{
	char *columns[COLUMNS], *model, *reason;
	int i, id;

	for (i = 0; i < COLUMNS; i++)
		columns[i] = strsep(&line, "\t\n");
	CHECK(columns[COMMAND]);
	CHECK_STR(columns[FRAMING], vector->file);
	CHECK_STR(columns[MEANING], vector->meaning);
	id = strcmp(columns[ID], "all") ? atoi(columns[ID]) : SIGNAGE_ID_ALL;

	reason = strstr(columns[COMMAND], " | ");
	CHECK_INT(!!reason, columns[COMMAND][0] == '!');
	if (reason)
		*reason = '\0';

	while ((model = strsep(&columns[MODELS], ","))) {
		if (reason)
			decodes(model, id, &vector->bytes, columns[COMMAND] + 2);
		else if (vector->tx)
			encodes(model, id, columns[COMMAND], &vector->bytes);
		else
			decodes(model, id, &vector->bytes, columns[COMMAND]);
	}
	return reason;
}

TEST(every_valid_example_has_a_named_command_or_meaning)
{
	FILE *file = fopen("tests/unit/named-vectors.tsv", "r");
	const struct vector *vector;
	int exceptions = 0;
	char line[1024];
	size_t i;

	CHECK(file && fgets(line, sizeof(line), file));
	for (i = 0; (vector = vector_at(i)); i++) {
		if (!vector->valid)
			continue;
		CHECK(fgets(line, sizeof(line), file));
		exceptions += row_check(vector, line);
	}
	CHECK(!fgets(line, sizeof(line), file));
	CHECK_INT(exceptions, 5);
	fclose(file);
}

/* Codes that no manual has an example of, with bytes worked out from its tables */
static const struct {
	const char *model;
	const char *script;
	const char *frame;
} worked[] = {
	{ "philips", "get power", "05 01 00 19 1D" },
	{ "philips", "set wall on; set wall-frame-compensation off; set wall-columns 3; set wall-rows 2; set wall-column 2; set wall-row 1",
	  "09 01 00 22 01 00 02 12 3B" },
	{ "philips", "set power on", "06 01 00 18 02 1D" },
	{ "philips", "set cold-start last", "06 01 00 A3 02 A6" },
	{ "philips", "set input usb-c", "09 01 00 AC 1F 00 00 00 BB" },
	{ "philips", "set mute on", "06 01 00 47 01 41" },
	{ "philips", "get mute", "05 01 00 46 42" },
	{ "philips", "set backlight off", "06 01 00 72 01 74" },
	{ "philips", "set freeze on", "06 01 00 77 01 71" },
	{ "philips", "do volume-up", "07 01 00 41 01 02 44" },
	{ "philips", "do audio-out-volume-down", "07 01 00 41 02 00 45" },
	{ "philips", "get hours", "06 01 00 0F 02 0A" },
	{ "philips", "get signal", "05 01 00 59 5D" },
	{ "philips", "get temperature", "05 01 00 2F 2B" },
	{ "philips", "get firmware", "06 01 00 A1 01 A7" },
	{ "philips", "set switch-on-delay 30", "06 01 00 54 1E 4D" },
	{ "philips-v1", "get power", "04 01 19 1C" },
	{ "philips-v1", "set volume 25", "05 01 44 19 59" },
	{ "iiyama-lh54", "get red-gain", "A6 01 00 00 00 03 01 37 92" },
	{ "hitachi-ds", "set pixel-shift auto", "A6 01 00 00 00 04 01 B2 5B 4B" },
	{ "hitachi-ds", "set schedule-7 on 08:00-18:30 media player mon-fri tag 3",
	  "A6 01 00 00 00 0B 01 5A 71 08 00 12 1E 16 3F 03 A8" },
	{ "popai", "set color-system ntsc4", "02 00 01 01 00 2A 01 03 03" },
	{ "planar-ps", "set power on", "801s!001\r" },
	{ "planar-ps", "get power", "801gl000\r" },
	{ "planar-ps", "set input dvi", "801s\"006\r" },
	{ "planar-ps", "set tint 32", "801s\203032\r" },
	{ "planar-ps", "set keypad-lock on", "801sC000\r" },
	{ "planar-ps", "set remote-lock on", "801sB000\r" },
	{ "planar-ps", "set remote-control pass through", "801sB002\r" },
	{ "planar-ps", "set wall-row 10", "801s\247010\r" },
	{ "planar-ps", "do key menu", "801sA002\r" },
	{ "planar-ps", "do factory-reset", "801s~000\r" },
	{ "planar-ps", "get firmware", "@01g\33400000000000\r" },
	{ "planar-ps-noid", "set wall-columns 3", "5\244003\r" },
};

TEST(commands_without_an_example_give_the_bytes_of_their_tables)
{
	size_t i;

	for (i = 0; i < sizeof(worked) / sizeof(worked[0]); i++) {
		struct bytes want = frame_bytes(worked[i].frame);

		unit_context("%s: %s", worked[i].model, worked[i].script);
		encodes(worked[i].model, 1, worked[i].script, &want);
	}
}
