// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <signal.h>

#include "common/util.h"
#include "interrupt.h"

static volatile sig_atomic_t caught;

static void die_of(int number)
{
	signal(number, SIG_DFL);
	raise(number);
}

static void note_signal(int number)
{
	if (caught)
		die_of(number);
	caught = number;
}

void interrupt_catch(void)
{
	static const int numbers[] = { SIGINT, SIGTERM };
	/* No call is restarted, or one that waits for a reader would wait on. */
	const struct sigaction action = { .sa_handler = note_signal };
	struct sigaction old;

	for (size_t i = 0; i < ARRAY_SIZE(numbers) && !caught; i++)
		if (!sigaction(numbers[i], NULL, &old) && old.sa_handler == SIG_DFL)
			sigaction(numbers[i], &action, NULL);
}

bool interrupted(void)
{
	return caught;
}

void interrupt_deliver(void)
{
	if (caught)
		die_of(caught);
}
