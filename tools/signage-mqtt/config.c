// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "config.h"
#include "rig/rig.h"
#include "util/address.h"
#include "util/file.h"
#include "util/ini.h"
#include "util/name.h"
#include "util/number.h"
#include "util/text.h"

#define PORT_PLAIN	1883
#define PORT_TLS	8883
#define DAY_MS		86400000
#define PASSWORD_MAX	65535

#define LETTERS		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"

enum key {
	KEY_BROKER,
	KEY_NAME,
	KEY_TLS,
	KEY_CA_FILE,
	KEY_CERT_FILE,
	KEY_KEY_FILE,
	KEY_USERNAME,
	KEY_PASSWORD_FILE,
	KEY_PROTOCOL,
	KEY_KEEPALIVE,
	KEY_POLL_INTERVAL,
	KEY_SETTINGS_INTERVAL,
	KEY_DISCOVERY,
	KEY_DISCOVERY_PREFIX,
	KEY_ALLOW_DESTRUCTIVE,
	NUM_KEYS,
};

static const char *const key_names[NUM_KEYS] = {
	"broker", "name", "tls", "ca-file", "cert-file", "key-file", "username", "password-file",
	"protocol", "keepalive", "poll-interval", "settings-interval", "discovery",
	"discovery-prefix", "allow-destructive",
};

struct reading {
	struct config *config;
	const char *path;
	unsigned int lines[NUM_KEYS];
};

static int replace(char **field, char *text)
{
	free(*field);
	*field = text;
	return 0;
}

static bool skip_prefix(const char **text, const char *prefix)
{
	if (strncasecmp(*text, prefix, strlen(prefix)))
		return false;
	*text += strlen(prefix);
	return true;
}

static int parse_broker(struct config *config, const char *text, struct sgn_problem *problem)
{
	struct sgn_address address;
	const char *host = text;

	/* The text is not quoted, since it may hold a password. */
	if (strchr(text, '@'))
		return sgn_fail(problem, -EINVAL,
				"the broker's address takes no credentials; set username and password-file in the settings file");

	config->scheme_tls = skip_prefix(&host, "mqtts://") ? CHOICE_YES :
			     skip_prefix(&host, "mqtt://") ? CHOICE_NO : CHOICE_OPEN;
	if (sgn_address_parse(&address, host, "") || (*host != '[' && strchr(address.host, ':')))
		return sgn_fail(problem, -EINVAL,
				"bad broker \"%.80s\"; write HOST[:PORT], with a port of 1-65535 and an IPv6 address in brackets",
				text);

	if (sgn_address_is_doubtful(address.host, problem))
		log_warning(problem);
	config->port = atoi(address.port);
	return replace(&config->host, xstrdup(address.host));
}

static int parse_switch(const char *key, const char *text, bool *on, struct sgn_problem *problem)
{
	static const char *const words[] = { "no", "yes", "off", "on", "false", "true", "0", "1" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (!strcasecmp(text, words[i])) {
			*on = i % 2;
			return 0;
		}
	}
	return sgn_fail(problem, -EINVAL, "%s is \"%.40s\"; write yes or no", key, text);
}

/* A bare number means seconds to other MQTT programs, and milliseconds to ours. */
static int parse_time(const char *key, const char *text, unsigned int min, unsigned int max,
		      unsigned int *ms, struct sgn_problem *problem)
{
	if (isdigit((unsigned char)text[strlen(text) - 1]))
		return sgn_fail(problem, -EINVAL,
				"%s \"%.40s\" has no unit; write it like 30s or 500ms", key, text);
	return sgn_parse_duration(text, key, min, max, ms, problem);
}

static int parse_prefix(struct config *config, const char *text, struct sgn_problem *problem)
{
	size_t len = strspn(text, LETTERS "/");

	if (text[len] || text[0] == '/' || text[len - 1] == '/' || !strcmp(text, "signage") ||
	    !strncmp(text, "signage/", strlen("signage/")))
		return sgn_fail(problem, -EINVAL,
				"bad discovery-prefix \"%.60s\"; use a-z, 0-9, - and _, with / only between levels, outside signage/",
				text);
	return replace(&config->discovery_prefix, xstrdup(text));
}

