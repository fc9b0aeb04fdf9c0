/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Lists of display IDs, as options take them. */
#ifndef COMMON_IDS_H
#define COMMON_IDS_H

#include "util/base.h"

struct id_list {
	int *ids;	/* in the order given, each once; "all" is SIGNAGE_ID_ALL alone */
	size_t count;
};

/* "1", "1-4,7" or "all". On failure the list is empty. */
int parse_ids(const char *text, struct id_list *list, struct sgn_problem *problem);
void id_list_free(struct id_list *list);

#endif
