// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Serves a rig on an MQTT broker. */

#include <errno.h>
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "bridge.h"

struct options {
	const char *rig, *config, *broker, *name;
	bool no_discovery, allow_destructive;
};

static const char usage[] =
	"Usage: signage-mqtt [-r RIGFILE] [-c FILE] [--broker HOST[:PORT]] [--name PLAYER]\n"
	"\n"
	"Publishes the state of a rig's displays as signage/PLAYER/DISPLAY/PROPERTY, and\n"
	"takes commands on the same topics with /set appended.\n"
	"\n"
	"  -r, --rig RIGFILE        the displays (default: " SGN_RIG_DEFAULT_PATH ")\n"
	"  -c, --config FILE        settings, such as TLS and credentials; see signage-mqtt(1)\n"
	"      --broker HOST[:PORT] the broker (default port: 1883, or 8883 with TLS)\n"
	"      --name PLAYER        this player's name in topics (default: the host name)\n"
	"      --no-discovery       publish nothing for Home Assistant\n"
	"      --allow-destructive  obey resets and ID changes\n"
	"  -h, --help               show this help\n"
	"      --version            show the version\n";

/* Returns an exit code, or -1 to go on. */
static int parse_options(int argc, char **argv, struct options *options)
{
	static const struct option known[] = {
		{ "rig", required_argument, NULL, 'r' },
		{ "config", required_argument, NULL, 'c' },
		{ "broker", required_argument, NULL, 'B' },
		{ "name", required_argument, NULL, 'N' },
		{ "no-discovery", no_argument, NULL, 'D' },
		{ "allow-destructive", no_argument, NULL, 'A' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	int option;

	while ((option = getopt_long(argc, argv, "r:c:h", known, NULL)) != -1 && option != '?') {
		if (option == 'r') {
			options->rig = optarg;
		} else if (option == 'c') {
			options->config = optarg;
		} else if (option == 'B') {
			options->broker = optarg;
		} else if (option == 'N') {
			options->name = optarg;
		} else if (option == 'D') {
			options->no_discovery = true;
		} else if (option == 'A') {
			options->allow_destructive = true;
		} else {
			fputs(option == 'h' ? usage : "signage-mqtt " SIGNAGE_VERSION "\n", stdout);
			return EXIT_DONE;
		}
	}
	if (option == -1 && optind == argc)
		return -1;
	log_line("%ssee 'signage-mqtt --help'", option == -1 ? "it takes only options; " : "");
	return EXIT_USAGE;
}

static int configure(struct config *config, const struct options *options,
		     struct sgn_problem *problem)
{
	if (options->config && config_load(config, options->config, problem))
		return -EINVAL;
	if (options->broker && config_set(config, "broker", options->broker, problem))
		return -EINVAL;
	if (options->name && config_set(config, "name", options->name, problem))
		return -EINVAL;
	if (options->no_discovery)
		config->discovery = false;
	if (options->allow_destructive)
		config->allow_destructive = true;
	return config_finish(config, problem);
}

static void check_secret(const char *path)
{
	struct stat status;

	if (path && !stat(path, &status) && (status.st_mode & S_IROTH))
		log_line("every user can read %s; run 'chmod o-r' on it", path);
}

static int run(const struct config *config, struct signage_rig *rig)
{
	int stop_fd = stop_signals_fd();

	if (stop_fd < 0) {
		log_line("cannot catch signals: %s", strerror(-stop_fd));
		return EXIT_FAILED;
	}
	signal(SIGPIPE, SIG_IGN);
	raise_file_limit();
	check_secret(config->password_file);
	check_secret(config->key_file);
	return bridge_run(config, rig, stop_fd);
}

int main(int argc, char **argv)
{
	struct options options = { .rig = SGN_RIG_DEFAULT_PATH };
	int code = parse_options(argc, argv, &options);
	struct sgn_problem problem;
	struct signage_rig rig = { 0 };
	struct config config;

	if (code >= 0)
		return code;

	config_init(&config);
	if (configure(&config, &options, &problem) || sgn_rig_load(&rig, options.rig, &problem)) {
		log_rig_warnings(&rig);
		log_line("%s", problem.text);
		code = EXIT_USAGE;
	} else {
		code = run(&config, &rig);
	}
	sgn_rig_clear(&rig);
	config_free(&config);
	return code;
}
