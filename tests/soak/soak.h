/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the soak programs share. They need the debug kernel's guest to themselves.
 * $SOAK_SEED seeds them, and $SOAK_SHORT chooses the short form.
 */
#ifndef SOAK_SOAK_H
#define SOAK_SOAK_H

#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../kselftest/node.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))

void soak_start(void);
unsigned int soak_size(unsigned int full, unsigned int brief);
void soak_check(bool passed, const char *format, ...) __attribute__((format(printf, 2, 3)));
void soak_check_log(void);
int soak_end(void);

void random_stream(unsigned int stream);
__u32 random_below(__u32 limit);
void random_fill(void *data, size_t len);

bool write_text(const char *path, const char *text);
void line_close(int tty, int peer);
void stop(pid_t pid);

#endif
