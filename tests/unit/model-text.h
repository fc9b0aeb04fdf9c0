/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Model files in a folder of the test's own, which is also the folder of models. */
#ifndef UNIT_MODEL_TEXT_H
#define UNIT_MODEL_TEXT_H

#include "script.h"

/* Each takes four lines. */
#define EXTENDS(parent)		"[signage-model]\nversion = 1\nname = t\nextends = " parent "\n"
#define FAMILY(framing)		"[signage-model]\nversion = 1\nname = t\nframing = " framing "\n"

/* Of the last model_load() */
extern const struct signage_model *loaded;
extern char load_error[SIGNAGE_ERROR_MAX];

/* Returns its path, which lasts until the next call. */
const char *file_put(const char *name, const char *text);
int model_load(const char *name);
/* Makes @text the model "t". It has to load, or else to fail with @cause on @line. */
void model_is(const char *text);
void model_is_refused(const char *text, unsigned int line, const char *cause);

#endif
