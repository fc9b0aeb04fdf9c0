/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finding a model, and what rigs and tools need to know of one. */
#ifndef SGN_CATALOG_H
#define SGN_CATALOG_H

#include <stdbool.h>

#include <signage.h>

#include "util/base.h"
#include "util/map.h"

/* file/load.c */
/* As signage_model_load(). A relative path starts at the file @beside, unless that is NULL. */
int sgn_model_load(const struct signage_model **model, const char *name, const char *beside,
		   struct sgn_problem *problem);
/* Keeps @model, which may be NULL, until one more signage_model_free(). Returns it. */
const struct signage_model *sgn_model_hold(const struct signage_model *model);
/* The real path of its file, or NULL if it is built in */
const char *sgn_model_path(const struct signage_model *model);
/* What loads it again, from any folder */
const char *sgn_model_reference(const struct signage_model *model);
/* Whether they are one model, though it may have been loaded twice */
bool sgn_model_same(const struct signage_model *a, const struct signage_model *b);

/* file/folder.c */
typedef void sgn_folder_fn(const char *name, const char *path, void *data);

/* Calls @fn for each NAME.ini in the folder of models, in order. The folder need not exist. */
int sgn_folder_list(sgn_folder_fn *fn, void *data, struct sgn_problem *problem);

/* file/export.c. Writes a built-in model as a file, and returns as snprintf() does. */
size_t sgn_model_export(const struct signage_model *model, char *text, size_t size);

/* shelf.c. The model files of a rig, each once and with a name of its own. Zeroed, it is empty. */
struct sgn_shelf {
	const struct signage_model **models;
	size_t count;
	struct sgn_map spellings;
	struct sgn_arena arena;
};

/* As sgn_model_load(), always with the same @beside. The model belongs to the shelf. */
int sgn_shelf_load(struct sgn_shelf *shelf, const struct signage_model **model, const char *name,
		   const char *beside, struct sgn_problem *problem);
/* Holds *@model, or replaces it with the same that is there. -EEXIST another has its name. */
int sgn_shelf_add(struct sgn_shelf *shelf, const struct signage_model **model,
		  struct sgn_problem *problem);
/* By the name that its file gives it, or NULL */
const struct signage_model *sgn_shelf_find(const struct sgn_shelf *shelf, const char *name);
void sgn_shelf_clear(struct sgn_shelf *shelf);

/* catalog.c */
/**
 * struct sgn_traits - how a framing behaves
 * @broadcast: the ID that a port takes for every display
 * @broadcast_answered: a request to that ID gets replies
 * @alone: it has no start byte, so it can only be enabled alone
 * @hides_gets: the shape of a request does not show whether a report will answer it
 * @symmetric: a request with data looks like a report
 */
struct sgn_traits {
	int broadcast;
	bool broadcast_answered;
	bool alone;
	bool hides_gets;
	bool symmetric;
};

/* All false, and with a broadcast that is no ID, if there is no such framing */
struct sgn_traits sgn_framing_traits(enum signage_framing framing);
/* Whether one port can have all of these SIGNAGE_FRAMING_BIT()s */
bool sgn_framings_can_share(unsigned int framings);
/* SIGNAGE_FRAMING_NONE if there is no such name. */
enum signage_framing sgn_framing_find(const char *name);
/* The built-in model with which to look for displays of @framing, or NULL. */
const struct signage_model *sgn_framing_model(enum signage_framing framing);

/* These take NULL, for a display whose model is not known. */
unsigned int sgn_model_tcp_port(const struct signage_model *model);
int sgn_model_default_id(const struct signage_model *model);
/* 0 leaves it to the port. */
unsigned int sgn_model_timeout_ms(const struct signage_model *model);
/* "null-modem", "straight" or NULL */
const char *sgn_model_cable(const struct signage_model *model);

int sgn_model_broadcast_id(const struct signage_model *model);
bool sgn_model_has_ids(const struct signage_model *model);
/* Whether its framing can only be enabled alone. */
bool sgn_model_is_exclusive(const struct signage_model *model);
/* -ERANGE if no display of @model can be addressed as @id. */
int sgn_model_check_id(const struct signage_model *model, int id, struct sgn_problem *problem);

/* message.c. Whether @reply leaves no report to be expected for @request */
bool sgn_message_ends(const struct signage_message *request, const struct signage_message *reply);

#endif
