// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <linux/capability.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "util.h"

/* No errno has this value, so a child's status cannot be mistaken for one. */
#define STATUS_FATAL	200

void fatal(const char *format, ...)
{
	char message[512];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	fprintf(stderr, "# %s\n", message);
	_exit(STATUS_FATAL);
}

long must(long result, const char *call, const char *file, int line)
{
	if (result < 0)
		fatal("%s:%d: %s: %s", file, line, call, strerror(errno));
	return result;
}

void keep_waiting(__u64 limit_ns, const char *condition, const char *file, int line)
{
	if (now_ns() > limit_ns)
		fatal("%s:%d: gave up waiting for %s", file, line, condition);
	sleep_us(1000);
}

__u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * MS(1000) + now.tv_nsec;
}

void sleep_us(unsigned int us)
{
	struct timespec left = { .tv_sec = us / 1000000, .tv_nsec = us % 1000000 * 1000 };

	while (nanosleep(&left, &left))
		;
}

bool is_zero(const void *data, size_t len)
{
	const __u8 *bytes = data;

	while (len--)
		if (bytes[len])
			return false;
	return true;
}

/* Returns the events that are pending. */
int poll_for(int fd, short events, int timeout_ms)
{
	struct pollfd entry = { .fd = fd, .events = events };

	MUST(poll(&entry, 1, timeout_ms));
	return entry.revents;
}

/* The start of a file, valid until the next call */
const char *read_text(const char *path)
{
	static char text[4096];
	int fd = open(path, O_RDONLY);

	if (fd < 0)
		fatal("%s: %s", path, strerror(errno));
	text[MUST(read(fd, text, sizeof(text) - 1))] = '\0';
	close(fd);
	return text;
}

/* Zeroed memory that children share */
void *map_shared(size_t size)
{
	/* cppcheck-suppress invalidFunctionArg */
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (memory == MAP_FAILED)
		fatal("mmap: %s", strerror(errno));
	return memory;
}

/* Returns the end of a usable page, where an inaccessible one begins. */
void *page_before_hole(void)
{
	size_t size = getpagesize();
	char *pages = map_shared(2 * size);

	MUST(mprotect(pages + size, size, PROT_NONE));
	return pages + size;
}

/* Of the first 32, those not in @mask are raised again. */
void drop_capabilities(__u32 mask)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct data[2] = {};

	MUST(syscall(SYS_capget, &header, data));
	data[0].effective = data[0].permitted & ~mask;
	MUST(syscall(SYS_capset, &header, data));
}

/* Makes @call in a child that keeps only @fd. It exits with the errno, or 0. */
pid_t start(int (*call)(int fd), int fd)
{
	pid_t pid = MUST(fork());
	int other;

	if (pid)
		return pid;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	for (other = 3; other < 32; other++)
		if (other != fd)
			close(other);
	_exit(ERROR_OF(call(fd)));
}

/* Likewise, and returns once the child sleeps in the call. */
pid_t start_blocked(int (*call)(int fd), int fd)
{
	pid_t pid = start(call, fd);

	WAIT_UNTIL(strchr("SZ", process_state(pid)));
	if (process_state(pid) == 'Z')
		fatal("a call that should block returned: %s", strerror(finish(pid)));
	return pid;
}

char process_state(pid_t pid)
{
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/stat", pid);
	return strrchr(read_text(path), ')')[2];
}

/* Waits for a child, and returns its exit status or minus the signal that ended it. */
int finish(pid_t pid)
{
	int status;

	WAIT_UNTIL(MUST(waitpid(pid, &status, WNOHANG)));
	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}
