// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Starting, the event loop and the log. */

#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "sim.h"

#include "common/hex.h"

void sim_log(struct sim *sim, const char *format, ...)
{
	va_list args;

	if (!sim->log)
		return;
	if (sim->timestamps)
		fprintf(sim->log, "%llu ", (unsigned long long)sgn_now());
	va_start(args, format);
	vfprintf(sim->log, format, args);
	va_end(args);
	fputc('\n', sim->log);
	fflush(sim->log);
}

void sim_log_bytes(struct sim *sim, const char *what, const u8 *data, size_t len)
{
	char text[HEX_TEXT_SIZE(SIGNAGE_FRAME_MAX)];

	if (sim->log)
		sim_log(sim, "%s %s", what, format_hex(text, data, len));
}

int source_add(struct sim *sim, struct source *source, u32 events)
{
	struct epoll_event event = { .events = events, .data.ptr = source };

	return epoll_ctl(sim->epoll, EPOLL_CTL_ADD, source->fd, &event) ? -errno : 0;
}

/* Setting the timer also clears it, so it is never read. */
static void timer_set(int fd, u64 deadline_ns)
{
	struct itimerspec when = { 0 };

	if (deadline_ns != NEVER) {
		when.it_value.tv_sec = deadline_ns / NS_PER_S;
		when.it_value.tv_nsec = deadline_ns % NS_PER_S;
	}
	timerfd_settime(fd, TFD_TIMER_ABSTIME, &when, NULL);
}

static void loop(struct sim *sim, const struct source *stop, const struct source *timer)
{
	u64 armed_ns = NEVER;

	while (!sim->stopping) {
		struct epoll_event events[16];
		u64 deadline_ns = lines_run(sim);
		int count, i;

		if (deadline_ns != armed_ns)
			timer_set(timer->fd, deadline_ns);
		armed_ns = deadline_ns;

		count = epoll_wait(sim->epoll, events, ARRAY_SIZE(events), -1);
		for (i = 0; i < count; i++) {
			struct source *source = events[i].data.ptr;

			if (source == stop)
				sim->stopping = true;
			else if (source != timer)
				source->ready(source);
		}
	}
}

static int log_open(struct sim *sim, const char *path, struct sgn_problem *problem)
{
	if (!path)
		return 0;
	sim->log = strcmp(path, "-") ? fopen(path, "ae") : stdout;
	if (!sim->log)
		return sgn_fail(problem, -EIO, "cannot write the log %s: %m", path);
	return 0;
}

static int serve(struct sim *sim, const struct options *options, struct sgn_problem *problem)
{
	struct source stop = { .fd = stop_signals_fd() };
	struct source timer = { .fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC) };
	char name[PATH_MAX];

	sim->epoll = epoll_create1(EPOLL_CLOEXEC);
	if (source_add(sim, &stop, EPOLLIN) || source_add(sim, &timer, EPOLLIN))
		return sgn_fail(problem, EXIT_FAILED, "cannot start the event loop: %m");
	if (log_open(sim, options->log, problem) || control_open(sim, options->control, problem))
		return EXIT_FAILED;
	if (endpoint_open(sim, options, name, sizeof(name), problem))
		return EXIT_DEVICE;

	puts(name);
	fflush(stdout);
	loop(sim, &stop, &timer);
	if (sim->exit_code)
		sgn_describe(problem, "%s is gone", name);
	return sim->exit_code;
}

static void sim_free(struct sim *sim)
{
	size_t i;

	endpoint_close(sim);
	control_close(sim);
	lines_free(sim);
	for (i = 0; i < sim->num_displays; i++) {
		free(sim->displays[i].state);
		free(sim->displays[i].stored);
	}
	free(sim->displays);
	free(sim->quirks.unsupported);
	signage_model_free(sim->model);
	if (sim->log && sim->log != stdout)
		fclose(sim->log);
}

int main(int argc, char **argv)
{
	struct sim sim = { .seed = 1 };
	struct options options = { 0 };
	struct sgn_problem problem;
	int ret, code;

	signal(SIGPIPE, SIG_IGN);
	ret = options_parse(&sim, &options, argc, argv, &problem);
	if (ret)
		code = ret < 0 ? EXIT_USAGE : EXIT_DONE;
	else
		code = serve(&sim, &options, &problem);

	if (code)
		log_line("%s", problem.text);
	sim_free(&sim);
	return code;
}
