// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "tty.h"

/* Each line of /proc/consoles starts with a name, and ends with its device number. */
void tty_warn_of_console(const char *tty)
{
	FILE *consoles = fopen("/proc/consoles", "re");
	unsigned int major, minor;
	char line[256], name[32];
	struct stat status;

	if (!consoles)
		return;
	while (!stat(tty, &status) && fgets(line, sizeof(line), consoles)) {
		if (sscanf(line, "%31s %*[^)]) %u:%u", name, &major, &minor) != 3 ||
		    makedev(major, minor) != status.st_rdev)
			continue;
		log_line("warning: %s is the kernel's console, whose messages go to the displays too; "
			 "take console=%s (on a Raspberry Pi, console=serial0) off the kernel's "
			 "command line, and reboot", tty, name);
	}
	fclose(consoles);
}

int tty_pin(const char *tty, int *fd, struct sgn_problem *problem)
{
	const struct termios locked = { .c_iflag = ~0U, .c_cflag = ~0U };
	int err;

	*fd = open(tty, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	if (*fd >= 0 && !ioctl(*fd, TIOCSLCKTRMIOS, &locked))
		return 0;

	err = -errno;
	return sgn_fail(problem, err, "cannot pin %s: %s", tty,
			err == -EPERM ? "--pin needs CAP_SYS_ADMIN" : strerror(-err));
}

void tty_unpin(int fd)
{
	const struct termios unlocked = { 0 };

	if (fd < 0)
		return;
	ioctl(fd, TIOCSLCKTRMIOS, &unlocked);
	close(fd);
}
