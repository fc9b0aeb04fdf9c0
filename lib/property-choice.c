// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Named values, and the other things that people and manuals call them. */

#include "model.h"
#include "name.h"

static const struct sgn_alias choice_aliases[] = {
	{ "true", "on" }, { "yes", "on" }, { "enable", "on" }, { "enabled", "on" },
	{ "false", "off" }, { "no", "off" }, { "disable", "off" }, { "disabled", "off" },
	{ "standby", "off" }, { "stby", "off" },
	{ "forced-on", "on" }, { "last-status", "last" },

	{ "lock", "on" }, { "locked", "on" }, { "lock-all", "on" },
	{ "unlock", "off" }, { "unlocked", "off" }, { "unlock-all", "off" },
	{ "lock-all-but-power", "except-power" }, { "lock-all-but-volume", "except-volume" },
	{ "lock-all-except-power-volume", "except-power-volume" },

	{ "dvi-d", "dvi" }, { "card-dvi-d", "card-dvi" }, { "card-ops", "ops" },
	{ "av", "video1" }, { "composite", "video1" }, { "cvbs", "video1" }, { "cvbs1", "video1" },
	{ "ypbpr", "component" }, { "source", "input" }, { "input", "source" },

	{ "4:3", "normal" }, { "4x3", "normal" }, { "16x9", "16:9" }, { "21x9", "21:9" },
	{ "1:1", "real" }, { "full-screen", "full" }, { "middle", "medium" },
	{ "d-image", "dicom" }, { "polski", "polish" },
	{ }
};

const struct sgn_choice *sgn_choice_by_code(const struct sgn_choice *choices, int code)
{
	for (; choices && choices->name; choices++)
		if (choices->code == code)
			return choices;
	return NULL;
}

static bool choice_resembles(const char *typed, const char *name)
{
	/* These two are compared as typed, since "-1" is not 1. */
	if (!strcmp(typed, "1") || !strcmp(typed, "0"))
		return !strcmp(name, *typed == '1' ? "on" : "off");

	/* hdmi is hdmi1, vga1 is vga, and 6500 is 6500k. */
	return sgn_name_extends(name, typed, "1") || sgn_name_extends(typed, name, "1") ||
	       sgn_name_extends(name, typed, "k") || sgn_name_is_alias(choice_aliases, typed, name);
}

const struct sgn_choice *sgn_choice_by_name(const struct sgn_choice *choices, const char *typed)
{
	const struct sgn_choice *choice;

	if (!choices || (typed[0] == '-' && typed[1] >= '0' && typed[1] <= '9'))
		return NULL;
	for (choice = choices; choice->name; choice++)
		if (sgn_name_equal(typed, choice->name))
			return choice;
	for (choice = choices; choice->name; choice++)
		if (choice_resembles(typed, choice->name))
			return choice;
	return NULL;
}
