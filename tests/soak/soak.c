// SPDX-License-Identifier: GPL-2.0-only

#include <stdarg.h>

#include "soak.h"

static unsigned int seed, tests, failures;
static unsigned short random_state[3];
static int kernel_log;

void soak_start(void)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	seed = strtoul(getenv("SOAK_SEED") ?: "1", NULL, 0);
	printf("# seed %u\n", seed);
	random_stream(0);
	kernel_log = MUST(open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC));
	MUST(lseek(kernel_log, 0, SEEK_END));
}

unsigned int soak_size(unsigned int full, unsigned int brief)
{
	return *(getenv("SOAK_SHORT") ?: "") ? brief : full;
}

void soak_check(bool passed, const char *format, ...)
{
	va_list args;

	failures += !passed;
	printf("%sok %u - ", passed ? "" : "not ", ++tests);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
}

/* Fails on a message of any level from the module or the tty layer. */
void soak_check_log(void)
{
	char message[8192];
	bool quiet = true;
	long len;

	while ((len = read(kernel_log, message, sizeof(message) - 1)) > 0) {
		message[len] = '\0';
		message[strcspn(message, "\n")] = '\0';
		if (!strstr(message, "signage") && !strstr(message, "ldisc") &&
		    !strstr(message, "pts"))
			continue;
		printf("# %s\n", message);
		quiet = false;
	}

	/* Any other error means that the log wrapped around. */
	soak_check(quiet && errno == EAGAIN, "the kernel's log stays quiet");
}

int soak_end(void)
{
	printf("1..%u\n", tests);
	return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* Each process takes a stream of its own. */
void random_stream(unsigned int stream)
{
	__u64 state = ((__u64)seed << 32 | stream) * 0x9e3779b97f4a7c15ULL;

	state ^= state >> 29;
	memcpy(random_state, &state, sizeof(random_state));
}

__u32 random_below(__u32 limit)
{
	return (__u64)(__u32)jrand48(random_state) * limit >> 32;
}

void random_fill(void *data, size_t len)
{
	__u8 *bytes = data;

	while (len--)
		bytes[len] = random_below(256);
}

bool write_text(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);
	bool written;

	if (fd < 0)
		return false;
	written = write(fd, text, strlen(text)) > 0;
	close(fd);
	return written;
}

/* Either end may be -1. */
void line_close(int tty, int peer)
{
	if (tty >= 0)
		close(tty);
	if (peer >= 0)
		close(peer);
}

/* Kills a child that must still have been running. */
void stop(pid_t pid)
{
	kill(pid, SIGKILL);
	if (finish(pid) != -SIGKILL)
		fatal("a child ended by itself");
}
