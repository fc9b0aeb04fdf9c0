// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The named values of a property: those that it inherits, less those dropped, and its own. */

#include "loader.h"
#include "util/name.h"

struct choice_list {
	struct sgn_choice choices[SGN_CHOICES_MAX];
	unsigned int lines[SGN_CHOICES_MAX];	/* 0 for what is inherited */
	size_t count;
};

/* The count, if it is not there */
static size_t choice_index(const struct choice_list *list, const char *name)
{
	size_t i = 0;

	while (i < list->count && !sgn_name_equal(name, list->choices[i].name))
		i++;
	return i;
}

static int choice_drop(struct sgn_loader *loader, struct choice_list *list, const char *name)
{
	size_t i = choice_index(list, name);

	if (i == list->count)
		return sgn_refuse(loader,
				  "no inherited choice is called \"%.40s\"; give names, with commas between them",
				  name);
	list->count--;
	memmove(&list->choices[i], &list->choices[i + 1],
		(list->count - i) * sizeof(*list->choices));
	return 0;
}

/* A name may hold a ratio such as 16:9. Any other colon is the sign of a missing comma. */
static bool has_stray_colon(const char *names)
{
	for (const char *colon = names; (colon = strchr(colon, ':')); colon++) {
		const char *start = colon, *end = colon + 1 + strspn(colon + 1, "0123456789");

		while (start > names && strchr("0123456789.", start[-1]))
			start--;
		if (start == colon || end == colon + 1 || !strchr("|", end[strspn(end, " ")]) ||
		    (start > names && !strchr("|- ", start[-1])))
			return true;
	}
	return false;
}

static int choice_parse(struct sgn_loader *loader, char *item, struct sgn_choice *choice)
{
	char *code = strrchr(item, ':'), *names = item;

	if (!code || strchr("|:", *item))
		return sgn_refuse(loader, "bad choice \"%.40s\"; write NAME:CODE, like usb-c:0x1f",
				  item);
	*code++ = '\0';
	if (has_stray_colon(item))
		return sgn_refuse(loader, "bad choice \"%.40s\"; put commas between choices", item);
	choice->name = sgn_name_tidy(sgn_trim(strsep(&names, "|")));
	choice->synonyms = sgn_names_tidy(names);
	return sgn_parse_integer(sgn_trim(code), "the code", -SGN_NUMBER_MAX, SGN_NUMBER_MAX,
				 &choice->code, loader->problem);
}

static int choice_add(struct sgn_loader *loader, const struct signage_property *row,
		      struct choice_list *list, struct sgn_choice *choice)
{
	size_t i = choice_index(list, choice->name);

	if (i == SGN_CHOICES_MAX)
		return sgn_refuse(loader, "more than %d choices", SGN_CHOICES_MAX);
	if (list->lines[i])
		return sgn_refuse(loader, "%.40s is given twice; keep one", choice->name);
	if (i < list->count) {
		choice->name = list->choices[i].name;
		choice->synonyms = choice->synonyms ?: list->choices[i].synonyms;
	} else {
		choice->synonyms = choice->synonyms ?: sgn_usual_synonyms(row, choice->name);
		list->count++;
	}
	list->choices[i] = *choice;
	list->lines[i] = loader->line;
	return 0;
}

static int entry_take(struct sgn_loader *loader, const struct signage_property *row,
		      struct choice_list *list, const struct sgn_entry *entry)
{
	char *rest = entry->value, *item;
	int err = 0;

	loader->line = entry->line;
	while (!err && (item = sgn_list_next(&rest, ","))) {
		struct sgn_choice choice = { .unlisted = entry->key == SGN_KEY_UNLISTED };

		if (entry->key == SGN_KEY_DROP_CHOICES)
			err = choice_drop(loader, list, item);
		else
			err = choice_parse(loader, item, &choice) ?:
			      choice_add(loader, row, list, &choice);
	}
	return err;
}

int sgn_choices_take(struct sgn_loader *loader, struct sgn_draft *draft)
{
	struct signage_property *row = &draft->row;
	const struct sgn_entry *entry;
	struct choice_list list = { 0 };
	struct sgn_choice *choices;

	for (; row->choices && row->choices[list.count].name; list.count++)
		list.choices[list.count] = row->choices[list.count];
	sgn_for_each_entry(entry, draft->section)
		if (entry->key == SGN_KEY_DROP_CHOICES && entry_take(loader, row, &list, entry))
			return -EINVAL;
	sgn_for_each_entry(entry, draft->section)
		if ((entry->key == SGN_KEY_CHOICES || entry->key == SGN_KEY_UNLISTED) &&
		    entry_take(loader, row, &list, entry))
			return -EINVAL;

	row->choices = NULL;
	if (!list.count)
		return 0;
	choices = sgn_arena_alloc(&loader->file->arena, (list.count + 1) * sizeof(*choices));
	draft->choice_lines = sgn_arena_alloc(&loader->scratch, list.count * sizeof(*list.lines));
	if (!choices || !draft->choice_lines)
		return sgn_fail_memory(loader->problem);
	memcpy(draft->choice_lines, list.lines, list.count * sizeof(*list.lines));
	row->choices = memcpy(choices, list.choices, list.count * sizeof(*choices));
	return 0;
}