static int parse_username(struct config *config, const char *text, struct sgn_problem *problem)
{
	char shown[sizeof("\\xNN") * (SGN_INI_LINE_MAX + 1)];

	if (strcmp(printable(shown, sizeof(shown), text), text))
		return sgn_fail(problem, -EINVAL,
				"username \"%.60s\" is not plain text; save the file in UTF-8",
				text);
	return replace(&config->username, xstrdup(text));
}

static char *path_beside(const char *base, const char *path)
{
	const char *slash = strrchr(base, '/');

	if (path[0] == '/')
		return xstrdup(path);
	return slash ? xasprintf("%.*s/%s", (int)(slash - base), base, path) :
		       xasprintf("./%s", path);
}

static int set_key(struct config *config, enum key key, const char *value, const char *base,
		   struct sgn_problem *problem)
{
	const char *name = key_names[key];
	bool on = false;
	int err;

	if (!*value)
		return sgn_fail(problem, -EINVAL, "%s is empty; give a value, or leave it out",
				name);
	switch (key) {
	case KEY_BROKER:
		return parse_broker(config, value, problem);
	case KEY_NAME:
		return sgn_rig_check_name(value, problem) ?: replace(&config->name, xstrdup(value));
	case KEY_TLS:
		err = parse_switch(name, value, &on, problem);
		config->tls = on ? CHOICE_YES : CHOICE_NO;
		return err;
	case KEY_CA_FILE:
		return replace(&config->ca_file, path_beside(base, value));
	case KEY_CERT_FILE:
		return replace(&config->cert_file, path_beside(base, value));
	case KEY_KEY_FILE:
		return replace(&config->key_file, path_beside(base, value));
	case KEY_USERNAME:
		return parse_username(config, value, problem);
	case KEY_PASSWORD_FILE:
		return replace(&config->password_file, path_beside(base, value));
	case KEY_PROTOCOL:
		config->mqtt5 = !strcmp(value, "5") || !strcmp(value, "5.0");
		if (config->mqtt5 || !strcmp(value, "3.1.1"))
			return 0;
		return sgn_fail(problem, -EINVAL, "protocol is \"%.40s\"; write 5 or 3.1.1", value);
	case KEY_KEEPALIVE:
		return parse_time(name, value, 5000, UINT16_MAX * 1000, &config->keepalive_ms,
				  problem);
	case KEY_POLL_INTERVAL:
		return parse_time(name, value, 100, DAY_MS, &config->poll_ms, problem);
	case KEY_SETTINGS_INTERVAL:
		return parse_time(name, value, 100, DAY_MS, &config->settings_ms, problem);
	case KEY_DISCOVERY:
		return parse_switch(name, value, &config->discovery, problem);
	case KEY_DISCOVERY_PREFIX:
		return parse_prefix(config, value, problem);
	default:
		return parse_switch(name, value, &config->allow_destructive, problem);
	}
}

/* Returns the key, or a negative errno. */
static int find_key(const char *typed, struct sgn_problem *problem)
{
	if (sgn_name_equal(typed, "password"))
		return sgn_fail(problem, -ENOENT,
				"the password needs a file of its own; name that with password-file");
	return sgn_name_find(typed, key_names, NUM_KEYS, "key", "see signage-mqtt(1) for the keys",
			     problem);
}

int config_set(struct config *config, const char *key, const char *value,
	       struct sgn_problem *problem)
{
	int found = find_key(key, problem);

	return found < 0 ? found : set_key(config, found, value, "", problem);
}

