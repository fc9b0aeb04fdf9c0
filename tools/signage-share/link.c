// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Pty numbers are reused, so a link's target cannot show that it is ours or that its maker has
 * died. A lock file beside it does both: it holds the target, and is locked while that is served.
 */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "link.h"

/* The caller frees it. */
static char *hidden_sibling(const char *path, const char *suffix)
{
	const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;

	return xasprintf("%.*s.%s.%s", (int)(name - path), path, name, suffix);
}

static int fail_link(const struct link *link, int err, struct sgn_problem *problem)
{
	const char *advice = "choose a folder that exists, and that this user may write to";

	if (err == -EBUSY)
		return sgn_fail(problem, err, "%s is already being shared; choose another name",
				link->path);
	if (err == -EEXIST)
		advice = "remove it, or choose another name";
	return sgn_fail(problem, err, "cannot make the link %s: %s; %s", link->path,
			strerror(-err), advice);
}

static int lock(int fd)
{
	struct stat status;

	if (flock(fd, LOCK_EX | LOCK_NB))
		return errno == EWOULDBLOCK ? -EBUSY : -errno;
	if (fstat(fd, &status))
		return -errno;
	/* Its last holder has removed it since it was opened. */
	if (!status.st_nlink)
		return -EBUSY;
	return S_ISREG(status.st_mode) && status.st_nlink == 1 && status.st_uid == geteuid() ?
	       0 : -EPERM;
}

int link_claim(struct link *link, const char *path, struct sgn_problem *problem)
{
	int fd, err;

	*link = (struct link) {
		.path = path, .lock_path = hidden_sibling(path, "signage-lock"), .lock_fd = -1,
	};
	fd = open(link->lock_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_NOCTTY | O_CLOEXEC, 0600);
	if (fd < 0)
		return fail_link(link, -errno, problem);

	err = lock(fd);
	if (!err && read(fd, link->target, sizeof(link->target) - 1) < 0)
		err = -errno;
	if (err) {
		close(fd);
		return fail_link(link, err, problem);
	}
	link->lock_fd = fd;
	return 0;
}

static bool link_is_ours(const struct link *link)
{
	char target[LINK_TARGET_MAX + 1] = "";

	return readlink(link->path, target, LINK_TARGET_MAX) > 0 && !strcmp(target, link->target);
}

static int replace(const char *path, const char *target)
{
	char *draft = hidden_sibling(path, "signage-new");
	int err = 0;

	unlink(draft);
	if (symlink(target, draft) || rename(draft, path))
		err = -errno;
	free(draft);
	return err;
}

int link_point(struct link *link, const char *target, struct sgn_problem *problem)
{
	int err;

	if (link_is_ours(link))
		err = replace(link->path, target);
	else
		err = symlink(target, link->path) ? -errno : 0;
	if (err)
		return fail_link(link, err, problem);

	snprintf(link->target, sizeof(link->target), "%s", target);
	if (pwrite(link->lock_fd, target, strlen(target), 0) < 0 ||
	    ftruncate(link->lock_fd, strlen(target)))
		return fail_link(link, -errno, problem);
	return 0;
}

void link_release(struct link *link)
{
	if (link->lock_fd >= 0) {
		if (link_is_ours(link))
			unlink(link->path);
		unlink(link->lock_path);
		close(link->lock_fd);
	}
	free(link->lock_path);
}
