// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

#include "ids.h"
#include "util.h"
#include "util/number.h"

#define ID_LIST_PARTS_MAX	4096

static void id_list_add(struct id_list *list, int id)
{
	list->ids = xgrow(list->ids, list->count, sizeof(*list->ids));
	list->ids[list->count++] = id;
}

/* Returns what is wrong, or NULL. */
static const char *take_ranges(const char *at, struct id_list *list)
{
	uint8_t seen[SGN_ID_MAX / 8 + 1] = { 0 };
	uint64_t first, last;

	for (size_t parts = 0; parts < ID_LIST_PARTS_MAX; parts++) {
		if (!sgn_take_number(&at, &first))
			return "a decimal number is missing";
		last = first;
		if (*at == '-') {
			at++;
			if (!sgn_take_number(&at, &last))
				return "a range has no end";
		}
		if (first > SGN_ID_MAX || last > SGN_ID_MAX)
			return "no ID is above 65535";
		if (first > last)
			return "a range runs backwards";
		for (unsigned int id = first; id <= last; id++) {
			if (!(seen[id / 8] & 1U << id % 8))
				id_list_add(list, id);
			seen[id / 8] |= 1U << id % 8;
		}
		if (!*at)
			return NULL;
		if (*at++ != ',')
			return "IDs are decimal, with commas between them";
	}
	return "it has more than 4096 parts";
}

int parse_ids(const char *text, struct id_list *list, struct sgn_problem *problem)
{
	const char *cause;

	*list = (struct id_list){ 0 };
	if (!strcasecmp(text, "all")) {
		id_list_add(list, SIGNAGE_ID_ALL);
		return 0;
	}
	cause = take_ranges(text, list);
	if (!cause)
		return 0;
	id_list_free(list);
	return sgn_fail(problem, -EINVAL, "bad IDs \"%.40s\": %s; write 1, 1-4,7 or all", text,
			cause);
}

void id_list_free(struct id_list *list)
{
	free(list->ids);
	*list = (struct id_list){ 0 };
}
