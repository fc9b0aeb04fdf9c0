/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The settings, from a file and the command line. See signage-mqtt(1). */
#ifndef MQTT_CONFIG_H
#define MQTT_CONFIG_H

#include <stdbool.h>

#include "common/log.h"

enum choice {
	CHOICE_OPEN,
	CHOICE_NO,
	CHOICE_YES,
};

/* Strings are NULL unless they were given. */
struct config {
	char *host;
	unsigned int port;
	enum choice scheme_tls;		/* what mqtt:// or mqtts:// implies */
	enum choice tls;		/* config_finish() decides */
	char *ca_file, *cert_file, *key_file;
	char *username, *password_file;
	bool mqtt5;
	unsigned int keepalive_ms;

	char *name;
	unsigned int poll_ms, settings_ms;
	bool discovery;
	char *discovery_prefix;
	bool allow_destructive;
};

void config_init(struct config *config);
void config_free(struct config *config);

/* @text is from sgn_file_decode(). @path names it in a problem, and relative paths start there. */
int config_parse(struct config *config, const char *text, const char *path,
		 struct sgn_problem *problem);
int config_load(struct config *config, const char *path, struct sgn_problem *problem);
/* Replaces one setting, as a line of the file would set it. */
int config_set(struct config *config, const char *key, const char *value,
	       struct sgn_problem *problem);
/* Fills in the defaults that depend on other settings, and checks the whole. */
int config_finish(struct config *config, struct sgn_problem *problem);

/* Reads the password file. The caller frees @password, which is NULL if there is no file. */
int config_password(const struct config *config, char **password, struct sgn_problem *problem);

#endif
