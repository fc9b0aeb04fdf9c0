// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every word against every property, judged by the lists in tests/words/. */

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/value.h"
#include "script.h"

#define ROWS_MAX	1000
#define COLUMNS_MAX	5
#define WORDS_MAX	1000
#define WORD_SIZE	64

struct list {
	size_t count;
	char *rows[ROWS_MAX][COLUMNS_MAX];
};

static struct list meanings, manuals, released;

#define for_each_word(word, text) \
	for (const char *rest_ = (text); word_next(&rest_, word);)

static bool word_next(const char **rest, char *word)
{
	size_t len;

	if (!*rest || !**rest)
		return false;
	len = strcspn(*rest, "|");
	snprintf(word, WORD_SIZE, "%.*s", (int)len, *rest);
	*rest += len + ((*rest)[len] == '|');
	return true;
}

static void list_load(struct list *list, const char *path)
{
	FILE *file = fopen(path, "r");
	char line[1024];

	CHECK(file);
	while (fgets(line, sizeof(line), file)) {
		char *rest;

		if (*line == '#')
			continue;
		CHECK(list->count < ROWS_MAX);
		rest = strndup(line, strcspn(line, "\n"));
		for (int i = 0; i < COLUMNS_MAX; i++)
			list->rows[list->count][i] = strsep(&rest, "\t");
		list->count++;
	}
	fclose(file);
}

TEST(the_lists_are_there)
{
	list_load(&meanings, "tests/words/meanings.tsv");
	list_load(&manuals, "tests/words/manuals.tsv");
	list_load(&released, "tests/words/released-1.0.0.tsv");
	CHECK(meanings.count > 50 && manuals.count > 150 && released.count > 350);
}

static bool matches(const char *patterns, const char *name)
{
	char pattern[WORD_SIZE];

	for_each_word(pattern, patterns)
		if (!fnmatch(pattern, name, 0))
			return true;
	return false;
}

/* The value that a word gives, or NULL */
static const struct signage_value *taken(const struct signage_model *model, const char *name,
					 const char *word)
{
	signage_job_free(job);
	CHECK_INT(signage_job_new(&job, model, 1), 0);
	unit_context("%s: %s %s", model->name, name, word);
	if (signage_job_set(job, name, word) == -ENOTSUP)
		signage_job_do(job, name, word);
	return signage_job_value_at(job, 0);
}

static void each_model(const struct list *list,
		       void (*check)(const struct signage_model *model, char *const *row))
{
	const struct signage_model *model;

	for (size_t row = 0; row < list->count; row++) {
		size_t found = 0;

		for (size_t i = 0; (model = signage_model_at(i)); i++) {
			if (!matches(list->rows[row][0], model->name))
				continue;
			unit_context("%s: %s", model->name, list->rows[row][1]);
			check(model, list->rows[row]);
			found++;
		}
		CHECK(found);
	}
}

static void released_check(const struct signage_model *model, char *const *row)
{
	char word[WORD_SIZE];

	for_each_word(word, row[3]) {
		if (strcmp(row[2], "-")) {
			CHECK(taken(model, row[1], word));
			CHECK_STR(text_of(0), row[2]);
			continue;
		}
		unit_context("%s: %s", model->name, word);
		CHECK(signage_model_property_find(model, word));
		CHECK_STR(signage_model_property_find(model, word)->name, row[1]);
	}
}

TEST(what_the_first_release_read_correctly_still_works)
{
	each_model(&released, released_check);
}

/* Uses the label with the verb that its property has. */
static const struct signage_property *label_use(const char *label,
						const struct signage_property *wanted)
{
	const char *value = signage_property_choice_at(wanted, 0);

	if (wanted->flags & SIGNAGE_PROPERTY_ACTION)
		CHECK_INT(signage_job_do(job, label, value), 0);
	else if (wanted->flags & SIGNAGE_PROPERTY_READ)
		CHECK_INT(signage_job_get(job, label), 0);
	else
		CHECK_INT(signage_job_set(job, label, value ?: "1"), 0);
	return signage_job_value_at(job, 0)->property;
}

static void label_check(const struct signage_model *model, char *const *row)
{
	const struct signage_property *property = signage_model_property_find(model, row[3]);
	int code = strtol(row[2], NULL, 16);
	char word[WORD_SIZE];

	signage_job_free(job);
	CHECK_INT(signage_job_new(&job, model, 1), 0);
	if (!strcmp(row[2], "-")) {
		CHECK_INT(signage_job_get(job, row[1]), -ENOENT);
		CHECK_HAS(signage_job_error(job), row[3]);
		return;
	}
	CHECK(property && label_use(row[1], property) == property);
	CHECK(property->command->get == code || property->command->set == code);

	for_each_word(word, row[4]) {
		char *equals = strchr(word, '=');

		*equals = '\0';
		CHECK(taken(model, row[1], word));
		CHECK_INT(signage_job_value_at(job, 0)->datum.code, strtol(equals + 1, NULL, 16));
	}
}

