// SPDX-License-Identifier: GPL-2.0-only
/* The stock tools, ldattach and stty, on each kind of line. */

#include <signal.h>
#include <stdarg.h>
#include <sys/prctl.h>

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};
FIXTURE_VARIANT_ADD(port, uart) { "SIGNAGE_TEST_UART" };
FIXTURE_VARIANT_ADD(port, usb) { "SIGNAGE_TEST_USB" };

static int __attribute__((format(printf, 1, 2))) shell(const char *format, ...)
{
	char command[512];
	va_list args;

	va_start(args, format);
	vsnprintf(command, sizeof(command), format, args);
	va_end(args);
	return system(command);
}

static bool is_attached(int tty)
{
	struct signage_info info;

	return !ioctl(tty, SIGNAGE_GET_INFO, &info);
}

/* With --debug it stays in the foreground, where the test can end it. */
static pid_t start_ldattach(const char *tty)
{
	char number[16];
	pid_t pid;

	snprintf(number, sizeof(number), "%d", ldisc_number());
	pid = MUST(fork());
	if (pid)
		return pid;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	dup2(MUST(open("/dev/null", O_WRONLY)), STDERR_FILENO);
	execlp("ldattach", "ldattach", "--debug", "-s", "9600", "-8n1", number, tty, NULL);
	_exit(127);
}

TEST_F(port, ldattach_and_printf_control_a_display_with_no_set_up)
{
	pid_t ldattach;
	int fd;

	if (shell("command -v ldattach >/dev/null"))
		SKIP(return, "ldattach is not installed");

	ASSERT_EQ(0, detach(self->tty));
	line_set_speed(self->peer, B9600);
	ldattach = start_ldattach(line_path(self->tty));
	WAIT_UNTIL(is_attached(self->tty));
	fd = node_open(self->tty, O_RDONLY);
	EXPECT_EQ(9600U, get_info(fd).baud);

	ASSERT_EQ(0, shell("printf '\\246\\1\\0\\0\\0\\4\\1\\30\\2\\270' >%s",
			   node_path(get_info(fd).index)));
	ASSERT_TRUE(hears(self->peer, SET_POWER_ON));

	/* The stock byte timeout is short enough for a busy machine to cut a frame. */
	do {
		says(self->peer, COMPLETED);
	} while (!poll_for(fd, POLLIN, 1000));
	EXPECT_TRUE(reads(fd, COMPLETED));

	kill(ldattach, SIGTERM);
	EXPECT_EQ(-SIGTERM, finish(ldattach));
}

TEST_F(port, stty_reads_and_changes_the_speed)
{
	const char *tty = line_path(self->tty);

	ASSERT_EQ(0, shell("stty -F %s 4800 && [ $(stty -F %s speed) = 4800 ]", tty, tty));
	EXPECT_TRUE(isatty(self->tty));
	EXPECT_EQ(4800U, get_info(self->fd).baud);
	EXPECT_EQ(2083U, get_info(self->fd).char_ns / 1000);

	line_set_speed(self->peer, B4800);
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_HARNESS_MAIN
