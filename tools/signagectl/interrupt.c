// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <signal.h>

#include "common/util.h"
#include "interrupt.h"

static volatile sig_atomic_t caught;

static void note_signal(int number)
{
	caught = number;
}

void interrupt_catch(void)
{
	static const int numbers[] = { SIGINT, SIGTERM };
	const struct sigaction action = {
		.sa_handler = note_signal, .sa_flags = SA_RESETHAND | SA_RESTART,
	};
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
		raise(caught);
}