static int take_entry(const struct sgn_ini_entry *entry, void *data, struct sgn_problem *problem)
{
	struct reading *reading = data;
	int key;

	if (*entry->section && !sgn_name_equal(entry->section, "mqtt"))
		return sgn_fail(problem, -EINVAL, "unknown section [%s]; the only one is [mqtt]",
				entry->section);
	if (!entry->key)
		return 0;

	key = find_key(entry->key, problem);
	if (key < 0)
		return key;
	if (reading->lines[key])
		return sgn_fail(problem, -EEXIST, "%s is already set on line %u; keep one",
				key_names[key], reading->lines[key]);
	reading->lines[key] = entry->line;
	return set_key(reading->config, key, entry->value, reading->path, problem);
}

int config_parse(struct config *config, const char *text, const char *path,
		 struct sgn_problem *problem)
{
	struct reading reading = { .config = config, .path = path };

	return sgn_ini_parse(text, path, take_entry, &reading, problem);
}

int config_load(struct config *config, const char *path, struct sgn_problem *problem)
{
	char *text;
	int err = sgn_file_load(path, &text, problem);

	if (!err)
		err = config_parse(config, text, sgn_file_name(path), problem);
	free(text);
	return err;
}

static int name_after_host(struct config *config, struct sgn_problem *problem)
{
	char host[HOST_NAME_MAX + 1] = "";

	gethostname(host, sizeof(host) - 1);
	host[strcspn(host, ".")] = '\0';
	if (sgn_rig_check_name(host, problem) || !strcmp(host, "localhost"))
		return sgn_fail(problem, -EINVAL,
				"the host name \"%s\" cannot name the player; give --name", host);
	return replace(&config->name, xstrdup(host));
}

static int decide_tls(struct config *config, struct sgn_problem *problem)
{
	bool wanted = config->tls == CHOICE_YES || config->scheme_tls == CHOICE_YES ||
		      config->ca_file || config->cert_file;
	bool unwanted = config->tls == CHOICE_NO || config->scheme_tls == CHOICE_NO;

	if (wanted && unwanted)
		return sgn_fail(problem, -EINVAL,
				"tls = no or mqtt:// contradicts another setting that asks for TLS; remove one");
	if (!config->cert_file != !config->key_file)
		return sgn_fail(problem, -EINVAL, "cert-file and key-file go together; give both");

	config->tls = wanted || (!unwanted && config->port == PORT_TLS) ? CHOICE_YES : CHOICE_NO;
	if (!config->port)
		config->port = wanted ? PORT_TLS : PORT_PLAIN;
	return 0;
}

int config_finish(struct config *config, struct sgn_problem *problem)
{
	if (!config->host)
		return sgn_fail(problem, -EINVAL,
				"no broker; give --broker HOST:PORT, or set broker in the settings file");
	if (config->password_file && !config->username)
		return sgn_fail(problem, -EINVAL, "password-file needs a username; give one");
	if (!config->name && name_after_host(config, problem))
		return -EINVAL;
	return decide_tls(config, problem);
}

int config_password(const struct config *config, char **password, struct sgn_problem *problem)
{
	char *text, *line;
	int err;

	*password = NULL;
	if (!config->password_file)
		return 0;
	err = sgn_file_load(config->password_file, &text, problem);
	if (err)
		return err;

	line = sgn_trim(text);
	if (!*line || strchr(line, '\n') || strlen(line) > PASSWORD_MAX)
		err = sgn_fail(problem, -EINVAL, "%s must hold the password alone, on one line",
			       config->password_file);
	else
		*password = xstrdup(line);
	free(text);
	return err;
}

void config_init(struct config *config)
{
	*config = (struct config){
		.mqtt5 = true,
		.keepalive_ms = 60000,
		.poll_ms = 5000,
		.settings_ms = 300000,
		.discovery = true,
		.discovery_prefix = xstrdup("homeassistant"),
	};
}

void config_free(struct config *config)
{
	free(config->host);
	free(config->ca_file);
	free(config->cert_file);
	free(config->key_file);
	free(config->username);
	free(config->password_file);
	free(config->name);
	free(config->discovery_prefix);
}
