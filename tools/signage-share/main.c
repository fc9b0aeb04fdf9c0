// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Offers chains of displays as ptys and TCP ports. See signage-share(1). */

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "client.h"
#include "common/service.h"
#include "pty.h"
#include "tcp.h"

static void list(const struct share *share)
{
	for (size_t i = 0; i < share->links.count; i++)
		printf("%s pty %s\n", share->chain->device, share->links.each[i]);
	for (size_t i = 0; i < share->addresses.count; i++)
		printf("%s tcp %s\n", share->chain->device, share->addresses.each[i]);
}

/* Adds what clients are to open to @names. */
static int offer(struct share *share, gid_t group, struct words *names, struct sgn_problem *problem)
{
	for (size_t i = 0; i < share->links.count; i++)
		if (pty_add(share, share->links.each[i], group, problem))
			return -EIO;
	words_add_all(names, &share->links);

	for (size_t i = 0; i < share->addresses.count; i++) {
		const char *name = listener_add(share, share->addresses.each[i], problem);

		if (!name)
			return -EIO;
		words_add(names, name);
	}
	return 0;
}

/* A device may come later, so its absence is only worth a message. */
static void try_device(struct share *share)
{
	struct lane *lane = lane_join(share);

	if (lane)
		lane_leave(lane);
}

static int announce(const struct options *options, const struct words *names,
		    struct sgn_problem *problem)
{
	for (size_t i = 0; i < names->count; i++)
		puts(names->each[i]);
	fflush(stdout);
	if (service_notify("Sharing", names->each[0], problem))
		return -EIO;
	if (!options->daemon)
		return 0;
	notes_use_syslog();
	return service_daemonize(options->pidfile, problem);
}

static void stop_ready(void *stopped, uint32_t events)
{
	*(bool *)stopped = true;
}

static void serve(int stop_fd)
{
	bool stopped = false;
	struct source stop = { .fd = stop_fd, .ready = stop_ready, .data = &stopped };

	/* epoll tells of signals only to the process that added them, so this follows the fork. */
	source_watch(&stop, EPOLLIN);
	while (!stopped) {
		uint64_t clients_ns = clients_advance();
		uint64_t listeners_ns = listeners_advance();

		loop_wait(lanes_advance() ? 0 : MIN(clients_ns, listeners_ns));
	}
	source_forget(&stop);
}

static int start(struct shares *shares, const struct options *options, struct sgn_problem *problem)
{
	struct words names = { 0 };
	int code = EXIT_DONE;

	for (size_t i = 0; !code && i < shares->count; i++)
		if (offer(&shares->each[i], options->group, &names, problem))
			code = EXIT_DEVICE;
	for (size_t i = 0; !code && i < shares->count; i++)
		try_device(&shares->each[i]);
	if (!code && announce(options, &names, problem))
		code = EXIT_FAILED;
	words_free(&names);
	return code;
}

static int run(struct shares *shares, const struct options *options)
{
	int stop_fd = stop_signals_fd(), code;
	struct sgn_problem problem;

	if (stop_fd < 0) {
		log_line("cannot catch signals: %s", strerror(-stop_fd));
		return EXIT_FAILED;
	}
	signal(SIGPIPE, SIG_IGN);
	raise_file_limit();
	loop_open();

	code = start(shares, options, &problem);
	if (code)
		log_line("%s", problem.text);
	else
		serve(stop_fd);

	listeners_close();
	ptys_close();
	lanes_close();
	if (!code && options->pidfile)
		unlink(options->pidfile);
	return code;
}

int main(int argc, char **argv)
{
	struct shares shares = { 0 };
	struct sgn_problem problem;
	struct options options;
	int code;

	reserve_standard_fds();
	code = options_parse(&options, argc, argv);
	if (code < 0 && shares_find(&shares, &options, &problem)) {
		log_line("%s", problem.text);
		code = EXIT_USAGE;
	} else if (code < 0 && options.list) {
		for (size_t i = 0; i < shares.count; i++)
			list(&shares.each[i]);
		code = fflush(stdout) ? EXIT_FAILED : EXIT_DONE;
	} else if (code < 0) {
		code = run(&shares, &options);
	}
	shares_free(&shares);
	options_free(&options);
	return code;
}
