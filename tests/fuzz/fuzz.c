// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <getopt.h>
#include <unistd.h>

#include "common/util.h"
#include "fuzz.h"
#include "model/file/loader.h"

/* The most that every codec can put in a frame's buffer */
#define PAYLOAD_MAX	54

void fuzz_fail(const char *file, int line, const char *what, const char *got, const char *want)
{
	fprintf(stderr, "%s:%d: not true: %s\n", file, line, what);
	if (got)
		fprintf(stderr, "     got: \"%s\"\nexpected: \"%s\"\n", got, want);
	abort();
}

void fuzz_same(const char *file, int line, const char *got, const char *want)
{
	if (strcmp(got ?: "", want ?: ""))
		fuzz_fail(file, line, "the texts are the same", got ?: "", want ?: "");
}

const u8 *take_bytes(struct input *input, size_t *len)
{
	const u8 *bytes = input->at;

	*len = signage_sooner(*len, input->left);
	input->at += *len;
	input->left -= *len;
	return bytes;
}

u8 take_byte(struct input *input)
{
	if (!input->left)
		return 0;
	input->left--;
	return *input->at++;
}

char *take_line(struct input *input)
{
	const u8 *end = memchr(input->at, '\n', input->left);
	size_t len = end ? (size_t)(end - input->at) : input->left;
	const char *line = (const char *)take_bytes(input, &len);

	take_byte(input);
	return must(strndup(line, len));
}

static struct input *read_input;
static size_t read_most;

void read_from(struct input *input, size_t most)
{
	read_input = input;
	read_most = most;
}

typeof(read) __wrap_read, __real_read;
ssize_t __wrap_read(int fd, void *buf, size_t len)
{
	const u8 *bytes;

	if (!read_input)
		return __real_read(fd, buf, len);
	len = signage_sooner(len, read_most);
	bytes = take_bytes(read_input, &len);
	memcpy(buf, bytes, len);
	return len;
}

unsigned int num_model_files;

typeof(sgn_model_locate) __wrap_sgn_model_locate;
int __wrap_sgn_model_locate(struct sgn_place *place, const char *name, const char *beside,
			    struct sgn_problem *problem)
{
	if (strlen(name) != 1 || (unsigned int)(*name - '0') >= num_model_files)
		return sgn_fail(problem, -ENOENT, "unknown model");
	strcpy(place->path, name);
	strcpy(place->real, name);
	return 0;
}

void take_arguments(struct input *input, struct arguments *args, const char *order)
{
	*args = (struct arguments) { 1, { xstrdup("program") } };
	optind = 0;
	opterr = 0;
	REQUIRE(getopt(args->count, args->vector, order) == -1);

	while (args->count < ARGUMENTS_MAX && input->left && *input->at != '\n')
		args->vector[args->count++] = take_line(input);
}

void arguments_free(struct arguments *args)
{
	while (args->count)
		free(args->vector[--args->count]);
}

u32 framings_of(unsigned int number)
{
	static u32 sets[SIGNAGE_FRAMINGS_ALL];
	static size_t count;

	if (!count)
		for (u32 set = 0; set <= SIGNAGE_FRAMINGS_ALL; set++)
			if (signage_framings_valid(set))
				sets[count++] = set;
	REQUIRE(count);
	return sets[number % count];
}

const struct signage_model *model_of(unsigned int number)
{
	size_t count = 1;

	while (signage_model_at(count))
		count++;
	return signage_model_at(number % count);
}

const struct signage_property *property_of(const struct signage_model *model, unsigned int number)
{
	const struct signage_property *property;
	size_t count = 0;

	sgn_for_each_property(property, model) {
		count++;
	}
	REQUIRE(count);
	return signage_model_property_at(model, number % count);
}

size_t take_frame(struct input *input, enum signage_framing framing, struct sgn_packet *packet,
		  u8 *frame)
{
	size_t len = take_byte(input) % (PAYLOAD_MAX + 1);
	const u8 *payload;

	if (packet->op >= SGN_OP_NOTIFICATION)
		packet->op = framing == SIGNAGE_FRAMING_POPAI ? SGN_OP_NOTIFICATION :
			     framing == SIGNAGE_FRAMING_F_FRAME ? SGN_OP_REPORT : SGN_OP_KEY;
	if (packet->op == SGN_OP_REFUSAL)
		packet->status = take_byte(input);

	payload = take_bytes(input, &len);
	sgn_payload_set(&packet->payload, payload, len);
	return sgn_codec(framing)->build(packet, frame);
}

bool is_printable(const char *text)
{
	while (*text >= ' ' && *text <= '~')
		text++;
	return !*text;
}

void check_value(const struct signage_value *value)
{
	const char *text = signage_value_text(value), *error = signage_value_error(value);
	char digits[16];
	int number;

	REQUIRE(signage_value_property(value));
	REQUIRE(!text || (is_printable(text) && strlen(text) < SIGNAGE_TEXT_MAX));
	REQUIRE(is_printable(error));
	REQUIRE((signage_value_status(value) < 0) == (*error != '\0'));
	if (signage_value_number(value, &number))
		return;
	snprintf(digits, sizeof(digits), "%d", number);
	REQUIRE_SAME(text, digits);
}

bool accepted(int err, struct sgn_problem *problem)
{
	REQUIRE(err >= 0 || problem->text[0]);
	problem->text[0] = '\0';
	return err >= 0;
}