TEST(the_manuals_labels_and_values_work_as_printed)
{
	each_model(&manuals, label_check);
}

/* By letters and digits alone, up to any = */
static bool same_word(const char *a, const char *b)
{
	for (;; a++, b++) {
		while (*a && !isalnum(*a))
			a++;
		while (*b && *b != '=' && !isalnum(*b))
			b++;
		if (!*a || tolower(*a) != tolower(*b))
			return !*a && (!*b || *b == '=');
	}
}

static bool has_word(const char *words, const char *wanted)
{
	char word[WORD_SIZE];

	for_each_word(word, words)
		if (same_word(wanted, word))
			return true;
	return false;
}

/* A manual's own words have been checked against their codes above. */
static bool is_plain(const struct signage_model *model, const char *name, const char *word,
		     const char *value)
{
	for (size_t i = 0; i < meanings.count; i++)
		if (!strcmp(meanings.rows[i][1], value) && matches(meanings.rows[i][0], name) &&
		    has_word(meanings.rows[i][2], word))
			return true;
	for (size_t i = 0; i < manuals.count; i++)
		if (!strcmp(manuals.rows[i][3], name) && matches(manuals.rows[i][0], model->name) &&
		    has_word(manuals.rows[i][4], word))
			return true;
	return same_word(word, value);
}

static char vocabulary[WORDS_MAX][WORD_SIZE];
static size_t num_words;

static void word_learn(const char *word, const char *suffix)
{
	size_t i = 0;

	CHECK(num_words < WORDS_MAX);
	snprintf(vocabulary[num_words], WORD_SIZE, "%.*s%s", (int)strcspn(word, "="), word, suffix);
	while (strcmp(vocabulary[i], vocabulary[num_words]))
		i++;
	num_words += i == num_words;
}

static void words_learn(const char *words)
{
	char word[WORD_SIZE];

	for_each_word(word, words) {
		word_learn(word, "");
		word_learn(word, " 1");
	}
}

static void vocabulary_learn(void)
{
	const struct signage_property *property;
	const struct signage_model *model;

	for (size_t i = 0; i < meanings.count; i++)
		words_learn(meanings.rows[i][2]);
	for (size_t i = 0; (model = signage_model_at(i)); i++) {
		sgn_for_each_property(property, model) {
			for (const struct sgn_choice *c = property->choices; c && c->name; c++) {
				words_learn(c->name);
				words_learn(c->synonyms);
			}
		}
	}
}

TEST(any_word_gives_any_property_its_plain_meaning_or_is_refused)
{
	const struct signage_property *property;
	const struct signage_model *model;

	vocabulary_learn();
	for (size_t i = 0; (model = signage_model_at(i)); i++) {
		sgn_for_each_property(property, model) {
			for (size_t w = 0; w < num_words; w++)
				if (taken(model, property->name, vocabulary[w]))
					CHECK(is_plain(model, property->name, vocabulary[w],
						       text_of(0)));
		}
	}
}

static const char *refusal(const char *model, const char *name, const char *word)
{
	CHECK(!taken(signage_model_find(model), name, word));
	return signage_job_error(job);
}

TEST(lock_disables_a_control_and_sets_a_lock)
{
	const struct signage_model *planar = signage_model_find("planar-ps");

	CHECK_STR(taken(planar, "remote-control", "lock")->text, "off");
	CHECK_STR(taken(planar, "remote-lock", "lock")->text, "on");
	refusal("planar-ps", "power", "lock");
	refusal("planar-ps", "power-save", "standby");
	refusal("planar-ps", "power", ".1");
	refusal("planar-ps", "power", "1-");
}

TEST(no_hint_points_at_an_opposite_or_a_stranger)
{
	static const char *const cases[][3] = {
		{ "popai", "power-save", "closed" }, { "popai", "mute", "of" },
		{ "popai", "power", "none" }, { "planar-ps", "remote-lock", "nlock" },
		{ "planar-ps", "input", "hdmi2" }, { "planar-ps", "speaker", "exit" },
		{ "planar-ps", "menu-key", "off" }, { "planar-ps", "h-mirror", "2" },
		{ "philips", "remote", "off" }, { "philips", "unmute", "on" },
		{ "po-5502", "thermostat", "1" }, { "popai", "x-size", "1" },
		{ "planar-ps", "keypad-unlock", "on" }, { "planar-ps", "remote-unlock", "on" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		CHECK(!strstr(refusal(cases[i][0], cases[i][1], cases[i][2]), "did you mean"));
	CHECK_HAS(refusal("planar-ps", "remote-control", "lokc"), "did you mean off?");
	CHECK_HAS(refusal("planar-ps", "H Monitr", "2"), "did you mean wall-columns?");
}
