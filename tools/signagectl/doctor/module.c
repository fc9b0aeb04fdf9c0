// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The module, and its line discipline number. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "doctor.h"

#define LDISCS		"/proc/tty/ldiscs"
#define DEFAULT_LDISC	29

/* A new string, or NULL if no line discipline has the number. */
static char *ldisc_name(int wanted)
{
	FILE *list = fopen(LDISCS, "re");
	char name[32], *found = NULL;
	int number;

	if (!list)
		return NULL;
	while (!found && fscanf(list, "%31s %d", name, &number) == 2)
		if (number == wanted)
			found = xstrdup(name);
	fclose(list);
	return found;
}

static void report_unloaded(struct report *report)
{
	struct utsname system;

	report_add(report, "module", CHECK_NOTE,
		   SIGNAGE_LDISC_NAME " is not loaded, so programs take turns on a tty, and monitor sees none of them");
	if (uname(&system))
		return;
	if (file_has_text("/" SIGNAGE_LDISC_NAME ".ko", "/lib/modules/%s/modules.dep",
			  system.release))
		report_advise(report, "modprobe " SIGNAGE_LDISC_NAME);
	else
		report_advise(report, "install it for Linux %s; \"dkms status\" lists its builds",
			      system.release);
}

static void check_number(struct report *report, int number)
{
	char *owner = ldisc_name(DEFAULT_LDISC);

	if (number == DEFAULT_LDISC) {
		report_add(report, "ldisc", CHECK_OK, "number %d", number);
	} else if (number >= 0) {
		report_add(report, "ldisc", CHECK_NOTE, "number %d, and %s has the usual %d",
			   number, owner ? owner : "nothing", DEFAULT_LDISC);
		report_advise(report, "give ldattach %d; signage-attach finds it itself", number);
	} else if (owner) {
		report_add(report, "ldisc", CHECK_WARNING, "%s has number %d", owner,
			   DEFAULT_LDISC);
		report_advise(report, "unload it, or \"modprobe " SIGNAGE_LDISC_NAME
			      " ldisc=N\" with a number that is not in " LDISCS);
	} else {
		report_add(report, "ldisc", CHECK_OK, "number %d is free", DEFAULT_LDISC);
	}
	free(owner);
}

void check_module(struct report *report)
{
	int number = signage_ldisc();
	char first[64];

	/* The list always has n_tty. */
	if (!read_first_line(first, sizeof(first), LDISCS)) {
		report_add(report, "module", CHECK_NOTE, "unknown: " LDISCS " cannot be read");
		return;
	}
	if (number < 0)
		report_unloaded(report);
	else
		report_add(report, "module", CHECK_OK, SIGNAGE_LDISC_NAME " is loaded");
	check_number(report, number);
}
