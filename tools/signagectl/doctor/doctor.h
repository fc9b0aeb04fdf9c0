/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The parts of doctor. Each adds its checks to the report. */
#ifndef SIGNAGECTL_DOCTOR_H
#define SIGNAGECTL_DOCTOR_H

#include <limits.h>
#include <sys/stat.h>

#include "options.h"
#include "report.h"

/* A display that should be there. */
struct subject {
	const char *name;			/* or NULL */
	const struct signage_model *model;	/* or NULL */
	int id;
};

/* One port, and what has been learnt about it. */
struct inspection {
	struct report *report;
	const struct options *options;
	const char *device;
	const struct signage_model *model;	/* or NULL */
	unsigned int baud;			/* 0 unless one was asked for */
	struct sgn_timing timing;
	struct subject *subjects;
	size_t count;

	bool is_attached;
	char tty[PATH_MAX];
	dev_t tty_device;			/* 0 on TCP */
	int tty_fd;				/* -1 if it cannot be opened */
	struct signage_port *port;
};

/* module.c */
void check_module(struct report *report);

/* access.c. Finds the tty and the node. False if the port cannot be used. */
bool check_access(struct inspection *inspection);

/* holders.c. False if queries would disturb whatever holds the tty. */
bool check_holders(const struct inspection *inspection);

/* line.c. The last two need the port open. */
void check_line(const struct inspection *inspection);
void check_latency(const struct inspection *inspection);
void check_attachment(const struct inspection *inspection);

/* displays.c. -ECANCELED after a stop signal, and otherwise 0. */
int check_displays(const struct inspection *inspection);

/* files.c. The first line of a file, without its end. False if there is none. */
bool read_first_line(char *line, size_t size, const char *format, ...) PRINTF(3, 4);
bool file_has_text(const char *text, const char *format, ...) PRINTF(2, 3);

#endif
