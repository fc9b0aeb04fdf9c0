// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* wake */

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "batch/batch.h"
#include "command.h"
#include "common/hex.h"
#include "interrupt.h"
#include "print/print.h"
#include "util/address.h"
#include "wake.h"

static int send_wake(const char *mac, const char *address, struct sgn_problem *problem)
{
	int err = signage_wake(mac, address);

	if (err == -EINVAL)
		return sgn_fail(problem, err, "bad wake address \"%s\"; write HOST[:PORT]",
				address ? address : "");
	if (err < 0)
		return sgn_fail(problem, err,
				"cannot send Wake-on-LAN to %s: %s; "
				"check the network, or choose another wake address",
				address ? address : "the local network", strerror(-err));
	return 0;
}

int wake_display(const struct signage_display *display, const struct options *options,
		 struct sgn_problem *problem)
{
	return send_wake(display->mac,
			 options->wake_address ? options->wake_address : display->wake_address,
			 problem);
}

static int wake_one(const char *text, const char *address)
{
	struct sgn_problem problem;
	struct sgn_mac mac;
	int err;

	err = sgn_parse_mac(text, &mac, &problem);
	if (!err)
		err = send_wake(mac.text, address, &problem);
	if (err)
		return fail_with(err == -EINVAL ? EXIT_USAGE : EXIT_FAILED, &problem);
	print_woken(mac.text);
	return EXIT_DONE;
}

static void await_turn(const struct batch *batch, size_t done)
{
	uint64_t until = sgn_now() + batch->options->stagger_ms * NS_PER_MS;

	for (uint64_t now; !interrupted() && (now = sgn_now()) < until;) {
		print_progress("waking", done, batch->count);
		poll(NULL, 0, sgn_ms_until(MIN(until, now + PROGRESS_TICK_NS)));
	}
}

static int wake_targets(struct batch *batch)
{
	struct sgn_problem problem;
	size_t known = 0;

	interrupt_catch();
	for (size_t i = 0; i < batch->count; i++) {
		struct target *target = &batch->targets[i];

		if (!target->display->mac) {
			target->status = STATUS_SKIPPED;
			continue;
		}
		if (known++)
			await_turn(batch, i);
		target->status = SIGNAGE_SENT;
		if (interrupted())
			target_fail(target, -EINTR,
				    "interrupted before its turn; nothing was sent");
		else if (wake_display(target->display, batch->options, &problem))
			target_fail(target, -EIO, problem.text);
	}
	print_progress_end();
	if (!known)
		return fail(EXIT_USAGE,
			    "no MAC address is known; "
			    "give one, or add the key mac to the rig file");
	print_outcomes(batch->targets, batch->count);
	return batch_exit_code(batch);
}

static int run_wake(const struct options *options)
{
	const char *mac = options->num_args ? options->args[0] : options->mac;
	struct batch batch;
	int code;

	if (mac && (options->names || (options->num_args && options->mac)))
		return fail(EXIT_USAGE, "give either one MAC address, or displays of the rig");
	if (mac)
		return wake_one(mac, options->wake_address);

	code = batch_init(&batch, options);
	if (!code)
		code = wake_targets(&batch);
	batch_free(&batch);
	return code;
}

const struct subcommand wake_command = {
	.name = "wake",
	.synopsis = "[MAC]",
	.summary = "send Wake-on-LAN",
	.details = "Without a MAC, wakes the displays of the rig that have one. Nothing confirms\n"
		   "it; \"set power on --wait\" does.\n",
	.options = OPT(RIG) | OPT(TARGETS) | OPT(MAC) | OPT(WAKE_ADDRESS) | OPT(STAGGER),
	.max_args = 1,
	.run = run_wake,
};
