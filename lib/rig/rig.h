/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A rig: named displays and groups, on any mix of ports. See signage-rig(5). */
#ifndef SGN_RIG_H
#define SGN_RIG_H

#include "model/catalog.h"
#include "share-keys.h"
#include "timing.h"
#include "util/base.h"
#include "util/map.h"

#define SGN_RIG_DEFAULT_PATH	"/etc/signage/rig.ini"
#define SGN_RIG_DISPLAYS_MAX	65536
#define SGN_RIG_NAME_MAX		48

struct sgn_display_list {
	struct signage_display **displays;
	size_t count;
};

/* The displays on one device, however many paths lead to it. */
struct sgn_chain {
	size_t index;				/* in the rig */
	const char *device;			/* as first written */
	const struct signage_model *model;	/* of its first display */
	unsigned int baud;			/* 0 unless one was asked for */
	struct sgn_timing timing;		/* the most that any of its displays needs */
	struct sgn_display_list members;
};

struct signage_display {
	size_t index;				/* in the rig */
	const char *name;			/* NULL unless it is from a file */
	const char *label;			/* UTF-8 for people, or NULL */
	struct sgn_chain *chain;
	const struct signage_model *model;
	int id;
	struct sgn_timing timing;
	const char *mac;			/* or NULL */
	const char *wake_address;		/* or NULL */
	struct sgn_share_keys share;
	unsigned int line;
};

struct sgn_group {
	const char *name;
	struct sgn_display_list members;
};

/* Zeroed, a rig is empty. Every list is in the order of the file. */
struct signage_rig {
	struct sgn_display_list all;
	struct sgn_chain **chains;
	size_t num_chains;
	struct sgn_group **groups;
	size_t num_groups;
	struct sgn_map display_names, group_names, devices, addresses;
	const char **warnings;
	size_t num_warnings, num_warnings_taken;
	struct sgn_arena arena;			/* holds all of the above */
	struct sgn_shelf models;
	struct sgn_pool *pool;			/* NULL until it runs */
	struct signage_poller *poller;		/* or NULL */
	struct sgn_problem problem;		/* of the last public call that failed */
};

/* What sgn_rig_add() needs to know. It copies the strings, and holds the model. */
struct sgn_rig_entry {
	const char *name;
	const char *label;
	const char *device;
	const struct signage_model *model;
	int id;
	unsigned int baud;
	struct sgn_timing timing;
	const char *mac;
	const char *wake_address;
	struct sgn_share_keys share;
	unsigned int line;
};

/* These fill an empty rig, which needs sgn_rig_clear() even if they fail. */
int sgn_rig_load(struct signage_rig *rig, const char *path, struct sgn_problem *problem);
/* @text is from sgn_file_decode(), and @name the path that its models are relative to. */
int sgn_rig_parse(struct signage_rig *rig, const char *text, const char *name,
		  struct sgn_problem *problem);
void sgn_rig_clear(struct signage_rig *rig);

/* -ERANGE the model has no such ID; -EADDRINUSE another display has it. */
int sgn_rig_add(struct signage_rig *rig, const struct sgn_rig_entry *entry,
		struct sgn_problem *problem);
/* Puts the display that was added last in a group. */
int sgn_rig_join(struct signage_rig *rig, const char *group, struct sgn_problem *problem);
void sgn_rig_warn(struct signage_rig *rig, const char *text);
/* Gives every display and chain what @timing has, in place of their own. */
void sgn_rig_override_timing(struct signage_rig *rig, const struct sgn_timing *timing);
int sgn_rig_check_name(const char *name, struct sgn_problem *problem);

/*
 * Opens the port of @chain, which need be in no rig. An attached port must already have
 * its speed. With @wait, a host name is looked up now.
 */
int sgn_chain_open(struct signage_port **port, const struct sgn_chain *chain, bool wait,
		   struct sgn_problem *problem);
/* Waits for the turn on a bare tty, and keeps the line until the port is closed. */
int sgn_chain_hold(struct signage_port *port, struct sgn_problem *problem);
/*
 * Says whether the program keeps running @port. If so, the port receives the events of
 * @chain's displays, where they have any, and keeps its line until another program asks.
 */
int sgn_chain_listen(struct signage_port *port, const struct sgn_chain *chain, bool listens);
/* A new job for @id on the display's chain, with its timing. NULL if memory is lacking. */
struct signage_job *sgn_display_job(const struct signage_display *display, int id);

/* These return NULL if there is none. Names ignore case. */
struct signage_display *sgn_rig_find_display(const struct signage_rig *rig, const char *name);
struct sgn_group *sgn_rig_find_group(const struct signage_rig *rig, const char *name);
/* The display on @chain that a record is about. */
struct signage_display *sgn_rig_find_sender(const struct signage_rig *rig,
					    const struct sgn_chain *chain,
					    const struct signage_record *record);

/*
 * Lists the displays, groups or "all" of @names, which has commas between them,
 * in that order and each display once. The caller frees @list->displays.
 */
int sgn_rig_select(const struct signage_rig *rig, const char *names, struct sgn_display_list *list,
		   struct sgn_problem *problem);

#endif
