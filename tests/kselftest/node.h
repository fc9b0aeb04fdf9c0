/* SPDX-License-Identifier: GPL-2.0-only */
/* Shorthand for the calls on /dev/signageN. */
#ifndef KSELFTEST_NODE_H
#define KSELFTEST_NODE_H

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>

#include "line.h"

/* For a timeout that is not the subject of a test */
#define NEVER_MS	SIGNAGE_TIME_MAX_MS

/* REQUEST(GET_POWER, .retries = 1) */
#define REQUEST(frame, ...)	request_with((struct signage_request){ __VA_ARGS__ }, frame)

/* CONFIGURE(fd, gap_ms, 10) changes one setting of the port. */
#define CONFIGURE(fd, field, value) \
	configure(fd, offsetof(struct signage_config, field), value)

/* FILTER(fd, .read_timeout_ms = 10) replaces the settings of the file. */
#define FILTER(fd, ...)		set_filter(fd, (struct signage_filter){ __VA_ARGS__ })

const char *node_path(__u32 index);
int node_open(int tty, int flags);
int node_attach(int tty);

struct signage_info get_info(int fd);
struct signage_config get_config(int fd);
struct signage_stats get_stats(int fd);
void configure(int fd, size_t offset, __u32 value);
void set_filter(int fd, struct signage_filter filter);

struct signage_request request_with(struct signage_request options, struct frame frame);
int try_submit(int fd, const struct signage_request *requests, __u32 count);
void submit(int fd, struct signage_request request);
int try_transact(int fd, struct signage_request request, struct signage_record *result);
struct signage_record transact(int fd, struct signage_request request);
int try_collect(int fd, struct signage_record *records, __u32 count, __u32 min_count);
struct signage_record collect(int fd);
int try_write(int fd, struct frame frame);

void check_record(const struct signage_record *record);
bool holds(struct signage_record record, struct frame expected);
bool reads(int fd, struct frame expected);
bool has_records(int fd);
void deliver(int fd, int peer, struct frame frame);
bool answers(int peer, struct frame request, struct frame reply);
bool port_works(int fd, int peer);

/* Calls that block, for start() */
int call_read(int fd);
int call_write(int fd);
int call_collect(int fd);
int call_transact(int fd);

#endif
