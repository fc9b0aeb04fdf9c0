// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "model-text.h"

const struct signage_model *loaded;
char load_error[SIGNAGE_ERROR_MAX];

static char folder[PATH_MAX / 2];

static int entry_remove(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	return remove(path);
}

static void folder_remove(void)
{
	nftw(folder, entry_remove, 1, FTW_DEPTH | FTW_PHYS);
}

const char *file_put(const char *name, const char *text)
{
	static char path[PATH_MAX];
	FILE *file;

	if (!*path) {
		snprintf(folder, sizeof(folder), "%s/signage-XXXXXX", getenv("TMPDIR") ?: "/tmp");
		CHECK(mkdtemp(folder) && !setenv("SIGNAGE_MODELS", folder, 1));
		atexit(folder_remove);
	}
	snprintf(path, sizeof(path), "%s/%s", folder, name);
	file = fopen(path, "w");
	CHECK(file);
	fputs(text, file);
	CHECK(!fclose(file));
	return path;
}

int model_load(const char *name)
{
	int err;

	signage_model_free(loaded);
	err = signage_model_load(&loaded, name, load_error, sizeof(load_error));
	unit_context("%s: %s", name, load_error);
	CHECK(!loaded == (err < 0));
	return err;
}

void model_is(const char *text)
{
	file_put("t.ini", text);
	CHECK_INT(model_load("t"), 0);
}

void model_is_refused(const char *text, unsigned int line, const char *cause)
{
	char place[PATH_MAX + sizeof(":4294967295: ")];

	snprintf(place, sizeof(place), "%s:%u: ", file_put("t.ini", text), line);
	model_load("t");
	unit_context("expecting %u: %s", line, cause);
	CHECK_HAS(load_error, cause);
	CHECK_HAS(load_error, place);
}
