/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The benchmarks that run in a guest. Each tty leads to a chain of simulated SICP
 * displays, paced to 9600 baud. Each figure is printed as "NAME VALUE".
 */
#ifndef BENCH_H
#define BENCH_H

#include <stdbool.h>

#include <signage.h>

#include "common/util.h"

#define MODEL		"iiyama-lh54"
#define BAUD		9600
#define CHAR_NS		(10.0 * NS_PER_S / BAUD)
#define PORTS		8
#define CHAIN		25

#define GET_POWER	0x19
#define GET_SIZE	9	/* of a request, and of the report of power */
#define WIRE_NS		(2 * GET_SIZE * CHAR_NS)

/* Ends the run if @condition is false. */
#define REQUIRE(condition) ((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition))
_Noreturn void give_up(const char *file, int line, const char *what);

void figure(double value, const char *name, ...) PRINTF(2, 3);
/* Sorts @values. */
double percentile(double *values, size_t count, unsigned int percent);

struct signage_request get_request(int id, uint8_t code);
/* Whether these bytes are display @id's report that it is on */
bool is_power_report(const uint8_t *bytes, size_t len, int id);

/* An attached tty and a port on its node */
struct line {
	struct signage_attachment *attachment;
	struct signage_port *port;
};

void line_attach(struct line *line, const char *tty);
void line_detach(struct line *line);
/* Returns whether the right report came. */
bool line_get_power(struct signage_port *port, int id);

/* A raw N_TTY whose UART interrupts after @trigger bytes */
int rival_open(const char *tty, int trigger, int vmin, int vtime);
void rival_ask_power(int fd, int id);
bool rival_read_power(int fd, int id);
bool rival_get_power(int fd, int id);

struct calls {
	unsigned int all;
	unsigned int submits;
};

/* Counts the system calls of @work, which runs in a traced child. */
struct calls count_calls(void (*work)(void *data), void *data);

void bench_latency(char **ttys);
void bench_share(char **ttys);
void bench_sweep(char **ttys);
void bench_ports(char **ttys);
void bench_sync(char **ttys);
void bench_urgent(char **ttys);
void bench_crowd(char **ttys);
void bench_idle(char **ttys);
void bench_memory(char **ttys);

#endif
