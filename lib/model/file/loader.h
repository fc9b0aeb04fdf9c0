/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A file is read into sections. Its head gives the model and the rows that it inherits. Each
 * other section changes or adds a row, rows with the same codes are joined in one command,
 * and the checker judges the result.
 */
#ifndef SGN_LOADER_H
#define SGN_LOADER_H

#include <limits.h>

#include "syntax.h"

#define SGN_MODEL_FILE_MAX	(256 << 10)
#define SGN_EXTENDS_MAX		8	/* files in one chain */

struct sgn_model_file {
	unsigned int holders;
	const char *path;
	const char *reference;
	const struct signage_model *parent;	/* its rows lend their texts; or NULL */
	struct sgn_arena arena;
	struct signage_model model;
};

struct sgn_entry {
	enum sgn_key key;
	unsigned int line;
	char *value;		/* lasts as long as the model, and may be cut up */
};

struct sgn_section {
	const char *name;
	unsigned int line;
	unsigned int lines[SGN_NUM_KEYS];	/* where each key last stands, or 0 */
	struct sgn_entry *entries;
	size_t count;
};

/**
 * struct sgn_draft - a row in the making
 * @row: its command is NULL until the rows are joined
 * @command: the row's own idea of its command
 * @joined: the command that it ends up in
 * @base: the row that it inherits, or NULL
 * @section: empty if the file does not mention it
 * @access: as given, or 0
 * @flags_on: as given
 * @flags_off: likewise
 * @choice_lines: for each choice its line, or 0 if it is inherited; NULL if all are
 */
struct sgn_draft {
	struct signage_property row;
	struct sgn_command command;
	struct sgn_command *joined;
	const struct signage_property *base;
	const struct sgn_section *section;
	unsigned int access;
	unsigned int flags_on;
	unsigned int flags_off;
	unsigned int *choice_lines;
};

struct sgn_loader {
	struct sgn_model_file *file;
	struct sgn_section head;
	struct sgn_section *sections;
	size_t num_sections;
	struct sgn_draft *drafts;
	size_t num_drafts;
	struct sgn_arena scratch;	/* holds the sections and the drafts */
	unsigned int line;		/* to blame for a failure */
	struct sgn_problem *problem;
};

/* Where a model file is */
struct sgn_place {
	char path[PATH_MAX];	/* for messages */
	char real[PATH_MAX];
};

#define sgn_refuse(loader, ...)	sgn_fail((loader)->problem, -EINVAL, __VA_ARGS__)

#define sgn_for_each_entry(entry, section) \
	for (size_t i_ = 0; i_ < (section)->count && ((entry) = &(section)->entries[i_]); i_++)
#define sgn_for_each_draft(draft, loader) \
	for (size_t j_ = 0; j_ < (loader)->num_drafts && ((draft) = &(loader)->drafts[j_]); j_++)

static inline bool sgn_draft_has(const struct sgn_draft *draft, enum sgn_key key)
{
	return draft->section->lines[key];
}

/* folder.c. Finds a regular file that is not too large, as sgn_model_load() takes its name. */
int sgn_model_locate(struct sgn_place *place, const char *name, const char *beside,
		     struct sgn_problem *problem);

/* sections.c. The problem has the file and the line. */
int sgn_sections_read(struct sgn_loader *loader, const char *text, const char *path);
/* The value of a key that stands once, or NULL. Makes its line the one to blame. */
char *sgn_section_value(struct sgn_loader *loader, const struct sgn_section *section,
			enum sgn_key key);

/* The steps from sections to a table, in their order */
int sgn_head_take(struct sgn_loader *loader);
int sgn_drafts_make(struct sgn_loader *loader);
int sgn_commands_join(struct sgn_loader *loader);
int sgn_table_make(struct sgn_loader *loader);

/* row.c and choices.c. These apply the draft's section. */
int sgn_row_take(struct sgn_loader *loader, struct sgn_draft *draft);
int sgn_choices_take(struct sgn_loader *loader, struct sgn_draft *draft);

#endif /* SGN_LOADER_H */
