// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* wake */

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "batch.h"
#include "command.h"
#include "common/hex.h"
#include "interrupt.h"
#include "print/print.h"
#include "wake.h"

static int send_wake(const char *mac, const char *address, struct problem *problem)
{
	int err = signage_wake(mac, address);

	if (err == -EINVAL)
		return problem_set(problem, err, "bad wake address \"%s\"; write HOST[:PORT]",
				   address ? address : "");
	if (err < 0)
		return problem_set(problem, err,
				   "cannot send Wake-on-LAN to %s: %s; "
				   "check the network, or choose another wake address",
				   address ? address : "the local network", strerror(-err));
	return 0;
}

int wake_display(const struct rig_display *display, const struct options *options,
		 struct problem *problem)
{
	return send_wake(display->mac,
			 options->wake_address ? options->wake_address : display->wake_address,
			 problem);
}

static int wake_one(const char *text, const char *address)
{
	char mac[MAC_TEXT_SIZE];
	struct problem problem;
	int err;

	err = parse_mac(text, mac, &problem);
	if (!err)
		err = send_wake(mac, address, &problem);
	if (err)
		return fail_with(err == -EINVAL ? EXIT_USAGE : EXIT_FAILED, &problem);
	print_woken(mac);
	return EXIT_DONE;
}

static void await_turn(const struct batch *batch, size_t done)
{
	uint64_t until = now_ns() + batch->options->stagger_ms * NS_PER_MS;

	for (uint64_t now; !interrupted() && (now = now_ns()) < until;) {
		print_progress("waking", done, batch->count);
		poll(NULL, 0, ms_until(MIN(until, now + PROGRESS_TICK_NS)));
	}
}

static int wake_tasks(struct batch *batch)
{
	struct problem problem;
	size_t known = 0;

	interrupt_catch();
	for (size_t i = 0; i < batch->count; i++) {
		struct task *task = &batch->tasks[i];

		if (!task->display->mac) {
			task->status = STATUS_SKIPPED;
			continue;
		}
		if (known++)
			await_turn(batch, i);
		task->status = SIGNAGE_SENT;
		if (interrupted())
			task_fail(task, -EINTR, "interrupted before its turn; nothing was sent");
		else if (wake_display(task->display, batch->options, &problem))
			task_fail(task, -EIO, problem.text);
	}
	print_progress_end();
	if (!known)
		return fail(EXIT_USAGE,
			    "no MAC address is known; "
			    "give one, or add the key mac to the rig file");
	print_outcomes(batch->tasks, batch->count);
	return batch_exit_code(batch);
}

static int run_wake(const struct options *options)
{
	const char *mac = options->num_args ? options->args[0] : options->mac;
	struct batch batch;
	int code;

	if (mac && (options->targets || (options->num_args && options->mac)))
		return fail(EXIT_USAGE, "give either one MAC address, or displays of the rig");
	if (mac)
		return wake_one(mac, options->wake_address);

	code = batch_init(&batch, options);
	if (!code)
		code = wake_tasks(&batch);
	batch_free(&batch);
	return code;
}

const struct command wake_command = {
	.name = "wake",
	.synopsis = "[MAC]",
	.summary = "send Wake-on-LAN",
	.details = "Without a MAC, wakes the displays of the rig that have one. Nothing confirms\n"
		   "it; \"set power on --wait\" does.\n",
	.options = OPT(RIG) | OPT(TARGETS) | OPT(MAC) | OPT(WAKE_ADDRESS) | OPT(STAGGER),
	.max_args = 1,
	.run = run_wake,
};
