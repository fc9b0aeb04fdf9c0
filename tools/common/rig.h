/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A rig: named displays and groups, on any mix of ports. See signage-rig(5). */
#ifndef TOOLS_RIG_H
#define TOOLS_RIG_H

#include <stdbool.h>

#include <signage.h>

#include "device.h"
#include "map.h"
#include "message.h"
#include "timing.h"

#define RIG_DEFAULT_PATH	"/etc/signage/rig.ini"
#define RIG_DISPLAYS_MAX	65536
#define RIG_NAME_MAX		48

struct display_list {
	struct rig_display **displays;
	size_t count;
};

/* One for each device, however many paths lead to it. */
struct rig_port {
	size_t index;				/* in the rig */
	char *device;				/* as first written */
	const struct signage_model *model;	/* of its first display */
	unsigned int baud;			/* 0 unless one was asked for */
	struct timing timing;			/* the most that any of its displays needs */
	struct display_list members;
};

struct rig_display {
	size_t index;				/* in the rig */
	char *name;				/* NULL unless it is from a file */
	char *label;				/* UTF-8 for people, or NULL */
	struct rig_port *port;
	const struct signage_model *model;
	int id;
	struct timing timing;
	char *mac;				/* or NULL */
	char *wake_address;			/* or NULL */
	unsigned int line;
};

struct rig_group {
	char *name;
	struct display_list members;
};

/* Zeroed, a rig is empty. Every list is in the order of the file. */
struct rig {
	struct display_list all;
	struct rig_port **ports;
	size_t num_ports;
	struct rig_group **groups;
	size_t num_groups;
	struct map display_names, group_names, devices, addresses;
	char **warnings;			/* about the file */
	size_t num_warnings;
};

/* What rig_add() needs to know. It copies the strings. */
struct rig_entry {
	const char *name;
	const char *label;
	const char *device;
	const struct signage_model *model;
	int id;
	unsigned int baud;
	struct timing timing;
	const char *mac;
	const char *wake_address;
	unsigned int line;
};

/* These fill an empty rig, which needs rig_free() even if they fail. */
/* Also prints the warnings. */
int rig_load(struct rig *rig, const char *path, struct problem *problem);
/* @text is from text_decode(), and @name is what a problem calls the file. */
int rig_parse(struct rig *rig, const char *text, const char *name, struct problem *problem);
void rig_free(struct rig *rig);

/* -ERANGE the model has no such ID; -EADDRINUSE another display has it. */
int rig_add(struct rig *rig, const struct rig_entry *entry, struct problem *problem);
/* Puts the display that was added last in a group. */
int rig_join(struct rig *rig, const char *group, struct problem *problem);
/* Gives every display and port what @timing has, in place of their own. */
void rig_override_timing(struct rig *rig, const struct timing *timing);
int rig_check_name(const char *name, struct problem *problem);

/* These return NULL if there is none. Names ignore case. */
struct rig_display *rig_find_display(const struct rig *rig, const char *name);
struct rig_group *rig_find_group(const struct rig *rig, const char *name);
struct rig_port *rig_find_port(const struct rig *rig, const char *device);
/* The display on @port that a record is about. */
struct rig_display *rig_find_sender(const struct rig *rig, const struct rig_port *port,
				    const struct signage_record *record);

/*
 * Lists the displays, groups or "all" of @names, which has commas between them,
 * in that order and each display once. The caller frees @list->displays.
 */
int rig_select(const struct rig *rig, const char *names, struct display_list *list,
	       struct problem *problem);

#endif
