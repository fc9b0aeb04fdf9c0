/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The file of a display's settings that "signagectl save" writes. */
#ifndef SGN_SETTINGS_H
#define SGN_SETTINGS_H

#include <signage.h>

#include "model/catalog.h"

#define SGN_SETTINGS_HEAD		"signage-settings"
#define SGN_SETTINGS_BODY		"settings"
#define SGN_SETTINGS_VERSION	1

struct sgn_setting {
	const struct signage_property *property;
	size_t index;		/* of the value in the job */
	unsigned int line;
};

/* Zeroed, there are none. */
struct sgn_settings {
	const struct sgn_shelf *known;	/* if set, the model is looked for there first */
	const struct signage_model *model;
	struct sgn_setting *list;	/* in the order of the model's table */
	size_t count;
	struct signage_job *job; /* holds the values, and never runs */
	struct sgn_arena arena;
};

/* These check every name and value. @settings needs sgn_settings_free() even if they fail. */
int sgn_settings_load(struct sgn_settings *settings, const char *path, struct sgn_problem *problem);
/* @text is from sgn_file_decode(), and @name is what a problem calls the file. */
int sgn_settings_parse(struct sgn_settings *settings, const char *text, const char *name,
		       struct sgn_problem *problem);
void sgn_settings_free(struct sgn_settings *settings);

const struct signage_value *sgn_settings_value(const struct sgn_settings *settings, size_t index);

#endif
