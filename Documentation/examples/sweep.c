// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads the power of displays 1 to 4 from a poll() loop. Usage: sweep DEVICE MODEL */

#include <poll.h>
#include <stdio.h>

#include <signage.h>

#define DISPLAYS	4

static void report(struct signage_job *job)
{
	const int *id = signage_job_data(job);

	if (signage_job_status(job) < 0)
		printf("%d: %s\n", *id, signage_job_error(job));
	else
		printf("%d: %s\n", *id, signage_value_text(signage_job_value_at(job, 0)));
}

int main(int argc, char **argv)
{
	struct pollfd pollfd = { .events = POLLIN };
	int ids[DISPLAYS], running = 0, i;
	struct signage_port *port;
	struct signage_job *job;

	if (argc != 3 || signage_port_open(&port, argv[1], argv[2]))
		return 1;
	pollfd.fd = signage_port_fd(port);

	for (i = 0; i < DISPLAYS && pollfd.fd >= 0; i++) {
		ids[i] = i + 1;
		if (signage_job_new(&job, signage_model_find(argv[2]), ids[i]))
			break;
		signage_job_set_data(job, &ids[i]);
		if (signage_job_get(job, "power") < 0 || signage_job_start(job, port)) {
			fprintf(stderr, "%s\n", signage_job_error(job));
			signage_job_free(job);
			break;
		}
		running++;
	}

	/* A real program would poll its own descriptors here too. */
	while (running) {
		poll(&pollfd, 1, -1);
		signage_port_process(port, 0);
		for (; (job = signage_port_next_job(port)); running--) {
			report(job);
			signage_job_free(job);
		}
	}

	signage_port_close(port);
	return i < DISPLAYS;
}
