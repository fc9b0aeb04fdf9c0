// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every word means one thing, and is safe in a shell, a saved file, a topic and a template. */

#include "check.h"
#include "util/file.h"
#include "util/name.h"

#define LETTERS		"abcdefghijklmnopqrstuvwxyz"
#define PLAIN		LETTERS "0123456789"
#define CHOICE_MARKS	"-.:"
#define SYNONYM_MARKS	"-.:+/"

static bool is_word(const char *word, const char *marks)
{
	size_t len = 0;

	while (word[len] && (strchr(PLAIN, word[len]) || (len && strchr(marks, word[len]))))
		len++;
	return len && !word[len] && len <= SGN_WORD_MAX;
}

static int bad_word(struct sgn_check *check, enum sgn_key key, const char *word, const char *marks)
{
	return sgn_object(check, key,
			  "bad name \"%.60s\"; use up to %d of a-z and 0-9, with any of \"%s\" between them",
			  word, SGN_WORD_MAX, marks);
}

/* A value that ended in - would pass for a step. */
int sgn_check_name(struct sgn_check *check, enum sgn_key key, const char *name, const char *marks)
{
	if (is_word(name, marks) && strchr(PLAIN, name[strlen(name) - 1]))
		return 0;
	return bad_word(check, key, name, marks);
}

int sgn_check_sentence(struct sgn_check *check, enum sgn_key key, const char *text)
{
	size_t left = text ? strlen(text) : 0, len;
	uint32_t c;

	if (left > SGN_SENTENCE_MAX)
		return sgn_object(check, key, "the text is longer than %d bytes", SGN_SENTENCE_MAX);
	for (; left; text += len, left -= len) {
		len = sgn_utf8_next(text, left, &c);
		if (!len)
			return sgn_object(check, key,
					  "the text is not UTF-8; save the file as UTF-8");
		if (c < ' ' || (c >= 0x7f && c <= 0x9f))
			return sgn_object(check, key, "the text has a control character");
	}
	return 0;
}

static int check_synonyms(struct sgn_check *check, enum sgn_key key, const char *synonyms)
{
	char word[SGN_NAME_SIZE];

	for (int count = 1; sgn_name_next(&synonyms, word); count++) {
		if (!is_word(word, SYNONYM_MARKS))
			return bad_word(check, key, word, SYNONYM_MARKS);
		if (count > SGN_SYNONYMS_MAX)
			return sgn_object(check, key, "more than %d synonyms", SGN_SYNONYMS_MAX);
	}
	return 0;
}

/* A name goes before a synonym, so only two of a kind conflict. */
static int check_apart(struct sgn_check *check, enum sgn_key key, const struct sgn_choice *a,
		       const struct sgn_choice *b)
{
	const char *synonyms = a->synonyms;
	char word[SGN_NAME_SIZE];

	if (sgn_name_equal(a->name, b->name) || sgn_name_equal(b->name, a->name))
		return sgn_object(check, key, "%s and %s are the same name; choose another",
				  a->name, b->name);
	while (b->synonyms && sgn_name_next(&synonyms, word))
		if (sgn_name_among(word, b->synonyms))
			return sgn_object(check, key, "\"%s\" would mean both %s and %s", word,
					  a->name, b->name);
	return 0;
}

/* Words are compared without their marks, so 15 would select a value that is called 1.5. */
static bool hides_number(const struct signage_property *row, const char *word, int code)
{
	int number = word[0] - '0';

	if (row->type != SIGNAGE_TYPE_NUMBER || strpbrk(word, LETTERS))
		return false;
	return word[1] || (number >= row->min && number <= row->max &&
			   number != (long long)code * (row->scale ?: 1));
}

static int check_choice(struct sgn_check *check, const struct signage_property *row,
			const struct sgn_choice *choice)
{
	const char *synonyms = choice->synonyms;
	char word[SGN_NAME_SIZE];

	if (sgn_check_name(check, SGN_KEY_CHOICES, choice->name, CHOICE_MARKS) ||
	    check_synonyms(check, SGN_KEY_CHOICES, synonyms))
		return -EINVAL;

	strcpy(word, choice->name);
	do {
		if (hides_number(row, word, choice->code))
			return sgn_object(check, SGN_KEY_CHOICES,
					  "beside a range, \"%s\" passes for a number; put a letter in it",
					  word);
	} while (sgn_name_next(&synonyms, word));

	for (const struct sgn_choice *other = row->choices; other < choice; other++) {
		if (check_apart(check, SGN_KEY_CHOICES, choice, other))
			return -EINVAL;
		if (other->code == choice->code)
			return sgn_object(check, SGN_KEY_CHOICES,
					  "%s and %s both have code 0x%02x; put one in drop-choices, or write %s|%s for a synonym",
					  other->name, choice->name, choice->code, other->name,
					  choice->name);
	}
	return 0;
}

static int check_choices(struct sgn_check *check, const struct signage_property *row)
{
	for (size_t i = 0; sgn_check_next_choice(check); i++) {
		if (i == SGN_CHOICES_MAX)
			return sgn_object(check, SGN_KEY_CHOICES, "more than %d choices",
					  SGN_CHOICES_MAX);
		if (check_choice(check, row, &row->choices[i]))
			return -EINVAL;
	}
	return 0;
}

static int check_sentences(struct sgn_check *check, const struct signage_property *row)
{
	const struct sgn_homonym *homonym = row->homonym ?: &(const struct sgn_homonym) { 0 };
	const struct sgn_command *command = row->command;

	if (row->homonym && (!homonym->spelling || !homonym->warning))
		return sgn_object(check, SGN_KEY_HOMONYM, "give both homonym and homonym-warning");
	return sgn_check_sentence(check, SGN_KEY_DESCRIPTION, row->description) ?:
	       sgn_check_sentence(check, SGN_KEY_UNIT, row->unit) ?:
	       sgn_check_sentence(check, SGN_KEY_HOMONYM, homonym->spelling) ?:
	       sgn_check_sentence(check, SGN_KEY_HOMONYM_WARNING, homonym->warning) ?:
	       sgn_check_sentence(check, SGN_KEY_HIDDEN_WARNING, command->hidden_warning) ?:
	       sgn_check_sentence(check, SGN_KEY_FAMILY, command->family);
}

int sgn_check_words(struct sgn_check *check, const struct signage_property *row)
{
	const struct sgn_choice own = { .name = row->name, .synonyms = row->synonyms };
	const struct signage_property *other;

	if (sgn_check_name(check, SGN_KEY_NAME, row->name, "-") ||
	    check_synonyms(check, SGN_KEY_SYNONYMS, row->synonyms) ||
	    check_synonyms(check, SGN_KEY_TITLES, row->command->titles) ||
	    check_sentences(check, row) || check_choices(check, row))
		return -EINVAL;

	sgn_for_each_property(other, check->model) {
		const struct sgn_choice its = { .name = other->name, .synonyms = other->synonyms };

		if (other == row)
			break;
		check->flaw.other = other;
		if (check_apart(check, SGN_KEY_SYNONYMS, &own, &its))
			return -EINVAL;
	}
	return 0;
}
