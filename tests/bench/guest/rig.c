// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Many displays and many ports. */

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench.h"

#define SWEEPS		11
#define SYNCS		60
#define URGENTS		30
#define POLLS		48	/* all that the library queues in the background class */

static struct signage_job *start_get(struct signage_port *port, int id)
{
	struct signage_job *job;

	REQUIRE(!signage_job_new(&job, signage_model_find(MODEL), id));
	REQUIRE(!signage_job_get(job, "power") && !signage_job_start(job, port));
	return job;
}

/* Reads the power of every display on the first @count ports, from one poll loop. */
static void sweep(const struct line *lines, int count)
{
	struct pollfd fds[PORTS];
	int running = count * CHAIN, i, id;
	struct signage_job *job;

	for (i = 0; i < count; i++) {
		fds[i] = (struct pollfd) { .fd = signage_port_fd(lines[i].port), .events = POLLIN };
		for (id = 1; id <= CHAIN; id++)
			start_get(lines[i].port, id);
		REQUIRE(!signage_port_process(lines[i].port, 0));
	}

	while (running) {
		REQUIRE(poll(fds, count, -1) > 0);
		for (i = 0; i < count; i++) {
			REQUIRE(!fds[i].revents || !signage_port_process(lines[i].port, 0));
			for (; (job = signage_port_next_job(lines[i].port)); running--) {
				REQUIRE(!signage_job_status(job));
				signage_job_free(job);
			}
		}
	}
}

static double sweep_ns(const struct line *lines, int count)
{
	uint64_t start = sgn_now();

	sweep(lines, count);
	return sgn_now() - start;
}

static void sweep_one(void *line)
{
	sweep(line, 1);
}

void bench_sweep(char **ttys)
{
	double times[SWEEPS];
	struct line line;
	int i, id, fd;

	line_attach(&line, ttys[0]);
	for (i = 0; i < SWEEPS; i++)
		times[i] = sweep_ns(&line, 1);
	figure(percentile(times, SWEEPS, 50) / (CHAIN * WIRE_NS), "sweep.module");
	figure(count_calls(sweep_one, &line).submits, "sweep.submits");
	line_detach(&line);

	fd = rival_open(ttys[0], 1, GET_SIZE, 0);
	for (i = 0; i < SWEEPS; i++) {
		uint64_t start = sgn_now();

		for (id = 1; id <= CHAIN; id++)
			REQUIRE(rival_get_power(fd, id));
		times[i] = sgn_now() - start;
	}
	figure(percentile(times, SWEEPS, 50) / (CHAIN * WIRE_NS), "sweep.vmin");
	close(fd);
}

static void attach_all(struct line *lines, char **ttys)
{
	int i;

	for (i = 0; i < PORTS; i++)
		line_attach(&lines[i], ttys[i]);
}

static void detach_all(struct line *lines)
{
	int i;

	for (i = 0; i < PORTS; i++)
		line_detach(&lines[i]);
}

void bench_ports(char **ttys)
{
	double one[SWEEPS], all[SWEEPS];
	struct line lines[PORTS];
	int i;

	attach_all(lines, ttys);
	for (i = 0; i < SWEEPS; i++) {
		one[i] = sweep_ns(lines, 1);
		all[i] = sweep_ns(lines, PORTS);
	}
	figure(percentile(all, SWEEPS, 50) / percentile(one, SWEEPS, 50), "ports.ratio");
	detach_all(lines);
}

/* When the kernel began the last request on a port */
static uint64_t last_sent_ns(struct signage_port *port)
{
	struct signage_record record;
	uint64_t sent = 0;

	REQUIRE(!signage_port_process(port, 0));
	while (signage_port_next_record(port, &record) >= 0)
		if (record.type == SIGNAGE_RECORD_SENT)
			sent = record.time_ns;
	REQUIRE(sent);
	return sent;
}

static double sync_spread(const struct line *lines)
{
	uint64_t first = NEVER, last = 0;
	int i;

	/* Volume is packed, so each port reads before it writes. */
	REQUIRE(!system("signagectl -r /tmp/rig.ini -t all set volume 30 --sync >/dev/null"));
	for (i = 0; i < PORTS; i++) {
		uint64_t sent = last_sent_ns(lines[i].port);

		first = sent < first ? sent : first;
		last = sent > last ? sent : last;
	}
	return (last - first) / CHAR_NS;
}

void bench_sync(char **ttys)
{
	const struct signage_filter monitor = { .receive = SIGNAGE_RECEIVE_MONITOR };
	FILE *rig = fopen("/tmp/rig.ini", "w");
	struct line lines[PORTS];
	double spreads[SYNCS];
	int i;

	REQUIRE(rig);
	attach_all(lines, ttys);
	for (i = 0; i < PORTS; i++) {
		fprintf(rig, "[d%d]\ndevice = %s\nmodel = " MODEL "\nid = 1\n", i, ttys[i]);
		REQUIRE(!signage_port_set_filter(lines[i].port, &monitor));
	}
	fclose(rig);

	for (i = 0; i < SYNCS; i++)
		spreads[i] = sync_spread(lines);
	figure(percentile(spreads, SYNCS, 50), "sync.median");
	figure(percentile(spreads, SYNCS, 95), "sync.p95");
	detach_all(lines);
}

static void submit_poll(struct signage_port *port)
{
	struct signage_request request = get_request(1, GET_POWER);

	request.priority = SIGNAGE_PRIORITY_BACKGROUND;
	REQUIRE(!signage_port_submit(port, &request));
}

/* Tops the polls up again, and counts those that began between the two times. */
static int count_polls(struct signage_port *port, uint64_t from, uint64_t to)
{
	struct signage_record record;
	int count = 0;

	REQUIRE(!signage_port_process(port, 0));
	while (signage_port_next_record(port, &record) >= 0) {
		count += record.time_ns > from && record.sent_ns < to;
		submit_poll(port);
	}
	REQUIRE(!signage_port_process(port, 0));
	return count;
}

void bench_urgent(char **ttys)
{
	struct signage_request request = get_request(2, GET_POWER);
	double waits[URGENTS], ahead[URGENTS];
	struct signage_record result;
	struct signage_port *operator;
	struct line line;
	int i;

	line_attach(&line, ttys[0]);
	REQUIRE(!signage_port_open(&operator, ttys[0], MODEL));
	for (i = 0; i < POLLS; i++)
		submit_poll(line.port);
	count_polls(line.port, 0, 0);

	request.priority = SIGNAGE_PRIORITY_URGENT;
	for (i = 0; i < URGENTS; i++) {
		uint64_t asked;

		usleep(20000 + i * 613);
		asked = sgn_now();
		REQUIRE(!signage_port_transact(operator, &request, &result));
		waits[i] = (result.sent_ns - asked) / WIRE_NS;
		ahead[i] = count_polls(line.port, asked, result.sent_ns);
	}
	figure(percentile(ahead, URGENTS, 100), "urgent.ahead");
	figure(percentile(waits, URGENTS, 100), "urgent.wait");

	signage_port_close(operator);
	signage_port_close(line.port);
	usleep(100000);
	signage_detach(line.attachment);
}
