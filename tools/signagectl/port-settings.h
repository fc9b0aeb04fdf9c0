/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The numbers among a port's settings, by name. */
#ifndef SIGNAGECTL_PORT_SETTINGS_H
#define SIGNAGECTL_PORT_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>

struct port_setting {
	const char *name;
	const char *json_key;
	size_t offset;		/* of a __u32 in struct signage_config */
	bool is_time;
	unsigned int min;
	unsigned int max;
};

/* Ends with a NULL name. */
extern const struct port_setting port_settings[];

#endif
