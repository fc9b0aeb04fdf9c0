/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The file of a display's settings that "signagectl save" writes. */
#ifndef TOOLS_SETTINGS_H
#define TOOLS_SETTINGS_H

#include <signage.h>

#include "message.h"

#define SETTINGS_HEAD		"signage-settings"
#define SETTINGS_BODY		"settings"
#define SETTINGS_VERSION	1

struct setting {
	const struct signage_property *property;
	size_t index;		/* of the value in the job */
	unsigned int line;
};

/* Zeroed, there are none. */
struct settings {
	const struct signage_model *model;
	struct setting *list;	/* in the order of the model's table */
	size_t count;
	struct signage_job *job; /* holds the values, and never runs */
};

/* These check every name and value. @settings needs settings_free() even if they fail. */
int settings_load(struct settings *settings, const char *path, struct problem *problem);
/* @text is from text_decode(), and @name is what a problem calls the file. */
int settings_parse(struct settings *settings, const char *text, const char *name,
		   struct problem *problem);
void settings_free(struct settings *settings);

const struct signage_value *settings_value(const struct settings *settings, size_t index);

#endif
