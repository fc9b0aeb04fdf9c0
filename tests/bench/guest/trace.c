// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Counting system calls with ptrace. */

#include <signal.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

struct calls count_calls(void (*work)(void *data), void *data)
{
	struct __ptrace_syscall_info info;
	struct calls calls = { 0 };
	pid_t child = fork();
	int status;

	if (!child) {
		ptrace(PTRACE_TRACEME, 0, 0, 0);
		kill(getpid(), SIGSTOP);
		work(data);
		_exit(0);
	}

	REQUIRE(waitpid(child, &status, 0) == child);
	REQUIRE(!ptrace(PTRACE_SETOPTIONS, child, 0, PTRACE_O_TRACESYSGOOD));
	while (!ptrace(PTRACE_SYSCALL, child, 0, 0) && waitpid(child, &status, 0) == child &&
	       WIFSTOPPED(status)) {
		REQUIRE(ptrace(PTRACE_GET_SYSCALL_INFO, child, sizeof(info), &info) > 0);
		if (info.op != PTRACE_SYSCALL_INFO_ENTRY || info.entry.nr == SYS_exit_group)
			continue;
		calls.all++;
		calls.submits += info.entry.nr == SYS_ioctl && info.entry.args[1] == SIGNAGE_SUBMIT;
	}
	REQUIRE(!status);
	return calls;
}
