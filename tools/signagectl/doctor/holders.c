// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Who else has the tty. */

#include <dirent.h>
#include <errno.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "doctor.h"

#define TOPIC		"holders"
#define MODEM_MANAGER	"ModemManager"
#define IGNORE_ADVICE	"name the port in /etc/signage/rig.ini, or set ID_MM_PORT_IGNORE=1 " \
			"for it in a udev rule, and plug it in again"

struct process {
	int pid;
	char name[64];
	unsigned int terminal;	/* its controlling one */
};

struct survey {
	const struct inspection *inspection;
	dev_t filesystem;	/* of the tty, or 0: containers repeat the numbers of ptys */
	bool is_taken;
	bool is_partial;
	bool has_modem_manager;
};

/* PID (NAME) STATE PARENT GROUP SESSION TERMINAL ..., where NAME can hold anything */
static bool read_process(struct process *process)
{
	const char *start, *end;
	char line[256];

	if (!read_first_line(line, sizeof(line), "/proc/%d/stat", process->pid))
		return false;
	start = strchr(line, '(');
	end = strrchr(line, ')');
	if (!start || !end)
		return false;
	snprintf(process->name, sizeof(process->name), "%.*s", (int)(end - start - 1), start + 1);
	return sscanf(end, ") %*c %*d %*d %*d %u", &process->terminal) == 1;
}

static const char *next_name(DIR *folder)
{
	/* cppcheck-suppress readdirCalled ; readdir_r() is deprecated */
	const struct dirent *entry = readdir(folder);

	return entry ? entry->d_name : NULL;
}

static bool is_the_tty(const struct survey *survey, int folder, const char *fd)
{
	char start[sizeof("/dev/") - 1];
	struct stat status;

	/* To stat any other file could hang on a dead network filesystem. */
	if (readlinkat(folder, fd, start, sizeof(start)) != sizeof(start) ||
	    memcmp(start, "/dev/", sizeof(start)) || fstatat(folder, fd, &status, 0))
		return false;
	return S_ISCHR(status.st_mode) && status.st_rdev == survey->inspection->tty_device &&
	       (!survey->filesystem || status.st_dev == survey->filesystem);
}

static bool holds(struct survey *survey, const struct process *process)
{
	const char *name;
	bool found = false;
	char path[32];
	DIR *fds;

	snprintf(path, sizeof(path), "/proc/%d/fd", process->pid);
	fds = opendir(path);
	if (!fds) {
		survey->is_partial |= errno == EACCES;
		/* Anyone may see this much of another user's getty. */
		return process->terminal == survey->inspection->tty_device;
	}
	while (!found && (name = next_name(fds)))
		found = is_the_tty(survey, dirfd(fds), name);
	closedir(fds);
	return found;
}

static void report_holder(struct survey *survey, const struct process *process)
{
	const struct inspection *inspection = survey->inspection;
	struct report *report = inspection->report;
	const char *name = process->name;

	if (strstr(name, "getty") || !strcmp(name, "login")) {
		survey->is_taken = true;
		report_add(report, TOPIC, -EBUSY, "%s (pid %d) runs a login on it", name,
			   process->pid);
		report_advise(report, "\"systemctl mask --now serial-getty@%s\", "
			      "or take its line out of /etc/inittab", basename(inspection->tty));
	} else if (!strcmp(name, MODEM_MANAGER)) {
		survey->is_taken = true;
		report_add(report, TOPIC, -EBUSY, "%s (pid %d) takes it for a modem", name,
			   process->pid);
		report_advise(report, IGNORE_ADVICE);
	} else if (!inspection->is_attached && !strncmp(name, "signage", strlen("signage"))) {
		report_add(report, TOPIC, CHECK_NOTE, "%s (pid %d) uses it too", name,
			   process->pid);
	} else if (!inspection->is_attached) {
		report_add(report, TOPIC, CHECK_WARNING,
			   "%s (pid %d) has it open, and may take replies", name, process->pid);
		report_advise(report, "stop it, or share the port with signage-attach");
	} else if (strcmp(name, "signage-attach") && strcmp(name, "ldattach")) {
		report_add(report, TOPIC, CHECK_WARNING,
			   "%s (pid %d) has the tty open, and may change its settings", name,
			   process->pid);
		report_advise(report, "stop it, or give it the signage node");
	}
}

static void check_processes(struct survey *survey)
{
	DIR *all = opendir("/proc");
	const char *name;

	if (!all) {
		survey->is_partial = true;
		return;
	}
	while ((name = next_name(all))) {
		struct process process = { .pid = atoi(name) };

		if (!process.pid || process.pid == getpid() || !read_process(&process))
			continue;
		if (holds(survey, &process))
			report_holder(survey, &process);
		else if (!strcmp(process.name, MODEM_MANAGER))
			survey->has_modem_manager = true;
	}
	closedir(all);
}

static void check_console(struct survey *survey)
{
	const struct inspection *inspection = survey->inspection;
	char ending[32];

	snprintf(ending, sizeof(ending), " %u:%u\n", major(inspection->tty_device),
		 minor(inspection->tty_device));
	if (!file_has_text(ending, "/proc/consoles"))
		return;
	survey->is_taken = true;
	report_add(inspection->report, TOPIC, -EBUSY, "it is the kernel's console");
	report_advise(inspection->report, "take its console= off the kernel's command line");
}

/* ModemManager only holds a port for some seconds after it appears. */
static void check_modem_manager(const struct inspection *inspection)
{
	char record[64];

	snprintf(record, sizeof(record), "/run/udev/data/c%u:%u", major(inspection->tty_device),
		 minor(inspection->tty_device));
	if (!file_has_text("ID_MM_CANDIDATE=1", "%s", record) ||
	    file_has_text("ID_MM_PORT_IGNORE=1", "%s", record) ||
	    file_has_text("ID_MM_DEVICE_IGNORE=1", "%s", record))
		return;
	report_add(inspection->report, TOPIC, CHECK_WARNING,
		   MODEM_MANAGER " is running, and may probe the port whenever it appears");
	report_advise(inspection->report, IGNORE_ADVICE);
}

bool check_holders(const struct inspection *inspection)
{
	struct survey survey = { .inspection = inspection };
	size_t before = inspection->report->count;
	struct stat status;

	if (major(inspection->tty_device) == UNIX98_PTY_SLAVE_MAJOR &&
	    !stat(inspection->tty, &status))
		survey.filesystem = status.st_dev;
	check_console(&survey);
	check_processes(&survey);
	if (survey.has_modem_manager)
		check_modem_manager(inspection);

	if (inspection->report->count > before)
		return !survey.is_taken;
	if (!survey.is_partial) {
		report_add(inspection->report, TOPIC, CHECK_OK,
			   "no other program has the tty open");
		return true;
	}
	report_add(inspection->report, TOPIC, CHECK_NOTE,
		   "none seen, but some programs are hidden");
	if (geteuid())
		report_advise(inspection->report, "run as root to see them all");
	return true;
}
