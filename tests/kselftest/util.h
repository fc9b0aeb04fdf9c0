/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Time, processes and giving up. Like every helper of the kernel tests, these
 * end the test with a message if something that is not its subject goes wrong.
 */
#ifndef KSELFTEST_UTIL_H
#define KSELFTEST_UTIL_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#include <linux/types.h>

/* The limit on waiting for what must happen; less than the harness allows a test */
#define PATIENCE_MS	25000

#define MS(ms)		((ms) * 1000000ULL)

/* The errno of a call that failed, or 0 */
#define ERROR_OF(call)	((call) < 0 ? errno : 0)

#define MUST(call)	must((call), #call, __FILE__, __LINE__)

#define WAIT_UNTIL(condition)							\
	do {									\
		__u64 limit_ns = now_ns() + MS(PATIENCE_MS);			\
										\
		while (!(condition))						\
			keep_waiting(limit_ns, #condition, __FILE__, __LINE__);	\
	} while (0)

void fatal(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));
long must(long result, const char *call, const char *file, int line);
void keep_waiting(__u64 limit_ns, const char *condition, const char *file, int line);

__u64 now_ns(void);
void sleep_us(unsigned int us);
bool is_zero(const void *data, size_t len);
int poll_for(int fd, short events, int timeout_ms);
const char *read_text(const char *path);
void *map_shared(size_t size);
void *page_before_hole(void);
void drop_capabilities(__u32 mask);

pid_t start(int (*call)(int fd), int fd);
pid_t start_blocked(int (*call)(int fd), int fd);
char process_state(pid_t pid);
int finish(pid_t pid);

#endif
