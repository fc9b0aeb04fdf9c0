/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * signage-sim: a chain of displays. Requests come in on a line, the chain hands
 * them to its displays, and their replies go back through the faults.
 */
#ifndef SIM_H
#define SIM_H

#include <stdio.h>

#include "core/parser.h"
#include "model/model.h"

#include "common/log.h"
#include "util/number.h"

enum fault_kind {
	FAULT_IGNORE,
	FAULT_ECHO,
	FAULT_REFUSE,
	FAULT_PARSE_ERROR,
	FAULT_STUBBORN,
	FAULT_ACK_FIRST,
	FAULT_DROP,
	FAULT_CORRUPT,
	FAULT_GARBAGE,
	FAULT_NOISE,
	FAULT_LF,
	FAULT_DELAY,
	FAULT_SPLIT,
	FAULT_KINDS
};

/* It strikes on its occasions @first to @last, with a chance of @percent. */
struct fault {
	u64 first;
	u64 last;
	u64 occasions;
	unsigned int percent;
	unsigned int ms;
};

/* What a display on the network does with a second connection */
enum clients {
	CLIENTS_EACH,		/* serves each */
	CLIENTS_WAIT,
	CLIENTS_REFUSE,
	CLIENTS_DROP_FIRST,
	CLIENTS_REPLY_ALL,
	CLIENTS_REPLY_OLDEST,
};

/* How these displays differ from their manual, all the time */
struct quirks {
	int short_reports;
	int long_reports;
	int no_power_ack;
	int standby_refuses;
	int standby_silent;
	int standby_closes;
	int lock_up;
	int strict_speed;
	enum clients clients;
	unsigned int power_silence_ms;
	const struct sgn_command **unsupported;
	size_t num_unsupported;
};

struct display {
	const struct signage_model *model;
	int id;
	bool offline;
	u64 silent_until_ns;
	size_t num_rows;
	struct sgn_payload *state;	/* each command's, at the index of its first row */
	struct sgn_payload *stored;	/* the user's defaults, or NULL */
};

/* A descriptor in the event loop */
struct source {
	int fd;
	void (*ready)(struct source *source);
};

/* Bytes that wait for their time on the wire */
struct chunk {
	struct chunk *next;
	u64 due_ns;
	u64 pause_ns;		/* before the byte at @pause_at */
	u8 pause_at;
	bool reply;
	u8 sent;
	u8 len;
	u8 data[SIGNAGE_FRAME_MAX];
};

enum line_kind {
	LINE_PTY,
	LINE_DEVICE,
	LINE_TCP,
};

/* A tty, or one TCP connection */
struct line {
	struct source source;
	struct sim *sim;
	struct line *next;
	enum line_kind kind;
	struct signage_parser parser;
	u64 received_ns;	/* when the last byte in would have ended on a wire */
	u64 sent_ns;		/* likewise the last byte out */
	struct chunk *queue;	/* in order of time */
	size_t queued;
	bool stalling;		/* the parser is being flushed after silence */
	bool locked_up;
	bool closing;		/* it closes once the queue is empty */
};

struct control {
	struct source source;
	const char *made;	/* a FIFO to remove at the end */
	size_t len;
	char buf[512];
};

struct sim {
	const struct signage_model *model;
	const struct sgn_codec *codec;
	struct display *displays;
	size_t num_displays;
	struct quirks quirks;
	struct fault faults[FAULT_KINDS];
	u64 seed;
	unsigned int baud;
	u64 char_ns;		/* 0 if the line is not paced */

	int epoll;
	struct source listener;
	struct line *lines;
	struct control control;
	const char *link;	/* to remove at the end */
	FILE *log;
	int timestamps;
	bool stopping;
	int exit_code;
};

struct options {
	const char *pty;
	const char *tcp;
	const char *device;
	const char *control;
	const char *log;
};

/* options.c. Returns 1 if there is nothing more to do. */
int options_parse(struct sim *sim, struct options *options, int argc, char **argv,
		  struct sgn_problem *problem);

/* state.c */
void display_init(struct display *display, const struct signage_model *model, int id);
/* To the factory's settings, but for its ID and power */
void display_reset(struct display *display);
struct sgn_payload *display_state(const struct display *display, const struct sgn_command *command);
/* The code of a property, or @absent if the model lacks it */
int display_code(const struct display *display, const char *name, int absent);
/* Whether a property has the named value */
bool display_is(const struct display *display, const char *name, const char *value);
void display_put(struct display *display, const struct signage_property *property,
		 const struct sgn_datum *datum);
/* Takes what a user may type, any label, or a wire code such as 0x42. */
int display_assign(struct display *display, const struct signage_property *property,
		   const char *value, struct sgn_problem *problem);

/* display.c. @request has been resolved to @command. */
enum sgn_fault display_get(const struct display *display, const struct quirks *quirks,
			   const struct sgn_command *command, struct sgn_payload *report);
enum sgn_fault display_set(struct display *display, const struct quirks *quirks,
			   const struct sgn_command *command, const struct sgn_payload *payload);

/* chain.c */
extern const struct signage_parser_ops chain_parser_ops;
/* These send unasked, on every line. */
void chain_send(struct sim *sim, const u8 *data, size_t len);
void chain_announce(struct sim *sim, const struct sgn_packet *packet);

/* fault.c */
const char *fault_name(enum fault_kind kind);
int fault_parse(struct sim *sim, enum fault_kind kind, const char *text,
		struct sgn_problem *problem);
/* Counts an occasion for the fault. */
bool fault_strikes(struct sim *sim, enum fault_kind kind);
/* Queues a reply, with whatever befalls it on the way. */
void fault_reply(struct line *line, const struct sgn_packet *packet);

/* line.c */
int line_add(struct sim *sim, int fd, enum line_kind kind);
/* NULL if too much is waiting already */
struct chunk *line_queue(struct line *line, const u8 *data, size_t len, u64 due_ns);
bool line_owes_reply(const struct line *line);
/* Does what is due on every line, and returns when more will be. */
u64 lines_run(struct sim *sim);
/* Closes the TCP connections, once they have sent what they owe. */
void lines_hang_up(struct sim *sim);
void lines_free(struct sim *sim);

/* endpoint.c. Stores what a client should open in @name. */
int endpoint_open(struct sim *sim, const struct options *options, char *name, size_t size,
		  struct sgn_problem *problem);
/* Accepts connections again, if the last has ended. */
void endpoint_resume(struct sim *sim);
void endpoint_close(struct sim *sim);
/* Whether the other end of a pty is set to the displays' speed */
bool endpoint_speed_fits(const struct line *line);

/* control.c */
int control_open(struct sim *sim, const char *path, struct sgn_problem *problem);
void control_close(struct sim *sim);
int property_find(const struct sim *sim, const char *name,
		  const struct signage_property **property, struct sgn_problem *problem);

/* main.c */
int source_add(struct sim *sim, struct source *source, u32 events);
void sim_log(struct sim *sim, const char *format, ...) PRINTF(2, 3);
void sim_log_bytes(struct sim *sim, const char *what, const u8 *data, size_t len);

#endif /* SIM_H */
