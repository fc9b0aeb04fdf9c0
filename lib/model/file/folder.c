// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From what a user calls a model to its file. */

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

#include "loader.h"
#include "util/name.h"

#define FOLDER		"/etc/signage/models"

struct folder_search {
	struct sgn_guess guess;
	char nearest[NAME_MAX + 1];
	struct sgn_place *place;
	unsigned int matches;
};

static const char *folder(void)
{
	const char *chosen = secure_getenv("SIGNAGE_MODELS");

	return chosen && *chosen ? chosen : FOLDER;
}

static int is_model_file(const struct dirent *entry)
{
	const char *suffix = strrchr(entry->d_name, '.');

	return entry->d_name[0] != '.' && suffix && !strcasecmp(suffix, SGN_MODEL_SUFFIX);
}

int sgn_folder_list(sgn_folder_fn *fn, void *data, struct sgn_problem *problem)
{
	struct dirent **entries;
	int count = scandir(folder(), &entries, is_model_file, alphasort), err = -errno;

	if (count < 0 && err == -ENOENT)
		return 0;
	if (count < 0)
		return sgn_fail(problem, err, "cannot read %s: %s", folder(), strerror(-err));

	for (int i = 0; i < count; i++) {
		char *name = entries[i]->d_name, path[PATH_MAX];

		snprintf(path, sizeof(path), "%s/%s", folder(), name);
		*strrchr(name, '.') = '\0';
		fn(name, path, data);
		free(entries[i]);
	}
	free(entries);
	return 0;
}

static void consider(const char *name, const char *path, void *data)
{
	struct folder_search *search = data;

	if (sgn_name_equal(search->guess.typed, name) && !search->matches++)
		strcpy(search->place->path, path);
	sgn_guess_offer(&search->guess, name);
	if (search->guess.name == name)
		search->guess.name = strcpy(search->nearest, name);
}

static bool exists(const char *path)
{
	struct stat status;

	return !stat(path, &status);
}

/* A path that does not fit is left empty, and so leads to no file. */
static void path_join(struct sgn_place *place, const char *start, int len, const char *name,
		      const char *suffix)
{
	if (snprintf(place->path, sizeof(place->path), "%.*s%s%s%s", len, start, len ? "/" : "",
		     name, suffix) >= (int)sizeof(place->path))
		place->path[0] = '\0';
}

static void path_beside(struct sgn_place *place, const char *name, const char *beside)
{
	const char *slash = beside && *name != '/' ? strrchr(beside, '/') : NULL;

	if (!slash)
		path_join(place, "", 0, name, "");
	else
		path_join(place, beside, slash - beside ?: 1,
			  strncmp(name, "./", 2) ? name : name + 2, "");
}

static bool is_in_folder(struct sgn_place *place, const char *name, const char *suffix)
{
	path_join(place, folder(), strlen(folder()), name, suffix);
	return exists(place->path);
}

static int search_folder(struct sgn_place *place, const char *name, const char *beside,
			 struct sgn_problem *problem)
{
	struct folder_search search = { .guess.typed = name, .place = place };
	int err;

	if (*name && (is_in_folder(place, name, SGN_MODEL_SUFFIX) || is_in_folder(place, name, "")))
		return 0;
	for (size_t i = 0; signage_model_at(i); i++)
		sgn_guess_offer(&search.guess, signage_model_at(i)->name);
	err = sgn_folder_list(consider, &search, problem);
	if (err || search.matches == 1)
		return err;
	if (search.matches)
		return sgn_fail(problem, -EINVAL,
				"\"%.80s\" could be any of %u files in %s; spell it as its file does",
				name, search.matches, folder());

	path_beside(place, name, beside);
	if (strchr(name, '.') && exists(place->path))
		return sgn_fail(problem, -ENOENT,
				"unknown model \"%.80s\"; for that file, write ./%.80s", name, name);
	return sgn_fail_unknown(&search.guess, "model", "\"signagectl models\" lists them", problem);
}

/* A log or a rig can name any path, and opening a FIFO or a tty could block or disturb it. */
int sgn_model_locate(struct sgn_place *place, const char *name, const char *beside,
		     struct sgn_problem *problem)
{
	struct stat status;
	int err = 0;

	if (strchr(name, '/'))
		path_beside(place, name, beside);
	else
		err = search_folder(place, name, beside, problem);
	if (err)
		return err;

	if (stat(place->path, &status) || !realpath(place->path, place->real)) {
		err = -errno;
		return sgn_fail(problem, err, "cannot read %.500s: %s",
				*place->path ? place->path : name, strerror(-err));
	}
	if (!S_ISREG(status.st_mode))
		return sgn_fail(problem, -EINVAL, "%s is not a regular file", place->path);
	if (status.st_size > SGN_MODEL_FILE_MAX)
		return sgn_fail(problem, -EFBIG, "%s is larger than %d KiB, so it is no model file",
				place->path, SGN_MODEL_FILE_MAX >> 10);
	return 0;
}
