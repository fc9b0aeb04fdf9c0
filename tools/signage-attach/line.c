// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "common/util.h"
#include "line.h"
#include "util/address.h"

/*
 * The first prefix that fits a rig's device gives its tty. A node's link exists
 * only once the tty is attached, so 60-signage.rules names it after the tty's.
 */
static const struct {
	const char *prefix;
	const char *replacement;
} translations[] = {
	{ "/dev/signage/by-tty/", "/dev/" },
	{ "/dev/signage/", "/dev/serial/" },
	{ "/dev/signage", NULL },
};

/* NULL if the port's device names no tty. The caller frees it. */
static char *tty_of(const struct sgn_chain *chain)
{
	if (sgn_device_is_tcp(chain->device))
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(translations); i++) {
		const char *replacement = translations[i].replacement;
		size_t len = strlen(translations[i].prefix);

		if (!strncmp(chain->device, translations[i].prefix, len))
			return replacement ? xasprintf("%s%s", replacement, chain->device + len) :
					     NULL;
	}
	return xstrdup(chain->device);
}

/* The text is compared too, because udev asks before it has made the links. */
static bool same_tty(const char *path, const char *other)
{
	struct stat a, b;

	if (!strcmp(path, other))
		return true;
	return !stat(path, &a) && !stat(other, &b) && S_ISCHR(a.st_mode) && S_ISCHR(b.st_mode) &&
	       a.st_dev == b.st_dev && a.st_rdev == b.st_rdev;
}

static bool is_on_tty(const struct sgn_chain *chain, const char *tty)
{
	char *path = tty_of(chain);
	bool same = path && same_tty(path, tty);

	free(path);
	return same;
}

void line_add_model(struct line *line, const struct signage_model *model)
{
	unsigned int framings = line->needs.framings;

	signage_model_configure(model, &line->needs);
	line->needs.framings |= framings;
}

/* A tty and the link to its node are still two ports to the rig, so several can fit. */
int line_from_rig(struct line *line, const struct signage_rig *rig, const char *tty,
		  struct sgn_problem *problem)
{
	for (size_t i = 0; i < rig->num_chains; i++) {
		const struct sgn_chain *chain = rig->chains[i];
		unsigned int baud = chain->baud ?: signage_model_baud(chain->model);

		if (!is_on_tty(chain, tty))
			continue;
		if (line->baud && line->baud != baud)
			return sgn_fail(problem, -EINVAL,
					"%s cannot run at both %u and %u baud; give its displays the same baud",
					tty, line->baud, baud);
		line->baud = baud;
		line->needs.gap_ms = MAX(line->needs.gap_ms, chain->timing.line.gap_ms);
		line->needs.byte_timeout_ms = MAX(line->needs.byte_timeout_ms,
						  chain->timing.line.byte_timeout_ms);
		for (size_t j = 0; j < chain->members.count; j++)
			line_add_model(line, chain->members.displays[j]->model);
	}
	if (!line->baud)
		return sgn_fail(problem, -ENOENT,
				"no display is on %s; name it, or a link to it, as a display's device",
				tty);
	return 0;
}

size_t list_ttys(const struct signage_rig *rig, char *const *names, size_t num_names)
{
	size_t count = 0;

	for (size_t i = 0; i < rig->num_chains; i++) {
		char *tty = tty_of(rig->chains[i]);
		bool wanted = !num_names;

		if (!tty)
			continue;
		for (size_t j = 0; j < num_names && !wanted; j++)
			wanted = same_tty(tty, names[j]);
		if (wanted) {
			puts(tty);
			count++;
		}
		free(tty);
	}
	return count;
}
