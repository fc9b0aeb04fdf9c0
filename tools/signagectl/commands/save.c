// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* save */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "command.h"
#include "print/print.h"
#include "words.h"

static int build_save(struct target *target, const struct batch *batch, struct sgn_problem *problem)
{
	const struct signage_model *model = target->display->model;

	if (batch->count > 1)
		return sgn_fail(problem, -EINVAL,
				"save reads one display, not %zu; choose it with -i or -t",
				batch->count);
	target->lenient = true;
	if (!add_readable(target->job, model, SIGNAGE_PROPERTY_SETTING | SIGNAGE_PROPERTY_WRITE))
		return sgn_fail(problem, -ENOTSUP, "%s has no settings that can be read",
				signage_model_name(model));
	return 0;
}

static int write_and_close(FILE *file, const struct target *target, bool sync)
{
	int err = 0;

	print_settings(file, target);
	if (fflush(file) || (sync && fsync(fileno(file))))
		err = -errno;
	return fclose(file) && !err ? -errno : err;
}

/* An earlier file stays whole until the new one is on the disk. */
static int replace_file(const char *path, mode_t mode, const struct target *target)
{
	char *temporary = xasprintf("%s.XXXXXX", path);
	int fd = mkstemp(temporary);
	int err;

	if (fd < 0) {
		err = -errno;
		goto out;
	}
	fchmod(fd, mode);
	err = write_and_close(must(fdopen(fd, "w")), target, true);
	if (!err && rename(temporary, path))
		err = -errno;
	if (err)
		unlink(temporary);
out:
	free(temporary);
	return err;
}

static int write_file(const char *path, const struct target *target)
{
	mode_t mask = umask(0);
	struct stat status;
	FILE *file;

	umask(mask);
	if (lstat(path, &status))
		return replace_file(path, 0666 & ~mask, target);
	if (S_ISREG(status.st_mode) && !access(path, W_OK))
		return replace_file(path, status.st_mode & 0777, target);
	file = fopen(path, "we");
	return file ? write_and_close(file, target, false) : -errno;
}

static int run_save(const struct options *options)
{
	const char *path = options->num_args ? options->args[0] : "-";
	bool to_file = strcmp(path, "-");
	struct batch batch;
	int code, err;

	code = batch_init(&batch, options);
	if (!code)
		code = batch_build(&batch, SIGNAGE_JOB_PERSIST, build_save);
	if (!code)
		code = batch_run(&batch);
	if (code)
		goto out;

	code = batch_exit_code(&batch);
	err = !code && to_file ? write_file(path, batch.targets) : 0;
	if (err)
		code = fail(EXIT_FAILED, "cannot write %s: %s", path, strerror(-err));
	else
		print_saved(batch.targets, to_file);
out:
	batch_free(&batch);
	return code;
}

const struct subcommand save_command = {
	.name = "save",
	.synopsis = "[FILE]",
	.summary = "write one display's settings as text",
	.details = "Writes to standard output unless given a file, and writes nothing if the\n"
		   "display stops answering altogether. \"apply\" reads the text.\n",
	.options = OPTS_DISPLAYS,
	.max_args = 1,
	.run = run_save,
};
