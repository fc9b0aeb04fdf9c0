/* SPDX-License-Identifier: GPL-2.0-only */
/* Loading and unloading the module that $SIGNAGE_MODULE names. */
#ifndef KSELFTEST_MODULE_H
#define KSELFTEST_MODULE_H

#include <fcntl.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "util.h"

static inline int module_load(const char *parameters)
{
	int fd = MUST(open(getenv("SIGNAGE_MODULE") ?: "", O_RDONLY | O_CLOEXEC));
	int error = ERROR_OF(syscall(SYS_finit_module, fd, parameters, 0));

	close(fd);
	errno = error;
	return error ? -1 : 0;
}

static inline int module_unload(void)
{
	return syscall(SYS_delete_module, "n_signage", O_NONBLOCK);
}

#endif
