// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Switches the group "lobby" on, and prints what changes. Usage: rig [RIGFILE] */

#include <err.h>
#include <stdio.h>

#include <signage.h>

int main(int argc, char **argv)
{
	const struct signage_update *update;
	char error[SIGNAGE_ERROR_MAX];
	struct signage_poller *poller;
	struct signage_rig *rig;

	if (signage_rig_open(&rig, argc > 1 ? argv[1] : NULL, error, sizeof(error)) < 0)
		errx(1, "%s", error);
	if (signage_rig_set(rig, "lobby", "power", "on") < 0)
		warnx("%s", signage_rig_error(rig));
	if (!signage_poller_new(&poller, rig, 1000) && !signage_poller_add(poller, "all", NULL))
		while (!fflush(stdout) && signage_rig_process(rig, -1) >= 0)
			while ((update = signage_poller_next(poller)))
				puts(update->text);
	errx(1, "%s", signage_rig_error(rig));
}
