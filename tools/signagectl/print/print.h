/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Everything that signagectl prints, as text or as JSON. Results go to standard
 * output and messages to standard error. JSON is one object to a line.
 */
#ifndef SIGNAGECTL_PRINT_H
#define SIGNAGECTL_PRINT_H

#include <stdio.h>

#include "capture/capture.h"
#include "change.h"
#include "command.h"
#include "doctor/report.h"
#include "rig/poller.h"
#include "rig/probe.h"
#include "target.h"

/* base.c */
void print_use_json(bool json);
/* For a stream. False if standard output no longer works. */
bool print_flush(void);
/* Returns @code, or a failure if the output was not all written. */
int print_finish(int code);
/* These report a failure of the whole command, and return @code. */
int fail(int code, const char *format, ...) PRINTF(2, 3);
int fail_with(int code, const struct sgn_problem *problem);
void log_display(const struct signage_display *display, const char *text);
/* These return EXIT_USAGE. The second names each target that has -ENOTSUP. */
int fail_for(const struct signage_display *display, const char *cause);
int fail_unable(const struct target *targets, size_t count, bool may_skip);
void print_skipped(const struct target *target);

/* progress.c. Call the first at least once a tick; @activity may be NULL. */
#define PROGRESS_TICK_NS	(200 * NS_PER_MS)
void print_progress(const char *activity, size_t done, size_t count);
void print_asking(const char *device, size_t count);
void print_progress_end(void);

/* help.c */
void print_version(void);
/* @commands ends with NULL. */
void print_help(const struct subcommand *const *commands);
void print_command_help(const struct subcommand *command);

/* results.c. With @bare, one value of one display is printed alone. */
void print_readings(const struct target *targets, size_t count, bool bare);
void print_outcomes(const struct target *targets, size_t count);
/* Prints the value's warning, if it has one. @display may be NULL. */
void print_warning(const struct signage_display *display, const struct signage_value *value);
void print_woken(const char *mac);

/* settings.c */
void print_settings(FILE *file, const struct target *target);
void print_saved(const struct target *target, bool is_in_file);
/* The data of each target points to @num_changes of struct change. */
void print_changes(const struct target *targets, size_t count, size_t num_changes);

/* catalog.c */
void print_models(const struct signage_model *const *models, size_t count);
void print_model_file(const struct signage_model *model, const char *text);
void print_properties(const struct signage_model *model,
		      const struct signage_property *const *properties, size_t count);

/* ports.c */
struct attached_port {
	struct signage_info info;
	struct signage_config config;
	struct signage_stats stats;
};

void print_ports(const struct attached_port *ports, size_t count);
void print_port_change(enum signage_change change, const struct attached_port *port);
void print_port(const struct attached_port *port);
void print_stats(const struct attached_port *port);

/* frames.c */
/* Tells what was assumed in reading pasted bytes. */
void print_notes(struct paste *paste);
void print_encoded(const struct signage_message *message);
void print_decoded(const struct signage_message *message);
/* @error counts only if @status is negative. */
void print_exchange(struct signage_message *const *replies, size_t count, int status,
		    const char *error);
void print_traffic_header(const struct signage_model *model);
/* In words, or NULL. @message may be NULL. */
const char *traffic_meaning(const struct capture_entry *entry,
			    const struct signage_message *message);
/* @message and @name may be NULL. */
void print_traffic(const struct capture_entry *entry, const struct signage_message *message,
		   const char *name);

/* events.c */
/* The status of a display that is only listened to shows as skipped. */
void print_update(const struct sgn_update *update, bool is_polled);
void print_input_device(const char *node);

/* checks.c. Text comes as the checks do, from @first on. JSON comes at the end. */
void print_checks(const struct report *report, size_t first);
void print_report(const struct report *report);

/* finding.c */
void print_probe(const struct signage_model *model, unsigned int baud, int id);
void print_probe_end(void);
/* With @is_open, any model of the framing could be the right one. */
void print_finding(const char *device, const struct sgn_finding *finding, bool is_open);

#endif
