// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the device is, and whether this user may use it. */

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/major.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "doctor.h"

#define OPEN_FLAGS	(O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)
#define NODE_PREFIX	"/dev/signage"
#define GROUP_USE	(S_IRGRP | S_IWGRP)

static bool is_listed(const struct group *group, const char *user)
{
	for (char *const *member = group->gr_mem; *member; member++)
		if (!strcmp(*member, user))
			return true;
	return false;
}

static void report_denied(struct report *report, const char *path, const struct stat *status)
{
	/* cppcheck-suppress getpwuidCalled ; there is one thread */
	const struct passwd *account = getpwuid(geteuid());
	/* cppcheck-suppress getgrgidCalled ; likewise */
	const struct group *group = getgrgid(status->st_gid);
	const char *user = account ? account->pw_name : "this user";

	report_add(report, "permissions", -EACCES,
		   "%s may not use %s, which has group %s and mode %03o", user, path,
		   group ? group->gr_name : "unknown", status->st_mode & 0777);
	if (!group || !status->st_gid || (status->st_mode & GROUP_USE) != GROUP_USE)
		report_advise(report, "install the udev rules, which give ports to group dialout, "
			      "or run as root");
	else if (is_listed(group, user))
		report_advise(report, "log in again: %s joined %s after this login", user,
			      group->gr_name);
	else
		report_advise(report, "\"adduser %s %s\", and log in again",
			      account ? user : "USER", group->gr_name);
}

static void report_unopened(struct report *report, const char *path, int err)
{
	struct sgn_problem problem;

	sgn_fail_open(&problem, err, path);
	if (err != -ENOENT || strncmp(path, NODE_PREFIX, strlen(NODE_PREFIX))) {
		report_add(report, "device", -ENODEV, "%s", problem.text);
		return;
	}
	report_add(report, "device", -ENODEV, "there is no %s: the port is not attached", path);
	report_advise(report, "plug the adapter in, and run signage-attach on its tty; "
		      "\"signagectl ports\" lists the attached ports");
}

static bool may_use(struct report *report, const char *path, struct stat *status)
{
	if (stat(path, status))
		report_unopened(report, path, -errno);
	else if (!S_ISCHR(status->st_mode))
		report_unopened(report, path, -ENOTTY);
	else if (eaccess(path, R_OK | W_OK))
		report_denied(report, path, status);
	else
		return true;
	return false;
}

/* In a container, the same name can be another tty. */
static void open_tty_of_node(struct inspection *inspection, const struct signage_info *info)
{
	struct signage_info found;
	int fd = open(inspection->tty, OPEN_FLAGS);

	if (fd < 0)
		return;
	if (!ioctl(fd, SIGNAGE_GET_INFO, &found) && found.index == info->index)
		inspection->tty_fd = fd;
	else
		close(fd);
}

static bool take_attached(struct inspection *inspection, const struct signage_info *info)
{
	struct stat status;
	char node[32];

	inspection->is_attached = true;
	inspection->tty_device = makedev(info->tty_major, info->tty_minor);
	if (info->tty_major == UNIX98_PTY_SLAVE_MAJOR)
		snprintf(inspection->tty, sizeof(inspection->tty), "/dev/pts/%u", info->tty_minor);
	else
		snprintf(inspection->tty, sizeof(inspection->tty), "/dev/%s", info->tty_name);
	snprintf(node, sizeof(node), NODE_PREFIX "%u", info->index);
	report_add(inspection->report, "device", CHECK_OK, "%s is attached as %s", inspection->tty,
		   node);

	if (inspection->tty_fd >= 0)
		return may_use(inspection->report, node, &status);
	open_tty_of_node(inspection, info);
	return true;
}

static bool take_bare(struct inspection *inspection)
{
	int ldisc;

	if (inspection->tty_fd < 0) {
		report_unopened(inspection->report, inspection->device, -ENOTTY);
		return false;
	}
	if (!ioctl(inspection->tty_fd, TIOCGETD, &ldisc) && ldisc != N_TTY) {
		report_add(inspection->report, "device", -ENODEV,
			   "%s has line discipline %d, which is not signage's", inspection->tty, ldisc);
		report_advise(inspection->report, "stop the program that attached it");
		return false;
	}
	report_add(inspection->report, "device", CHECK_OK, "%s is a tty that is not attached",
		   inspection->tty);
	return true;
}

bool check_access(struct inspection *inspection)
{
	struct signage_info info;
	struct stat status = { 0 };
	bool is_allowed, is_attached;
	int fd;

	/* A getty takes its tty's permissions away, so the holders matter either way. */
	is_allowed = may_use(inspection->report, inspection->device, &status);
	inspection->tty_device = S_ISCHR(status.st_mode) ? status.st_rdev : 0;
	if (!realpath(inspection->device, inspection->tty))
		snprintf(inspection->tty, sizeof(inspection->tty), "%s", inspection->device);
	if (!is_allowed)
		return false;
	fd = open(inspection->device, OPEN_FLAGS);
	if (fd < 0) {
		report_unopened(inspection->report, inspection->device, -errno);
		return false;
	}

	is_attached = !ioctl(fd, SIGNAGE_GET_INFO, &info);
	if (isatty(fd))
		inspection->tty_fd = fd;
	else
		close(fd);
	if (!is_attached && inspection->tty_fd < 0)
		inspection->tty_device = 0;
	if (!(is_attached ? take_attached(inspection, &info) : take_bare(inspection)))
		return false;
	report_add(inspection->report, "permissions", CHECK_OK, "this user may read and write it");
	return true;
}
