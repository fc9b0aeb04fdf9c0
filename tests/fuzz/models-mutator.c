// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Nearly every change of a byte breaks a model file, so most mutations here add or drop a line. */

#include "fuzz.h"
#include "model/file/syntax.h"

size_t LLVMFuzzerMutate(u8 *data, size_t size, size_t max_size);
size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size, unsigned int seed);

/* # is a number, @ a property, * its codes, & a model, and ^ a framing, flag or form. */
static const char *const lines[] = {
	"[@]", "[@]\nget=#\nset=#", "[@]\nget=#", "[@]\nset=#\nvalue=#", "[@]\nfrom=&",
	"[@-up]\nset=#\nsize=0", "[@]\n*", "[@]\n*\nbyte=#", "[x#]\n*\nbyte=#\nrange=#-#",
	"[x#]\n*\nvalue=#", "[x#]\n*\nflags=view", "extends=&", "framing=^", "remove=@",
	"default-id=#", "broadcast-id=#", "start-up=#s", "get=#", "set=#", "get=none", "set=none",
	"range=#-#", "range=-#-#", "scale=#", "choices=c#:#", "choices=on:#,off:#", "unlisted=u:#",
	"choices=power:#,mute:#", "drop-choices=on", "value=#", "access=do", "access=get",
	"access=set", "access=event", "flags=^", "flags=no-^", "form=^", "byte=#", "selector=#",
	"sub-code=#", "size=#", "fill=#,#", "keep=#", "keep=none", "tied=#", "hidden=#", "group=#",
};

static const char *const forms[] = {
	"byte", "nibble", "ordinal", "word", "whole", "decimal", "label", "hex",
};

static const char *word_for(const char *line, unsigned int number)
{
	if (!strncmp(line, "framing", strlen("framing")))
		return signage_framing_name(1 + number % SIGNAGE_FRAMING_LAST);
	if (!strncmp(line, "form", strlen("form")))
		return forms[number % ARRAY_SIZE(forms)];
	return sgn_flag_words[number % 9].name;
}

/* The built-in model that the file mentions, whose names and codes are worth using */
static const struct signage_model *model_in(const u8 *data, size_t size, unsigned int *seed)
{
	const struct signage_model *model;

	for (size_t i = 0; rand_r(seed) % 8 && (model = signage_model_at(i)); i++)
		if (memmem(data, size, model->name, strlen(model->name)))
			return model;
	return model_of(rand_r(seed));
}

static void line_make(struct sgn_text *text, const struct signage_model *model, unsigned int *seed)
{
	static const unsigned int limits[] = { 2, 4, 4, 8, 33, 0x100, 0x100, 0x10000 };
	const char *line = lines[rand_r(seed) % ARRAY_SIZE(lines)];

	for (const char *at = line; *at; at++) {
		unsigned int number = rand_r(seed);
		const struct signage_property *row = property_of(model, number);

		if (*at == '#')
			sgn_text_add(text, "%u", number / 8 % limits[number % 8]);
		else if (*at == '@')
			sgn_text_add(text, "%s", row->name);
		else if (*at == '&')
			sgn_text_add(text, "%s", model_of(number)->name);
		else if (*at == '^')
			sgn_text_add(text, "%s", word_for(line, number));
		else if (*at == '*')
			sgn_text_add(text, "get=%d\nset=%d", row->command->get, row->command->set);
		else
			sgn_text_add(text, "%c", *at);
	}
	sgn_text_add(text, "\n");
}

/* Where the line after the one at @at starts */
static size_t next_line(const u8 *data, size_t size, size_t at)
{
	const u8 *end = memchr(data + at, '\n', size - at);

	return end ? (size_t)(end + 1 - data) : size;
}

size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size, unsigned int seed)
{
	unsigned int how = rand_r(&seed) % 8;
	size_t start = next_line(data, size, rand_r(&seed) % (size + 1));
	size_t end = how < 3 ? next_line(data, size, start) : start;
	char buf[SIGNAGE_TEXT_MAX];
	struct sgn_text line = sgn_text_start(buf, sizeof(buf));

	if (how)
		line_make(&line, model_in(data, size, &seed), &seed);
	if (how == 7 || size - (end - start) + line.len > max_size)
		return LLVMFuzzerMutate(data, size, max_size);
	memmove(data + start + line.len, data + end, size - end);
	memcpy(data + start, buf, line.len);
	return size - (end - start) + line.len;
}
