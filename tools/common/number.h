/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Numbers as people type them: always decimal, so 08 is eight. */
#ifndef TOOLS_NUMBER_H
#define TOOLS_NUMBER_H

#include <stdbool.h>

#include "message.h"

#define ID_MAX		65535
/* No line is so quick that fewer milliseconds make a likely timeout or gap. */
#define LINE_DOUBT_MS	11

/* @what names the number in a problem. -EINVAL it is not digits alone; -ERANGE. */
int parse_number(const char *text, const char *what, unsigned int min, unsigned int max,
		 unsigned int *number, struct problem *problem);
/* Milliseconds, written bare or with "ms"; or a number such as 0.5 with "s", "m" or "h". */
int parse_duration(const char *text, const char *what, unsigned int min, unsigned int max,
		   unsigned int *ms, struct problem *problem);
/* Whether @text is a bare number under @below, which may have been meant as seconds. */
bool duration_is_doubtful(const char *text, const char *what, unsigned int below,
			  struct problem *doubt);
/* One of the standard line speeds. */
int parse_baud(const char *text, unsigned int *baud, struct problem *problem);

struct id_list {
	int *ids;	/* in the order given, each once; "all" is SIGNAGE_ID_ALL alone */
	size_t count;
};

/* "1", "1-4,7" or "all". On failure the list is empty. */
int parse_ids(const char *text, struct id_list *list, struct problem *problem);
void id_list_free(struct id_list *list);

#endif
