// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdlib.h>
#include <strings.h>

#include "syntax.h"
#include "util/name.h"

#define BLANKS		" \t"
#define DIGITS		"0123456789"
/* Beyond every range, and safe to negate */
#define INTEGER_HUGE	1000000000

const char *const sgn_key_names[SGN_NUM_KEYS] = {
	[SGN_KEY_VERSION]		= "version",
	[SGN_KEY_NAME]			= "name",
	[SGN_KEY_EXTENDS]		= "extends",
	[SGN_KEY_REMOVE]		= "remove",
	[SGN_KEY_FRAMING]		= "framing",
	[SGN_KEY_OTHER_FRAMINGS]	= "other-framings",
	[SGN_KEY_BAUD]			= "baud",
	[SGN_KEY_TCP_PORT]		= "tcp-port",
	[SGN_KEY_DEFAULT_ID]		= "default-id",
	[SGN_KEY_BROADCAST_ID]		= "broadcast-id",
	[SGN_KEY_TIMEOUT]		= "timeout",
	[SGN_KEY_GAP]			= "gap",
	[SGN_KEY_BROADCAST_GAP]		= "broadcast-gap",
	[SGN_KEY_START_UP]		= "start-up",
	[SGN_KEY_CABLE]			= "cable",
	[SGN_KEY_ADVICE]		= "advice",
	[SGN_KEY_VARIANT_ADVICE]	= "variant-advice",
	[SGN_KEY_DESCRIPTION]		= "description",
	[SGN_KEY_FROM]			= "from",
	[SGN_KEY_SYNONYMS]		= "synonyms",
	[SGN_KEY_HOMONYM]		= "homonym",
	[SGN_KEY_HOMONYM_WARNING]	= "homonym-warning",
	[SGN_KEY_ACCESS]		= "access",
	[SGN_KEY_FLAGS]			= "flags",
	[SGN_KEY_UNIT]			= "unit",
	[SGN_KEY_GROUP]			= "group",
	[SGN_KEY_RANGE]			= "range",
	[SGN_KEY_CHOICES]		= "choices",
	[SGN_KEY_UNLISTED]		= "unlisted",
	[SGN_KEY_DROP_CHOICES]		= "drop-choices",
	[SGN_KEY_VALUE]			= "value",
	[SGN_KEY_SCALE]			= "scale",
	[SGN_KEY_FORM]			= "form",
	[SGN_KEY_BYTE]			= "byte",
	[SGN_KEY_GET]			= "get",
	[SGN_KEY_SET]			= "set",
	[SGN_KEY_SELECTOR]		= "selector",
	[SGN_KEY_SUB_CODE]		= "sub-code",
	[SGN_KEY_SIZE]			= "size",
	[SGN_KEY_FILL]			= "fill",
	[SGN_KEY_KEEP]			= "keep",
	[SGN_KEY_TIED]			= "tied",
	[SGN_KEY_HIDDEN]		= "hidden",
	[SGN_KEY_HIDDEN_WARNING]	= "hidden-warning",
	[SGN_KEY_TITLES]		= "titles",
	[SGN_KEY_FAMILY]		= "family",
};

const struct sgn_flag_word sgn_access_words[] = {
	{ "get", SIGNAGE_PROPERTY_READ },
	{ "set", SIGNAGE_PROPERTY_WRITE },
	{ "do", SIGNAGE_PROPERTY_ACTION },
	{ "event", SIGNAGE_PROPERTY_EVENT },
	{ }
};

const struct sgn_flag_word sgn_flag_words[] = {
	{ "setting", SIGNAGE_PROPERTY_SETTING },
	{ "health", SIGNAGE_PROPERTY_HEALTH },
	{ "once", SIGNAGE_PROPERTY_ONCE },
	{ "destructive", SIGNAGE_PROPERTY_DESTRUCTIVE },
	{ "inferred", SIGNAGE_PROPERTY_INFERRED },
	{ "optional", SGN_OPTIONAL },
	{ "harmless", SGN_HARMLESS },
	{ "several", SGN_SEVERAL },
	{ "view", SGN_VIEW },
	{ }
};

bool sgn_is_none(const char *text)
{
	return !strcasecmp(text, "none");
}

bool sgn_take_integer(const char **text, int *number)
{
	const char *at = *text + strspn(*text, BLANKS);
	bool negative = *at == '-', is_hex;
	unsigned long value;
	size_t len;

	at += negative || *at == '+';
	is_hex = !strncasecmp(at, "0x", 2);
	len = is_hex ? strspn(at + 2, DIGITS "abcdefABCDEF") : strspn(at, DIGITS);
	if (!len)
		return false;

	value = signage_sooner(strtoul(at, NULL, is_hex ? 16 : 10), INTEGER_HUGE);
	*number = negative ? -(int)value : (int)value;
	at += 2 * is_hex + len;
	*text = at + strspn(at, BLANKS);
	return true;
}

int sgn_parse_integer(const char *text, const char *what, int min, int max, int *number,
		      struct sgn_problem *problem)
{
	const char *at = text;

	if (!sgn_take_integer(&at, number) || *at)
		return sgn_fail(problem, -EINVAL,
				"%s \"%.40s\" is not a number; write it in decimal, or in hex like 0x1f",
				what, text);
	if (*number < min || *number > max)
		return sgn_fail(problem, -EINVAL, "%s %.40s is out of range; give %d to %d", what,
				text, min, max);
	return 0;
}

char *sgn_list_next(char **rest, const char *separators)
{
	while (*rest) {
		char *item = sgn_trim(strsep(rest, separators));

		if (*item)
			return item;
	}
	return NULL;
}

char *sgn_name_tidy(char *name)
{
	char *out = name;

	for (const char *at = name; *at; at++) {
		if (!strchr(BLANKS "_", *at))
			*out++ = *at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at;
		else if (out == name || out[-1] != '-')
			*out++ = '-';
	}
	*out = '\0';
	return name;
}

char *sgn_names_tidy(char *names)
{
	char *rest = names, *out = names, *name;

	while ((name = sgn_list_next(&rest, ",|"))) {
		size_t len = strlen(sgn_name_tidy(name));

		if (out > names)
			*out++ = '|';
		out = (char *)memmove(out, name, len + 1) + len;
	}
	return out > names ? names : NULL;
}
