// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "share-keys.h"
#include "util/address.h"
#include "util/number.h"
#include "util/prefix.h"

#define SEPARATORS	", \t"

bool sgn_share_next(const char **list, char item[SGN_INI_LINE_MAX])
{
	size_t len;

	if (!*list)
		return false;
	*list += strspn(*list, SEPARATORS);
	len = strcspn(*list, SEPARATORS);
	snprintf(item, SGN_INI_LINE_MAX, "%.*s", (int)len, *list);
	*list += len;
	return len;
}

static int check_item(enum sgn_share_key key, const char *item, struct sgn_problem *problem)
{
	struct sgn_address address;
	struct sgn_prefix prefix;

	if (key == SGN_SHARE_ALLOW)
		return sgn_prefix_parse(&prefix, item, problem);
	if (key == SGN_SHARE_TCP)
		return sgn_parse_listener(item, &address, problem);
	if (*item != '/')
		return sgn_fail(problem, -EINVAL,
				"the link \"%.60s\" needs a full path, like /run/signage-share/wall",
				item);
	return 0;
}

int sgn_share_parse(struct sgn_share_keys *keys, enum sgn_share_key key, const char *what,
		    const char *text, struct sgn_problem *problem)
{
	char item[SGN_INI_LINE_MAX];

	if (key == SGN_SHARE_WAIT)
		return sgn_parse_duration(text, what, 1, SIGNAGE_TIME_MAX_MS, &keys->wait_ms,
					  problem);
	/* An empty list of addresses would let everyone in. */
	if (!text[strspn(text, SEPARATORS)])
		return sgn_fail(problem, -EINVAL, "%s lists nothing; give a value or leave it out",
				what);

	keys->lists[key] = text;
	while (sgn_share_next(&text, item))
		if (check_item(key, item, problem))
			return -EINVAL;
	return 0;
}

struct sgn_share_keys sgn_share_copy(struct sgn_arena *arena, const struct sgn_share_keys *keys)
{
	struct sgn_share_keys copy = *keys;

	for (size_t i = 0; i < ARRAY_SIZE(copy.lists); i++)
		copy.lists[i] = sgn_arena_copy(arena, keys->lists[i]);
	return copy;
}
